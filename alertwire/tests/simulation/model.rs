//! What the senders mean. It uses nothing of the product.

use crate::history::{Block, County, History, Kind, Message, Nature};

/// The messages that have been delivered by some minute.
pub(crate) struct World<'h> {
    pub(crate) history: &'h History,
    pub(crate) delivered: &'h [usize],
    pub(crate) minute: i64,
}

impl World<'_> {
    /// Whether a block of message `index` warns the people of a county now.
    pub(crate) fn warns(&self, index: usize, block: &Block, county: County) -> bool {
        self.delivered.contains(&index)
            && is_public(self.message(index))
            && block.counties.contains(&county)
            && self.has_started(block)
            && !self.has_expired(block)
            && !self.is_ended(index, Some(county))
    }

    pub(crate) fn has_expired(&self, block: &Block) -> bool {
        block.expires.is_some_and(|end| end <= self.minute)
    }

    /// Whether a later message has ended it: in that county, or with none, everywhere.
    pub(crate) fn is_ended(&self, index: usize, county: Option<County>) -> bool {
        self.delivered.iter().any(|&later| {
            let message = self.message(later);
            let calls_off_thread = match &message.kind {
                Kind::Cancel(counties) => {
                    (counties.is_empty() || county.is_some_and(|it| counties.contains(&it)))
                        && message.sent > self.message(index).sent
                        && message.names.iter().all(|&root| self.descends(index, root))
                }
                _ => false,
            };
            may_end(message, self.message(index))
                && (message.names.contains(&index) || calls_off_thread)
                && self.acts(later)
        })
    }

    pub(crate) fn descends(&self, index: usize, root: usize) -> bool {
        let message = self.message(index);
        let mut parents =
            message.names.iter().filter(|&&it| self.message(it).sender == message.sender);
        parents.any(|&parent| {
            parent == root || self.delivered.contains(&parent) && self.descends(parent, root)
        })
    }

    /// An update waits until it takes effect, or until it is clear that it never will.
    fn acts(&self, index: usize) -> bool {
        let blocks = &self.message(index).blocks;
        blocks.is_empty()
            || blocks.iter().any(|block| self.has_started(block))
            || self.is_ended(index, None)
    }

    fn has_started(&self, block: &Block) -> bool {
        block.effective.is_none_or(|start| start <= self.minute)
    }

    fn message(&self, index: usize) -> &Message {
        &self.history.messages[index]
    }
}

/// The language in which a person is to read a block, if it has theirs.
pub(crate) fn language_for(block: &Block, own: &'static str) -> &'static str {
    if block.languages.contains(&own) { own } else { block.languages[0] }
}

fn is_public(message: &Message) -> bool {
    !matches!(message.nature, Nature::Private | Nature::Draft)
}

fn may_end(later: &Message, earlier: &Message) -> bool {
    later.sender == earlier.sender && is_public(later) && (earlier.is_test() || !later.is_test())
}
