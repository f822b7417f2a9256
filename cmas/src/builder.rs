use alertwire_base::Error;

use crate::text::gsm7::lacking;
use crate::text::{Filled, Prefix, nearest_letters};
use crate::{Alphabet, Dcs, Header, Language, Message, MessageBuf, MessageId, Serial};

/// How to code a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coding {
    /// 7-bit if the text allows it, and else UCS-2. Nothing changes.
    #[default]
    Exact,
    /// 7-bit if [`nearest_letters`] makes that possible, and else UCS-2 with nothing changed.
    NearestLetters,
    /// 7-bit, or a refusal.
    Gsm7,
    /// UCS-2.
    Ucs2,
}

/// Makes a text message.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct MessageBuilder<'a> {
    id: MessageId,
    serial: Serial,
    text: &'a str,
    language: Option<Language>,
    coding: Coding,
    dcs: Option<Dcs>,
    user_data_header: Option<&'a [u8]>,
}

impl<'a> Message<'a> {
    /// Starts a text message in no stated language.
    pub const fn builder(id: MessageId, serial: Serial, text: &'a str) -> MessageBuilder<'a> {
        MessageBuilder {
            id,
            serial,
            text,
            language: None,
            coding: Coding::Exact,
            dcs: None,
            user_data_header: None,
        }
    }
}

impl<'a> MessageBuilder<'a> {
    /// Sets the language.
    pub const fn language(self, language: Option<Language>) -> Self {
        Self { language, ..self }
    }

    /// Sets how the coding scheme is chosen.
    pub const fn coding(self, coding: Coding) -> Self {
        Self { coding, ..self }
    }

    /// Sets the coding scheme, which is otherwise chosen to suit the text and language.
    pub const fn dcs(self, dcs: Dcs) -> Self {
        Self { dcs: Some(dcs), ..self }
    }

    /// Sets the elements of a user data header for every page. Such a message names no language,
    /// and Android refuses it.
    pub const fn user_data_header(self, elements: &'a [u8]) -> Self {
        Self { user_data_header: Some(elements), ..self }
    }

    /// Lays the text out in pages. `changed` is given each character that was replaced, and what
    /// took its place.
    pub fn build(
        &self,
        mut changed: impl FnMut((char, &'static str)),
    ) -> Result<MessageBuf, Error> {
        let dcs = self.dcs.unwrap_or_else(|| self.choose_dcs());
        let (alphabet, prefix) = (dcs.alphabet(), self.prefix(dcs)?);
        let nearest = self.coding == Coding::NearestLetters && alphabet == Alphabet::Gsm7;
        let mut message = MessageBuf::empty(Header { id: self.id, serial: self.serial, dcs });
        let mut text = self.text;
        loop {
            let (page, rest) = Filled::with(alphabet, prefix, text, nearest)?;
            if rest.len() == text.len() && !rest.is_empty() {
                return Err(Error::invalid(
                    "text",
                    "ends in CR or NUL, or has a page of them, which would read as padding",
                ));
            }
            message.push_page(&page.bytes, page.len)?;
            text = rest;
            if text.is_empty() {
                break;
            }
        }
        if nearest {
            lacking(self.text)
                .filter_map(|letter| Some((letter, nearest_letters(letter)?)))
                .for_each(&mut changed);
        }
        Ok(message)
    }

    fn choose_dcs(&self) -> Dcs {
        let is_seven_bit = match self.coding {
            Coding::Exact => lacking(self.text).next().is_none(),
            Coding::NearestLetters => {
                lacking(self.text).all(|letter| nearest_letters(letter).is_some())
            }
            Coding::Gsm7 => true,
            Coding::Ucs2 => false,
        };
        match (self.user_data_header, self.language, is_seven_bit) {
            // Class 1: for the handset.
            (Some(_), _, true) => Dcs(0x91),
            (Some(_), _, false) => Dcs(0x99),
            (None, Some(language), true) => {
                Dcs::gsm7_in(language).unwrap_or(Dcs::GSM7_WITH_LANGUAGE)
            }
            (None, Some(_), false) => Dcs::UCS2_WITH_LANGUAGE,
            (None, None, true) => Dcs::GSM7,
            (None, None, false) => Dcs::UCS2,
        }
    }

    fn prefix(&self, dcs: Dcs) -> Result<Prefix<'a>, Error> {
        let refusal =
            |expected| Err(Error::unexpected("Data Coding Scheme", expected, dcs.0.into()));
        match (self.language, self.user_data_header) {
            _ if !matches!(dcs.alphabet(), Alphabet::Gsm7 | Alphabet::Ucs2) => {
                refusal("a scheme for text")
            }
            (Some(language), None) if dcs.has_language_prefix() => Ok(Prefix::Language(language)),
            (None, _) if dcs.has_language_prefix() => refusal("a scheme that needs no language"),
            (Some(_), _) if dcs.language() != self.language => {
                refusal("a scheme that names the text's language")
            }
            (_, header) if dcs.has_user_data_header() => {
                Ok(Prefix::UserDataHeader(header.unwrap_or_default()))
            }
            (_, Some(_)) => refusal("a scheme with a user data header"),
            (_, None) => Ok(Prefix::None),
        }
    }
}
