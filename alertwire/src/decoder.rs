//! One way in: from bytes in any form to typed messages, or to a receiver's inputs.
//!
//! ```
//! use alertwire::decoder::{Decoder, Item};
//!
//! let log = "EAS: ZCZC-CIV-DMO-099001+0015-0631306-SAMPLE  -\n";
//! let mut labels = Vec::new();
//! let mut take = |item: Item<'_>| match item {
//!     Item::Message(message) => labels.push(message.label()),
//!     other => eprintln!("{other}"),
//! };
//!
//! let mut decoder = Decoder::new();
//! decoder.push(log.as_bytes(), &mut take);
//! decoder.finish(&mut take);
//! assert_eq!(labels, ["DMO header"]);
//! ```

mod capture;
mod detect;
mod documents;
mod eas_log;
mod framing;
mod hex_dump;
mod hex_log;
mod inputs;
mod item;
mod json;
mod messages;
mod modem;
mod raw;
mod reader;
mod source;
mod tally;
mod text;
mod transport;

use std::collections::BTreeMap;
use std::fmt;

pub use self::item::Item;
use self::item::{Out, UnitDecoder};
use self::reader::{Sink, Unit};
use self::source::Source;
use crate::feed_gaps::may_hide_alerts;
use crate::format::Format;
pub use crate::origin::{Origin, Spot};
pub use crate::refusal::{Refusal, Remedy};
use crate::{Finding, Timestamp};

/// How a [`Decoder`] reads, and what it gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The format of the input. By default it is detected, in each file anew.
    pub format: Option<Format>,
    /// Give each unit as an [`Item::Input`] for a [`Receiver`](crate::Receiver), every time that it
    /// comes. By default units are joined into an [`Item::Message`], and repeats are left out.
    pub for_receiver: bool,
    /// The present time, which gives an EAS header its year.
    pub now: Option<Timestamp>,
}

/// Reads raw units, hex, logs, captures, transport streams and feeds, in pieces of any size.
///
/// Each item is given as soon as its last byte has been pushed, and only the unit being read is held.
/// What cannot be read comes as a [`Refusal`], and reading goes on after it where it can.
pub struct Decoder {
    source: Source,
    units: Units,
    /// Whether a file of this input has been ended, so that no other need follow.
    has_ended_file: bool,
    /// Whether a part of the input that could hold alerts was not read.
    has_gap: bool,
    is_finished: bool,
}

/// What outlasts a file.
struct Units {
    settings: Settings,
    decoders: BTreeMap<Format, Box<dyn UnitDecoder>>,
    has_read_cap: bool,
}

impl Decoder {
    /// Detects the format, and gives messages.
    pub fn new() -> Self {
        Self::with_settings(Settings::default())
    }

    /// A decoder with other settings.
    pub fn with_settings(settings: Settings) -> Self {
        let units = Units { settings, decoders: BTreeMap::new(), has_read_cap: false };
        Self {
            source: Source::new(settings.format),
            units,
            has_ended_file: false,
            has_gap: false,
            is_finished: false,
        }
    }

    /// Reads the next bytes of the file, and gives `take` each item that they complete.
    pub fn push(&mut self, bytes: &[u8], take: impl FnMut(Item<'_>)) {
        self.deliver(take, |source, delivery| source.push(bytes, delivery));
    }

    /// Ends one file of several. A message that lacks parts waits for the next, which may have them.
    pub fn end_file(&mut self, take: impl FnMut(Item<'_>)) {
        self.deliver(take, |source, delivery| {
            source.end(delivery);
            delivery.finish_decoders(|decoder| !decoder.is_waiting());
        });
        (self.source, self.has_ended_file) = (Source::new(self.units.settings.format), true);
    }

    /// Ends the input, and gives what is still held, such as a message that lacks parts. The decoder
    /// can then take another input.
    pub fn finish(&mut self, mut take: impl FnMut(Item<'_>)) {
        if self.source.has_begun() || !self.has_ended_file {
            self.end_file(&mut take);
        }
        self.deliver(take, |_, delivery| delivery.finish_decoders(|_| true));
        (self.has_ended_file, self.is_finished) = (false, true);
    }

    fn deliver(
        &mut self,
        mut take: impl FnMut(Item<'_>),
        work: impl FnOnce(&mut Source, &mut Delivery<'_>),
    ) {
        if self.is_finished {
            *self = Self::with_settings(self.units.settings);
        }
        let take = &mut |item: Item<'_>| {
            self.has_gap |= matches!(&item, Item::Refusal(_))
                || matches!(&item, Item::Note(note, _) if may_hide_alerts(note));
            take(item);
        };
        work(&mut self.source, &mut Delivery { units: &mut self.units, take });
    }

    /// The format of the file being read, once that is known. Each line of hex may have its own, so
    /// hex has none.
    pub const fn format(&self) -> Option<Format> {
        self.source.format()
    }

    /// Whether no more of this file will be read, since it was refused as a whole.
    pub const fn has_given_up(&self) -> bool {
        self.source.has_given_up()
    }

    /// Whether the input, up to its end, was CAP that lists all of its alerts: nothing was refused or
    /// damaged, and no feed only linked to them. Unless that is so, an alert that is missing from it may
    /// still be in force, and a receiver must not be given [`EndOfFeed`](crate::receiver::Input::EndOfFeed).
    pub const fn is_whole_feed(&self) -> bool {
        self.units.has_read_cap && !self.has_gap
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Decoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("settings", &self.units.settings).finish_non_exhaustive()
    }
}

/// Takes a source's units to their decoders, and all else straight to the caller.
struct Delivery<'a> {
    units: &'a mut Units,
    take: &'a mut dyn FnMut(Item<'_>),
}

impl Delivery<'_> {
    fn finish_decoders(&mut self, is_done: impl Fn(&dyn UnitDecoder) -> bool) {
        let Units { settings, decoders, .. } = self.units;
        for (format, mut decoder) in decoders.extract_if(.., |_, decoder| is_done(decoder.as_ref()))
        {
            let origin = Origin::default();
            decoder.finish(&mut Out { format, origin, now: settings.now, take: self.take });
        }
    }
}

impl Sink for Delivery<'_> {
    fn unit(&mut self, Unit { format, bytes, origin }: Unit<'_>) {
        self.units.has_read_cap |= format == Format::Cap;
        let Units { settings, decoders, .. } = self.units;
        let new_decoder = if settings.for_receiver { inputs::decoder } else { messages::decoder };
        let mut out = Out { format, origin, now: settings.now, take: self.take };
        if let Err(error) =
            decoders.entry(format).or_insert_with(|| new_decoder(format)).push(bytes, &mut out)
        {
            out.refuse(error);
        }
    }

    fn refuse(&mut self, spot: Spot, error: anyhow::Error) {
        (self.take)(Item::Refusal(Refusal::new(&error, None, spot.into())));
    }

    fn note(&mut self, finding: Finding) {
        (self.take)(Item::Note(finding, Origin::default()));
    }
}
