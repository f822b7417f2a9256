//! What a receiver does with headers.

use alertwire_base::internal::after;
use heapless::Vec;

use crate::frame::{CAPACITY, MAX_LOCATIONS};
use crate::{
    Error, Header, HeaderBuf, Location, Significance, Suppression, Timestamp, Validity, Voter,
    Withdrawal, is_end_of_message, is_lone_burst,
};

/// An alert in force.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Alert {
    header: HeaderBuf,
    expires: Timestamp,
}

impl Alert {
    /// Its header.
    pub fn header(&self) -> Header<'_> {
        self.header.as_header()
    }

    /// When it ends. With no usable time of issue, its lifetime runs from its arrival.
    pub const fn expires(&self) -> Timestamp {
        self.expires
    }

    /// Whether it must be shown as a test.
    pub fn is_test(&self) -> bool {
        self.header().is_test()
    }
}

/// What a [`Receiver`] asks of its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// Present this alert.
    Present(&'a Alert),
    /// This header is not to be presented.
    Suppress(Header<'a>, Suppression),
    /// This alert has ended.
    Withdraw(&'a Alert, Withdrawal),
    /// The spoken message is over. Its alert stays in force.
    EndOfMessage,
}

/// A receiver's state, with room for `N` alerts of about 600 bytes each.
///
/// When it is full, an alert for a place that it has left gives way first, and then the oldest of
/// the least significant, but never to a lesser.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Receiver<const N: usize> {
    locations: Vec<Location, MAX_LOCATIONS>,
    presents_tests: bool,
    voter: Voter,
    alerts: Vec<Alert, N>,
}

impl<const N: usize> Receiver<N> {
    /// A receiver that presents alerts for every place, and no tests.
    pub const fn new() -> Self {
        Self {
            locations: Vec::new(),
            presents_tests: false,
            voter: Voter::new(),
            alerts: Vec::new(),
        }
    }

    /// Sets up to 31 places to listen for. None means everywhere.
    pub fn set_locations(&mut self, locations: &[Location]) -> Result<(), Error> {
        let too_many = Error::too_large("locations", locations.len(), MAX_LOCATIONS);
        self.locations = Vec::from_slice(locations).map_err(|_| too_many)?;
        Ok(())
    }

    /// Sets whether tests are presented. [`Alert::is_test`] marks them.
    pub const fn set_presents_tests(&mut self, presents_tests: bool) {
        self.presents_tests = presents_tests;
    }

    /// Takes one raw burst, and acts once the [`Voter`] has a header.
    pub fn receive_burst(&mut self, burst: &[u8], now: Timestamp, mut on: impl FnMut(Event<'_>)) {
        let text: Vec<u8, CAPACITY> = burst.iter().take(CAPACITY).map(|it| it & 0x7F).collect();
        if is_end_of_message(text) {
            // Only the first of the three end markers finds the voter in use.
            if core::mem::take(&mut self.voter) != Voter::new() {
                on(Event::EndOfMessage);
            }
        } else if let Some(vote) = self.voter.push(burst, now) {
            self.receive(&vote.header.as_header(), now, on);
        }
    }

    /// Takes a line of a decoder's log: a header, an end marker, or a burst that is yet to be voted on.
    pub fn receive_line(
        &mut self,
        line: &[u8],
        now: Timestamp,
        mut on: impl FnMut(Event<'_>),
    ) -> Result<(), Error> {
        if is_end_of_message(line) {
            self.voter = Voter::new();
            on(Event::EndOfMessage);
        } else if is_lone_burst(line) {
            self.receive_burst(line, now, on);
        } else {
            self.receive(&Header::parse(line)?, now, on);
        }
        Ok(())
    }

    /// Takes a header that a decoder has already voted on.
    pub fn receive(&mut self, &header: &Header<'_>, now: Timestamp, mut on: impl FnMut(Event<'_>)) {
        self.advance(now, &mut on);
        if let Some(reason) = self.objection(&header, now) {
            return on(Event::Suppress(header, reason));
        }
        if self.alerts.is_full() {
            let ranks = self.alerts.iter().map(|alert| self.rank(&alert.header())).zip(0..);
            match ranks.min().filter(|&(least, _)| least <= self.rank(&header)) {
                Some((_, index)) => {
                    on(Event::Withdraw(&self.alerts.remove(index), Withdrawal::NoRoom))
                }
                None => return on(Event::Suppress(header, Suppression::NoRoom)),
            }
        }
        let expires = after(header.issued(now).unwrap_or(now), header.effective_lifetime());
        let alert = Alert { header: header.into_owned(), expires };
        on(Event::Present(&alert));
        self.alerts.extend([alert]);
    }

    fn rank(&self, header: &Header<'_>) -> Significance {
        match header.event().significance() {
            Significance::National => Significance::National,
            _ if !header.covers_locations(&self.locations).should_present() => {
                Significance::Control
            }
            significance => significance,
        }
    }

    fn objection(&self, header: &Header<'_>, now: Timestamp) -> Option<Suppression> {
        let significance = header.event().significance();
        if significance == Significance::Control {
            Some(Suppression::NothingToShow)
        } else if self.alerts.iter().any(|alert| alert.header().is_duplicate_of(header)) {
            Some(Suppression::Duplicate)
        } else if header.validity(now) == Validity::Expired {
            Some(Suppression::Expired)
        } else if header.validity(now) == Validity::Early {
            Some(Suppression::NotYet)
        } else if significance == Significance::Test && !self.presents_tests {
            Some(Suppression::NotActual)
        } else if !header.covers_locations(&self.locations).should_present() {
            Some(Suppression::OutsideArea)
        } else {
            None
        }
    }

    /// Withdraws the alerts whose time has passed.
    pub fn advance(&mut self, now: Timestamp, mut on: impl FnMut(Event<'_>)) {
        while let Some(index) = self.alerts.iter().position(|alert| alert.expires <= now) {
            on(Event::Withdraw(&self.alerts.remove(index), Withdrawal::Expired));
        }
    }

    /// When [`advance`](Self::advance) is next needed, if nothing else happens.
    pub fn next_deadline(&self) -> Option<Timestamp> {
        self.alerts.iter().map(Alert::expires).min()
    }

    /// The alerts in force, oldest first.
    pub fn live(&self) -> impl ExactSizeIterator<Item = &Alert> + Clone {
        self.alerts.iter()
    }
}
