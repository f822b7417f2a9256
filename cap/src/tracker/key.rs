//! What tells one message from another.

use alertwire_base::Fingerprint;
use alertwire_base::thread::Key;
use alertwire_xml::DateTime;

use crate::Alert;

impl Alert<'_> {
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

    /// The keys of the messages that it references. One with no sender has this message's.
    pub(super) fn reference_keys(&self) -> impl Iterator<Item = Key> {
        let own_sender = Fingerprint::of(&*self.sender);
        self.references.iter().map(move |earlier| {
            let sender = Some(&*earlier.sender).filter(|sender| !sender.is_empty());
            key(sender.map_or(own_sender, Fingerprint::of), &earlier.identifier, earlier.sent)
        })
    }
}

fn key(sender: Fingerprint, identifier: &str, sent: Option<DateTime>) -> Key {
    Key::new(sender.and(identifier), sent.map(DateTime::timestamp))
}
