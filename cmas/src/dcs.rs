//! The data coding scheme of TS 23.038 clause 5, which is not that of SMS.

use core::fmt;

use alertwire_base::language;

/// A two-letter ISO 639 language code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Language([u8; 2]);

impl Language {
    /// `en`.
    pub const ENGLISH: Self = Self(*b"en");
    /// `es`.
    pub const SPANISH: Self = Self(*b"es");

    /// The language of a tag such as `es-US`, if it has a two-letter code.
    pub fn from_tag(tag: &str) -> Option<Self> {
        Self::from_letters(language::primary(language::tag(tag)?).as_bytes().try_into().ok()?)
    }

    /// The code in small letters.
    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default()
    }

    pub(crate) fn from_letters(letters: [u8; 2]) -> Option<Self> {
        letters
            .iter()
            .all(u8::is_ascii_alphabetic)
            .then(|| Self(letters.map(|letter| letter.to_ascii_lowercase())))
    }

    pub(crate) const fn letters(self) -> [u8; 2] {
        self.0
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// How a page's content is coded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// The 7-bit default alphabet and its extension table.
    Gsm7,
    /// 16 bits a character, read as UTF-16.
    Ucs2,
    /// Bytes with no set character coding.
    EightBit,
    /// Text compressed by TS 23.042, which is not decoded here.
    Compressed,
    /// A message of another protocol: I1 or WAP.
    OtherProtocol,
}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Gsm7 => "7-bit",
            Self::Ucs2 => "UCS-2",
            Self::EightBit => "8-bit",
            Self::Compressed => "compressed",
            Self::OtherProtocol => "other protocol",
        })
    }
}

/// The languages of schemes 0x00 to 0x0E, and of 0x20 to 0x24.
const FIRST_GROUP: &[[u8; 2]] = b"deenitfresnlsvdaptfinoeltrhupl".as_chunks().0;
const SECOND_GROUP: &[[u8; 2]] = b"cshearruis".as_chunks().0;

/// A data coding scheme. A reserved value is read as [`GSM7`](Self::GSM7), as the standard says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Dcs(pub u8);

impl Dcs {
    /// 7-bit text in no stated language.
    pub const GSM7: Self = Self(0x0F);
    /// 7-bit text with its language at the start of each page.
    pub const GSM7_WITH_LANGUAGE: Self = Self(0x10);
    /// UCS-2 text with its language at the start of each page.
    pub const UCS2_WITH_LANGUAGE: Self = Self(0x11);
    /// Bytes.
    pub const EIGHT_BIT: Self = Self(0x44);
    /// UCS-2 text in no stated language.
    pub const UCS2: Self = Self(0x48);

    /// The 7-bit scheme that names `language` itself, if there is one.
    pub fn gsm7_in(language: Language) -> Option<Self> {
        (0..0x0F).chain([0x20, 0x24]).map(Self).find(|dcs| dcs.language() == Some(language))
    }

    /// How the content is coded. Hebrew, Arabic and Russian are UCS-2, as in Release 18.
    #[inline]
    pub const fn alphabet(self) -> Alphabet {
        match (self.0, self.0 >> 2 & 0x03) {
            (0x11 | 0x21..=0x23, _) | (0x40..=0x5F | 0x90..=0x9F, 2) => Alphabet::Ucs2,
            (0x40..=0x5F | 0x90..=0x9F, 1) | (0xF0..=0xFF, 1 | 3) => Alphabet::EightBit,
            (0x60..=0x7F, _) => Alphabet::Compressed,
            (0xD0..=0xEF, _) => Alphabet::OtherProtocol,
            _ => Alphabet::Gsm7,
        }
    }

    /// The language that the scheme itself names.
    pub fn language(self) -> Option<Language> {
        let group = match self.0 >> 4 {
            0 => FIRST_GROUP,
            2 => SECOND_GROUP,
            _ => return None,
        };
        group.get(usize::from(self.0 & 0x0F)).copied().map(Language)
    }

    /// Whether each page starts with its language.
    #[inline]
    pub const fn has_language_prefix(self) -> bool {
        matches!(self.0, 0x10 | 0x11)
    }

    /// Whether each page starts with a user data header.
    #[inline]
    pub const fn has_user_data_header(self) -> bool {
        self.0 >> 4 == 9 && !self.is_reserved()
    }

    /// The message class, 0 to 3, if it has one.
    pub const fn class(self) -> Option<u8> {
        match (self.0 >> 4, self.0 & 0x03) {
            (5 | 7 | 9, class) | (15, class @ 1..) => Some(class),
            _ => None,
        }
    }

    /// Whether the standard leaves it unassigned.
    #[inline]
    pub const fn is_reserved(self) -> bool {
        match self.0 {
            0x12..=0x1F | 0x25..=0x3F | 0x80..=0x8F | 0xA0..=0xCF => true,
            0x40..=0x7F | 0x90..=0x9F => self.0 & 0x0C == 0x0C,
            _ => false,
        }
    }
}
