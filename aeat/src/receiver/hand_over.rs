use alertwire_xml::Error;

use super::{Fate, Receiver};
use crate::Aeat;

/// A table for a broadcaster application (the guide, §9.2.3 and §10).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct HandOver {
    /// The table, without the messages that this receiver's audience may not see.
    pub aeat: Aeat<'static>,
    /// The ids of the messages that the receiver's filters held back.
    pub filtered: Vec<String>,
    /// The ids of those that the receiver has presented itself.
    pub presented: Vec<String>,
}

impl HandOver {
    /// The table as XML. It is passed on as it came, and so may have the station's faults.
    pub fn unchecked_xml(&self) -> Result<String, Error> {
        self.aeat.unchecked_xml()
    }
}

impl Receiver {
    /// The latest table of each group, for an application that subscribes or asks.
    pub fn hand_over(&self) -> impl Iterator<Item = HandOver> {
        self.tables.iter().filter_map(|(_, table)| {
            let mut aeat = table.clone();
            aeat.messages.retain(|aea| self.settings.may_see(aea));
            let ids = |fate| {
                let messages =
                    aeat.messages.iter().filter(|aea| self.ledger.fate(aea) == Some(fate));
                messages.map(|aea| aea.id.to_string()).collect()
            };
            let (filtered, presented) = (ids(Fate::Filtered), ids(Fate::Presented));
            (!aeat.messages.is_empty()).then_some(HandOver { aeat, filtered, presented })
        })
    }
}
