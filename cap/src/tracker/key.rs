//! What tells one message from another.

use alertwire_base::Fingerprint;
use alertwire_base::thread::{Action, Key, Message};
use alertwire_xml::DateTime;

use crate::{Alert, MsgType, Reference, Scope};

impl<'a> Alert<'a> {
    /// What tells this message from others: its sender, identifier and time.
    pub fn key(&self) -> Key {
        if self.identifier.is_empty() {
            // Without an identifier, only the content can tell two warnings apart.
            let texts = self.infos.iter().flat_map(|info| {
                let areas = info.areas.iter().map(|area| &area.area_desc);
                [&info.event]
                    .into_iter()
                    .chain(&info.headline)
                    .chain(&info.description)
                    .chain(areas)
            });
            let content = texts.fold(Fingerprint::of(&*self.sender), |sum, text| sum.and(&**text));
            return Key::new(content, self.sent.map(DateTime::timestamp));
        }
        key(Fingerprint::of(&*self.sender), &self.identifier, self.sent)
    }

    /// The earlier messages that it acts on. Only an Update or Cancel has any, and only among its
    /// own sender's. A reference with no sender has this message's.
    pub fn own_references(&self) -> impl DoubleEndedIterator<Item = &Reference<'a>> {
        let acts = matches!(self.msg_type, MsgType::Update | MsgType::Cancel);
        self.references.iter().filter(move |earlier| {
            acts && (earlier.sender.is_empty() || earlier.sender.eq_ignore_ascii_case(&self.sender))
        })
    }

    /// Its part in its thread.
    pub(super) fn message(&self, action: Action) -> Message {
        let own_sender = Fingerprint::of(&*self.sender);
        let references = self.own_references().map(|earlier| {
            let sender = Some(&*earlier.sender).filter(|sender| !sender.is_empty());
            key(sender.map_or(own_sender, Fingerprint::of), &earlier.identifier, earlier.sent)
        });
        let mut message = Message::new(self.key(), action, self.is_real(), references);
        self.describe(&mut message);
        message
    }

    pub(super) fn describe(&self, message: &mut Message) {
        // A cancellation is never shown, so it need not prove that it is public.
        message.set_restricted(match self.scope {
            Scope::Unrecognized(_) => self.msg_type != MsgType::Cancel,
            _ => !self.is_public(),
        });
        message.set_content(self.content_fingerprint());
    }
}

fn key(sender: Fingerprint, identifier: &str, sent: Option<DateTime>) -> Key {
    Key::new(sender.and(identifier), sent.map(DateTime::timestamp))
}
