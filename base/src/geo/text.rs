//! Points as CAP and the AEAT write them.

use super::Point;
use crate::Error;

/// How a shape's text departed from the standard form, though it could be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Departures {
    /// There was white space beside a comma.
    pub spaced_comma: bool,
    /// A longitude ran past 180 degrees, and was brought back by one turn.
    pub wrapped_longitude: bool,
}

/// Reads `latitude,longitude` pairs that white space separates. It ends after its first error.
#[derive(Clone, Debug)]
pub(super) struct PointList<'a> {
    rest: &'a str,
    departures: Departures,
}

impl<'a> PointList<'a> {
    /// Starts at the first pair of `text`.
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text, departures: Departures::default() }
    }

    /// What has not been read.
    pub(super) const fn rest(&self) -> &'a str {
        self.rest
    }

    /// What was odd in the pairs read so far.
    pub(super) const fn departures(&self) -> Departures {
        self.departures
    }

    #[inline]
    fn point(&mut self) -> Result<Point, Error> {
        const MALFORMED: Error = Error::invalid("point", "not of the form latitude,longitude");
        let (latitude, rest) = number(self.rest).ok_or(MALFORMED)?;
        let after_comma =
            rest.trim_ascii_start().strip_prefix(',').ok_or(MALFORMED)?.trim_ascii_start();
        let (longitude, after) =
            number(after_comma).filter(|it| !it.1.starts_with(',')).ok_or(MALFORMED)?;
        let point = Point::wrapping(latitude, longitude)?;
        self.departures.spaced_comma |= after_comma.len() + 1 < rest.len();
        self.departures.wrapped_longitude |= point.longitude() != longitude;
        self.rest = after;
        Ok(point)
    }
}

impl Iterator for PointList<'_> {
    type Item = Result<Point, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.rest = self.rest.trim_ascii_start();
        (!self.rest.is_empty()).then(|| self.point().inspect_err(|_| self.rest = ""))
    }
}

/// The number that `text` starts with, up to a comma or white space, and what follows it.
#[inline]
fn number(text: &str) -> Option<(f64, &str)> {
    let end = text.bytes().position(|byte| byte == b',' || byte <= b' ').unwrap_or(text.len());
    let (digits, rest) = text.split_at_checked(end)?;
    Some((digits.parse().ok()?, rest))
}
