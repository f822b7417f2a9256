use core::fmt;

use alertwire_base::internal::DebugList;
use alertwire_base::{Error, Finding, Level};
use heapless::Vec;

use crate::text::{Content, PAGE_LEN, PageText};
use crate::wac::Area;
use crate::{Alphabet, Dcs, Language, MessageId, Purpose, Serial, Trigger};

/// A page in CB data: its content, then the number of octets of it that count.
pub(crate) const SLOT_LEN: usize = PAGE_LEN + 1;
pub(crate) const MAX_SLOTS_LEN: usize = Message::MAX_PAGES * SLOT_LEN;

/// What every page of a message carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Header {
    /// What kind of message it is.
    pub id: MessageId,
    /// Which message of that kind.
    pub serial: Serial,
    /// How its content is coded.
    pub dcs: Dcs,
}

/// A view of a message, whichever radio brought it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Message<'a> {
    pub(crate) header: Header,
    pub(crate) page_count: u8,
    /// The pages as CB data lays them out. The last may be cut, and a missing one is empty.
    pub(crate) slots: &'a [u8],
    pub(crate) area: &'a [u8],
    pub(crate) is_complete: bool,
    pub(crate) damage: Option<Error>,
}

impl<'a> Message<'a> {
    /// The most pages in a message.
    pub const MAX_PAGES: usize = 15;

    /// Reads CB data: a page count, then the pages. `area` is empty if there is none.
    ///
    /// A count or length that lies is the message's [`damage`](Self::damage), and its text is kept.
    pub fn from_cb_data(header: Header, data: &'a [u8], area: &'a [u8]) -> Result<Self, Error> {
        let (message, rest) = Self::read_cb_data(header, data, 0)?;
        let surplus = (!rest.is_empty()).then(|| too_few_pages(message.page_count, 0));
        Ok(Self { area, damage: message.damage.or(surplus), ..message })
    }

    /// Reads the CB data at `offset` of a unit, and gives what follows it.
    pub(crate) fn read_cb_data(
        header: Header,
        data: &'a [u8],
        offset: usize,
    ) -> Result<(Self, &'a [u8]), Error> {
        const COUNT: &str = "Number-of-Pages";
        let (&count, body) = data.split_first().ok_or(Error::truncated(COUNT, 1, 0).at(offset))?;
        // Android's own trigger has a count of 0, and no padding.
        let is_bare_trigger =
            header.id == MessageId::GEOFENCE_TRIGGER && count <= 1 && body.len() < SLOT_LEN;
        let is_possible = (1..=Self::MAX_PAGES).contains(&count.into());
        let page_count = if is_possible {
            count.into()
        } else {
            body.len().div_ceil(SLOT_LEN).clamp(1, Self::MAX_PAGES)
        };
        let needed = page_count * SLOT_LEN;
        let (slots, rest) = body.split_at(needed.min(body.len()));

        let lengths = slots.iter().enumerate().skip(PAGE_LEN).step_by(SLOT_LEN);
        let damage = if is_bare_trigger {
            None
        } else if !is_possible {
            Some(Error::unexpected(COUNT, "1 to 15", count.into()).at(offset))
        } else if slots.len() < needed {
            Some(Error::truncated(COUNT, needed, slots.len()).at(offset))
        } else {
            let lie = lengths.into_iter().find(|&(_, &len)| usize::from(len) > PAGE_LEN);
            lie.map(|(at, &len)| {
                Error::too_large("CBS-Message-Information-Length", len.into(), PAGE_LEN)
                    .at(offset + 1 + at)
            })
        };
        let is_complete = is_bare_trigger || slots.len() == needed;
        Ok((
            Self { header, page_count: page_count as u8, slots, area: &[], is_complete, damage },
            rest,
        ))
    }

    /// Its identifier, serial number and coding scheme.
    pub const fn header(&self) -> Header {
        self.header
    }

    /// How many pages it has when whole.
    pub const fn page_count(&self) -> u8 {
        self.page_count
    }

    /// Whether every page came.
    pub const fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The count or length that lied, if one did.
    pub const fn damage(&self) -> Option<Error> {
        self.damage
    }

