//! What an alert means. The tracker and every conversion go by this one reading.

mod region;
mod translation;

use std::borrow::Cow;
use std::cmp::Reverse;

use alertwire_base::geo::{Coverage, Whereabouts};
use alertwire_base::internal::{is_canadian_test_event, is_test_event};
use alertwire_base::{Fingerprint, Timestamp, language};
use alertwire_xml::DateTime;

pub use self::region::Region;
use crate::ipaws::WeaHandling;
use crate::{Alert, Area, Info, Pair, ResponseType, Scope, Status};

/// An alert as groups of info blocks. Each group is one warning, with its own area, times and
/// gravity, in one or more languages.
///
/// ```
/// use alertwire_cap::{Document, Whereabouts};
///
/// let xml = b"<alert><identifier>sample-1</identifier>
///   <info><event>Fictitious fire</event><severity>Minor</severity></info>
///   <info><event>Fictitious flood</event><severity>Extreme</severity></info>
///   <info><language>es</language><event>Fuego ficticio</event><severity>Minor</severity></info>
/// </alert>";
/// let document = Document::parse(xml)?;
/// let reading = document.alert().reading();
/// let shown = reading.applying(&Whereabouts::default(), "2031-03-04T12:00:00Z".parse()?);
/// let events: Vec<_> = shown.iter().map(|group| &group.info_for(&["es"]).event).collect();
/// assert_eq!(events, ["Fictitious flood", "Fuego ficticio"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Reading<'r> {
    alert: &'r Alert<'r>,
    groups: Vec<Group<'r>>,
}

impl<'r> Reading<'r> {
    /// The alert.
    pub const fn alert(&self) -> &'r Alert<'r> {
        self.alert
    }

    /// Every group, the gravest first, and otherwise in the order of the alert.
    pub fn groups(&self) -> &[Group<'r>] {
        &self.groups
    }

    /// The groups that are in force at `now`, anywhere.
    pub fn in_force(&self, now: Timestamp) -> impl Iterator<Item = &Group<'r>> {
        self.groups.iter().filter(move |group| group.is_in_force(now))
    }

    /// The groups that a receiver at `place` is to show at `now`.
    pub fn applying(&self, place: &Whereabouts, now: Timestamp) -> Vec<&Group<'r>> {
        self.in_force(now).filter(|group| group.covers_place(place).should_present()).collect()
    }

    /// When the next group takes effect, after `now`.
    pub fn next_start(&self, now: Timestamp) -> Option<Timestamp> {
        self.groups.iter().filter(|group| group.is_pending(now)).filter_map(Group::starts).min()
    }

    /// When the next group takes effect or expires, after `now`.
    pub fn next_change(&self, now: Timestamp) -> Option<Timestamp> {
        self.groups.iter().filter_map(|group| group.next_change(now)).min()
    }

    /// Whether the whole message has yet to take effect. Until it does, it ends nothing.
    pub fn is_pending(&self, now: Timestamp) -> bool {
        self.next_start(now).is_some()
            && self.groups.iter().all(|group| group.starts().is_some_and(|start| start > now))
    }

    /// Whether there are groups, and all of them have expired.
    pub fn has_expired(&self, now: Timestamp) -> bool {
        !self.groups.is_empty() && self.groups.iter().all(|group| group.has_expired(now))
    }

    /// The same alert, less the areas that a cancellation has called off.
    #[doc(hidden)]
    pub fn without(mut self, areas: &'r [Area<'r>]) -> Self {
        let called_off = Region::all_of(areas);
        self.groups.retain_mut(|group| {
            let is_everywhere = group.regions.is_empty();
            group.regions.retain_mut(|region| region.call_off(&called_off));
            is_everywhere || !group.regions.is_empty()
        });
        self
    }
}

/// Info blocks that translate one another.
///
/// Blocks do so if they are in different languages and agree in gravity, category, event code,
/// times and area. A translation may leave the last three out. Where it is unclear which block
/// another translates, it stands alone, so that no warning is lost.
#[derive(Clone, Debug, PartialEq)]
pub struct Group<'r> {
    indices: Vec<usize>,
    infos: Vec<&'r Info<'r>>,
    regions: Vec<Region<'r>>,
    starts: Option<Timestamp>,
}

impl<'r> Group<'r> {
    fn new(alert: &'r Alert<'r>, indices: Vec<usize>) -> Self {
        let infos: Vec<_> = indices.iter().map(|&index| &alert.infos[index]).collect();
        let regions =
            infos.iter().find(|info| has_area(info)).map(|info| Region::all_of(&info.areas));
        Self {
            starts: starts(alert, infos[0]),
            regions: regions.unwrap_or_default(),
            indices,
            infos,
        }
    }

