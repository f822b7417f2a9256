//! A receiver's position from an NMEA 0183 GGA sentence. Provisional: the layout is second-hand.

use nom::bytes::complete::{tag, take, take_until};
use nom::{IResult, Parser};

use crate::text::number;
use crate::{Error, Point};

/// The position in a GGA sentence from any talker, or `None` if it has no fix or a simulated one.
///
/// ```
/// let sentence = "$GNGGA,120000,4030.000,N,10015.000,W,1,,,,,,,,*51";
/// let position = alertwire_same::nmea::position(sentence)?.unwrap();
/// assert_eq!((position.latitude(), position.longitude()), (40.5, -100.25));
/// # Ok::<(), alertwire_same::Error>(())
/// ```
pub fn position(sentence: &str) -> Result<Option<Point>, Error> {
    let framed: IResult<_, _> = (tag("$"), take_until("*"), tag("*"), take(2usize)).parse(sentence);
    let (_, (_, body, _, checksum)) =
        framed.map_err(|_| Error::invalid("sentence", "not $, fields, * and a checksum").at(0))?;
    if u8::from_str_radix(checksum, 16) != Ok(body.bytes().fold(0, |sum, byte| sum ^ byte)) {
        return Err(Error::invalid("checksum", "does not match the sentence").at(body.len() + 2));
    }
    let mut fields = body.split(',');
    let [kind, _time, latitude, north, longitude, east, quality] =
        core::array::from_fn(|_| fields.next().unwrap_or_default());
    if kind.get(2..) != Some("GGA") {
        return Err(Error::invalid("sentence", "not GGA").at(1));
    } else if matches!(quality, "" | "0" | "8") {
        return Ok(None);
    }
    let unreadable = |name, text: &str| {
        let offset = text.as_ptr().addr() - sentence.as_ptr().addr();
        Error::invalid(name, "not degrees, minutes and a hemisphere").at(offset)
    };
    Point::new(
        degrees(latitude, north, ["N", "S"]).ok_or_else(|| unreadable("latitude", latitude))?,
        degrees(longitude, east, ["E", "W"]).ok_or_else(|| unreadable("longitude", longitude))?,
    )
    .map(Some)
}

fn degrees(text: &str, hemisphere: &str, [positive, negative]: [&str; 2]) -> Option<f64> {
    let (whole, minutes) =
        text.split_at_checked(text.find('.').unwrap_or(text.len()).checked_sub(2)?)?;
    let minutes = minutes.parse().ok().filter(|minutes| (0.0..60.0).contains(minutes));
    let size = f64::from(number(whole.as_bytes())?) + minutes.map(|it: f64| it / 60.0)?;
    (hemisphere == positive).then_some(size).or((hemisphere == negative).then_some(-size))
}
