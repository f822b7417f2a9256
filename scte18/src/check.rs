//! The rules for senders.

use crate::builder::{check_length, check_location_count};
use crate::descriptor::Content;
use crate::fields::check_location;
use crate::{Band, Channel, Error, Fields, Finding, Level, Priority, Section};

/// The byte, mask and value of each field that is fixed.
const FIXED_BITS: [(&str, usize, u8, u8); 7] = [
    ("section_syntax_indicator", 1, 0x80, 0x80),
    ("zero", 1, 0x40, 0),
    ("table_id_extension", 3, 0xFF, 0),
    ("table_id_extension", 4, 0xFF, 0),
    ("current_next_indicator", 5, 0x01, 0x01),
    ("section_number", 6, 0xFF, 0),
    ("last_section_number", 7, 0xFF, 0),
];

impl Section<'_> {
    /// Reports each departure from the layout and from the sender's rules. With no `band`, a rule
    /// is met if it is met for either. The rules are known second-hand, so they give warnings.
    pub fn check(&self, band: Option<Band>, mut report: impl FnMut(Finding)) {
        self.check_layout(|level, code, error| report(Finding::from_error(level, code, error)));
        let mut warn = |code, field, text| report(Finding::new(Level::Warning, code, field, text));
        let fields = self.fields();
        if fields.priority != fields.priority.effective() {
            warn(
                "scte18.priority-reserved",
                "alert_priority",
                "the value is reserved, and acts as the next above",
            );
        }
        let has_text = self.alert_text().flatten().next().is_some();
        let has_details = band != Some(Band::OutOfBand)
            && fields.details_channel != Channel::default()
            || band != Some(Band::InBand) && fields.details_source_id != 0;
        if !has_text && !has_details && fields.priority != Priority::TEST {
            warn(
                "scte18.nothing-to-show",
                "alert_text",
                "there is neither text nor a details channel",
            );
        }
        if fields.priority.effective() == Priority::MAXIMUM {
            if !has_details {
                warn(
                    "scte18.no-details",
                    "alert_priority",
                    "the highest priority needs a details channel",
                );
            }
            if band == Some(Band::OutOfBand) && has_text && fields.audio_source_id == 0 {
                warn(
                    "scte18.no-audio",
                    "audio_OOB_source_ID",
                    "text at the highest priority needs an audio source",
                );
            }
        }
        for (field, texts) in [
            ("nature_of_activation_text", self.nature_of_activation()),
            ("alert_text", self.alert_text()),
        ] {
            if texts.flatten().any(|text| !text.is_readable()) {
                warn(
                    "scte18.text-undecoded",
                    field,
                    "a segment is compressed or in another mode, and is left as bytes",
                );
            }
        }
    }

    /// Reports what is wrong with sending this section after `previous`.
    pub fn check_after(&self, previous: &Section<'_>, mut report: impl FnMut(Finding)) {
        let (new, old) = (self.fields(), previous.fields());
        if self.bytes() != previous.bytes() && new.sequence_number == old.sequence_number {
            let text = "the section changed and its number did not, so receivers will drop it";
            report(Finding::new(Level::Warning, "scte18.sequence-reused", "sequence_number", text));
        }
        let lasting = |fields| Fields { sequence_number: 0, time_remaining: 0, ..fields };
        let is_same =
            lasting(new) == lasting(old) && self.lasting_bytes() == previous.lasting_bytes();
        if new.event_id == old.event_id && !is_same {
            let text = "more than the time remaining changed, which needs a new id";
            report(Finding::new(Level::Warning, "scte18.event-id-reused", "EAS_event_ID", text));
        }
    }

    fn check_layout(&self, mut report: impl FnMut(Level, &'static str, Error)) {
        for (name, offset, mask, value) in FIXED_BITS {
            if self.bytes()[offset] & mask != value {
                report(
                    Level::Error,
                    "scte18.fixed-bit",
                    Error::invalid(name, "not its fixed value").at(offset),
                );
            }
        }
        let is_code = |code: &str| !code.is_empty() && code.is_ascii();
        let codes =
            [("EAS_originator_code", self.originator()), ("EAS_event_code", self.event_code())];
        for (name, _) in codes.into_iter().filter(|(_, code)| !is_code(code)) {
            report(Level::Error, "scte18.code", Error::invalid(name, "empty or not ASCII"));
        }
        let location = self.locations().try_for_each(check_location).err();
        let sizes = [
            check_length(self.bytes().len() - 3).err(),
            check_location_count(self.locations().len()).err(),
        ];
        for error in sizes.into_iter().flatten().chain(location).chain(self.fields().time_faults())
        {
            report(Level::Warning, "scte18.range", error);
        }
        let texts = self.nature_of_activation().chain(self.alert_text()).filter_map(Result::err);
        let descriptors = self.descriptors().filter_map(|descriptor| {
            match descriptor.and_then(|it| it.content()) {
                Ok(Content::ExceptionChannels(mut programs)) => programs.find_map(Result::err),
                Ok(Content::AudioFiles(mut files)) => files.find_map(Result::err),
                other => other.err(),
            }
        });
        for error in texts.chain(self.damage).chain(descriptors) {
            report(Level::Error, "scte18.damaged", error);
        }
    }
}
