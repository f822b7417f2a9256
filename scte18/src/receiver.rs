//! The rules for receivers.

use alertwire_base::internal::{after, is_national_event};
use alertwire_base::{Fingerprint, SignedDuration};
use heapless::Vec;

use crate::descriptor::{Content, Program};
use crate::{
    Band, Channel, Error, Exception, Location, Priority, Section, Suppression, Timestamp,
    Withdrawal,
};

/// How many past events are remembered.
const MEMORY: usize = 32;
const MOST_LOCATIONS: usize = 31;
/// The shortest `event_duration`. With none, an event lasts this long from when it was last heard.
const LEAST_DURATION: SignedDuration = SignedDuration::from_mins(15);
/// The code that ends a National alert.
const TERMINATION: &str = "EAT";

/// The kind of service on screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Service {
    /// Every alert interrupts it.
    #[default]
    Ordinary,
    /// Alerts of low priority do not.
    AccessControlled,
    /// Pay-per-view or video on demand: alerts of low or medium priority do not.
    OnDemand,
}

/// What is being watched, as far as it is known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Viewing {
    /// Its virtual channel.
    pub channel: Option<Channel>,
    /// Its out-of-band source id.
    pub source_id: Option<u16>,
    /// Its RF channel and program.
    pub program: Option<Program>,
    /// Its kind.
    pub service: Service,
}

/// A service to tune to for an alert.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
pub enum Details {
    /// By RF channel and program.
    Program(Program),
    /// By virtual channel.
    Channel(Channel),
    /// By out-of-band source id.
    SourceId(u16),
}

/// How an alert is presented. Its texts are in the section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Presentation {
    /// The alert.
    pub event_id: u16,
    /// Whether it must be shown as a test.
    pub is_test: bool,
    /// The service to tune to, when text will not do.
    pub tune: Option<Details>,
    /// The out-of-band source to play beside the text.
    pub audio_source_id: Option<u16>,
    /// When to go back to the earlier service: the end of its time on screen or of its event.
    pub until: Option<Timestamp>,
}

/// What a [`Receiver`] asks of its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Present the section that was just received.
    Present(Presentation),
    /// The alert on screen has a new end.
    Update(Presentation),
    /// Take this alert off the screen, and go back to the earlier service.
    Withdraw(Presentation, Withdrawal),
    /// The section that was just received is not to be presented.
    Suppress(Suppression),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Shown {
    event_id: u16,
    content: Fingerprint,
    until: Timestamp,
    #[cfg_attr(feature = "serde", serde(default))]
    rank: Rank,
    /// Another alert took the screen before its time was up.
    #[cfg_attr(feature = "serde", serde(default))]
    was_replaced: bool,
}

impl Shown {
    fn is(&self, event_id: u16, content: Fingerprint) -> bool {
        (self.event_id, self.content) == (event_id, content)
    }
}

/// An alert's claim on the screen, least first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
enum Rank {
    #[default]
    Test,
    Priority(u8),
    National,
}

impl Rank {
    fn of(section: &Section<'_>) -> Self {
        match section.event_code() {
            _ if section.is_test() => Self::Test,
            code if is_national_event(code) => Self::National,
            _ => Self::Priority(section.fields().priority.effective().0),
        }
    }
}

/// A receiver's state. It shows one alert at a time.
///
/// A sequence number or event id that comes again with other codes, text or places is taken as a
/// new alert, since neither a sender's mistake nor a gap in reception must lose a warning.
///
/// A new alert takes the screen, except that a National alert yields only to another and no actual
/// alert to a test. One that was held back or replaced is judged anew when it is next heard.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Receiver {
    locations: Vec<Location, MOST_LOCATIONS>,
    viewing: Viewing,
    hides_tests: bool,
    /// For each band, as the two number their sections apart.
    last_sections: [Option<(u8, Fingerprint)>; 2],
    /// For each band, whether its last section is still to be shown.
    #[cfg_attr(feature = "serde", serde(default))]
    is_owed: [bool; 2],
    showing: Option<(Presentation, Fingerprint)>,
    shown: Vec<Shown, MEMORY>,
}

impl Receiver {
    /// A receiver that knows neither where it is nor what is being watched.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets up to 31 places to listen for. None means everywhere.
    pub fn set_locations(&mut self, locations: &[Location]) -> Result<(), Error> {
        let too_many = Error::too_large("locations", locations.len(), MOST_LOCATIONS);
        self.locations = Vec::from_slice(locations).map_err(|_| too_many)?;
        Ok(())
    }

