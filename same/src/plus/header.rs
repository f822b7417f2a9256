//! The EAS+ header, read and written.

use core::fmt::Write;

use alertwire_base::Writer;
use heapless::{String, Vec};

use super::{Area, Category, Country, Language, Severity};
use crate::builder::validate;
use crate::frame::{
    CAPACITY, FILE_MARKER, Frame, LOCATION_LEN, MARKER, MAX_LOCATIONS, SENDER_LEN, field,
};
use crate::text::put;
use crate::{
    Encode, Error, EventCode, Finding, HeaderBuf, HeaderBuilder, IssueTime, Level, Lifetime,
    Location, Originator,
};

/// What the bytes travel on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Channel {
    /// Audio or text. Bit 7 is ignored on reading, and writing refuses values that need it or
    /// that look like framing.
    #[default]
    SevenBit,
    /// A digital path that is known to carry EAS+ and every byte value.
    EightBit,
}

/// A header. It holds its own fields, so the same type is read and written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Header {
    /// What it was read from, or is to be written for.
    pub channel: Channel,
    /// Whether it starts with `CZCZ` and announces a file, whose type is in `event`.
    pub is_file: bool,
    /// Who first raised the alert.
    pub originator: Originator,
    /// What it is about.
    pub event: EventCode,
    areas: Vec<Area, MAX_LOCATIONS>,
    /// How long it holds, unless that was unreadable.
    pub lifetime: Option<Lifetime>,
    /// When it was released, unless that was unreadable.
    pub issue_time: Option<IssueTime>,
    /// Its language.
    pub language: Language,
    /// The receivers addressed.
    pub category: Category,
    /// How bad the event is.
    pub severity: Severity,
    /// Whether the event is unlikely. This needs [`Channel::EightBit`].
    pub is_unlikely: bool,
    sender: String<16>,
}

impl Header {
    /// Reads the first header in `input`.
    pub fn parse(input: &[u8], channel: Channel) -> Result<Self, Error> {
        Self::split(input, channel).map(|(header, _)| header)
    }

    /// Reads the first header in `input`, and gives the body that follows it untouched.
    pub fn split(input: &[u8], channel: Channel) -> Result<(Self, &[u8]), Error> {
        let mask = if channel == Channel::SevenBit { 0x7F } else { 0xFF };
        let marker = input.windows(5).enumerate().find_map(|(at, window)| {
            let text: [u8; 5] = core::array::from_fn(|index| window[index] & mask);
            let is_file = text.starts_with(FILE_MARKER);
            (text[4] == b'-' && (is_file || text.starts_with(MARKER))).then_some((at + 4, is_file))
        });
        let (offset, is_file) =
            marker.ok_or(Error::invalid("ZCZC", "no header starts here").at(0))?;
        let body: Vec<u8, CAPACITY> =
            input[offset..].iter().take(CAPACITY).map(|it| it & mask).collect();
        let frame = Frame::read(&body, offset)?;

        let mut areas = Vec::new();
        for code in body[field::LOCATIONS..frame.lifetime].chunks_exact(LOCATION_LEN) {
            let too_many =
                Error::invalid("PSSCCC", "more than 31 codes").at(offset + field::LOCATIONS);
            areas
                .push(Area::from_bytes(core::array::from_fn(|at| code[at])))
                .map_err(|_| too_many)?;
        }
        // Any other length is no time, and has the default in each added field.
        let time = body[frame.time()..frame.sender - 1].try_into().unwrap_or(*b"0000000");
        let [j, j2, j3, h, h2, m, m2] = time;
        let letters = |at: usize| core::array::from_fn(|index| body[at + index] & 0x7F);
        let sender = body[frame.sender..frame.sender_end].trim_ascii();
        let header = Self {
            channel,
            is_file,
            originator: Originator::read(letters(field::ORIGINATOR)),
            event: EventCode::read(letters(field::EVENT)),
            areas,
            lifetime: Lifetime::read(&body[frame.lifetime..][..4]),
            issue_time: IssueTime::read(&[
                b'0' | j & 3,
                j2,
                j3,
                b'0' | h & 3,
                h2,
                m,
                b'0' | m2 & 0xF,
            ]),
            language: Language(j >> 2),
            category: Category(h >> 2),
            severity: Severity(m2 >> 4 & 7),
            is_unlikely: m2 >= 0x80,
            sender: sender.iter().map(|&byte| char::from(byte)).collect(),
        };
        Ok((header, &input[offset + frame.len()..]))
    }

    /// An ordinary header, with the default in each added field.
    pub fn from_same(header: &HeaderBuilder<'_>) -> Result<Self, Error> {
        Self::parse(header.encode(&mut [0; crate::Header::MAX_LEN])?, Channel::SevenBit)
    }

    /// The areas in the order sent.
    pub fn areas(&self) -> &[Area] {
        &self.areas
    }

    /// Replaces the areas, of which there may be 31.
    pub fn set_areas(&mut self, areas: &[Area]) -> Result<(), Error> {
        let too_many = Error::too_large("PSSCCC", areas.len(), MAX_LOCATIONS);
        self.areas = Vec::from_slice(areas).map_err(|_| too_many)?;
        Ok(())
    }

    /// The station that sent this copy, without padding.
    pub fn sender(&self) -> &str {
        &self.sender
    }

