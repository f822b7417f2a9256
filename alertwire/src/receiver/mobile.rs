//! Mobile DTV: from the wake-up, tables and datagrams to CAP alerts (A/153 Part 10 §5 and §8.1).

use std::collections::{HashMap, VecDeque};

use alertwire_base::Progress;
use alertwire_base::thread::Key;
use alertwire_eat_mh::{
    Assembler, AutomaticTuning, Datagram, Inflater, Matcher, Payload, Section, Sections, Transfer,
};
use alertwire_fic::{Action, Monitor, Segment, WakeUp};
use serde::{Deserialize, Serialize};

use super::cap::Cap;
use super::{Event, Outcome, Turn};
use crate::warning::{Carrier, Tuning};

const TABLE_MEMORY: usize = 64 * Section::MAX_STORED_LEN;
const DATAGRAM_MEMORY: usize = 16 * Datagram::MAX_LEN;
const MOST_IDS: usize = 1024;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Mobile {
    dismissed_call: Option<WakeUp>,
    /// Where each ensemble last said to tune.
    tunings: Vec<(u8, Tuning)>,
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
    /// How many alerts were live when one was last turned away.
    crowded_at: Option<usize>,
}

type Tables = (Assembler<Vec<u8>>, Matcher<Vec<u8>>);

/// One alert to read, with its id and its ensemble.
type Arrival<'a> = (u32, u8, Payload<'a>);

impl Mobile {
    pub(super) const fn is_gathering(&self) -> bool {
        self.signal.is_gathering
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
        self.tunings.clear();
        self.forget_tables();
    }

    /// Makes the next repeat count as new.
    pub(super) fn forget_tables(&mut self) {
        (self.signal.tables, self.signal.crowded_at) = (None, None);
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
            turn.board.push(Event::Wake { carrier: Carrier::MobileDtv });
        }
        Segment::parse(bytes).map(drop)
    }

    pub(super) fn sections(&mut self, bytes: &[u8], cap: &mut Cap, turn: &mut Turn<'_>) -> Outcome {
        if self.signal.crowded_at.is_some_and(|count| cap.tracker.live().len() < count) {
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
        for record in Datagram::new(bytes).records() {
            let (assembler, matcher) = self.signal.tables();
            if let Some(matched) = matcher.push_record(&record?)? {
                let listing = assembler
                    .tables()
                    .find(|table| table.messages().any(|it| it.id() == matched.id));
                let ensemble = listing.map_or(0, |table| table.ensemble_id());
                self.read((matched.id, ensemble, matched.payload), cap, turn);
                self.reconcile(ensemble, cap, turn);
            }
        }
        Ok(())
    }

    fn section(&mut self, section: &Section<'_>, cap: &mut Cap, turn: &mut Turn<'_>) -> Outcome {
        let ensemble = section.ensemble_id();
        let (assembler, matcher) = self.signal.tables();
        let progress =
            assembler.push(section).map(|progress| progress.map(|table| table.automatic_tuning()));
        if progress == Ok(Progress::Repeat) {
            return Ok(());
        }
        // A damaged section still gives the alerts before its damage.
        let mut joined = Vec::new();
        for message in section.messages().flatten() {
            joined.extend(
                matcher
                    .push_entry(&message)
                    .map(|it| (it.id, it.payload.bytes().to_vec(), it.payload.encoding())),
            );
        }
        match (section.automatic_tuning(), &progress) {
            (Some(tuning), Ok(_)) => self.tune(ensemble, tuning, turn),
            (None, Ok(Progress::Complete(None))) => self.tunings.retain(|it| it.0 != ensemble),
            _ => {}
        }
        let inline =
            section.messages().flatten().filter_map(|it| Some((it.id(), ensemble, it.payload()?)));
        let joined = joined
            .iter()
            .map(|(id, bytes, encoding)| (*id, ensemble, Payload::new(bytes, *encoding)));
        inline.chain(joined).for_each(|arrival| self.read(arrival, cap, turn));

        if let Ok(Progress::Complete(_)) = progress {
            let (assembler, matcher) = self.signal.tables();
            let mut listed: Vec<_> =
                assembler.tables().flat_map(|table| table.messages()).map(|it| it.id()).collect();
            listed.sort_unstable();
            matcher.retain(|id| listed.binary_search(&id).is_ok());
            self.reconcile(ensemble, cap, turn);
        }
        progress.map(drop)
    }

    fn tune(
        &mut self,
        ensemble: u8,
        AutomaticTuning { channel_number, ensemble_id, service_id }: AutomaticTuning,
        turn: &mut Turn<'_>,
    ) {
        let entry = (ensemble, Tuning::MobileDtv { channel_number, ensemble_id, service_id });
        if !self.tunings.contains(&entry) {
            self.tunings.retain(|it| it.0 != ensemble);
            turn.board.push(Event::Tune { tuning: entry.1.clone() });
            self.tunings.push(entry);
        }
    }

    fn read(&mut self, (id, ensemble, payload): Arrival<'_>, cap: &mut Cap, turn: &mut Turn<'_>) {
        let (tuning, mut buffer) =
            (self.tunings.iter().find(|it| it.0 == ensemble).map(|it| &it.1), Vec::new());
        let xml = payload.decode_growing(
            &mut Inflater::new(),
            &mut buffer,
            turn.settings.limits.inflated_bytes,
        );
        let received = xml
            .map_err(|error| turn.wire_fault(error))
            .ok()
            .and_then(|xml| cap.receive(xml, Carrier::MobileDtv, tuning, turn));
        let key = received.map(|it| it.0);
        if received.is_some_and(|it| it.1) {
            self.signal.crowded_at = Some(cap.tracker.live().len());
        }
        self.signal.read.retain(|it| it.0 != id);
        self.signal.read.truncate(MOST_IDS - 1);
        self.signal.read.push_front((id, key));
        self.ensembles.retain(|it| Some(it.0) != key);
        self.ensembles.extend(key.map(|key| (key, ensemble)));
        self.ensembles.retain(|it| cap.tracker.get(it.0).is_some());
    }

    /// An empty table ends its ensemble's alerts. The first table after a restart ends those of
    /// them that it does not list, and the first of a new signal those of every ensemble. That
    /// waits until every alert that it lists has been read.
    fn reconcile(&mut self, ensemble: u8, cap: &mut Cap, turn: &mut Turn<'_>) {
        let Signal { tables: Some((assembler, _)), read, is_new, unconfirmed, .. } =
            &mut self.signal
        else {
            return;
        };
        let is_first = *is_new || unconfirmed.contains(&ensemble);
        let Some(table) = assembler.table(ensemble).filter(|table| is_first || table.is_empty())
        else {
            return;
        };
        let read: HashMap<_, _> = read.iter().copied().collect();
        let alerts = table
            .messages()
            .filter(|it| matches!(it.transfer(), Transfer::Inline(_) | Transfer::Datagram(_)));
        if let Some(listed) = alerts.map(|it| *read.get(&it.id())?).collect::<Option<Vec<_>>>() {
            let is_new = std::mem::take(is_new);
            unconfirmed.retain(|&it| it != ensemble);
            let is_its_own =
                |key| self.ensembles.iter().any(|it| it.0 == key && (is_new || it.1 == ensemble));
            cap.withdraw_unsent(|key| is_its_own(key) && !listed.contains(&key), turn);
        }
    }
}

impl Signal {
    fn tables(&mut self) -> &mut Tables {
        self.tables.get_or_insert_with(|| {
            (Assembler::new(vec![0; TABLE_MEMORY]), Matcher::new(vec![0; DATAGRAM_MEMORY]))
        })
    }
}
