use core::ops::Range;

use alertwire_base::{Error, Progress};

use crate::builder::check_numbers;
use crate::store::Store;
use crate::table::layout;
use crate::{Section, Table};

impl Section<'_> {
    /// The most memory that an [`Assembler`] takes for one section.
    pub const MAX_STORED_LEN: usize = Self::MAX_LEN + 16;
}

/// Gathers sections into tables, in any order, and knows a repeat by its bytes.
///
/// Show a section's alerts as soon as [`push`](Self::push) gives anything but
/// [`Repeat`](Progress::Repeat). Only what is *not* listed needs the whole table.
///
/// ```
/// use alertwire_eat_mh::{Assembler, Progress, Section};
///
/// let section = Section::parse(&[0xEA, 0x70, 0x06, 0x00, 0x00, 0xC1, 0x00, 0x00, 0x00])?;
/// let mut assembler = Assembler::new([0; 2 * Section::MAX_STORED_LEN]);
/// assert!(matches!(assembler.push(&section)?, Progress::Complete(table) if table.is_empty()));
/// assert_eq!(assembler.push(&section)?, Progress::Repeat);
/// # Ok::<(), alertwire_eat_mh::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Assembler<S> {
    /// Tables in the order in which they began.
    store: Store<S>,
}

impl<S: AsRef<[u8]> + AsMut<[u8]>> Assembler<S> {
    /// Keeps sections in `memory`: an array, a slice or a vector. It must hold the largest table
    /// that is sent, at up to [`Section::MAX_STORED_LEN`] for each section. When it is full, the
    /// oldest table goes.
    pub const fn new(memory: S) -> Self {
        Self { store: Store::new(memory) }
    }

    /// Takes in a section of any ensemble. A damaged one is refused, so that a later copy can take
    /// its place.
    pub fn push(&mut self, section: &Section<'_>) -> Result<Progress<Table<'_>>, Error> {
        let held = self
            .find(|table| table.is_home_of(section))
            .and_then(|(range, table)| Some((range, table.holds(section)?)));
        if let Some((_, true)) = held {
            return Ok(Progress::Repeat);
        }
        check_numbers(section.section_number(), section.last_section_number())?;
        section.damage().map_or(Ok(()), Err)?;
        if let Some((range, _)) = held {
            // The same number with other bytes: the version has wrapped, or the station restarted.
            self.store.remove(range);
        }
        if !self.add(section)? {
            return Ok(Progress::Partial);
        }
        while let Some((range, _)) = self.find(|table| table.is_outdated_by(section)) {
            self.store.remove(range);
        }
        let whole = self.tables().find(|table| table.is_home_of(section));
        Ok(whole.map_or(Progress::Partial, Progress::Complete))
    }

    /// The ensemble's latest whole table that is in force.
    pub fn table(&self, ensemble_id: u8) -> Option<Table<'_>> {
        let mut whole = self.tables().filter(|table| table.is_complete() && table.is_current());
        whole.find(|table| table.ensemble_id() == ensemble_id)
    }

    /// Every table held, whole or not, oldest first.
    pub fn tables(&self) -> impl Iterator<Item = Table<'_>> {
        let mut rest = self.store.bytes();
        core::iter::from_fn(move || Table::take(&mut rest))
    }

    /// Forgets everything. Call it after a change of channel or a gap in reception.
    pub const fn reset(&mut self) {
        self.store.clear();
    }

    /// Stores a section that is new, and tells whether that made its table whole.
    fn add(&mut self, section: &Section<'_>) -> Result<bool, Error> {
        let home = |assembler: &Self| Some(assembler.find(|table| table.is_home_of(section))?.0);
        let head_len = if home(self).is_some() { 0 } else { layout::head_len(section) };
        while self.store.room() < head_len + section.bytes().len() {
            let full = Error::limit("section_length", "assembler memory", self.store.capacity());
            let (oldest, _) = self.find(|table| !table.is_home_of(section)).ok_or(full)?;
            self.store.remove(oldest);
        }
        let end = self.store.bytes().len();
        let table = home(self).unwrap_or(end..end + head_len);
        self.store.insert_zeros(end, head_len);
        self.store.insert(table.end, section.bytes());
        Ok(layout::enter(&mut self.store, table, section))
    }

    #[inline]
    fn find(&self, wanted: impl Fn(&Table<'_>) -> bool) -> Option<(Range<usize>, Table<'_>)> {
        let mut end = 0;
        self.tables().find_map(|table| {
            end += table.stored_len();
            wanted(&table).then(|| (end - table.stored_len()..end, table))
        })
    }
}
