//! Finds the few messages that one may end or be ended by, among all that are known.

use alloc::collections::BTreeSet;

use super::{Key, Message};
use crate::Fingerprint;

/// A message's tie to the earlier messages of one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Link {
    /// It names one, or descends from one.
    Follows(Fingerprint),
    /// It is a cancellation, and the first that it names is one.
    Cancels(Fingerprint),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Links(BTreeSet<(Link, Key)>);

impl Links {
    pub(super) fn add(&mut self, message: &Message) {
        self.0.extend(message.links().map(|link| (link, message.key)));
    }

    pub(super) fn remove(&mut self, message: &Message) {
        for link in message.links() {
            self.0.remove(&(link, message.key));
        }
    }

    /// The messages that have that link.
    pub(super) fn holders(&self, link: Link) -> impl Iterator<Item = Key> {
        self.0.range((link, Key::FIRST)..).take_while(move |it| it.0 == link).map(|it| it.1)
    }
}
