//! Serial numbers. A handset drops a message whose number it has seen, so none may come twice.

use std::collections::{HashSet, VecDeque};

use alertwire_base::{Error, Fingerprint};
use alertwire_cap::{Alert, Group, Reading, Reference};
use alertwire_cmas::{MessageId, Scope, Serial};

use super::content::identity;

const CODES: u16 = 1024;
/// ETWS uses the top two bits of the code for its alarm and pop-up.
const ETWS_CODES: u16 = 256;

#[derive(Clone, Copy)]
pub(crate) enum Numbering {
    /// The caller's own number for the first group.
    Given(Serial),
    /// A free number. The search starts at this one, or else at a digest of the alert's thread.
    Allotted(Option<Serial>),
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "transmitter", derive(serde::Serialize, serde::Deserialize))]
struct Issued {
    /// The alert's sender and identifier.
    name: Fingerprint,
    sent: i64,
    content: Fingerprint,
    id: MessageId,
    serial: Serial,
}

/// The numbers that have been given, the least lately used first.
#[derive(Clone, Debug, Default)]
#[cfg_attr(
    feature = "transmitter",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub(crate) struct Serials(VecDeque<Issued>);

impl Serials {
    /// The number of one group. The same group gets the same again, and an update the next edition
    /// of the message that it replaces, if that is of its class.
    pub(crate) fn number(
        &mut self,
        reading: &Reading<'_>,
        group: &Group<'_>,
        id: MessageId,
        numbering: Numbering,
    ) -> Result<Serial, Error> {
        let place =
            reading.groups().iter().filter(|it| it.indices()[0] < group.indices()[0]).count();
        let first = match numbering {
            Numbering::Given(first) => {
                let code = (first.message_code() + place as u16) % CODES;
                return Serial::new(first.scope(), code, first.update_number());
            }
            Numbering::Allotted(first) => first,
        };
        let alert = reading.alert();
        let (name, sent) = (own_name(alert), seconds(&alert.reference()));
        let content = identity(group);
        let is_own = |it: &&Issued| {
            (it.name, it.content, it.id) == (name, content, id)
                && (it.sent == sent || self.is_free(it.serial.next_update()))
        };
        if let Some(own) = self.0.iter().rfind(is_own) {
            return Ok(own.serial);
        }
        let serial = match self.next_edition(reading, id) {
            Some(serial) => serial,
            None => self.free_code(first.map_or_else(|| derived(alert, place), Ok)?, id)?,
        };
        self.0.push_back(Issued { name, sent, content, id, serial });
        Ok(serial)
    }

    /// Whether a number has been given to this alert, or to one that it updates.
    #[cfg(feature = "transmitter")]
    pub(crate) fn knows_thread_of(&self, alert: &Alert<'_>) -> bool {
        let names = thread_names(alert);
        self.0.iter().any(|issued| names.contains(&issued.name))
    }

    /// Puts the codes that are on the air last in line to be used again.
    #[cfg(feature = "transmitter")]
    pub(crate) fn keep(&mut self, on_air: impl Iterator<Item = Serial>) {
        let codes: HashSet<_> = on_air.map(Serial::message_code).collect();
        self.0
            .make_contiguous()
            .sort_by_key(|issued| codes.contains(&issued.serial.message_code()));
    }

    fn next_edition(&self, reading: &Reading<'_>, id: MessageId) -> Option<Serial> {
        let (alert, names) = (reading.alert(), thread_names(reading.alert()));
        let own_name = own_name(alert);
        // The alert's other groups stand beside this one, and are not replaced by it.
        let siblings: HashSet<_> = reading.groups().iter().map(identity).collect();
        let is_replaced = |it: &&Issued| {
            it.id == id
                && names.contains(&it.name)
                && !(it.name == own_name && siblings.contains(&it.content))
        };
        let editions = self.0.iter().rev().filter(is_replaced).map(|it| it.serial.next_update());
        editions.into_iter().find(|&next| self.is_free(next))
    }

    /// The first unused code from `start` on, or else the one that has been unused longest.
    fn free_code(&mut self, start: Serial, id: MessageId) -> Result<Serial, Error> {
        let count = if id.class().is_some() { CODES } else { ETWS_CODES };
        let code_of = |issued: &Issued| issued.serial.message_code() % count;
        let mut last_use = vec![None; count.into()];
        for (index, issued) in self.0.iter().enumerate() {
            last_use[usize::from(code_of(issued))] = Some(index);
        }
        let codes = (0..count).map(|step| (start.message_code() + step) % count);
        let code = codes.min_by_key(|&code| last_use[usize::from(code)]).unwrap_or(0);
        let reused = self.0.iter().rfind(|issued| code_of(issued) == code).map(|it| it.serial);
        self.0.retain(|issued| code_of(issued) != code);
        // A handset may still know the old number. Nine editions on, it is neither a repeat nor an update.
        let update_number =
            reused.map_or(start.update_number(), |old| (old.update_number() + 9) % 16);
        Serial::new(start.scope(), code, update_number)
    }

    fn is_free(&self, serial: Serial) -> bool {
        self.0.iter().all(|issued| issued.serial != serial)
    }
}

fn own_name(alert: &Alert<'_>) -> Fingerprint {
    // Alerts without an identifier have nothing to do with one another.
    match &*alert.identifier {
        "" => alert.key().fingerprint(),
        identifier => Fingerprint::of(&*alert.sender).and(identifier),
    }
}

fn thread_names(alert: &Alert<'_>) -> HashSet<Fingerprint> {
    let sender = Fingerprint::of(&*alert.sender);
    let earlier = alert.own_references().map(|earlier| sender.and(&*earlier.identifier));
    earlier.chain([own_name(alert)]).collect()
}

fn seconds(message: &Reference<'_>) -> i64 {
    message.sent.map_or(0, |sent| sent.timestamp().as_second())
}

/// With no memory of a thread, its first alert and its length give the same number each time.
fn derived(alert: &Alert<'_>, place: usize) -> Result<Serial, Error> {
    let own = alert.reference();
    let first = alert.own_references().min_by_key(|earlier| earlier.sent).unwrap_or(&own);
    let digest = Fingerprint::of(&*first.sender).and(&*first.identifier);
    let digest = digest.and(seconds(first).to_be_bytes()).and([place as u8]);
    let update_number = alert.own_references().count() % 16;
    Serial::new(Scope::Network, (digest.get() % u64::from(CODES)) as u16, update_number as u8)
}
