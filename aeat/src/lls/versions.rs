use super::Table;

/// The versions of the last `N` tables, each by its id and group, so that a repeat costs no inflate.
///
/// The gzip checksum counts as part of the version. A station that restarts its count, or another
/// station that is at the same number, is so not mistaken for a repeat.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Versions<const N: usize = 16> {
    /// The latest first.
    marks: [Option<Mark>; N],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Mark {
    name: [u8; 2],
    version: u8,
    trailer: [u8; 8],
}

impl Mark {
    #[inline]
    fn of(table: &Table<'_>) -> Self {
        let trailer = table.body.last_chunk().copied().unwrap_or_default();
        Self { name: [table.id.0, table.group_id], version: table.version, trailer }
    }
}

impl<const N: usize> Versions<N> {
    /// Knows no table.
    pub const fn new() -> Self {
        Self { marks: [None; N] }
    }

    /// Whether this is the version that was last recorded.
    #[inline]
    pub fn is_repeat(&self, table: &Table<'_>) -> bool {
        self.marks.contains(&Some(Mark::of(table)))
    }

    /// Records a table. Do so once it has been read, or a damaged copy would hide the sound ones.
    pub fn record(&mut self, table: &Table<'_>) {
        let mark = Mark::of(table);
        let earlier = self.marks.iter().position(|it| it.is_some_and(|it| it.name == mark.name));
        if let Some(last) = earlier.or(N.checked_sub(1)) {
            self.marks[..=last].rotate_right(1);
            self.marks[0] = Some(mark);
        }
    }
}

impl<const N: usize> Default for Versions<N> {
    fn default() -> Self {
        Self::new()
    }
}
