//! CAP alerts, from a feed or from Mobile DTV.

use alertwire_base::thread::Key;
use alertwire_base::{SignedDuration, Suppression, Timestamp, Withdrawal};
use alertwire_cap::{DateTime, Document, Event, Group, Tracker};
use serde::{Deserialize, Serialize};

use super::{Handle, Live, Settings, Turn};
use crate::warning::{Carrier, Original, Tuning, Warning, is_among};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Cap {
    pub(super) tracker: Tracker,
    /// The alerts that have come from a feed, which no station can end by its silence.
    from_feed: Vec<Key>,
    /// No group of a live alert starts or expires before this.
    next_block_end: Option<Timestamp>,
    /// How the alerts that a station sent came, for when a later group of theirs takes effect.
    #[serde(default)]
    deliveries: Vec<(Key, Delivery)>,
    /// What the feed has listed since its start, unless any of it was unreadable.
    #[serde(skip)]
    listed: Option<Vec<Key>>,
    /// An alert found no room, or lost it.
    #[serde(skip)]
    is_crowded: bool,
}

/// How an alert came.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Delivery {
    pub(super) carrier: Carrier,
    pub(super) tuning: Option<Tuning>,
    pub(super) nrt_service_id: Option<u16>,
}

impl Delivery {
    const FEED: Self = Self { carrier: Carrier::Cap, tuning: None, nrt_service_id: None };

    fn of(warning: &Warning) -> Self {
        let Warning { carrier, tuning, nrt_service_id, .. } = warning;
        Self { carrier: *carrier, tuning: tuning.clone(), nrt_service_id: *nrt_service_id }
    }
}

/// What became of an alert that could be read.
#[derive(Clone, Copy)]
pub(super) struct Received {
    pub(super) key: Key,
    /// It has a block with no expiry, and so lasts only while it is heard.
    pub(super) is_open_ended: bool,
}

impl Cap {
    pub(super) fn configure(&mut self, settings: &Settings) {
        let mut own = alertwire_cap::Settings::default();
        own.place = settings.place.clone();
        (own.tests, own.non_public) = (settings.tests, settings.non_public);
        self.tracker.set_settings(own);
    }

    pub(super) fn receive_from_feed(&mut self, bytes: &[u8], turn: &mut Turn<'_>) {
        let received = self.receive(bytes, Delivery::FEED, turn.settings.feed_lifetime, turn);
        let Some(Received { key, .. }) = received else {
            self.listed = None;
            return;
        };
        if self.tracker.holds(key) {
            add_once(&mut self.from_feed, key);
            if let Some(listed) = &mut self.listed {
                listed.retain(|&key| self.tracker.holds(key));
                add_once(listed, key);
            }
        }
    }

    pub(super) fn start_feed(&mut self) {
        self.listed = Some(Vec::new());
    }

    /// Ends what the feed no longer lists, unless it `is_broadcast` too.
    pub(super) fn end_feed(&mut self, is_broadcast: impl Fn(Key) -> bool, turn: &mut Turn<'_>) {
        let Some(listed) = self.listed.take() else { return };
        let gone: Vec<_> = self.from_feed.extract_if(.., |key| !listed.contains(key)).collect();
        self.withdraw_unsent(|key| gone.contains(&key) && !is_broadcast(key), turn);
    }

    pub(super) fn receive(
        &mut self,
        bytes: &[u8],
        delivery: Delivery,
        lifetime: SignedDuration,
        turn: &mut Turn<'_>,
    ) -> Option<Received> {
        let document = Document::parse_with(bytes, &turn.settings.limits)
            .inspect_err(|error| turn.xml_fault(error))
            .ok()?;
        let (alert, key) = (document.alert(), document.alert().key());
        self.advance(turn);
        let events = self.tracker.receive_for(alert, lifetime, turn.now);
        self.publish(events, Some(&delivery), turn);
        if delivery.carrier != Carrier::Cap && self.tracker.holds(key) {
            self.deliveries.retain(|(held, _)| *held != key);
            self.deliveries.push((key, delivery));
        }
        let is_open_ended = alert.infos.iter().any(|info| info.expires.is_none());
        Some(Received { key, is_open_ended })
    }

    pub(super) fn advance(&mut self, turn: &mut Turn<'_>) {
        let events = self.tracker.advance(turn.now);
        self.publish(events, None, turn);
        if self.next_block_end.is_some_and(|end| end <= turn.now) {
            self.refresh_blocks(turn);
        }
    }

    /// Whether room has come free since an alert went without. It says so once.
    pub(super) fn has_room_again(&mut self) -> bool {
        let has_room =
            self.is_crowded && self.tracker.live().len() < self.tracker.settings().capacity;
        self.is_crowded &= !has_room;
        has_room
    }

    pub(super) fn next_deadline(&self) -> Option<Timestamp> {
        Some(self.tracker.next_deadline()?.min(self.next_block_end.unwrap_or(Timestamp::MAX)))
    }

    /// Ends the alerts that `is_gone` names, unless a feed has them.
    pub(super) fn withdraw_unsent(&mut self, is_gone: impl Fn(Key) -> bool, turn: &mut Turn<'_>) {
        let still_sent = |key| self.from_feed.contains(&key) || !is_gone(key);
        let events = self.tracker.retain_keys(turn.now, still_sent);
        self.publish(events, None, turn);
    }

