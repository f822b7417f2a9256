//! Cable alert sections.

use alertwire::Encode;
use alertwire::same::EventCode;
use alertwire::scte18::{Section, SectionBuf};
use serde_json::{Value, json};

use super::recent::Recent;
use super::{Binary, Codec, Decoder, Fit, Format, Layout, section_len, station};
use crate::encode::{Job, ensure_test};
use crate::output::{Page, Printer, Show};

pub(super) const CODEC: Codec = Codec {
    layout: Layout::Binary(Binary { fit, unit_len }),
    decoder: || Box::<Sections>::default(),
    encode,
};

fn fit(bytes: &[u8]) -> Fit {
    let is_sound = sections(bytes).any(|it| Section::parse(it).is_ok());
    Fit::grade(matches!(bytes, [Section::TABLE_ID, 0xB0..=0xBF, ..]) || is_sound, is_sound)
}

/// Up to the end of the first alert, since other tables may share the file.
fn unit_len(bytes: &[u8]) -> Option<usize> {
    let mut len = 0;
    loop {
        let rest = bytes.get(len..)?;
        len += section_len(rest)?;
        if rest[0] == Section::TABLE_ID {
            return Some(len);
        }
    }
}

/// The alert sections among sections that lie back to back.
pub(crate) fn sections(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let all = std::iter::from_fn(move || {
        let len = section_len(bytes).unwrap_or(usize::MAX);
        bytes.split_off(..len.min(bytes.len())).filter(|section| !section.is_empty())
    });
    all.filter(|section| section[0] == Section::TABLE_ID)
}

#[derive(Default)]
struct Sections {
    printed: Recent,
    found_any: bool,
    previous: Vec<u8>,
}

impl Decoder for Sections {
    fn push(&mut self, unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        if sections(unit).next().is_none() && !std::mem::replace(&mut self.found_any, true) {
            Section::parse(unit)?;
        }
        for bytes in sections(unit).filter(|bytes| self.printed.is_new(bytes)) {
            self.found_any = true;
            let (section, mut findings) = (Section::parse(bytes)?, Vec::new());
            section.check(None, |finding| findings.push(finding));
            if let Ok(previous) = Section::parse(&self.previous) {
                section.check_after(&previous, |finding| findings.push(finding));
            }
            printer.message(Format::Scte18, &section, &findings);
            self.previous = bytes.to_vec();
        }
        Ok(())
    }
}

impl Show for Section<'_> {
    fn json(&self) -> Value {
        let mut json = json!(self.clone().into_owned());

        json["is_test"] = self.is_test().into();
        json
    }

    fn describe(&self, page: &mut Page<'_>) {
        let (fields, code) = (self.fields(), self.event_code());
        let known_name = code.parse().ok().and_then(EventCode::name).unwrap_or(code);
        let name = self
            .nature_of_activation()
            .flatten()
            .next()
            .map_or(known_name.to_owned(), |text| text.to_string());
        page.title(format_args!("{}{name}", if self.is_test() { "[TEST] " } else { "" }));
        for text in self.alert_text().flatten() {
            page.paragraph(&text.to_string());
        }
        page.list("Areas", self.locations())
            .list("Codes", [self.originator(), code])
            .field("Event id", fields.event_id)
            .field("Priority", fields.priority.0)
            .optional("Starts", fields.start())
            .field("Lasts", format_args!("{} minutes", fields.event_duration))
            .field("On screen", format_args!("{} seconds", fields.time_remaining))
            .field(
                "Details",
                format_args!(
                    "channel {}.{}, source {}",
                    fields.details_channel.major,
                    fields.details_channel.minor,
                    fields.details_source_id
                ),
            )
            .field("Sequence", fields.sequence_number);
    }

    fn label(&self) -> String {
        format!("event {}", self.fields().event_id)
    }
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    job.each_json(&[Format::Scte18], |job, json: Value| {
        let bytes = job.read_flat::<SectionBuf>(&json)?.encode_to_vec()?;
        ensure_test(json["is_test"].as_bool(), Section::parse(&bytes)?.is_test(), "priority")?;
        job.emit(bytes);
        Ok(())
    });
    station::emit_alerts(job)
}
