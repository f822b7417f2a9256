//! Mobile DTV: from the wake-up, tables and datagrams to CAP alerts (A/153 Part 10 §5 and §8.1).

mod notices;
mod versions;

use std::collections::{HashMap, VecDeque};

use alertwire_base::thread::Key;
use alertwire_base::{Progress, SignedDuration, Timestamp};
use alertwire_eat_mh::{
    Assembler, Datagram, Inflater, Matched, Matcher, Message, Payload, Section, Sections, Transfer,
};
use alertwire_fic::{Action, Monitor, Segment, WakeUp};
use serde::{Deserialize, Serialize};

use self::notices::Notices;
use self::versions::Versions;
use super::cap::{Cap, Delivery, Received};
use super::{Event, Outcome, Turn};
use crate::warning::{Carrier, Tuning};

/// How long an alert without `expires` lasts from when it was last heard (§8.1).
const LIFETIME: SignedDuration = SignedDuration::from_mins(5);
const TABLE_MEMORY: usize = 64 * Section::MAX_STORED_LEN;
const DATAGRAM_MEMORY: usize = 16 * Datagram::MAX_LEN;
const MOST_IDS: usize = 1024;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Mobile {
    dismissed_call: Option<WakeUp>,
    /// Where each ensemble last said to tune, as version 1 of the state has it.
    #[serde(default, rename = "tunings", skip_serializing_if = "Vec::is_empty")]
    earlier_tunings: Vec<(u8, Tuning)>,
    #[serde(default)]
    notices: Vec<Notices>,
    /// The ensemble that each live alert came in.
    ensembles: Vec<(Key, u8)>,
    #[serde(skip)]
    signal: Signal,
}

/// What is known of the present signal.
#[derive(Clone, Debug, Default)]
struct Signal {
    monitor: Monitor,
    is_gathering: bool,
    /// Made on first use, since they are large.
    tables: Option<Tables>,
    /// The message ids that have been read, the latest first, with the alert if it could be.
    read: VecDeque<(u32, Option<Key>)>,
    /// Alerts from before may be gone, and the first whole table will tell.
    is_new: bool,
    /// After a restart, the ensembles whose own first whole table has yet to tell.
    unconfirmed: Vec<u8>,
    /// By ensemble.
    versions: HashMap<u8, Versions>,
    /// The listed alerts that last only while they are heard, with their ensembles.
    open_ended: Vec<(Key, u8)>,
}

type Tables = (Assembler<Vec<u8>>, Matcher<Vec<u8>>);

/// One alert to read.
struct Arrival<'a> {
    id: u32,
    ensemble: u8,
    nrt_service_id: u16,
    payload: Payload<'a>,
}

fn has_alert(entry: &Message<'_>) -> bool {
    matches!(entry.transfer(), Transfer::Inline(_) | Transfer::Datagram(_))
}

impl Mobile {
    pub(super) const fn is_gathering(&self) -> bool {
        self.signal.is_gathering
    }

    /// Whether a station has sent that alert, and it has not ended.
    pub(super) fn carries(&self, key: Key) -> bool {
        self.ensembles.iter().any(|&(carried, _)| carried == key)
    }

    pub(super) fn dismiss_wake_up(&mut self) {
        self.signal.monitor.dismiss();
        self.dismissed_call = self.signal.monitor.dismissed();
    }

    /// After a restart, on what is taken to be the same channel.
    pub(super) fn resume(&mut self) {
        self.signal.monitor.set_dismissed(self.dismissed_call);
        self.signal.unconfirmed = self.ensembles.iter().map(|it| it.1).collect();
    }

    pub(super) fn new_signal(&mut self) {
        self.signal.monitor.new_signal();
        self.signal.read.clear();
        self.signal.is_new = true;
        self.signal.versions.clear();
        self.notices.clear();
        self.earlier_tunings.clear();
        self.forget_tables();
    }

    /// Makes the next repeat count as new.
    pub(super) fn forget_tables(&mut self) {
        self.signal.tables = None;
    }

    pub(super) fn fic_version(&mut self, version: u8) -> Outcome {
        self.signal.is_gathering = self.signal.monitor.fic_version(version) == Action::Gather;
        Ok(())
    }

    pub(super) fn fic_segment(&mut self, bytes: &[u8], turn: &mut Turn<'_>) -> Outcome {
        let action = self.signal.monitor.push(bytes);
        self.signal.is_gathering = action == Action::Gather;
        self.dismissed_call = self.signal.monitor.dismissed();
        if let Action::Wake(_) = action {
            let chunk = self.signal.monitor.chunk();
            let ensembles = chunk.iter().flat_map(|chunk| chunk.search_order()).collect();
            turn.board.push(Event::Wake { carrier: Carrier::MobileDtv, ensembles });
        }
        Segment::parse(bytes).map(drop)
    }

