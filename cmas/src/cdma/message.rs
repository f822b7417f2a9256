use core::fmt::Write;

use super::{Alert, ServiceCategory};
use crate::{Class, Error, Language, Message, MessageBuf, MessageId, Serial};

impl Alert<'_> {
    /// The message that stands for it, so that a [`Handset`](crate::handset::Handset) can treat it
    /// like any other. Without its `category` the class is taken from the alert's handling, and
    /// failing that is Extreme.
    pub fn to_message(&self, category: Option<ServiceCategory>) -> Result<MessageBuf, Error> {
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
            .and_then(|it| super::Handling::LANGUAGES.get(usize::from(it.language)).copied());
        // The low bits of a serial number count updates, and CDMA has none. Rotated, neighbouring
        // numbers are not taken for editions of one message.
        let serial = Serial(self.message_number.unwrap_or_default().rotate_left(4));
        // A record holds under 300 characters, of at most 3 bytes each.
        let mut text = heapless::String::<900>::new();
        self.text
            .iter()
            .try_for_each(|it| write!(text, "{it}"))
            .map_err(|_| Error::invalid("CMAE_alert_text", "is too long"))?;
        Message::builder(id, serial, &text).language(tag.and_then(Language::from_tag)).build(|_| {})
    }
}