    /// Sets what is being watched.
    pub const fn set_viewing(&mut self, viewing: Viewing) {
        self.viewing = viewing;
    }

    /// Sets whether weekly and other tests are presented, marked as tests. At first they are, as
    /// on any cable receiver.
    pub const fn set_presents_tests(&mut self, presents_tests: bool) {
        self.hides_tests = !presents_tests;
    }

    /// Forgets sequence numbers and past events. Call it after a gap, or on tuning to another RF
    /// channel.
    pub fn new_signal(&mut self) {
        self.last_sections = [None; 2];
        let showing = self.showing;
        self.shown
            .retain(|shown| showing.is_some_and(|(on, content)| shown.is(on.event_id, content)));
    }

    /// Takes a section as it arrives.
    pub fn receive(
        &mut self,
        section: &Section<'_>,
        band: Band,
        now: Timestamp,
        mut on: impl FnMut(Event),
    ) {
        self.advance(now, &mut on);
        let fields = section.fields();
        let content = fingerprint(section);
        let mark = (fields.sequence_number, content.and(fields.event_id.to_be_bytes()));
        let is_repeat = self.last_sections[band as usize].replace(mark) == Some(mark);
        let earlier = self.shown.iter_mut().find(|shown| shown.is(fields.event_id, content));
        let earlier = earlier.map(|shown| {
            shown.until = shown.until.max(after(now, LEAST_DURATION));
            *shown
        });
        let was_owed = core::mem::take(&mut self.is_owed[band as usize]);
        if is_repeat && !was_owed && earlier.is_none_or(|shown| !shown.was_replaced) {
            return on(Event::Suppress(Suppression::Duplicate));
        }

        let new = presentation(section, band, now);
        let is_on_screen =
            self.showing.is_some_and(|(on, said)| (on.event_id, said) == (new.event_id, content));
        let objection = self.objection(section, band, now);
        match objection.or_else(|| self.rivalry(section, earlier).filter(|_| !is_on_screen)) {
            Some(reason) => {
                self.is_owed[band as usize] = reason != Suppression::Duplicate;
                on(Event::Suppress(if is_repeat { Suppression::Duplicate } else { reason }));
            }
            None if is_on_screen => {
                if let Some((showing, _)) = &mut self.showing {
                    showing.until = new.until;
                    on(Event::Update(*showing));
                }
            }
            None => self.show(section, new, content, now, on),
        }
    }

    fn show(
        &mut self,
        section: &Section<'_>,
        new: Presentation,
        content: Fingerprint,
        now: Timestamp,
        mut on: impl FnMut(Event),
    ) {
        if let Some((old, said)) = self.showing.replace((new, content)) {
            // What follows under the same event id, or ends a National alert, is there to stay.
            let may_return = old.event_id != new.event_id && section.event_code() != TERMINATION;
            let replaced = self.shown.iter_mut().filter(|shown| shown.is(old.event_id, said));
            replaced.for_each(|shown| shown.was_replaced = may_return);
            on(Event::Withdraw(old, Withdrawal::Replaced));
        }
        self.shown.retain(|shown| !shown.is(new.event_id, content));
        // A forgotten alert takes the screen again when it repeats, so the least are forgotten first.
        let least = self.shown.iter().enumerate().min_by_key(|(_, shown)| shown.rank);
        if let Some((index, _)) = least.filter(|_| self.shown.is_full()) {
            self.shown.remove(index);
        }
        let until = section.fields().end(now).unwrap_or(now).max(after(now, LEAST_DURATION));
        let rank = Rank::of(section);
        self.shown.extend([Shown {
            event_id: new.event_id,
            content,
            until,
            rank,
            was_replaced: false,
        }]);
        on(Event::Present(new));
    }

    /// Why a section may not have the screen, given its own past and the alert that is there.
    fn rivalry(&self, section: &Section<'_>, earlier: Option<Shown>) -> Option<Suppression> {
        if earlier.is_some_and(|shown| !shown.was_replaced) {
            return Some(Suppression::Duplicate);
        }
        let (showing, content) = self.showing?;
        let holder = self.shown.iter().find(|shown| shown.is(showing.event_id, content))?.rank;
        let rank = Rank::of(section);
        let yields = match (holder, rank) {
            // Equals that come back would take turns for ever.
            _ if earlier.is_some() => rank <= holder,
            (Rank::National, _) => rank < holder && section.event_code() != TERMINATION,
            (Rank::Priority(_), Rank::Test) => true,
            // It may be a repeat that has been forgotten, and those would keep the screen from all else.
            _ if self.shown.is_full() => rank < holder,
            _ => false,
        };
        yields.then_some(Suppression::NoRoom)
    }