    /// The ordinary header that is nearest in meaning. Language, severity and certainty are lost.
    /// A file, a foreign area and a message for responders or a company are refused.
    pub fn to_same(&self) -> Result<HeaderBuf, Error> {
        if self.is_file {
            return Err(Error::invalid("CZCZ", "a file has no ordinary header"));
        } else if !self.category.is_public() {
            return Err(Error::invalid("JJJHHMM", "the message is not for the public"));
        }
        let mut locations = Vec::<Location, { 3 * MAX_LOCATIONS }>::new();
        for area in &self.areas {
            if area.country != Country::USA || area.locations().next().is_none() {
                return Err(Error::invalid("PSSCCC", "an area has no ordinary code"));
            }
            locations.extend(area.locations());
        }
        let (lifetime, time) = self.times()?;
        crate::Header::builder(
            self.originator,
            self.event,
            &locations,
            lifetime,
            time,
            &self.sender,
        )
        .build()
    }

    /// The header without its language, category and severity, and with its areas as they were
    /// sent. Copies in several languages agree in this, and a [`Receiver`](crate::Receiver) can read
    /// its times.
    #[doc(hidden)]
    pub fn without_additions(&self) -> Result<HeaderBuf, Error> {
        let mut text = String::<CAPACITY>::new();
        let mut write = || {
            write!(text, "ZCZC-{}-{}", self.originator, self.event)?;
            for area in &self.areas {
                text.write_char('-')?;
                let printable =
                    |byte| if matches!(byte, b'0'..=b'~') { char::from(byte) } else { '?' };
                area.to_bytes()
                    .into_iter()
                    .try_for_each(|byte| text.write_char(printable(byte)))?;
            }
            match self.lifetime {
                Some(lifetime) => write!(text, "+{lifetime}-")?,
                None => text.write_str("+0000-")?,
            }
            match self.issue_time {
                Some(time) => write!(text, "{time}-SENDER  -"),
                None => text.write_str("0000000-SENDER  -"),
            }
        };
        write().map_err(|_| Error::invalid("ZCZC", "the header is too long"))?;
        crate::Header::parse(&text).map(crate::Header::into_owned)
    }

    /// Reports what would keep it from being written, and values with no assigned meaning.
    pub fn check(&self, mut report: impl FnMut(Finding)) {
        if let Err(error) = self.encoded_len() {
            report(Finding::from_error(Level::Error, "eas-plus.field", error));
        }
        let unassigned = [
            ("language", self.language.name().is_none()),
            ("category", !matches!(self.category.0, 12..=19 | 23..=27 | 31)),
            ("severity", self.severity.name().is_none()),
            ("country", self.areas.iter().any(|area| area.country.name().is_none())),
        ];
        for (name, _) in unassigned.into_iter().filter(|&(_, is_unassigned)| is_unassigned) {
            let text = "the proposal gives this value no meaning";
            report(Finding::new(Level::Warning, "eas-plus.unassigned", name, text));
        }
    }

    fn times(&self) -> Result<(Lifetime, IssueTime), Error> {
        Ok((
            self.lifetime.ok_or(Error::invalid("TTTT", "not a lifetime"))?,
            self.issue_time.ok_or(Error::invalid("JJJHHMM", "not a day, hour and minute"))?,
        ))
    }

    /// JJJHHMM with the added fields in it.
    pub(super) fn time_bytes(&self) -> Result<[u8; 7], Error> {
        let time = self.times()?.1;
        let (day, hour, minute) = (time.day(), time.hour(), time.minute());
        let certainty = u8::from(self.is_unlikely) << 7;
        Ok([
            self.sendable(
                "language",
                pack("language", self.language.0, 6, 2)? | (day / 100) as u8,
            )?,
            b'0' + (day / 10 % 10) as u8,
            b'0' + (day % 10) as u8,
            self.sendable("category", pack("category", self.category.0, 6, 2)? | (hour / 10))?,
            b'0' + hour % 10,
            b'0' + minute / 10,
            self.sendable(
                "severity",
                certainty | pack("severity", self.severity.0, 3, 4)? | (minute % 10),
            )?,
        ])
    }

    fn sendable(&self, field: &'static str, byte: u8) -> Result<u8, Error> {
        if self.channel == Channel::SevenBit
            && (!matches!(byte, b' '..=b'~') || b"-+".contains(&byte))
        {
            return Err(Error::unexpected(
                field,
                "a value that audio and text can carry",
                byte.into(),
            ));
        }
        Ok(byte)
    }
}

fn pack(field: &'static str, value: u8, width: u8, shift: u8) -> Result<u8, Error> {
    let max = (1 << width) - 1;
    if value > max {
        Err(Error::too_large(field, value.into(), max.into()))
    } else {
        Ok(value << shift)
    }
}

impl Encode for Header {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        let lifetime = self.times()?.0;
        validate(self.originator, self.event, self.areas.len(), lifetime, &self.sender)?;
        if self.is_file {
            self.file_name()?;
        }
        writer.bytes(if self.is_file { FILE_MARKER } else { MARKER });
        put(writer, format_args!("-{}-{}", self.originator, self.event));
        for area in &self.areas {
            if area.country.0 > 14 {
                return Err(Error::invalid("country", "longer country codes are not defined"));
            } else if !area.code.iter().all(u8::is_ascii_alphanumeric) {
                return Err(Error::invalid("PSSCCC", "not letters and digits"));
            }
            self.sendable("PSSCCC", area.country.0 << 4 | pack("sector", area.sector.0, 4, 0)?)?;
            writer.u8(b'-');
            writer.bytes(&area.to_bytes());
        }
        put(writer, format_args!("+{lifetime}-"));
        writer.bytes(&self.time_bytes()?);
        put(writer, format_args!("-{:SENDER_LEN$}-", self.sender()));
        Ok(())
    }
}
