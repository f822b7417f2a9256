//! What a decoder gives, and how the code for each format gives it.

use std::fmt;

use crate::cap::{self, Document, Stream};
use crate::format::Format;
use crate::message::{Content, Message};
use crate::origin::Origin;
use crate::receiver::Input;
use crate::refusal::Refusal;
use crate::show::printable;
use crate::{Finding, Timestamp};

/// What a [`Decoder`](crate::Decoder) found.
#[derive(Debug)]
#[non_exhaustive]
pub enum Item<'a> {
    /// A message.
    Message(&'a Message<'a>),
    /// A unit to feed to a receiver.
    Input(Input<'a>, Origin),
    /// Something to know that belongs to no message, such as what was passed over.
    Note(Finding, Origin),
    /// A part of the input that could not be read.
    Refusal(Refusal),
}

/// One line, for a log.
impl fmt::Display for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (origin, text) = match self {
            Self::Message(message) => {
                (message.origin(), format!("{} {}", message.format(), message.label()))
            }
            Self::Input(_, origin) => (*origin, "a unit for a receiver".to_owned()),
            Self::Note(finding, origin) => (*origin, finding.to_string()),
            Self::Refusal(refusal) => (refusal.origin(), refusal.to_string()),
        };
        write!(f, "input{}: {}", origin.spot, printable(&text))
    }
}

/// Turns one format's units into items.
pub(super) trait UnitDecoder: Send + Sync {
    fn push(&mut self, unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()>;

    /// Whether it waits for units that the next file may have.
    fn is_waiting(&self) -> bool {
        false
    }

    /// Gives what is still held.
    fn finish(&mut self, _out: &mut Out<'_>) {}
}

/// A format whose every unit stands alone.
impl<F: FnMut(&[u8], &mut Out<'_>) -> anyhow::Result<()> + Send + Sync> UnitDecoder for F {
    fn push(&mut self, unit: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        self(unit, out)
    }
}

/// The way to the caller, for the items of one unit.
pub(super) struct Out<'a> {
    pub(super) format: Format,
    pub(super) origin: Origin,
    pub(super) now: Option<Timestamp>,
    pub(super) take: &'a mut dyn FnMut(Item<'_>),
}

impl Out<'_> {
    pub(super) fn message(&mut self, content: Content<'_>, findings: Vec<Finding>) {
        self.message_in(self.format, content, findings);
    }

    /// For a file that mixes two formats.
    pub(super) fn message_in(
        &mut self,
        format: Format,
        content: Content<'_>,
        findings: Vec<Finding>,
    ) {
        (self.take)(Item::Message(&Message::new(format, self.origin, content, findings)));
    }

    pub(super) fn input(&mut self, input: Input<'_>) {
        (self.take)(Item::Input(input, self.origin));
    }

    pub(super) fn note(&mut self, finding: Finding) {
        (self.take)(Item::Note(finding, self.origin));
    }

    pub(super) fn refuse(&mut self, error: impl Into<anyhow::Error>) {
        (self.take)(Item::Refusal(Refusal::new(&error.into(), Some(self.format), self.origin)));
    }
}

/// CAP, whose units are pieces of a feed. Each alert in it goes to `give`.
pub(super) struct Feed {
    stream: Stream,
    give: fn(Document<'_>, &mut Out<'_>),
}

impl Feed {
    pub(super) fn new(give: fn(Document<'_>, &mut Out<'_>)) -> Self {
        Self { stream: Stream::new(), give }
    }

    fn drain(&mut self, out: &mut Out<'_>) {
        while let Some(item) = self.stream.next_item() {
            match item {
                cap::Item::Alert(document) => (self.give)(document, out),
                cap::Item::Broken(error) => out.refuse(error),
                cap::Item::Finding(finding) if finding.code() != "cap.stream.end" => {
                    out.note(finding)
                }
                _ => {}
            }
        }
    }
}

impl UnitDecoder for Feed {
    fn push(&mut self, piece: &[u8], out: &mut Out<'_>) -> anyhow::Result<()> {
        self.stream.push(piece);
        self.drain(out);
        Ok(())
    }

    fn finish(&mut self, out: &mut Out<'_>) {
        self.stream.finish();
        self.drain(out);
    }
}
