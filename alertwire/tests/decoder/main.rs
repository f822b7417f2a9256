//! The decoder, given what users hold.

mod captures;
mod geojson;
mod json;
mod logs;
mod memory;
mod pieces;
mod streams;
mod xml;

use alertwire::cap::Profile;
use alertwire::decoder::{Decoder, Item, Settings};
use alertwire::encoder::{self, Options, Remark};
use alertwire::{Format, Level, Timestamp};
use alertwire_testkit::{read_text, sample};
use serde_json::Value;

fn now() -> Timestamp {
    "2031-03-04T13:07:00Z".parse().unwrap()
}

fn flood() -> String {
    read_text(sample("flood.xml"))
}

/// The units that an input comes to, none of which may be refused.
fn encode(format: Format, input: impl AsRef<[u8]>) -> Vec<Vec<u8>> {
    encoder::encode(input.as_ref(), &Options::new(format, now()), |remark| {
        assert!(!matches!(remark, Remark::Refusal(_)), "{remark:?}")
    })
}

#[derive(Debug, Default, PartialEq)]
struct Found {
    lines: Vec<Value>,
    notes: Vec<String>,
    refusals: Vec<String>,
    /// The codes of the errors that a check finds, in a message or outside any.
    errors: Vec<&'static str>,
}

impl Found {
    fn take(&mut self, item: Item<'_>) {
        let is_error = |finding: &&alertwire::Finding| finding.level() == Level::Error;
        match item {
            Item::Message(message) => {
                self.lines.push(message.json().to_string().parse().unwrap());
                let report = message.check(Profile::Cap);
                self.errors
                    .extend(report.findings().iter().filter(is_error).map(|error| error.code()));
            }
            Item::Note(note, _) => {
                self.errors.extend(Some(&note).filter(is_error).map(|error| error.code()));
                self.notes.push(note.text().to_string());
            }
            Item::Refusal(refusal) => self.refusals.push(refusal.to_string()),
            other => panic!("{other:?}"),
        }
    }

    /// The value under one key of each message, when nothing was refused.
    #[track_caller]
    fn each(&self, key: &str) -> Vec<Value> {
        assert!(self.refusals.is_empty(), "{:?}", self.refusals);
        self.lines.iter().map(|line| line["message"][key].clone()).collect()
    }
}

fn decode_in_pieces(input: &[u8], piece_len: usize, format: Option<Format>) -> Found {
    let mut settings = Settings::default();
    settings.format = format;
    let (mut decoder, mut found) = (Decoder::with_settings(settings), Found::default());
    input.chunks(piece_len).for_each(|piece| decoder.push(piece, |item| found.take(item)));
    decoder.finish(|item| found.take(item));
    found
}

/// It also holds that the messages are the same when the input comes in small pieces.
#[track_caller]
fn decode(input: impl AsRef<[u8]>) -> Found {
    let input = input.as_ref();
    let whole = decode_in_pieces(input, usize::MAX, None);
    for piece_len in if input.len() < 10_000 { [1, 7] } else { [1001, 4096] } {
        assert_eq!(
            decode_in_pieces(input, piece_len, None).lines,
            whole.lines,
            "in pieces of {piece_len}"
        );
    }
    whole
}

/// What is found while the input is still open.
fn decode_so_far(input: impl AsRef<[u8]>) -> Found {
    let mut found = Found::default();
    Decoder::new().push(input.as_ref(), |item| found.take(item));
    found
}