    pub(super) fn sections(&mut self, bytes: &[u8], cap: &mut Cap, turn: &mut Turn<'_>) -> Outcome {
        if cap.has_room_again() {
            self.forget_tables();
        }
        for section in Sections::new(bytes) {
            section
                .and_then(|section| self.section(&section, cap, turn))
                .unwrap_or_else(|error| turn.wire_fault(error));
        }
        Ok(())
    }

    pub(super) fn datagram(&mut self, bytes: &[u8], cap: &mut Cap, turn: &mut Turn<'_>) -> Outcome {
        // Forgetting must not wait for the table, or this datagram would be forgotten too.
        if self.notices.extract_if(.., |notices| notices.has_lapsed(turn.now)).count() > 0 {
            self.forget_tables();
        }
        for record in Datagram::new(bytes).records() {
            let (assembler, matcher) = self.signal.tables();
            if let Some(matched) = matcher.push_record(&record?)? {
                let listing = assembler
                    .tables()
                    .find(|table| table.messages().any(|entry| entry.id() == matched.id));
                let ensemble = listing.map_or(0, |table| table.ensemble_id());
                let Matched { id, nrt_service_id, payload, .. } = matched;
                let arrival = Arrival { id, ensemble, nrt_service_id, payload };
                self.read(arrival, cap, turn);
                self.reconcile(ensemble, cap, turn);
            }
        }
        Ok(())
    }

    fn section(&mut self, section: &Section<'_>, cap: &mut Cap, turn: &mut Turn<'_>) -> Outcome {
        let ensemble = section.ensemble_id();
        if self.notices(ensemble, turn.now).hear(turn.now) {
            self.forget_tables();
        }
        let mut progress = self.signal.tables().0.push(section).map(|progress| progress.map(drop));
        if progress == Ok(Progress::Repeat) {
            if self.renew(ensemble, cap, turn.now) {
                return Ok(());
            }
            self.forget_tables();
            progress = self.signal.tables().0.push(section).map(|progress| progress.map(drop));
        }
        if progress.is_ok() && section.is_current() {
            self.signal.versions.entry(ensemble).or_default().hear(section.version_number());
            let is_read =
                |entry: Message<'_>| self.signal.read.iter().any(|&(id, _)| id == entry.id());
            let is_news =
                section.message_count() == 0 || !section.messages().flatten().all(is_read);
            self.notices(ensemble, turn.now).section(section, is_news, turn);
        }
        let is_whole = progress == Ok(Progress::Complete(())) && section.is_current();
        if let Some((assembler, _)) = self.signal.tables.as_ref().filter(|_| is_whole) {
            let notices = self.notices.iter_mut().filter(|notices| notices.ensemble == ensemble);
            notices
                .zip(assembler.table(ensemble))
                .for_each(|(notices, table)| notices.table(&table));
        }
        self.read_section(section, cap, turn);
        if is_whole {
            self.signal.forget_unlisted();
            // An alert in a datagram is not read again with each new version.
            for &(key, _) in self.signal.open_ended.iter().filter(|it| it.1 == ensemble) {
                cap.tracker.renew(key, LIFETIME, turn.now);
            }
            self.reconcile(ensemble, cap, turn);
        }
        progress.map(drop)
    }

    /// A damaged section still gives the alerts before its damage.
    fn read_section(&mut self, section: &Section<'_>, cap: &mut Cap, turn: &mut Turn<'_>) {
        for entry in section.messages().flatten() {
            let matched = self.signal.tables().1.push_entry(&entry);
            let joined = matched.map(|it| (it.payload.bytes().to_vec(), it.payload.encoding()));
            let joined = joined.as_ref().map(|(bytes, encoding)| Payload::new(bytes, *encoding));
            if let Some(payload) = entry.payload().or(joined) {
                let (id, nrt_service_id) = (entry.id(), entry.nrt_service_id());
                self.read(
                    Arrival { id, ensemble: section.ensemble_id(), nrt_service_id, payload },
                    cap,
                    turn,
                );
            }
        }
    }

    #[inline]
    fn notices(&mut self, ensemble: u8, now: Timestamp) -> &mut Notices {
        let known = self.notices.iter().position(|notices| notices.ensemble == ensemble);
        let index = known.unwrap_or_else(|| {
            // Version 1 did not keep the time, so its tuning holds only as long as its alerts.
            let has_alerts = self.ensembles.iter().any(|&(_, own)| own == ensemble);
            let earlier = self.earlier_tunings.extract_if(.., |(own, _)| *own == ensemble).last();
            let tuning = earlier.filter(|_| has_alerts).map(|(_, tuning)| tuning);
            self.notices.push(Notices::new(ensemble, tuning, now));
            self.notices.len() - 1
        });
        &mut self.notices[index]
    }

