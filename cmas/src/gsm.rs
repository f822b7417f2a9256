//! GSM pages: six octets of header and 82 of content. Modems print these after `+CBM:`.

use alertwire_base::{Encode, Error, Finding, LendBytes, Level, Progress, SliceReader, Writer};
use heapless::Vec;

use crate::message::{MAX_SLOTS_LEN, SLOT_LEN};
use crate::slots::{Slot, Tally, find_or_add};
use crate::text::{Content, Filled, PAGE_LEN};
use crate::{Cell, Dcs, Header, Message, MessageId, Serial};

/// A view of one page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Page<'a> {
    header: Header,
    parameter: u8,
    content: &'a [u8],
}

impl<'a> Page<'a> {
    /// The size of a full page.
    pub const LEN: usize = 6 + PAGE_LEN;

    /// Reads a page. Modems hand over short ones, so only the header has to be there.
    #[inline]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::read(SliceReader::new(bytes))
    }

    #[inline(always)]
    pub(crate) fn read(mut reader: impl LendBytes<'a>) -> Result<Self, Error> {
        reader.require("page header", 48)?;
        let header = Header {
            serial: Serial(reader.u16("Serial Number")?),
            id: MessageId(reader.u16("Message Identifier")?),
            dcs: Dcs(reader.u8("Data Coding Scheme")?),
        };
        let parameter = reader.u8("Page Parameter")?;
        let content = reader.remainder("Content of Message")?;
        if content.len() > PAGE_LEN {
            return Err(Error::too_large("Content of Message", content.len(), PAGE_LEN).at(6));
        }
        Ok(Self { header, parameter, content })
    }

    /// The message's identifier, serial number and coding scheme.
    #[inline]
    pub const fn header(&self) -> Header {
        self.header
    }

    /// Its number from 1, and the message's page count. A zero in either means page 1 of 1.
    ///
    /// A number past the count is the error. [`Assembler`] takes such a page as a whole message,
    /// as Android does, with that as its damage.
    pub const fn numbers(&self) -> Result<(u8, u8), Error> {
        match (self.parameter >> 4, self.parameter & 0x0F) {
            (0, _) | (_, 0) => Ok((1, 1)),
            (number, count) if number <= count => Ok((number, count)),
            _ => Err(Error::unexpected(
                "Page Parameter",
                "a page number within the page count",
                self.parameter as u64,
            )
            .at(5)),
        }
    }

    /// Reports a page that stops short with no padding, as when a log has cut its line.
    pub fn check(&self, mut report: impl FnMut(Finding)) {
        let len = self.content.len();
        if len < PAGE_LEN && !self.content().ends_in_padding() {
            let error = Error::truncated("Content of Message", PAGE_LEN, len).at(6);
            report(Finding::from_error(Level::Warning, "cbs.page-short", error));
        }
    }

    /// Its content.
    #[inline]
    pub fn content(&self) -> Content<'a> {
        Content::new(self.header.dcs, self.content)
    }
}

impl Encode for Page<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        self.numbers()?;
        writer.bytes(&page_bytes(self.header, self.parameter, &self.content()));
        Ok(())
    }
}

fn page_bytes(header: Header, parameter: u8, content: &Content<'_>) -> [u8; Page::LEN] {
    let ([s1, s0], [m1, m0]) = (header.serial.0.to_be_bytes(), header.id.0.to_be_bytes());
    let mut page = [0; Page::LEN];
    page[..6].copy_from_slice(&[s1, s0, m1, m0, header.dcs.0, parameter]);
    page[6..].copy_from_slice(&Filled::padded(content));
    page
}

/// The pages that carry `message`. GSM has no place for its area.
pub fn pages<'a>(message: &Message<'a>) -> impl Iterator<Item = [u8; Page::LEN]> + use<'a> {
    let (header, count, is_complete) =
        (message.header(), message.page_count(), message.is_complete());
    let numbered = (1u8..)
        .zip(message.pages())
        .filter(move |(_, content)| is_complete || !content.bytes().is_empty());
    numbered.map(move |(number, content)| page_bytes(header, number << 4 | count, &content))
}

/// Gathers the pages of up to `N` messages at once, in any order, in about 1.3 KiB each.
///
/// A message is complete again on each round of its broadcast. Telling duplicates is the
/// [`Handset`](crate::handset::Handset)'s job.
#[derive(Clone, Debug, Default)]
pub struct Assembler<const N: usize> {
    slots: Vec<Gathering, N>,
}

#[derive(Clone, Debug)]
struct Gathering {
    key: (Header, u8, Cell),
    tally: Tally,
    pages: [u8; MAX_SLOTS_LEN],
}

impl Slot for Gathering {
    fn id(&self) -> MessageId {
        self.key.0.id
    }

    fn tally(&self) -> &Tally {
        &self.tally
    }
}

impl Gathering {
    fn message(&self) -> Message<'_> {
        let (header, page_count, _) = self.key;
        let slots = self.pages.get(..usize::from(page_count) * SLOT_LEN).unwrap_or_default();
        Message {
            header,
            page_count,
            slots,
            area: &[],
            is_complete: self.tally.was_whole,
            damage: None,
        }
    }
}

impl<const N: usize> Assembler<N> {
    /// An empty assembler.
    pub const fn new() -> Self {
        Self { slots: Vec::new() }
    }

    /// Takes in a page that was heard in `cell`. The error is that there is no room for its message.
    pub fn push<'m>(
        &'m mut self,
        page: &Page<'m>,
        cell: Cell,
    ) -> Result<Progress<Message<'m>>, Error> {
        let Page { header, content, .. } = *page;
        let Ok((number, count @ 2..)) = page.numbers() else {
            let damage = page.numbers().err();
            return Ok(Progress::Complete(Message {
                header,
                page_count: 1,
                slots: content,
                area: &[],
                is_complete: true,
                damage,
            }));
        };
        let key = (header, count, cell.within(header.serial));
        let new = || Gathering { key, tally: Tally::default(), pages: [0; MAX_SLOTS_LEN] };
        let gathering = find_or_add(&mut self.slots, |slot| slot.key == key, new)?;

        let mut slot = [0; SLOT_LEN];
        slot[..content.len()].copy_from_slice(content);
        slot[PAGE_LEN] = content.len() as u8;
        let index = number - 1;
        if gathering.tally.holds(index)
            && gathering.pages.as_chunks().0.get(usize::from(index)) != Some(&slot)
        {
            // The serial number has been used again, for another message.
            *gathering = new();
        }
        if let Some(held) = gathering.pages.as_chunks_mut().0.get_mut(usize::from(index)) {
            *held = slot;
        }
        Ok(gathering.tally.add(index, Some(count)).map(|()| gathering.message()))
    }

    /// The messages that still lack pages, each with the text so far.
    pub fn incomplete(&self) -> impl Iterator<Item = Message<'_>> {
        self.slots.iter().filter(|slot| !slot.tally.was_whole).map(Gathering::message)
    }

    /// Lets the incomplete messages give way to any other, until more of them comes. Otherwise
    /// those that are no longer sent would keep lesser ones out for good.
    pub fn abandon(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.tally.is_abandoned = true);
    }

    /// Forgets everything.
    pub fn reset(&mut self) {
        self.slots.clear();
    }
}
