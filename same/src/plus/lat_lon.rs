//! The `LAT.LON` block, read, merged and written.

use alertwire_base::Writer;
use heapless::Vec;

use super::Coordinate;
use crate::text::{find, put};
use crate::{Encode, Error, Finding, Level};

const KEYWORD: &str = "LAT.LON";
pub(super) const MAX_POINTS: usize = 32;

/// Whether out-of-range pairs stand for places that are kept secret. The filing gives no mapping
/// for them, and nothing here is secure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// 90 and 180 degrees are real.
    #[default]
    Open,
    /// Pairs from 90 or 180 degrees up are hidden, and left out of the shape.
    Secure,
}

/// The polygon at the start of a message's body, with up to 32 points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LatLon<'a> {
    coordinates: Vec<Coordinate<'a>, { 2 * MAX_POINTS }>,
}

impl<'a> LatLon<'a> {
    /// Reads the first block in `body`, merged with any repeats that have its shape. To write a
    /// block, parse its text and encode the result.
    pub fn parse(body: &'a [u8]) -> Result<Self, Error> {
        let start = find(body, KEYWORD.as_bytes());
        let start = start.ok_or(Error::invalid(KEYWORD, "the body has no such block").at(0))?;
        let (mut block, mut rest) = Self::read(body, start)?;
        while rest.trim_ascii_start().starts_with(KEYWORD.as_bytes())
            && let Ok((repeat, after)) =
                Self::read(body, body.len() - rest.trim_ascii_start().len())
        {
            // A repeat of another shape is too damaged to compare, and the first copy stands.
            let _ = block.merge(&repeat);
            rest = after;
        }
        Ok(block)
    }

    /// What is left of a body for a person to read, after any block that it starts with.
    #[doc(hidden)]
    pub fn text_after(body: &'a [u8]) -> &'a [u8] {
        let mut rest = body.trim_ascii();
        while rest.starts_with(KEYWORD.as_bytes())
            && let Ok((_, after)) = Self::read(rest, 0)
        {
            rest = after.trim_ascii_start();
        }
        let rest = rest.strip_prefix(b"$$").unwrap_or(rest);
        rest[..find(rest, b"NNNN").unwrap_or(rest.len())].trim_ascii()
    }

    fn read(body: &'a [u8], start: usize) -> Result<(Self, &'a [u8]), Error> {
        let (mut coordinates, mut rest) = (Vec::new(), &body[start + KEYWORD.len()..]);
        loop {
            let next = rest.trim_ascii_start();
            let line_ends =
                rest[..rest.len() - next.len()].iter().filter(|&&it| it == b'\n').count();
            let ends = [KEYWORD, "$$", "NNNN"].iter().any(|end| next.starts_with(end.as_bytes()));
            if ends || line_ends > 1 || next.is_empty() {
                break;
            }
            let broken = |problem| Error::invalid(KEYWORD, problem).at(body.len() - next.len());
            let (coordinate, after) = Coordinate::read(next).ok_or(broken("not a coordinate"))?;
            coordinates.push(coordinate).map_err(|_| broken("more than 32 points"))?;
            rest = after;
        }
        if coordinates.is_empty() || coordinates.len() % 2 == 1 {
            return Err(Error::invalid(KEYWORD, "the values do not make pairs").at(start));
        }
        Ok((Self { coordinates }, rest))
    }

    /// The values as sent, two to a point.
    pub fn coordinates(&self) -> &[Coordinate<'a>] {
        &self.coordinates
    }

    /// Takes in a second copy, character by character. It tells whether a doubt was removed,
    /// which is the only reason to relay a repeat.
    pub fn merge(&mut self, other: &LatLon<'a>) -> Result<bool, Error> {
        let lengths = other.coordinates.iter().map(Coordinate::len);
        if !self.coordinates.iter().map(Coordinate::len).eq(lengths) {
            return Err(Error::invalid(KEYWORD, "the copies differ in shape"));
        }
        let pairs = self.coordinates.iter_mut().zip(&other.coordinates);
        Ok(pairs.fold(false, |has_improved, (own, other)| own.merge(other) | has_improved))
    }

    /// Runs the caller's error-correcting code on each value that has brackets. It gets the
    /// value's characters and their doubts, to change, and then the brackets' contents.
    pub fn correct(&mut self, mut code: impl FnMut(&mut [u8], &mut [bool], &[u8])) {
        self.coordinates.iter_mut().for_each(|coordinate| coordinate.correct(&mut code));
    }

    /// Reports doubts, unchecked brackets, and what keeps the block from giving a shape.
    pub fn check(&self, mode: Mode, mut report: impl FnMut(Finding)) {
        let mut found = |level, code, text| report(Finding::new(level, code, KEYWORD, text));
        if self.coordinates.iter().any(|coordinate| coordinate.brackets().is_some()) {
            found(
                Level::Note,
                "eas-plus.unchecked",
                "the error correction is unpublished, and was not checked",
            );
        }
        if self.coordinates.iter().any(Coordinate::is_doubtful) {
            found(Level::Warning, "eas-plus.doubtful", "some characters are in doubt");
        }
        if self.coordinates.len() > 16 {
            found(Level::Warning, "eas-plus.many-points", "there are more than eight points");
        }
        if !self.has_shape(mode) && self.switch().is_none() {
            found(
                Level::Warning,
                "eas-plus.no-shape",
                "there is no usable shape, so the areas decide",
            );
        }
    }
}

impl Encode for LatLon<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        writer.bytes(KEYWORD.as_bytes());
        for (index, coordinate) in self.coordinates.iter().enumerate() {
            if coordinate.span().is_none() && !coordinate.is_doubtful() {
                return Err(Error::invalid(
                    KEYWORD,
                    "a value is not a letter, degrees and a point",
                ));
            }
            let gap = if index > 0 && index % 4 == 0 { "\r\n" } else { " " };
            put(writer, format_args!("{gap}{coordinate}"));
            if let Some(brackets) = coordinate.brackets() {
                [b" (", brackets, b")"].iter().for_each(|part| writer.bytes(part));
            }
        }
        writer.bytes(b"\r\n\r\n");
        Ok(())
    }
}
