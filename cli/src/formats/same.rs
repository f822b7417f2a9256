//! EAS headers, one a line, and their audio.

mod encode;

use alertwire::Timestamp;
use alertwire::convert::eas::Places;
use alertwire::same::{Header, is_end_of_message};
use anyhow::bail;
use serde_json::{Value, json};

pub(crate) use self::encode::{EasOptions, given_headers, sound};
pub(super) use self::encode::{headers, lines};
use super::{Codec, Decoder, Format, Layout};
use crate::output::{Page, Printer, Show};

pub(super) const CODEC: Codec =
    Codec { layout: Layout::Lines, decoder: || Box::new(Log::default()), encode: headers };

pub(super) const WAV: Codec =
    Codec { layout: Layout::Audio, decoder: || Box::new(refuse_audio), encode: headers };

fn refuse_audio(_: &[u8], _: &mut Printer<'_>) -> anyhow::Result<()> {
    bail!("is audio; demodulate it first: multimon-ng -q -a EAS -t wav FILE | alertwire decode -")
}

pub(crate) fn is_comment(line: &[u8]) -> bool {
    line.trim_ascii_start().starts_with(b"#")
}

/// The header in a line of a decoder's log. A comment or a line about something else has none.
pub(crate) fn header_in(line: &[u8]) -> Result<Option<Header<'_>>, alertwire::Error> {
    if is_comment(line) {
        return Ok(None);
    }
    let is_meant = line.windows(4).any(|word| word == b"ZCZC");
    Header::parse(line).map(Some).or_else(|error| if is_meant { Err(error) } else { Ok(None) })
}

#[derive(Default)]
struct Log {
    found_any: bool,
}

impl Decoder for Log {
    fn push(&mut self, line: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
        let header = header_in(line);
        self.found_any |= header != Ok(None) || is_end_of_message(line);
        if let Some(header) = header? {
            let mut findings = Vec::new();
            header.check(|finding| findings.push(finding));
            printer.message(Format::Same, &Shown { header, now: printer.now() }, &findings);
        }
        Ok(())
    }

    fn finish(&mut self, printer: &mut Printer<'_>) {
        if !self.found_any {
            printer.refuse(&anyhow::anyhow!("has no line with a header, which starts with ZCZC"));
        }
    }
}

struct Shown<'a> {
    header: Header<'a>,
    /// It gives the year.
    now: Option<Timestamp>,
}

impl Show for Shown<'_> {
    fn json(&self) -> Value {
        let Self { header, now } = self;
        json!({
            "originator": header.originator(), "event": header.event(), "event_name": header.event().name(),
            "is_test": header.is_test(), "locations": header.locations().collect::<Vec<_>>(),
            "lifetime": header.lifetime(), "issue_time": header.issue_time(),
            "issued": now.and_then(|now| header.issued(now)), "expires": now.and_then(|now| header.expires(now)),
            "sender": header.sender(), "header": header.to_string(),
        })
    }

    fn describe(&self, page: &mut Page<'_>) {
        let Self { header, now } = self;
        let (event, originator) = (header.event(), header.originator());
        page.title(format_args!(
            "{}{}",
            if event.is_test() { "[TEST] " } else { "" },
            event.name().unwrap_or(event.as_str())
        ));
        for location in header.locations() {
            page.field("Area", format_args!("{} ({location})", Places::new().name(location)));
        }
        page.field("From", originator.name().unwrap_or(originator.as_str()))
            .optional(
                "Issued",
                header.issue_time().map(|it| {
                    format!("day {} at {:02}:{:02} UTC", it.day(), it.hour(), it.minute())
                }),
            )
            .optional("Lasts", header.lifetime().map(|it| format!("{} minutes", it.minutes())))
            .optional("Expires", now.and_then(|now| header.expires(now)))
            .field("Sender", header.sender())
            .field("Header", header);
    }

    fn label(&self) -> String {
        format!("{} header", self.header.event())
    }
}
