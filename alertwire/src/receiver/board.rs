//! The live warnings of all carriers under one set of names, and the events that wait.

use std::collections::VecDeque;
use std::sync::Arc;

use alertwire_base::thread::Key;
use alertwire_base::{Fingerprint, Suppression, Timestamp, Withdrawal};
use serde::{Deserialize, Serialize};

use super::state::saved;
use super::{Event, Settings, WarningId};
use crate::warning::{Carrier, Warning};

/// Past this many waiting events, the caller is not polling, and the queue is kept from growing.
/// It is over twice the number of warnings that can be live.
const MOST_EVENTS: usize = 512;

/// A carrier's own name for a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Handle {
    Cap(Key),
    Aea(Key),
    Cell(u32),
    Same(Fingerprint),
    EasPlus(Fingerprint),
    /// Cable shows one alert at a time.
    Cable,
}

/// A warning that is in force.
#[derive(Clone, Debug, PartialEq)]
pub struct Live {
    pub(super) id: WarningId,
    pub(super) handle: Handle,
    pub(super) warning: Arc<Warning>,
    pub(super) is_dismissed: bool,
}

impl Live {
    /// Its name in events.
    pub const fn id(&self) -> WarningId {
        self.id
    }

    /// The warning.
    pub const fn warning(&self) -> &Arc<Warning> {
        &self.warning
    }

    /// Whether the user has put it away.
    pub const fn is_dismissed(&self) -> bool {
        self.is_dismissed
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Board {
    #[serde(with = "saved::live")]
    live: Vec<Live>,
    #[serde(with = "saved::events")]
    events: VecDeque<Event>,
    last_id: u64,
    /// In force, but held back by the user's filters. They have no id yet.
    #[serde(default, with = "saved::live")]
    filtered: Vec<Live>,
}

impl Board {
    pub(super) fn live(&self) -> std::slice::Iter<'_, Live> {
        self.live.iter()
    }

    /// The live warnings, and those that the filters hold back.
    pub(super) fn all(&self) -> impl Iterator<Item = &Live> {
        self.live.iter().chain(&self.filtered)
    }

    pub(super) fn find(&self, handle: Handle) -> Option<&Live> {
        self.live.iter().find(|live| live.handle == handle)
    }

    pub(super) fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    pub(super) fn next_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    /// `warning` is `None` if the carrier has already let go of it again.
    pub(super) fn present(
        &mut self,
        handle: Handle,
        replaces: Option<Handle>,
        warning: Option<Warning>,
        settings: &Settings,
    ) {
        match warning.map(Arc::new) {
            Some(warning) if settings.admits(&warning) => self.show(handle, replaces, warning),
            unshown => {
                replaces
                    .into_iter()
                    .for_each(|earlier| self.withdraw(earlier, Withdrawal::Replaced));
                if let Some(warning) = unshown {
                    self.suppress(warning.carrier, Suppression::OptedOut);
                    self.filtered.push(Live {
                        id: WarningId(0),
                        handle,
                        warning,
                        is_dismissed: false,
                    });
                }
            }
        }
    }

    /// Presents what the filters no longer hold back.
    pub(super) fn refilter(&mut self, settings: &Settings, now: Timestamp) {
        let is_over = |warning: &Warning| warning.expires.is_some_and(|end| end <= now);
        let admitted = self
            .filtered
            .extract_if(.., |held| settings.admits(&held.warning) && !is_over(&held.warning));
        for held in Vec::from_iter(admitted) {
            self.show(held.handle, None, held.warning);
        }
    }

    fn show(&mut self, handle: Handle, replaces: Option<Handle>, warning: Arc<Warning>) {
        let earlier = replaces.and_then(|earlier| self.take(earlier));
        let id = earlier.unwrap_or_else(|| {
            self.last_id = self.last_id.wrapping_add(1);
            WarningId(self.last_id)
        });
        let rank = |warning: &Warning| (!warning.is_test, warning.importance.is_national);
        let index = self.live.partition_point(|live| rank(&live.warning) > rank(&warning));
        self.live.insert(index, Live { id, handle, warning: warning.clone(), is_dismissed: false });
        self.push(if earlier.is_some() {
            Event::Update { id, warning }
        } else {
            Event::Present { id, warning }
        });
    }

    /// Changes a warning that is not on screen, with no event.
    pub(super) fn replace_unseen(&mut self, id: WarningId, warning: Warning) {
        if let Some(live) = self.live.iter_mut().find(|live| live.id == id) {
            live.warning = Arc::new(warning);
        }
    }

    pub(super) fn withdraw(&mut self, handle: Handle, reason: Withdrawal) {
        if let Some(id) = self.take(handle) {
            self.push(Event::Withdraw { id, reason });
        }
    }

    pub(super) fn suppress(&mut self, carrier: Carrier, reason: Suppression) {
        self.push(Event::Suppress { carrier, reason });
    }

    pub(super) fn push(&mut self, event: Event) {
        if self.events.len() >= MOST_EVENTS {
            self.drop_stale_events();
        }
        self.events.push_back(event);
    }

    pub(super) fn set_dismissed(&mut self, id: WarningId, is_dismissed: bool) -> Option<Handle> {
        let live = self.live.iter_mut().find(|live| live.id == id)?;
        live.is_dismissed = is_dismissed;
        Some(live.handle)
    }

    fn take(&mut self, handle: Handle) -> Option<WarningId> {
        self.filtered.retain(|held| held.handle != handle);
        let index = self.live.iter().position(|live| live.handle == handle)?;
        Some(self.live.remove(index).id)
    }

    /// Keeps what brings the screen up to date: for each warning its last word, unless it came and
    /// went unseen, and the last event of each other kind.
    fn drop_stale_events(&mut self) {
        let id_of = |event: &Event| match *event {
            Event::Present { id, .. } | Event::Update { id, .. } | Event::Withdraw { id, .. } => {
                Some(id)
            }
            _ => None,
        };
        let mut kept: Vec<Event> = Vec::new();
        for event in std::mem::take(&mut self.events) {
            let is_alike = |other: &Event| {
                id_of(other) == id_of(&event)
                    && (id_of(other).is_some()
                        || std::mem::discriminant(other) == std::mem::discriminant(&event))
            };
            match (kept.iter().position(is_alike).map(|index| kept.remove(index)), event) {
                (_, Event::Suppress { .. })
                | (Some(Event::Present { .. }), Event::Withdraw { .. }) => {}
                (Some(Event::Present { .. }), Event::Update { id, warning }) => {
                    kept.push(Event::Present { id, warning })
                }
                (_, event) => kept.push(event),
            }
        }
        self.events = kept.into();
    }
}
