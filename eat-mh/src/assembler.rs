use core::fmt;
use core::ops::Range;

use alertwire_base::{DebugList, Error, Progress};

use crate::builder::check_numbers;
use crate::store::Store;
use crate::{AutomaticTuning, Message, Section, Sections};

/// An unfinished table is kept while its version is this near to the last whole one's. Further
/// off, the version may have wrapped, and its sections must not mix with new ones.
const NEAR_VERSIONS: u8 = 2;

/// Gathers sections into tables, in any order, and knows a repeat by its bytes.
///
/// Show a section's alerts as soon as [`push`](Self::push) gives anything but
/// [`Repeat`](Progress::Repeat). Only what is *not* listed needs the whole table.
///
/// ```
/// use alertwire_eat_mh::{Assembler, Progress, Section};
///
/// let section = Section::parse(&[0xEA, 0x70, 0x06, 0x00, 0x00, 0xC1, 0x00, 0x00, 0x00])?;
/// let mut assembler = Assembler::new([0; 2 * Section::MAX_LEN]);
/// assert!(matches!(assembler.push(&section)?, Progress::Complete(table) if table.is_empty()));
/// assert_eq!(assembler.push(&section)?, Progress::Repeat);
/// # Ok::<(), alertwire_eat_mh::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Assembler<S> {
    /// Tables in the order in which they began, each with its sections in order.
    store: Store<S>,
    /// Sections nearly always come in order, and these two spare that case a search of the store:
    /// the end of the section last heard, and the table that the last new one left unfinished.
    cursor: usize,
    growing: Option<Growing>,
}

#[derive(Clone, Copy, Debug)]
struct Growing {
    identity: (u8, u8, u8),
    /// It has every section below this, and no other.
    next_number: u8,
    end: usize,
}

impl<S: AsRef<[u8]> + AsMut<[u8]>> Assembler<S> {
    /// Keeps sections in `memory`: an array, a slice or a vector. It must hold the largest table
    /// that is sent. When it is full, the oldest table goes.
    pub const fn new(memory: S) -> Self {
        Self { store: Store::new(memory), cursor: 0, growing: None }
    }

    /// Takes in a section of any ensemble. A damaged one is refused, so that a later copy can take
    /// its place.
    pub fn push(&mut self, section: &Section<'_>) -> Result<Progress<Table<'_>>, Error> {
        let bytes = section.bytes();
        let mut starts = [self.cursor, 0].into_iter();
        if let Some(start) = starts
            .find(|&start| self.store.get(start..start + bytes.len()) == bytes)
            .filter(|_| !section.is_cut())
        {
            self.cursor = start + bytes.len();
            return Ok(Progress::Repeat);
        }
        self.cursor = 0;
        let (number, growing) = (section.section_number(), self.growing.take());
        match growing.filter(|it| (it.identity, it.next_number) == (identity(section), number)) {
            Some(growing)
                if number < section.last_section_number()
                    && bytes.len() <= self.store.room()
                    && section.damage().is_none() =>
            {
                self.store.insert(growing.end, bytes);
                self.growing = Some(Growing {
                    next_number: number + 1,
                    end: growing.end + bytes.len(),
                    ..growing
                });
                Ok(Progress::Partial)
            }
            _ => self.file(section),
        }
    }

    /// Takes in a section wherever it belongs.
    fn file(&mut self, section: &Section<'_>) -> Result<Progress<Table<'_>>, Error> {
        let is_its_table = |table: &Table<'_>| identity(&table.first) == identity(section);
        let held = self.find(is_its_table).and_then(|(range, table)| {
            let copy =
                table.sections().find(|it| it.section_number() == section.section_number())?;
            Some((range, copy.bytes() == section.bytes()))
        });
        if let Some((_, true)) = held {
            return Ok(Progress::Repeat);
        }
        check_numbers(section.section_number(), section.last_section_number())?;
        section.damage().map_or(Ok(()), Err)?;
        if let Some((range, _)) = held {
            // The same number with other bytes: the version has wrapped, or the station restarted.
            self.store.remove(range);
        }
        while self.store.room() < section.bytes().len() {
            let full = Error::limit("section_length", "assembler memory", self.store.capacity());
            let (oldest, _) = self.find(|table| !is_its_table(table)).ok_or(full)?;
            self.store.remove(oldest);
        }

        let place = self.find(is_its_table).map_or(self.store.bytes().len(), |(range, table)| {
            let earlier =
                table.sections().take_while(|it| it.section_number() < section.section_number());
            range.start + earlier.map(|it| it.bytes().len()).sum::<usize>()
        });
        self.store.insert(place, section.bytes());
        if let Some((range, table)) =
            self.find(is_its_table).filter(|(_, table)| !table.is_complete())
        {
            let count = table.sections().count() as u8;
            let has_no_gap = table.sections().all(|it| it.section_number() < count);
            self.growing = has_no_gap.then_some(Growing {
                identity: identity(section),
                next_number: count,
                end: range.end,
            });
            return Ok(Progress::Partial);
        }
        while let Some((range, _)) = self.find(|table| table.is_outdated_by(section)) {
            self.store.remove(range);
        }
        Ok(self.table(section.ensemble_id()).map_or(Progress::Partial, Progress::Complete))
    }

    /// The ensemble's latest whole table.
    pub fn table(&self, ensemble_id: u8) -> Option<Table<'_>> {
        self.tables().find(|table| table.ensemble_id() == ensemble_id && table.is_complete())
    }

    /// Every table held, whole or not, oldest first.
    pub fn tables(&self) -> impl Iterator<Item = Table<'_>> {
        let mut rest = self.store.bytes();
        core::iter::from_fn(move || {
            let first = Section::parse(rest).ok()?;
            let sections =
                Sections::new(rest).flatten().take_while(|it| identity(it) == identity(&first));
            let bytes;
            (bytes, rest) = rest.split_at_checked(sections.map(|it| it.bytes().len()).sum())?;
            Some(Table { first, bytes })
        })
    }

