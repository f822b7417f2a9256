//! From datagrams to the receiver's tables.

use alertwire_base::deflate::Inflater;
use alertwire_base::internal::after;
use alertwire_base::thread::Key;
use alertwire_base::{Finding, Level, Place, Suppression, Timestamp, WithFindings};

use super::{Event, Receiver};
use crate::Aeat;
use crate::lls::{Datagram, Table, TableError, TableId, Versions};
use crate::osn::Osn;

/// What the next datagram tells again, or only saves work, and so is neither copied nor saved.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    versions: Versions,
    inflater: Box<Inflater>,
    /// A message was turned away for want of room, so the next repeat may let it in.
    is_crowded: bool,
    /// Several stations signal here, so a wake-up may be for another one's table.
    pub(super) is_shared_channel: bool,
    /// The live messages with no expiry in each group's last table. Its repeats keep them in force.
    open_ended: Vec<(u8, Vec<Key>)>,
}

impl Scratch {
    pub(super) fn forget_versions(&mut self) {
        self.versions = Versions::new();
    }

    pub(super) fn set_open_ended(&mut self, group_id: u8, keys: Vec<Key>) {
        self.open_ended.retain(|(group, _)| *group != group_id);
        self.open_ended.extend((!keys.is_empty()).then_some((group_id, keys)));
    }
}

impl Clone for Scratch {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Receiver {
    /// Takes in an LLS datagram. A table that repeats the last of its kind is not even inflated.
    /// The findings name the tables that could not be read.
    pub fn receive_datagram(
        &mut self,
        datagram: &[u8],
        now: Timestamp,
    ) -> WithFindings<Vec<Event>> {
        let mut result = WithFindings { value: self.advance(now), findings: Vec::new() };
        if self.scratch.is_crowded && self.live().len() < self.settings.capacity {
            self.scratch.forget_versions();
            self.scratch.is_crowded = false;
        }
        let datagram = match Datagram::parse(datagram) {
            Ok(datagram) => datagram,
            Err(error) => {
                result.findings.push(Finding::from_error(Level::Error, "lls.unreadable", error));
                return result;
            }
        };
        self.scratch.is_shared_channel = datagram.group_count_minus1() > 0;
        for table in datagram.tables() {
            let read = match table {
                Ok(table) if !matches!(table.id, TableId::AEAT | TableId::OSN) => continue,
                Ok(table) if self.scratch.versions.is_repeat(&table) && self.renew(&table, now) => {
                    continue;
                }
                Ok(table) => self.receive_table(&table, now, &mut result),
                Err(error) => Err(Box::new(error.into())),
            };
            result.findings.extend(read.err().map(|finding| *finding));
        }
        result
    }

    /// Counts a repeated table as a hearing of its messages. Returns false if one of them has
    /// lapsed, so that the table must be read again.
    #[inline]
    fn renew(&mut self, table: &Table<'_>, now: Timestamp) -> bool {
        let is_its_group =
            |(group, _): &&(u8, _)| *group == table.group_id && table.id == TableId::AEAT;
        let Some((_, keys)) = self.scratch.open_ended.iter().find(is_its_group) else {
            return true;
        };
        let expires = after(now, self.settings.default_lifetime);
        keys.iter().for_each(|&key| self.threads.raise(key, expires, 0));
        keys.iter().all(|&key| self.threads.get(key).is_some())
    }

    fn receive_table(
        &mut self,
        table: &Table<'_>,
        now: Timestamp,
        result: &mut WithFindings<Vec<Event>>,
    ) -> Result<(), Box<Finding>> {
        let (mut buffer, limits) = (Vec::new(), self.settings.limits);
        let xml = table
            .inflate_growing(&mut self.scratch.inflater, &mut buffer, limits.inflated_bytes)
            .map_err(Finding::from)?;
        // Its CRC holds, so a further copy would read no better.
        self.scratch.versions.record(table);
        let unreadable = |error: crate::Error| {
            Finding::with_text(
                Level::Error,
                "lls.unreadable",
                error.place().clone(),
                format!("{}: {}", table.id, error.text()),
            )
        };
        if table.id == TableId::OSN {
            self.screen.receive(
                table.group_id,
                &Osn::parse_with(xml, &limits).map_err(unreadable)?.value,
                now,
            );
        } else {
            let read = Aeat::parse_with(xml, &limits).map_err(unreadable)?;
            result.findings.extend(read.findings.into_iter().filter(Aeat::is_loss));
            result.value.extend(self.receive(table.group_id, &read.value, now));
            self.scratch.is_crowded |= result.value.iter().any(|event| {
                matches!(
                    event,
                    Event::Suppress(Suppression::NoRoom)
                        | Event::Withdraw(_, alertwire_base::Withdrawal::NoRoom)
                )
            });
        }
        Ok(())
    }
}

impl From<TableError> for Finding {
    fn from(error: TableError) -> Self {
        Self::with_text(Level::Error, "lls.unreadable", Place::field(""), error.to_string())
    }
}