    /// Adds to each warning the groups that have come to apply, as when the device has moved, and
    /// drops those that have expired.
    pub(super) fn refresh_blocks(&mut self, turn: &mut Turn<'_>) {
        self.next_block_end = None;
        for live in Vec::from_iter(turn.board.all().cloned()) {
            self.refresh(&live, live.warning.blocks.as_deref().unwrap_or_default(), turn);
        }
    }

    /// Shows the groups that apply, and those of `kept` that have not expired. Only an added group
    /// brings a dismissed warning back.
    fn refresh(&mut self, live: &Live, kept: &[usize], turn: &mut Turn<'_>) {
        let (Handle::Cap(key), Some(old)) = (live.handle, &live.warning.blocks) else { return };
        let Some(warning) = self.warning(key, kept, &Delivery::of(&live.warning), turn) else {
            return;
        };
        let new = warning.blocks.as_deref().unwrap_or_default();
        if new.iter().any(|index| old.binary_search(index).is_err()) {
            self.tracker.recall(key);
        } else if new.len() == old.len() || new.is_empty() {
            return;
        } else if live.is_dismissed {
            return turn.board.replace_unseen(live.id, warning);
        }
        turn.present(live.handle, Some(live.handle), Some(warning));
    }

    fn warning(
        &mut self,
        key: Key,
        kept: &[usize],
        delivery: &Delivery,
        turn: &Turn<'_>,
    ) -> Option<Warning> {
        let reading = self.tracker.reading(key)?;
        let is_for_here = |group: &&Group<'_>| {
            is_among(group, kept) || group.covers_place(&turn.settings.place).should_present()
        };
        let mut groups: Vec<_> = reading.groups().iter().filter(is_for_here).collect();
        let next_change = next_change(&groups, turn.now);
        self.next_block_end = next_change.into_iter().chain(self.next_block_end).min();
        // A group that starts between two changes is shown early rather than late.
        let is_due = |group: &Group<'_>| {
            group.starts().zip(next_change).is_some_and(|(start, change)| start < change)
        };
        groups.retain(|group| {
            !group.has_expired(turn.now) && (!group.is_pending(turn.now) || is_due(group))
        });
        // If the filters admit none, the board holds the whole warning back.
        if groups.iter().any(|group| turn.settings.admits_group(group)) {
            groups.retain(|group| turn.settings.admits_group(group));
        }
        let mut blocks: Vec<_> = groups.iter().flat_map(|group| group.indices()).copied().collect();
        blocks.sort_unstable();
        let original = Original::Cap(Box::new(reading.alert().clone().into_owned()));
        Some(Warning {
            tuning: delivery.tuning.clone(),
            nrt_service_id: delivery.nrt_service_id,
            ..Warning::of_blocks(delivery.carrier, original, Some(blocks))
        })
    }

    /// `arrival` is how the message that caused the events came, if one did.
    fn publish(&mut self, events: Vec<Event>, arrival: Option<&Delivery>, turn: &mut Turn<'_>) {
        for event in events {
            self.is_crowded |= matches!(
                event,
                Event::Suppress(Suppression::NoRoom) | Event::Withdraw(_, Withdrawal::NoRoom)
            );
            match event {
                Event::Present(key) => self.present(key, None, arrival, turn),
                Event::Update { key, replaces } => self.present(key, Some(replaces), arrival, turn),
                Event::Narrow(key) => {
                    let live =
                        turn.board.all().find(|live| live.handle == Handle::Cap(key)).cloned();
                    live.into_iter().for_each(|live| self.refresh(&live, &[], turn));
                }
                Event::Withdraw(key, reason) => turn.board.withdraw(Handle::Cap(key), reason),
                Event::Suppress(reason) => {
                    arrival
                        .into_iter()
                        .for_each(|arrival| turn.board.suppress(arrival.carrier, reason));
                }
                _ => {}
            }
        }
        self.from_feed.retain(|&key| self.tracker.holds(key));
        self.deliveries.retain(|&(key, _)| self.tracker.holds(key));
    }

    fn present(
        &mut self,
        key: Key,
        replaces: Option<Key>,
        arrival: Option<&Delivery>,
        turn: &mut Turn<'_>,
    ) {
        let earlier = self.deliveries.iter().find(|(held, _)| *held == key).map(|(_, how)| how);
        let delivery = arrival.or(earlier).cloned().unwrap_or(Delivery::FEED);
        let warning = self.warning(key, &[], &delivery, turn);
        turn.present(Handle::Cap(key), replaces.map(Handle::Cap), warning);
    }
}

/// When a warning is next made anew, as its groups start and expire. That costs as much as the whole
/// alert does, so one with very many such times has only some of them.
fn next_change(groups: &[&Group<'_>], now: Timestamp) -> Option<Timestamp> {
    const MOST_CHANGES: usize = 64;
    let times =
        groups.iter().flat_map(|group| [group.starts(), group.expires().map(DateTime::timestamp)]);
    let mut times: Vec<_> = times.flatten().collect();
    times.sort_unstable();
    times.dedup();
    let runs = times.chunks(times.len().div_ceil(MOST_CHANGES).max(1));
    runs.filter_map(|run| run.last().copied()).find(|&time| time > now)
}

fn add_once(keys: &mut Vec<Key>, key: Key) {
    if !keys.contains(&key) {
        keys.push(key);
    }
}