    /// Counts a repeat as a hearing of the ensemble's alerts. Returns false if one has lapsed, so
    /// that the table must be read again.
    #[inline]
    fn renew(&mut self, ensemble: u8, cap: &mut Cap, now: Timestamp) -> bool {
        let is_lapsed = |&mut (key, own): &mut (Key, u8)| {
            own == ensemble && !cap.tracker.renew(key, LIFETIME, now) && !cap.tracker.holds(key)
        };
        self.signal.open_ended.is_empty()
            || self.signal.open_ended.extract_if(.., is_lapsed).count() == 0
    }

    fn read(&mut self, arrival: Arrival<'_>, cap: &mut Cap, turn: &mut Turn<'_>) {
        let Arrival { id, ensemble, nrt_service_id, payload } = arrival;
        let delivery = Delivery {
            carrier: Carrier::MobileDtv,
            tuning: self.notices(ensemble, turn.now).tuning.clone(),
            nrt_service_id: Some(nrt_service_id).filter(|&service| service != 0),
        };
        let (mut buffer, most_bytes) = (Vec::new(), turn.settings.limits.inflated_bytes);
        let xml = payload.decode_growing(&mut Inflater::new(), &mut buffer, most_bytes);
        let xml = xml.map_err(|error| turn.wire_fault(error)).ok();
        let received = xml.and_then(|xml| cap.receive(xml, delivery, LIFETIME, turn));
        self.signal.read.retain(|&(earlier, _)| earlier != id);
        self.signal.read.truncate(MOST_IDS - 1);
        self.signal.read.push_front((id, received.map(|received| received.key)));

        let Some(Received { key, is_open_ended }) = received else { return };
        self.ensembles.retain(|&(own, _)| own != key);
        self.ensembles.push((key, ensemble));
        self.ensembles.retain(|&(own, _)| cap.tracker.holds(own));
        // Those that have lapsed stay listed, so that the next repeat brings them back.
        let open_ended = &mut self.signal.open_ended;
        open_ended.retain(|&(own, _)| own != key);
        open_ended.truncate(MOST_IDS - 1);
        open_ended.extend((is_open_ended && cap.tracker.holds(key)).then_some((key, ensemble)));
    }

    /// A table ends the alerts that it does not list if it is empty, or if the receiver may have
    /// missed their cancellation: it is the first after a restart, on a new signal, or after a
    /// version that was not heard. That waits until every alert that it lists has been read.
    fn reconcile(&mut self, ensemble: u8, cap: &mut Cap, turn: &mut Turn<'_>) {
        let Signal { tables: Some((assembler, _)), read, is_new, unconfirmed, versions, .. } =
            &mut self.signal
        else {
            return;
        };
        let Some(table) = assembler.table(ensemble) else { return };
        let read: HashMap<_, _> = read.iter().copied().collect();
        let alerts = table.messages().filter(has_alert);
        let listed = alerts.map(|entry| *read.get(&entry.id())?).collect::<Option<Vec<_>>>();
        let Some(listed) = listed else { return };

        let follows_gap = versions.entry(ensemble).or_default().read_whole(table.version_number());
        let is_new = std::mem::take(is_new);
        let is_first = is_new || unconfirmed.contains(&ensemble);
        unconfirmed.retain(|&other| other != ensemble);
        if is_first || table.is_empty() || follows_gap {
            let is_gone =
                |&(key, own): &(Key, u8)| (is_new || own == ensemble) && !listed.contains(&key);
            let gone: Vec<_> = self.ensembles.extract_if(.., |entry| is_gone(entry)).collect();
            cap.withdraw_unsent(|key| gone.iter().any(|&(own, _)| own == key), turn);
        }
    }
}

impl Signal {
    /// Lets go of what no table lists any more.
    fn forget_unlisted(&mut self) {
        let Some((assembler, matcher)) = &mut self.tables else { return };
        let entries = assembler.tables().flat_map(|table| table.messages());
        let mut listed: Vec<_> = entries.map(|entry| entry.id()).collect();
        listed.sort_unstable();
        let is_listed = |id| listed.binary_search(&id).is_ok();
        matcher.retain(is_listed);
        self.open_ended.retain(|&(key, _)| {
            self.read.iter().any(|&(id, read)| read == Some(key) && is_listed(id))
        });
    }

    fn tables(&mut self) -> &mut Tables {
        self.tables.get_or_insert_with(|| {
            (Assembler::new(vec![0; TABLE_MEMORY]), Matcher::new(vec![0; DATAGRAM_MEMORY]))
        })
    }
}
