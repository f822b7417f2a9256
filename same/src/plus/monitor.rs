//! The e-mail messages of monitor receivers. Each type displays as its text.

use core::fmt;

use nom::bytes::complete::{tag, take, take_until};
use nom::combinator::{all_consuming, map_res, rest};
use nom::{IResult, Parser, sequence::terminated};

use crate::{Error, EventCode, Originator};

/// The subject that asks a monitor for its health.
pub const HEALTH_QUERY: &str = "RUOK";

/// A field of `len` characters and its dash. Fields go by position, as a dash is also a sign.
fn fixed<'a>(
    len: usize,
) -> impl Parser<&'a str, Output = &'a str, Error = nom::error::Error<&'a str>> {
    terminated(take(len), tag("-"))
}

fn monitor_number(text: &str) -> IResult<&str, u16> {
    map_res(take(3usize), str::parse).parse(text)
}

fn finish<T>(field: &'static str, text: &str, result: IResult<&str, T>) -> Result<T, Error> {
    result.map(|(_, value)| value).map_err(|error| {
        let unread = if let nom::Err::Error(error) = error { error.input.len() } else { 0 };
        Error::invalid(field, "not in the form that the proposal gives").at(text.len() - unread)
    })
}

/// A monitor's address, `PSSCCC-WWW@server`. Monitor 0 is the county itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address<'a> {
    /// PSSCCC.
    pub area: &'a str,
    /// The monitor's number.
    pub monitor: u16,
    /// The mail server.
    pub server: &'a str,
}

impl<'a> Address<'a> {
    /// Reads an address.
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        let fields = (fixed(6), monitor_number, tag("@"), rest).parse(text);
        let (area, monitor, _, server) = finish("address", text, fields)?;
        Ok(Self { area, monitor, server })
    }
}

impl fmt::Display for Address<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{:03}@{}", self.area, self.monitor, self.server)
    }
}

/// The subject of a receipt, `PSSCCC-JJJHHMM-WWW`, or with `-OK` of a health reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subject<'a> {
    /// PSSCCC.
    pub area: &'a str,
    /// JJJHHMM.
    pub time: &'a str,
    /// The monitor's number.
    pub monitor: u16,
    /// Whether it answers [`HEALTH_QUERY`].
    pub is_reply: bool,
}

impl<'a> Subject<'a> {
    /// Reads a subject.
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        let bare = text.strip_suffix("-OK").unwrap_or(text);
        let fields = all_consuming((fixed(6), fixed(7), monitor_number)).parse(bare);
        let (area, time, monitor) = finish("subject", bare, fields)?;
        Ok(Self { area, time, monitor, is_reply: bare != text })
    }
}

impl fmt::Display for Subject<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = if self.is_reply { "-OK" } else { "" };
        write!(f, "{}-{}-{:03}{end}", self.area, self.time, self.monitor)
    }
}

/// One line of a receipt: an alert, and how well it was heard.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Receipt<'a> {
    /// The alert's originator.
    pub originator: Originator,
    /// Its event.
    pub event: EventCode,
    /// PSSCCC.
    pub area: &'a str,
    /// JJJHHMM.
    pub time: &'a str,
    /// The station heard.
    pub sender: &'a str,
    /// The monitor's number.
    pub monitor: u16,
    /// The bit error rate. Anything under 1e-10 is written as none.
    pub bit_error_rate: f64,
    /// The loudest level held for 100 ms, in dB over the reference.
    pub level: i8,
    /// When the marker came, as `MMSS.S`.
    pub arrival: &'a str,
}

impl<'a> Receipt<'a> {
    /// Reads a line.
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        let codes = (map_res(fixed(3), str::parse), map_res(fixed(3), str::parse));
        let rate = (tag("-BER="), map_res(take_until("-LEVEL="), str::parse), tag("-LEVEL="));
        let level = terminated(map_res(take(3usize), str::parse), tag("dBr100-"));
        let line = (codes, fixed(6), fixed(7), fixed(8), monitor_number, rate, level, take(6usize));
        let (
            (originator, event),
            area,
            time,
            sender,
            monitor,
            (_, bit_error_rate, _),
            level,
            arrival,
        ) = finish("receipt", text, all_consuming(line).parse(text))?;
        let sender = sender.trim_end();
        Ok(Self { originator, event, area, time, sender, monitor, bit_error_rate, level, arrival })
    }
}

impl fmt::Display for Receipt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { originator, event, area, time, sender, monitor, level, arrival, .. } = self;
        let mantissa = |exponent| self.bit_error_rate * libm::pow(10.0, f64::from(exponent));
        let exponent = (0..9).find(|&exponent| mantissa(exponent) >= 0.995).unwrap_or(9);
        let mantissa = if mantissa(exponent) < 0.1 { 0.0 } else { mantissa(exponent) };
        write!(f, "{originator}-{event}-{area}-{time}-{sender:8}-{monitor:03}")?;
        write!(f, "-BER={mantissa:.1}e-{exponent}-LEVEL={level:+03}dBr100-{arrival}")
    }
}

/// One item of a health reply, such as `TEMP=+021C`. Items are separated by commas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading<'a> {
    /// `TEMP`, `AC`, `DC`, `PSU1`, `PSU2`, `UPTIME`, `FAN`, or a station and `-RX`.
    pub name: &'a str,
    /// The value as sent, since the filing's units are inconsistent.
    pub value: &'a str,
}

impl<'a> Reading<'a> {
    /// The items of a reply.
    pub fn parse_all(body: &'a str) -> impl Iterator<Item = Result<Self, Error>> {
        body.split(',').map(|item| {
            let offset = item.as_ptr().addr() - body.as_ptr().addr();
            let malformed = Error::invalid("reply", "an item has no equals sign").at(offset);
            item.trim().rsplit_once('=').map(|(name, value)| Self { name, value }).ok_or(malformed)
        })
    }
}

impl fmt::Display for Reading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.name, self.value)
    }
}
