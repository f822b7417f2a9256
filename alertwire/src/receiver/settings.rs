use alertwire_base::geo::{Location, Whereabouts};
use alertwire_base::{Limits, SignedDuration};
use alertwire_cap::Severity;
use alertwire_cmas::handset;
use alertwire_same::plus::Category;
use serde::{Deserialize, Serialize};

/// Where a [`Receiver`](super::Receiver) is, and what its user wants.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// Where it is. With nothing known, every warning is for it.
    pub place: Whereabouts,
    /// The user's languages, best first. Cell broadcast sends each language as a message of its
    /// own, and one in an additional language is presented only if that is among the first four.
    pub languages: Vec<String>,
    /// Whether to present tests and exercises, marked as such. Some tests are meant for the public,
    /// and CAP and cable present those anyway. False.
    pub tests: bool,
    /// Whether to present restricted and private messages. False.
    pub non_public: bool,
    /// What one unit may cost.
    pub limits: Limits,
    /// ATSC 3.0's filters and lifetime. The fields above override its others, and its capacity is fixed.
    pub atsc3: alertwire_aeat::Settings,
    /// Cell broadcast's opt-outs and waits. The fields above add to them.
    pub cell: handset::Settings,
    /// The least severity that is presented. A National alert passes, and so does a warning whose
    /// severity is unknown, as is every one by ATSC 3.0, EAS or cable. None.
    pub min_severity: Option<Severity>,
    /// Events that are not presented, by code or by name, in any letter case. A National alert
    /// passes. None.
    pub blocked_events: Vec<String>,
    /// How long a feed's alert without `expires` lasts from when it was last heard. 24 hours.
    pub feed_lifetime: SignedDuration,
    /// The EAS+ categories that the device is in. With none, it is in each that is public.
    pub eas_plus_categories: Vec<Category>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            place: Whereabouts::default(),
            languages: Vec::new(),
            tests: false,
            non_public: false,
            limits: Limits::default(),
            atsc3: alertwire_aeat::Settings::default(),
            cell: handset::Settings::default(),
            min_severity: None,
            blocked_events: Vec::new(),
            feed_lifetime: SignedDuration::from_hours(24),
            eas_plus_categories: Vec::new(),
        }
    }
}

impl Settings {
    /// JSON holds no other numbers, and the state must be saved whatever was set.
    pub(super) fn with_finite_tolerances(mut self) -> Self {
        for tolerance in [
            &mut self.place.tolerance_km,
            &mut self.atsc3.place.tolerance_km,
            &mut self.cell.tolerance_km,
        ] {
            *tolerance = if tolerance.is_nan() { 0.0 } else { tolerance.clamp(0.0, f64::MAX) };
        }
        self
    }

    /// The US areas to listen for. With more than EAS and cable can hold, that is everywhere.
    pub(super) fn give_locations<E>(&self, mut set: impl FnMut(&[Location]) -> Result<(), E>) {
        let _ = set(&Vec::from_iter(self.place.locations())).or_else(|_| set(&[]));
    }
}
