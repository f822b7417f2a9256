//! The `multiple_string_structure` of ATSC A/65.

use core::fmt::{self, Write};

use alertwire_base::{LendBytes, SliceReader, Writer};

use crate::items::Item;
use crate::{Encode, Error, Items};

const UTF_16: u8 = 0x3F;

/// A text in one language. It displays with U+FFFD for each segment that cannot be decoded.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    language: &'a [u8; 3],
    segments: &'a [u8],
}

impl<'a> Text<'a> {
    /// The strings of a bare structure, as other A/65 tables have too.
    pub fn parse_all(structure: &'a [u8]) -> Items<'a, Self> {
        Items::counted(SliceReader::new(structure))
    }

    /// Its ISO 639-2 code, or `und` if that is not text.
    #[inline]
    pub fn language(&self) -> &'a str {
        str::from_utf8(self.language).unwrap_or("und")
    }

    /// Its pieces, in order.
    #[inline]
    pub fn segments(&self) -> impl Iterator<Item = Segment<'a>> + Clone + use<'a> {
        Items::<Segment<'a>>::new(SliceReader::new(self.segments), None).flatten()
    }

    /// Whether every segment can be decoded.
    pub fn is_readable(&self) -> bool {
        self.segments().all(|segment| segment.is_readable())
    }

    /// Its characters.
    pub fn chars(&self) -> impl Iterator<Item = char> + use<'a> {
        // Joined first, as a surrogate pair may span two segments.
        let units = self.segments().flat_map(Segment::units);
        char::decode_utf16(units).map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER))
    }
}

impl<'a> Item<'a> for Text<'a> {
    #[inline(always)]
    fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error> {
        let language = reader.array("ISO_639_language_code")?;
        let count = reader.u8("number_segments")?;
        let mut start = reader.clone();
        (0..count).try_for_each(|_| Segment::read(reader).map(drop))?;
        let len = start.bytes_left() - reader.bytes_left();
        Ok(Self { language, segments: start.bytes("number_segments", len)? })
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|letter| f.write_char(letter))
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: \"", self.language().escape_debug())?;
        self.chars().try_for_each(|letter| write!(f, "{}", letter.escape_debug()))?;
        f.write_char('"')
    }
}

/// A piece of a text, as sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Segment<'a> {
    /// 0 for none; 1 and 2 are Huffman codes.
    pub compression_type: u8,
    /// A page of Unicode, 0x3E for SCSU, or 0x3F for UTF-16.
    pub mode: u8,
    /// Up to 255 bytes.
    pub bytes: &'a [u8],
}

impl Segment<'_> {
    /// Whether it is uncompressed, and in a Unicode page or UTF-16.
    pub const fn is_readable(&self) -> bool {
        self.compression_type == 0
            && matches!(self.mode, 0..=6 | 9..=0x10 | 0x20..=0x27 | 0x30..=0x33 | UTF_16)
    }

    fn units(self) -> impl Iterator<Item = u16> {
        let (mode, bytes) =
            if self.is_readable() { (self.mode, self.bytes) } else { (0xFF, &[0xFD][..]) };
        let bytes =
            if mode == UTF_16 { bytes.strip_prefix(b"\xFE\xFF").unwrap_or(bytes) } else { bytes };
        bytes.chunks(if mode == UTF_16 { 2 } else { 1 }).map(move |unit| match *unit {
            [high, low] => u16::from_be_bytes([high, low]),
            [low] if mode != UTF_16 => u16::from_be_bytes([mode, low]),
            _ => 0xFFFD,
        })
    }
}

impl<'a> Item<'a> for Segment<'a> {
    #[inline(always)]
    fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error> {
        reader.require("compression_type", 16)?;
        Ok(Self {
            compression_type: reader.u8("compression_type")?,
            mode: reader.u8("mode")?,
            bytes: reader.counted("number_bytes", 8)?,
        })
    }
}

impl Encode for Segment<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        writer.bytes(&[self.compression_type, self.mode]);
        writer.count("number_bytes", 8, self.bytes.len())?;
        writer.bytes(self.bytes);
        Ok(())
    }
}

/// Pairs of an ISO 639-2 code and a text, to write as a structure. Latin-1 is used where it will
/// do, and UTF-16 for the segments that need it.
#[derive(Clone, Copy, Debug)]
pub struct Texts<'a>(pub &'a [(&'a str, &'a str)]);

impl Encode for Texts<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        if !self.0.is_empty() {
            writer.count("number_strings", 8, self.0.len())?;
        }
        self.0.iter().try_for_each(|(language, text)| write_text(writer, language, text))
    }
}

pub(crate) fn write_heading(
    writer: &mut Writer<'_>,
    language: &str,
    segments: usize,
) -> Result<(), Error> {
    if language.len() != 3 || !language.is_ascii() {
        return Err(Error::invalid("ISO_639_language_code", "not three ASCII characters"));
    }
    writer.bytes(language.as_bytes());
    writer.count("number_segments", 8, segments)
}

pub(crate) fn write_text(writer: &mut Writer<'_>, language: &str, text: &str) -> Result<(), Error> {
    write_heading(writer, language, pieces(text).count())?;
    for (mode, piece) in pieces(text) {
        let units = piece.encode_utf16();
        writer.bytes(&[0, mode]);
        writer.count(
            "number_bytes",
            8,
            units.clone().count() * if mode == UTF_16 { 2 } else { 1 },
        )?;
        units
            .for_each(|unit| if mode == UTF_16 { writer.u16(unit) } else { writer.u8(unit as u8) });
    }
    Ok(())
}

/// Cuts a text into segments, each in the mode that takes more of it.
fn pieces(mut text: &str) -> impl Iterator<Item = (u8, &str)> {
    core::iter::from_fn(move || {
        let latin = text.chars().take(255).take_while(|&letter| letter <= '\u{FF}');
        let mut units = 0;
        let wide = text.chars().take_while(|letter| {
            units += letter.len_utf16();
            units <= 127
        });
        let (latin, wide): (usize, usize) =
            (latin.map(char::len_utf8).sum(), wide.map(char::len_utf8).sum());
        let piece;
        (piece, text) = text.split_at(latin.max(wide));
        (!piece.is_empty()).then_some((if latin >= wide { 0 } else { UTF_16 }, piece))
    })
}