    /// Forgets everything. Call it after a change of channel or a gap in reception.
    pub const fn reset(&mut self) {
        self.store.clear();
        (self.cursor, self.growing) = (0, None);
    }

    fn find(&self, wanted: impl Fn(&Table<'_>) -> bool) -> Option<(Range<usize>, Table<'_>)> {
        let mut end = 0;
        self.tables().find_map(|table| {
            end += table.bytes.len();
            wanted(&table).then(|| (end - table.bytes.len()..end, table))
        })
    }
}

/// What the sections of one table share.
const fn identity(section: &Section<'_>) -> (u8, u8, u8) {
    (section.ensemble_id(), section.version_number(), section.last_section_number())
}

/// The undamaged sections of one version of one ensemble's table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Table<'a> {
    first: Section<'a>,
    bytes: &'a [u8],
}

impl<'a> Table<'a> {
    /// The ensemble that carries it.
    pub const fn ensemble_id(&self) -> u8 {
        self.first.ensemble_id()
    }

    /// Its version, 0 to 31.
    pub const fn version_number(&self) -> u8 {
        self.first.version_number()
    }

    /// The sections that are there, in order.
    pub fn sections(&self) -> impl Iterator<Item = Section<'a>> + Clone + use<'a> {
        Sections::new(self.bytes).flatten()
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
    pub fn is_complete(&self) -> bool {
        self.sections().count() > self.first.last_section_number().into()
    }

    /// Whether it is whole and has neither messages nor tuning, which ends all alerts (§8.1).
    pub fn is_empty(&self) -> bool {
        self.is_complete()
            && self.sections().all(|it| it.message_count() == 0 && it.automatic_tuning().is_none())
    }

    fn is_outdated_by(&self, newer: &Section<'_>) -> bool {
        let ahead = self.version_number().wrapping_sub(newer.version_number()) % 32;
        let is_near = ahead != 0 && ahead.min(32 - ahead) <= NEAR_VERSIONS;
        self.ensemble_id() == newer.ensemble_id()
            && identity(&self.first) != identity(newer)
            && (self.is_complete() || !is_near)
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Table").field(&DebugList(self.sections())).finish()
    }
}