    fn objection(&self, section: &Section<'_>, band: Band, now: Timestamp) -> Option<Suppression> {
        let priority = section.fields().priority.effective();
        let is_outranked = match self.viewing.service {
            Service::Ordinary => false,
            Service::AccessControlled => priority == Priority::LOW,
            Service::OnDemand => priority <= Priority::MEDIUM,
        };
        let may_be_here =
            |it: Location| it.is_damaged() || self.locations.iter().any(|&own| own.overlaps(it));
        let is_elsewhere = !self.locations.is_empty()
            && section.locations().len() > 0
            && !section.locations().any(may_be_here);
        if priority == Priority::TEST || self.hides_tests && section.is_test() {
            Some(Suppression::NotActual)
        } else if section.fields().end(now).is_some_and(|end| end <= now) {
            Some(Suppression::Expired)
        } else if is_outranked || self.is_excepted(section, band) {
            Some(Suppression::OptedOut)
        } else if is_elsewhere {
            Some(Suppression::OutsideArea)
        } else {
            None
        }
    }

    fn is_excepted(&self, section: &Section<'_>, band: Band) -> bool {
        let Viewing { channel, source_id, program, .. } = self.viewing;
        let is_listed = section.exceptions().any(|exception| match exception {
            Exception::Channel(it) => band == Band::InBand && channel == Some(it),
            Exception::SourceId(it) => band == Band::OutOfBand && source_id == Some(it),
        });
        let lists_program = |content| match content {
            Content::ExceptionChannels(programs) => {
                programs.flatten().any(|it| program == Some(it))
            }
            _ => false,
        };
        is_listed || band == Band::InBand && contents(section).any(lists_program)
    }

    /// Ends the presentation if its time has run out.
    pub fn advance(&mut self, now: Timestamp, mut on: impl FnMut(Event)) {
        self.shown.retain(|shown| shown.until > now);
        if let Some((ended, _)) =
            self.showing.take_if(|it| it.0.until.is_some_and(|until| until <= now))
        {
            on(Event::Withdraw(ended, Withdrawal::Expired));
        }
    }

    /// When [`advance`](Self::advance) is next needed, if nothing else happens.
    pub fn next_deadline(&self) -> Option<Timestamp> {
        self.showing()?.until
    }

    /// The alert on screen.
    pub fn showing(&self) -> Option<Presentation> {
        self.showing.map(|(presentation, _)| presentation)
    }
}

fn presentation(section: &Section<'_>, band: Band, now: Timestamp) -> Presentation {
    let fields = section.fields();
    let out_of_band = |id: u16| (band == Band::OutOfBand && id != 0).then_some(id);
    let audio_source_id = out_of_band(fields.audio_source_id);
    let program = contents(section).find_map(|content| match content {
        Content::DetailsChannel(program) => Some(Details::Program(program)),
        _ => None,
    });
    let channel = Some(fields.details_channel).filter(|&it| it != Channel::default());
    let details = match band {
        Band::InBand => program.or(channel.map(Details::Channel)),
        Band::OutOfBand => out_of_band(fields.details_source_id).map(Details::SourceId),
    };
    let has_text = section
        .alert_text()
        .flatten()
        .any(|text| text.is_readable() && text.chars().next().is_some());
    let lacks_audio = fields.priority.effective() == Priority::MAXIMUM && audio_source_id.is_none();
    let remaining = SignedDuration::from_secs(fields.time_remaining.into());
    let screen_end = (!remaining.is_zero()).then(|| after(now, remaining));
    Presentation {
        event_id: fields.event_id,
        is_test: section.is_test(),
        tune: details.filter(|_| !has_text || lacks_audio),
        audio_source_id,
        until: screen_end.into_iter().chain(fields.end(now)).min(),
    }
}

/// What the viewer is told, which is the same on both bands.
fn fingerprint(section: &Section<'_>) -> Fingerprint {
    let segments = section.alert_text().flatten().flat_map(|text| text.segments());
    let told = segments.fold(Fingerprint::of(section.event_code()), |sum, it| sum.and(it.bytes));
    section
        .locations()
        .fold(told, |sum, it| sum.and([it.state(), it.part()]).and(it.county().to_be_bytes()))
}

fn contents<'a>(section: &Section<'a>) -> impl Iterator<Item = Content<'a>> {
    section.descriptors().flatten().filter_map(|descriptor| descriptor.content().ok())
}