    /// The places of its blocks among the alert's, from 0.
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// Its blocks, one for each language. There is at least one.
    pub fn infos(&self) -> &[&'r Info<'r>] {
        &self.infos
    }

    /// Its first block.
    pub fn lead(&self) -> &'r Info<'r> {
        self.infos[0]
    }

    /// The block that suits the reader best, or else the first.
    pub fn info_for(&self, preferred: &[impl AsRef<str>]) -> &'r Info<'r> {
        let infos = self.infos.iter().copied();
        language::choose(infos, preferred, |info| info.language()).unwrap_or(self.lead())
    }

    /// Where it applies: the union of these. With none, it applies wherever it is heard.
    pub fn regions(&self) -> &[Region<'r>] {
        &self.regions
    }

    /// Whether the receiver is in any of its regions.
    pub fn covers_place(&self, place: &Whereabouts) -> Coverage {
        Coverage::union(self.regions.iter().map(|region| region.covers_place(place)))
    }

    /// When it takes effect, if that is later than the alert was sent.
    pub const fn starts(&self) -> Option<Timestamp> {
        self.starts
    }

    /// When it stops holding.
    pub fn expires(&self) -> Option<DateTime> {
        self.infos.iter().find_map(|info| info.expires)
    }

    /// Whether it has an expiry time, and that has passed.
    pub fn has_expired(&self, now: Timestamp) -> bool {
        self.expires().is_some_and(|end| end.timestamp() <= now)
    }

    /// Whether it has yet to take effect.
    pub fn is_pending(&self, now: Timestamp) -> bool {
        self.starts.is_some_and(|start| start > now)
    }

    /// Whether it has taken effect and not expired.
    pub fn is_in_force(&self, now: Timestamp) -> bool {
        !self.is_pending(now) && !self.has_expired(now)
    }

    /// When it next takes effect or expires, after `now`.
    pub fn next_change(&self, now: Timestamp) -> Option<Timestamp> {
        let times = [self.starts, self.expires().map(DateTime::timestamp)];
        times.into_iter().flatten().find(|&time| time > now)
    }

    /// Its SAME event code.
    pub fn same_event(&self) -> Option<&'r str> {
        self.infos.iter().find_map(|info| info.ipaws().same_event())
    }

    /// Whether it is a National alert.
    pub fn is_national(&self) -> bool {
        self.infos.iter().any(|info| info.ipaws().is_national())
    }

    /// Whether it says that the danger is over.
    pub fn is_all_clear(&self) -> bool {
        self.infos.iter().any(|info| info.is_all_clear())
    }

    /// A rank for ordering, as [`Info::priority`], except that an all-clear comes last.
    pub fn priority(&self) -> u32 {
        let gravest = self.infos.iter().map(|info| info.priority()).max().unwrap_or(0);
        if self.is_all_clear() { 0 } else { gravest }
    }

    /// A digest of what it says, without its area and times.
    #[doc(hidden)]
    pub fn wording(&self) -> Fingerprint {
        self.infos.iter().fold(Fingerprint::of(""), |sum, info| info.add_words(sum))
    }

    /// A digest of where it applies.
    #[doc(hidden)]
    pub fn area_fingerprint(&self) -> Fingerprint {
        self.regions.iter().fold(Fingerprint::of(""), |sum, region| region.add_to(sum))
    }

    /// A digest of what it says, where and until when.
    #[doc(hidden)]
    pub fn fingerprint(&self) -> Fingerprint {
        let end = self.expires().map_or(0, |end| end.timestamp().as_second());
        self.wording().and(end.to_be_bytes()).and(self.area_fingerprint().get().to_be_bytes())
    }

    /// One of its blocks, with the event codes, expiry, areas and IPAWS settings that it leaves to
    /// its translations.
    #[doc(hidden)]
    pub fn complete(&self, info: &'r Info<'r>) -> Cow<'r, Info<'r>> {
        let mut info = Cow::Borrowed(info);
        for other in &self.infos {
            if info.ipaws().same_event().is_none() && other.ipaws().same_event().is_some() {
                info.to_mut().event_codes.clone_from(&other.event_codes);
            }
            if info.expires.is_none() && other.expires.is_some() {
                info.to_mut().expires = other.expires;
            }
            if !has_area(&info) && has_area(other) {
                info.to_mut().areas.clone_from(&other.areas);
            }
            for name in ["EAS-ORG", "EAS-Must-Carry", "WEAHandling", "DBGFBYPASS"] {
                if let (None, Some(value)) = (info.ipaws().first(name), other.ipaws().first(name)) {
                    info.to_mut().parameters.insert(0, Pair::new(name, value));
                }
            }
        }
        info
    }
}

fn has_area(info: &Info<'_>) -> bool {
    info.areas.iter().any(|area| Region::of(area).is_given())
}

