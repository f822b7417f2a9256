use core::fmt;

use alertwire_base::internal::DebugList;

use crate::{AutomaticTuning, Message, Section};

/// An unfinished table is kept while its version is this near to the last whole one's. Further
/// off, the version may have wrapped, and its sections must not mix with new ones.
const NEAR_VERSIONS: u8 = 2;

/// How a table lies in an assembler's memory: a header, the offset of each section that has come,
/// and then the sections in their order of arrival. So none is ever searched for or sorted.
pub(crate) mod layout {
    use core::ops::Range;

    use crate::Section;
    use crate::store::Store;

    /// The table's identity, its number of sections less one, and its length.
    pub(super) const HEADER_LEN: usize = 8;
    const COUNT: usize = 3;
    /// Beside the version, it marks a table that is not yet in force.
    pub(super) const NEXT: u8 = 0x80;
    pub(super) const OFFSET_LEN: usize = 4;

    /// What the sections of one table share.
    #[inline]
    pub(super) const fn identity(section: &Section<'_>) -> [u8; 3] {
        let next = if section.is_current() { 0 } else { NEXT };
        [section.ensemble_id(), section.version_number() | next, section.last_section_number()]
    }

    /// The bytes before the first section of the table that `section` belongs to.
    pub(crate) const fn head_len(section: &Section<'_>) -> usize {
        HEADER_LEN + OFFSET_LEN * (section.last_section_number() as usize + 1)
    }

    /// Records the section that has been put after `table`, and tells whether it was the last.
    pub(crate) fn enter<S: AsRef<[u8]> + AsMut<[u8]>>(
        store: &mut Store<S>,
        table: Range<usize>,
        section: &Section<'_>,
    ) -> bool {
        let count =
            store.bytes().get(table.start + COUNT).filter(|_| table.len() > head_len(section));
        let count = count.map_or(0, |earlier| earlier.saturating_add(1));
        let [ensemble, version, last] = identity(section);
        let [a, b, c, d] = ((table.len() + section.bytes().len()) as u32).to_le_bytes();
        store.set(table.start, &[ensemble, version, last, count, a, b, c, d]);
        let slot = HEADER_LEN + OFFSET_LEN * usize::from(section.section_number());
        store.set(table.start + slot, &(table.len() as u32).to_le_bytes());
        count == last
    }
}

/// The undamaged sections of one version of one ensemble's table.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    identity: [u8; 3],
    is_complete: bool,
    /// All of its [`layout`].
    bytes: &'a [u8],
}

impl<'a> Table<'a> {
    /// Takes the first table off an assembler's memory.
    #[inline]
    pub(crate) fn take(memory: &mut &'a [u8]) -> Option<Self> {
        let &[ensemble, version, last, count, len @ ..] =
            memory.first_chunk::<{ layout::HEADER_LEN }>()?;
        let bytes = memory.split_off(..u32::from_le_bytes(len) as usize)?;
        Some(Self { identity: [ensemble, version, last], is_complete: count == last, bytes })
    }

    /// The ensemble that carries it.
    pub const fn ensemble_id(&self) -> u8 {
        self.identity[0]
    }

    /// Its version, 0 to 31.
    pub const fn version_number(&self) -> u8 {
        self.identity[1] & !layout::NEXT
    }

    /// Whether it is in force. One that is not takes the place of no other, and ends nothing.
    pub const fn is_current(&self) -> bool {
        self.identity[1] & layout::NEXT == 0
    }

    /// The sections that are there, in order.
    pub fn sections(&self) -> impl Iterator<Item = Section<'a>> + Clone + use<'a> {
        let table = *self;
        (0..=self.identity[2]).filter_map(move |number| Section::parse(table.stored(number)?).ok())
    }

    /// Their messages, in order.
    pub fn messages(&self) -> impl Iterator<Item = Message<'a>> + Clone + use<'a> {
        self.sections().flat_map(|section| section.messages().flatten())
    }

    /// Where to tune. The standard has no rule for sections that disagree; the first counts.
    pub fn automatic_tuning(&self) -> Option<AutomaticTuning> {
        self.sections().find_map(|section| section.automatic_tuning())
    }

    /// Whether every section is there.
    pub const fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Whether it is whole, in force and without messages or tuning, which ends all alerts (§8.1).
    pub fn is_empty(&self) -> bool {
        self.is_complete
            && self.is_current()
            && self.sections().all(|it| it.message_count() == 0 && it.automatic_tuning().is_none())
    }

    pub(crate) const fn stored_len(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub(crate) fn is_home_of(&self, section: &Section<'_>) -> bool {
        self.identity == layout::identity(section)
    }

    /// Whether its section of that number is this one; `None` if it has none.
    #[inline]
    pub(crate) fn holds(&self, section: &Section<'_>) -> Option<bool> {
        let number = Some(section.section_number()).filter(|&it| it <= self.identity[2])?;
        Some(self.stored(number)?.starts_with(section.bytes()) && !section.is_cut())
    }

    pub(crate) fn is_outdated_by(&self, newer: &Section<'_>) -> bool {
        let ahead = self.version_number().wrapping_sub(newer.version_number()) % 32;
        let is_near = ahead != 0 && ahead.min(32 - ahead) <= NEAR_VERSIONS;
        self.ensemble_id() == newer.ensemble_id()
            && !self.is_home_of(newer)
            && (newer.is_current() || !self.is_current())
            && (self.is_complete || !is_near)
    }

    /// The bytes from the start of a section on.
    #[inline]
    fn stored(&self, number: u8) -> Option<&'a [u8]> {
        let slot = layout::HEADER_LEN + layout::OFFSET_LEN * usize::from(number);
        let offset = u32::from_le_bytes(*self.bytes.get(slot..)?.first_chunk()?);
        self.bytes.get(offset as usize..).filter(|_| offset != 0)
    }
}

impl PartialEq for Table<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.sections().eq(other.sections())
    }
}

impl Eq for Table<'_> {}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Table").field(&DebugList(self.sections())).finish()
    }
}
