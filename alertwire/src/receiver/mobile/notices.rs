//! What a table asks for besides its alerts: to tune (§5.4), and to fetch files (§8.2). Each is
//! passed on once, however often the table repeats.

use alertwire_base::{SignedDuration, Timestamp};
use alertwire_eat_mh::{AutomaticTuning, Section, Table};
use serde::{Deserialize, Serialize};

use super::has_alert;
use crate::receiver::{Event, Turn};
use crate::warning::{Carrier, Tuning};

/// A table that has not been heard for this long asks anew.
const MEMORY: SignedDuration = SignedDuration::from_mins(5);
const MOST_FILES: usize = 256;

/// What has been passed on of one ensemble's table.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Notices {
    pub(super) ensemble: u8,
    pub(super) tuning: Option<Tuning>,
    /// The last version that was dealt with.
    version: Option<u8>,
    /// The message id and service of each entry that has only files.
    files: Vec<(u32, u16)>,
    last_heard: Timestamp,
}

impl Notices {
    pub(super) const fn new(ensemble: u8, tuning: Option<Tuning>, now: Timestamp) -> Self {
        Self { ensemble, tuning, version: None, files: Vec::new(), last_heard: now }
    }

    #[inline]
    pub(super) fn has_lapsed(&self, now: Timestamp) -> bool {
        now.as_second() - self.last_heard.as_second() >= MEMORY.as_secs()
    }

    /// Notes that the table was heard, and returns whether it had been silent for long.
    #[inline]
    pub(super) fn hear(&mut self, now: Timestamp) -> bool {
        let has_lapsed = self.has_lapsed(now);
        if has_lapsed {
            *self = Self::new(self.ensemble, None, now);
        }
        self.last_heard = now;
        has_lapsed
    }

    /// `is_news` is false if the section has only alerts that were read before. A new version that
    /// merely drops an alert does not take the viewer away again.
    pub(super) fn section(&mut self, section: &Section<'_>, is_news: bool, turn: &mut Turn<'_>) {
        if let Some(AutomaticTuning { channel_number, ensemble_id, service_id }) =
            section.automatic_tuning()
        {
            let tuning = Tuning::MobileDtv { channel_number, ensemble_id, service_id };
            let is_new_version =
                self.version.is_some_and(|version| version != section.version_number());
            if self.tuning.replace(tuning.clone()).as_ref() != Some(&tuning)
                || is_new_version && is_news
            {
                self.version = Some(section.version_number());
                turn.board.push(Event::Tune { tuning });
            }
        }
        for entry in section.messages().flatten().filter(|entry| !has_alert(entry)) {
            let (id, nrt_service_id) = (entry.id(), entry.nrt_service_id());
            if nrt_service_id != 0 && !self.files.contains(&(id, nrt_service_id)) {
                self.files.truncate(MOST_FILES - 1);
                self.files.insert(0, (id, nrt_service_id));
                turn.board.push(Event::Files { carrier: Carrier::MobileDtv, nrt_service_id });
            }
        }
    }

    /// Forgets what a whole table no longer asks for.
    pub(super) fn table(&mut self, table: &Table<'_>) {
        self.version = Some(table.version_number());
        self.tuning.take_if(|_| table.automatic_tuning().is_none());
        self.files.retain(|&(id, _)| table.messages().any(|entry| entry.id() == id));
    }
}
