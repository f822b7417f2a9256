use alertwire_base::{Error, Finding, Level, Place};

use crate::builder::{check_len, check_numbers};
use crate::header::{Header, field};
use crate::{Encoding, Message, Section, Transfer};

impl Section<'_> {
    /// Reports each way in which the section departs from the standard. The alerts in it are not
    /// looked at.
    pub fn check(&self, mut report: impl FnMut(Finding)) {
        let Header { frame, current_next_indicator, .. } = self.header;
        for (name, offset, found, required) in [
            ("section_syntax_indicator", field::LENGTH, frame.section_syntax_indicator, false),
            ("private_indicator", field::LENGTH, frame.private_indicator, true),
            ("current_next_indicator", field::VERSION, current_next_indicator, true),
        ] {
            if found != required {
                let error = Error::unexpected(name, if required { "1" } else { "0" }, found.into());
                report(Finding::from_error(Level::Error, "eat-mh.fixed-bit", error.at(offset)));
            }
        }
        if let Err(error) = check_numbers(self.section_number(), self.last_section_number()) {
            report(Finding::from_error(Level::Error, "eat-mh.section-number", error));
        }
        if let Err(error) = check_len(self.bytes().len()) {
            report(Finding::from_error(Level::Warning, "eat-mh.section-long", error));
        }
        let (mut messages, mut ids) = (self.messages(), Ids::EMPTY);
        loop {
            let offset = messages.offset();
            match messages.next() {
                Some(Ok(message)) => {
                    check_message(&message, offset, !ids.insert(message.id()), &mut report)
                }
                Some(Err(error)) => {
                    report(Finding::from_error(Level::Error, "eat-mh.damaged", error))
                }
                None => break,
            }
        }
    }
}

/// The ids in one section, sorted.
struct Ids {
    ids: [u32; Section::MAX_MESSAGES],
    len: usize,
}

impl Ids {
    const EMPTY: Self = Self { ids: [0; Section::MAX_MESSAGES], len: 0 };

    /// Returns false if it was there.
    fn insert(&mut self, id: u32) -> bool {
        let Err(index) = self.ids[..self.len].binary_search(&id) else { return false };
        self.ids.copy_within(index..self.len, index + 1);
        (self.ids[index], self.len) = (id, self.len + 1);
        true
    }
}

fn check_message(
    message: &Message<'_>,
    offset: usize,
    is_repeat: bool,
    report: &mut impl FnMut(Finding),
) {
    const TRANSFER: &str = "EAS_message_transfer_type";
    let flags = offset + 4;
    if let Err(error) = message.to_builder().validate() {
        report(Finding::from_error(Level::Error, "eat-mh.message-length", error.at(flags + 1)));
    }
    let mut add = |level, code, name, at, text| {
        report(Finding::new(level, code, Place::field(name).at_byte(at), text))
    };
    if is_repeat {
        add(
            Level::Error,
            "eat-mh.id-repeated",
            "EAS_message_id",
            offset,
            "an earlier message has the same id",
        );
    }
    if message.is_ipv6() {
        add(
            Level::Warning,
            "eat-mh.ipv6",
            "EAS_IP_version_flag",
            flags,
            "the use of IPv6 is not defined",
        );
    }
    match message.transfer() {
        Transfer::Unspecified | Transfer::Reserved(_) => {
            add(
                Level::Warning,
                "eat-mh.transfer-type",
                TRANSFER,
                flags,
                "this type gives no way to find the alert",
            );
        }
        Transfer::NrtOnly if message.nrt_service_id() == 0 => {
            add(
                Level::Warning,
                "eat-mh.nrt-missing",
                TRANSFER,
                flags,
                "only files are sent, but no service is named",
            );
        }
        Transfer::NrtOnly => {}
        _ if matches!(message.encoding(), Encoding::PLAIN | Encoding::DEFLATE) => {}
        _ => {
            let text = "this type names no encoding, so a receiver has to guess";
            add(Level::Warning, "eat-mh.encoding-type", "EAS_message_encoding_type", flags, text);
        }
    }
}
