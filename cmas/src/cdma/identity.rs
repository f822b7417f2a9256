use super::{Alert, ServiceCategory};
use crate::{Class, Language, MessageId, Serial};

impl Alert<'_> {
    /// The identifier, serial number and language under which a [`Handset`](crate::handset::Handset)
    /// can treat it like any other message. Without its `category` the class is taken from the
    /// alert's handling, and failing that is Extreme.
    pub fn identity(
        &self,
        category: Option<ServiceCategory>,
    ) -> (MessageId, Serial, Option<Language>) {
        const EXTREME: MessageId = MessageId(4371);
        const SEVERE: MessageId = MessageId(4375);
        let stated = self
            .handling
            .map(|it| ServiceCategory(ServiceCategory::NATIONAL.0 + u16::from(it.handling)));
        let id = match category.or(stated) {
            Some(ServiceCategory::NATIONAL) => Class::National.id(),
            Some(ServiceCategory::SEVERE) => SEVERE,
            Some(ServiceCategory::AMBER) => Class::Amber.id(),
            Some(ServiceCategory::TEST) => Class::MonthlyTest.id(),
            _ => EXTREME,
        };
        let tag = self
            .handling
            .and_then(|it| ["", "en", "fr", "es"].get(usize::from(it.language)).copied());
        // The low bits of a serial number count updates, and CDMA has none. Rotated, neighbouring
        // numbers are not taken for editions of one message.
        let serial = Serial(self.message_number.unwrap_or_default().rotate_left(4));
        (id, serial, tag.and_then(Language::from_tag))
    }
}
