use std::borrow::Cow;

use alertwire_base::Timestamp;
use alertwire_base::geo::{Coverage, Point, Whereabouts};
use alertwire_xml::DateTime;

use super::{Area, Category, Certainty, Resource, ResponseType, Severity, Urgency, own, own_all};
use crate::Region;

/// The warning in one language, for one audience and area.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct Info<'a> {
    /// The language tag, if one was given. See [`language`](Self::language()).
    pub language: Option<Cow<'a, str>>,
    /// The fields that the event belongs to.
    #[cfg_attr(feature = "serde", serde(rename = "category"))]
    pub categories: Vec<Category>,
    /// The kind of event, in words.
    pub event: Cow<'a, str>,
    /// What the audience should do.
    #[cfg_attr(feature = "serde", serde(rename = "responseType"))]
    pub response_types: Vec<ResponseType>,
    /// How soon to act.
    pub urgency: Urgency,
    /// How great the threat is.
    pub severity: Severity,
    /// How sure the sender is.
    pub certainty: Certainty,
    /// Whom it is meant for, in words.
    pub audience: Option<Cow<'a, str>>,
    /// The kind of event, in the codes of other systems.
    #[cfg_attr(feature = "serde", serde(rename = "eventCode"))]
    pub event_codes: Vec<Pair<'a>>,
    /// When the information takes effect, if not when it was sent.
    pub effective: Option<DateTime>,
    /// When the event is expected to begin.
    pub onset: Option<DateTime>,
    /// When the information stops holding.
    pub expires: Option<DateTime>,
    /// The issuing authority, for people.
    pub sender_name: Option<Cow<'a, str>>,
    /// A short summary.
    pub headline: Option<Cow<'a, str>>,
    /// What is happening.
    pub description: Option<Cow<'a, str>>,
    /// What to do.
    pub instruction: Option<Cow<'a, str>>,
    /// A link to more, as it was written. It may not be a usable URL.
    pub web: Option<Cow<'a, str>>,
    /// Whom to ask.
    pub contact: Option<Cow<'a, str>>,
    /// Values for particular systems. See [`ipaws`](Self::ipaws) for typed access.
    #[cfg_attr(feature = "serde", serde(rename = "parameter"))]
    pub parameters: Vec<Pair<'a>>,
    /// Files that go with it.
    #[cfg_attr(feature = "serde", serde(rename = "resource"))]
    pub resources: Vec<Resource<'a>>,
    /// Where it applies: the union of these.
    #[cfg_attr(feature = "serde", serde(rename = "area"))]
    pub areas: Vec<Area<'a>>,
}

impl Info<'_> {
    /// The language tag, which is `en-US` if none was given.
    pub fn language(&self) -> &str {
        self.language.as_deref().unwrap_or("en-US")
    }

    /// The values of the parameters with that name, in any letter case.
    pub fn parameter_values<'s>(&'s self, name: &'s str) -> impl Iterator<Item = &'s str> {
        Pair::values(&self.parameters, name)
    }

    /// The values of the event codes with that name, in any letter case.
    pub fn event_code_values<'s>(&'s self, name: &'s str) -> impl Iterator<Item = &'s str> {
        Pair::values(&self.event_codes, name)
    }

    /// Whether `point` is in the shapes of any area, or within `tolerance_km` of one.
    pub fn covers(&self, point: Point, tolerance_km: f64) -> Coverage {
        let regions = Region::all_of(&self.areas);
        Coverage::union(regions.iter().map(|region| region.covers(point, tolerance_km)))
    }

    /// Whether the receiver is in any of its areas, by [`Region::covers_place`].
    pub fn covers_place(&self, place: &Whereabouts) -> Coverage {
        Coverage::union(Region::all_of(&self.areas).iter().map(|region| region.covers_place(place)))
    }

    /// Whether it has an expiry time, and that has passed.
    pub fn has_expired(&self, now: Timestamp) -> bool {
        self.expires.is_some_and(|end| end.timestamp() <= now)
    }

    /// Whether it has not expired by `now`, and may be for a receiver at `place`. This looks at the
    /// one block; [`Reading::applying`](crate::Reading::applying) says what to show of an alert.
    pub fn applies(&self, place: &Whereabouts, now: Timestamp) -> bool {
        !self.has_expired(now) && self.covers_place(place).should_present()
    }

    /// Detaches the block from the input.
    pub fn into_owned(self) -> Info<'static> {
        Info {
            language: self.language.map(own),
            categories: self.categories,
            event: own(self.event),
            response_types: self.response_types,
            urgency: self.urgency,
            severity: self.severity,
            certainty: self.certainty,
            audience: self.audience.map(own),
            event_codes: own_all(self.event_codes, Pair::into_owned),
            effective: self.effective,
            onset: self.onset,
            expires: self.expires,
            sender_name: self.sender_name.map(own),
            headline: self.headline.map(own),
            description: self.description.map(own),
            instruction: self.instruction.map(own),
            web: self.web.map(own),
            contact: self.contact.map(own),
            parameters: own_all(self.parameters, Pair::into_owned),
            resources: own_all(self.resources, Resource::into_owned),
            areas: own_all(self.areas, Area::into_owned),
        }
    }
}

/// An event code, parameter or geocode. Names can repeat.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
pub struct Pair<'a> {
    /// The system or parameter that the value belongs to.
    #[cfg_attr(feature = "serde", serde(rename = "valueName"))]
    pub name: Cow<'a, str>,
    /// The value.
    pub value: Cow<'a, str>,
}

impl<'a> Pair<'a> {
    /// A pair from its parts.
    pub fn new(name: impl Into<Cow<'a, str>>, value: impl Into<Cow<'a, str>>) -> Self {
        Self { name: name.into(), value: value.into() }
    }

    /// Detaches the pair from the input.
    pub fn into_owned(self) -> Pair<'static> {
        Pair { name: own(self.name), value: own(self.value) }
    }

    pub(crate) fn values<'s>(pairs: &'s [Self], name: &'s str) -> impl Iterator<Item = &'s str> {
        pairs
            .iter()
            .filter(move |pair| pair.name.eq_ignore_ascii_case(name))
            .map(|pair| &*pair.value)
    }
}