    /// The pages in order. One that is missing between others is empty.
    pub fn pages(&self) -> impl Iterator<Item = Content<'a>> + Clone + use<'a> {
        let dcs = self.header.dcs;
        self.slots.chunks(SLOT_LEN).map(move |slot| {
            let counted = slot.get(PAGE_LEN).and_then(|&len| slot.get(..len.into()));
            Content::new(dcs, counted.unwrap_or(slot))
        })
    }

    /// The language, from the coding scheme or the pages' prefix.
    pub fn language(&self) -> Option<Language> {
        self.pages().find_map(|page| page.language()).or(self.header.dcs.language())
    }

    /// Whether it must be shown as a test.
    pub fn is_test(&self) -> bool {
        self.header.id.is_test()
    }

    /// Whether the content is text. If not, [`pages`](Self::pages) has its bytes.
    pub fn has_text(&self) -> bool {
        self.header.id != MessageId::GEOFENCE_TRIGGER
            && self.pages().all(|page| page.decode(&mut PageText::new()).is_some())
    }

    /// The text of the pages that came, joined; nothing if the content is not text.
    pub fn text(&self) -> impl fmt::Display + use<'a> {
        Text(*self)
    }

    /// Its warning area coordinates, if it has any.
    pub fn area(&self) -> Option<Area<'a>> {
        (!self.area.is_empty()).then_some(Area::new(self.area))
    }

    /// The geo-fencing trigger that it is, if it has that identifier.
    pub fn trigger(&self) -> Option<Result<Trigger<'a>, Error>> {
        // Android leaves a page count in front. No trigger starts with such a byte: it is type 0.
        let bytes = self.slots.get(..PAGE_LEN).unwrap_or(self.slots);
        let bytes = if let [0 | 1, rest @ ..] = bytes { rest } else { bytes };
        (self.header.id == MessageId::GEOFENCE_TRIGGER).then(|| Trigger::parse(bytes))
    }

    /// Reports each way in which the message departs from the standards.
    pub fn check(&self, mut report: impl FnMut(Finding)) {
        let mut add =
            |level, code, field: &'static str, text| report(Finding::new(level, code, field, text));
        const SCHEME: &str = "Data Coding Scheme";
        let Header { id, dcs, .. } = self.header;
        if !self.is_complete {
            add(
                Level::Error,
                "cbs.incomplete",
                "Number-of-Pages",
                "part of the message did not come",
            );
        }
        if dcs.is_reserved() {
            add(
                Level::Warning,
                "cbs.dcs-reserved",
                SCHEME,
                "the scheme is reserved, and was read as 7-bit",
            );
        }
        match dcs.alphabet() {
            _ if id == MessageId::GEOFENCE_TRIGGER => {}
            Alphabet::Gsm7 | Alphabet::Ucs2 => {}
            _ if self.has_text() => {
                add(Level::Note, "cbs.eight-bit", SCHEME, "8-bit content was read as 7-bit codes")
            }
            _ => add(
                Level::Warning,
                "cbs.not-text",
                SCHEME,
                "the content is not text, and is given as bytes",
            ),
        }
        let languages =
            || self.pages().filter(|page| !page.bytes().is_empty()).map(|page| page.language());
        if dcs.has_language_prefix() && languages().any(|it| it.is_none() || it != self.language())
        {
            add(
                Level::Warning,
                "cbs.language-prefix",
                SCHEME,
                "each page should start with the same two letters",
            );
        }
        if self.pages().any(|page| matches!(page.user_data_header(), Ok(Some(header)) if selects_national_table(header))) {
            add(Level::Warning, "cbs.national-table", "User Data Header", "a national table is selected, and was not applied");
        }
        match id.purpose() {
            Purpose::Cmas { additional_language: true, .. } if self.language().is_none() => {
                add(
                    Level::Error,
                    "cbs.language-missing",
                    SCHEME,
                    "an additional-language alert must name its language",
                );
            }
            Purpose::Future | Purpose::FutureWarning | Purpose::Reserved => {
                add(
                    Level::Note,
                    "cbs.id-unallocated",
                    "Message Identifier",
                    "the identifier is not allocated",
                );
            }
            _ => {}
        }

        let header_errors = self.pages().filter_map(|page| page.user_data_header().err());
        for error in
            self.damage.into_iter().chain(header_errors).chain(self.trigger().and_then(Result::err))
        {
            report(Finding::from_error(Level::Error, "cbs.damaged", error));
        }
        self.area().inspect(|area| area.check(report));
    }

    /// A copy that needs no heap. An area too long for any radio is left out, which widens the alert.
    pub fn into_owned(self) -> MessageBuf {
        let mut buf = MessageBuf::empty(self.header);
        (buf.page_count, buf.is_complete) = (self.page_count, self.is_complete);
        buf.slots = Vec::from_slice(self.slots).unwrap_or_default();
        buf.area = Vec::from_slice(self.area).unwrap_or_default();
        buf
    }

    /// The page count and the padded pages, each with its length.
    pub(crate) fn cb_data(&self) -> Result<impl Iterator<Item = u8> + Clone + use<'a>, Error> {
        if !self.is_complete {
            return Err(Error::invalid("Number-of-Pages", "pages of the message are missing"));
        }
        let slot = |page: Content<'a>| {
            crate::text::Filled::padded(&page).into_iter().chain([page.bytes().len() as u8])
        };
        Ok([self.page_count].into_iter().chain(self.pages().flat_map(slot)))
    }
}