/// A block that is effective as it is sent does not wait for a receiver's slow clock, and one that
/// would expire before it starts is a mistake that holds nothing back.
fn starts(alert: &Alert<'_>, info: &Info<'_>) -> Option<Timestamp> {
    let start = info.effective?.timestamp();
    let is_later = alert.sent.is_none_or(|sent| start > sent.timestamp());
    (is_later && !info.has_expired(start)).then_some(start)
}

impl Alert<'_> {
    /// Its groups of blocks: what each says, where and when.
    pub fn reading(&self) -> Reading<'_> {
        let groups = translation::groups(self).into_iter();
        let mut groups: Vec<_> = groups.map(|indices| Group::new(self, indices)).collect();
        groups.sort_by_cached_key(|group| (Reverse(group.priority()), group.indices[0]));
        Reading { alert: self, groups }
    }

    /// Whether it is a test or an exercise: by its status, or by [any block](Info::is_test).
    pub fn is_test(&self) -> bool {
        matches!(self.status, Status::Test | Status::Exercise)
            || self.infos.iter().any(Info::is_test)
    }

    /// Whether it is to be acted on: its status is Actual, and it is no test.
    pub fn is_real(&self) -> bool {
        self.status == Status::Actual && !self.is_test()
    }

    /// Whether anyone may see it. An unknown scope is not public.
    pub fn is_public(&self) -> bool {
        self.scope == Scope::Public
    }

    /// A digest of all that a person could notice. Its files are no part of that, since a
    /// broadcast may leave them out.
    #[doc(hidden)]
    pub fn content_fingerprint(&self) -> Fingerprint {
        let heading = Fingerprint::of(self.status.as_str()).and(self.scope.as_str());
        self.infos.iter().fold(heading.and(self.msg_type.as_str()), |sum, info| {
            let seconds = |time: Option<DateTime>| time.map_or(0, |it| it.timestamp().as_second());
            let times = [info.effective, info.onset, info.expires].map(seconds);
            let sum =
                times.iter().fold(info.add_words(sum), |sum, time| sum.and(time.to_be_bytes()));
            info.areas.iter().fold(sum, |sum, area| Region::of(area).add_to(sum))
        })
    }
}

impl Info<'_> {
    /// Whether it is a test by its SAME or Canadian event code, or by its wireless class. Such
    /// tests have status Actual.
    pub fn is_test(&self) -> bool {
        self.event_code_values("SAME").any(is_test_event)
            || self.canadian_event().is_some_and(is_canadian_test_event)
            || self.ipaws().wea_handling() == Some(WeaHandling::WeaTest)
    }

    /// Whether it says that the danger is over.
    pub fn is_all_clear(&self) -> bool {
        self.response_types.contains(&ResponseType::AllClear)
    }

    /// When the event itself ends, from the US `eventEndingTime`. That may be after it expires.
    pub fn event_end(&self) -> Option<DateTime> {
        self.parameter_values("eventEndingTime").find_map(|time| time.parse().ok())
    }

    /// Its event code in Canada's list.
    pub fn canadian_event(&self) -> Option<&str> {
        let mut codes = self.event_codes.iter();
        Some(&codes.find(|code| code.name.starts_with("profile:CAP-CP:Event"))?.value)
    }

    /// Canada's `WirelessImmediate`: whether the issuer asks for a wireless alert or forbids one.
    pub fn wireless_immediate(&self) -> Option<bool> {
        self.yes_or_no("layer:SOREM:2.0:WirelessImmediate")
    }

    /// Canada's `Broadcast_Immediately`: whether the issuer asks stations to interrupt.
    pub fn broadcast_immediately(&self) -> bool {
        self.yes_or_no("layer:SOREM:1.0:Broadcast_Immediately") == Some(true)
    }

    fn yes_or_no(&self, name: &str) -> Option<bool> {
        let value = self.parameter_values(name).next()?;
        let is = |word: &str| value.eq_ignore_ascii_case(word);
        (is("yes") || is("no")).then(|| is("yes"))
    }

    fn add_words(&self, sum: Fingerprint) -> Fingerprint {
        let texts = [&self.headline, &self.description, &self.instruction];
        let is_for_people = |name: &str| {
            let name = name.to_ascii_lowercase();
            name.ends_with("text") || name == "weahandling"
        };
        let parameters = self.parameters.iter().filter(|pair| is_for_people(&pair.name));
        [self.language(), &self.event]
            .into_iter()
            .chain([self.severity.as_str(), self.urgency.as_str(), self.certainty.as_str()])
            .chain(texts.map(|text| text.as_deref().unwrap_or_default()))
            .chain(self.response_types.iter().map(ResponseType::as_str))
            .chain(self.event_codes.iter().chain(parameters).map(|pair| &*pair.value))
            .fold(sum, |sum, text| sum.and(text))
    }
}
