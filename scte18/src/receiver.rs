//! The rules for receivers.

use alertwire_base::internal::after;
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
/// The shortest `event_duration`, which stands in for an unknown one.
const LEAST_MINUTES: u16 = 15;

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
    /// When to go back to the earlier service, if there is an end.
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
}

/// A receiver's state. It shows one alert at a time.
///
/// A sequence number or event id that comes again with other codes, text or places is taken as a
/// new alert, since neither a sender's mistake nor a gap in reception must lose a warning.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Receiver {
    locations: Vec<Location, MOST_LOCATIONS>,
    viewing: Viewing,
    hides_tests: bool,
    /// For each band, as the two number their sections apart.
    last_sections: [Option<(u8, Fingerprint)>; 2],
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
        self.shown.clear();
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
        if self.last_sections[band as usize].replace(mark) == Some(mark) {
            return on(Event::Suppress(Suppression::Duplicate));
        } else if let Some(reason) = self.objection(section, band) {
            return on(Event::Suppress(reason));
        }

        let new = presentation(section, band, now);
        let is_same = |event_id, other| (event_id, other) == (new.event_id, content);
        if let Some((showing, _)) = self.showing.as_mut().filter(|it| is_same(it.0.event_id, it.1))
        {
            showing.until = new.until;
            return on(Event::Update(*showing));
        } else if self.shown.iter().any(|shown| is_same(shown.event_id, shown.content)) {
            return on(Event::Suppress(Suppression::Duplicate));
        }
        if let Some((old, _)) = self.showing.replace((new, content)) {
            on(Event::Withdraw(old, Withdrawal::Replaced));
        }
        if self.shown.is_full() {
            self.shown.remove(0);
        }
        let duration = SignedDuration::from_mins(fields.event_duration.max(LEAST_MINUTES).into());
        // Even an event that is over is remembered for a while, or each repeat would show it again.
        let until = after(fields.start().unwrap_or(now), duration)
            .max(after(now, SignedDuration::from_mins(LEAST_MINUTES.into())));
        self.shown.extend([Shown { event_id: new.event_id, content, until }]);
        on(Event::Present(new));
    }

    fn objection(&self, section: &Section<'_>, band: Band) -> Option<Suppression> {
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
    Presentation {
        event_id: fields.event_id,
        is_test: section.is_test(),
        tune: details.filter(|_| !has_text || lacks_audio),
        audio_source_id,
        until: (!remaining.is_zero()).then(|| after(now, remaining)),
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