pub(crate) fn too_few_pages(count: u8, offset: usize) -> Error {
    Error::unexpected("Number-of-Pages", "a count of all the pages that follow", count.into())
        .at(offset)
}

/// Provisional: the identifiers of the two shift elements are recalled.
fn selects_national_table(mut elements: &[u8]) -> bool {
    while let [id, len, rest @ ..] = elements {
        if matches!(id, 0x24 | 0x25) {
            return true;
        }
        elements = rest.get(usize::from(*len)..).unwrap_or_default();
    }
    false
}

struct Text<'a>(Message<'a>);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pages = self.0.pages().filter(|_| self.0.header.id != MessageId::GEOFENCE_TRIGGER);
        pages
            .try_for_each(|page| f.write_str(page.decode(&mut PageText::new()).unwrap_or_default()))
    }
}

impl fmt::Debug for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Message")
            .field("header", &self.header)
            .field("text", &format_args!("\"{}\"", self.text()))
            .field("is_complete", &self.is_complete)
            .field("area", &DebugList(Area::new(self.area).elements()))
            .field("damage", &self.damage)
            .finish()
    }
}

/// A message that owns its bytes, in about 2.3 KiB.
#[derive(Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct MessageBuf {
    header: Header,
    page_count: u8,
    is_complete: bool,
    slots: Vec<u8, MAX_SLOTS_LEN>,
    area: Vec<u8, { Area::MAX_LEN }>,
}

impl MessageBuf {
    /// A message whose content is not text, spread over as many pages as it needs.
    pub fn from_data(header: Header, data: &[u8]) -> Result<Self, Error> {
        let mut buf = Self::empty(header);
        for page in data.chunks(PAGE_LEN).chain(data.is_empty().then_some(data)) {
            buf.push_page(
                &crate::text::Filled::padded(&Content::new(header.dcs, page)),
                page.len() as u8,
            )?;
        }
        Ok(buf)
    }

    /// A view of it.
    pub fn as_message(&self) -> Message<'_> {
        let Self { header, page_count, is_complete, .. } = *self;
        Message {
            header,
            page_count,
            slots: &self.slots,
            area: &self.area,
            is_complete,
            damage: None,
        }
    }

    /// Sets its warning area coordinates, as [`Area::builder`] encodes them.
    pub fn set_area(&mut self, area: &[u8]) -> Result<(), Error> {
        self.area = Vec::from_slice(area).map_err(|_| Area::too_long(area.len()))?;
        Ok(())
    }

    pub(crate) const fn empty(header: Header) -> Self {
        Self { header, page_count: 0, is_complete: true, slots: Vec::new(), area: Vec::new() }
    }

    pub(crate) fn push_page(&mut self, content: &[u8; PAGE_LEN], len: u8) -> Result<(), Error> {
        let too_long = Error::invalid("Number-of-Pages", "the content needs more than 15 pages");
        self.slots
            .extend_from_slice(content)
            .and_then(|()| self.slots.extend_from_slice(&[len]))
            .map_err(|_| too_long)?;
        self.page_count += 1;
        Ok(())
    }
}

impl fmt::Debug for MessageBuf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_message().fmt(f)
    }
}
