//! The loops of a section.

use core::{fmt, marker::PhantomData};

use alertwire_base::internal::DebugList;
use alertwire_base::{BitRead, LendBytes, SliceReader};

use crate::Error;

/// An entry of a loop. It cannot be named outside the crate.
pub trait Item<'a>: Sized {
    fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error>;
}

/// The entries of a loop. A damaged one is an error that ends it, and those before it stand.
#[derive(Clone)]
pub struct Items<'a, T> {
    reader: SliceReader<'a>,
    /// `None` for a loop that runs to the end of its bytes.
    left: Option<u8>,
    item: PhantomData<T>,
}

impl<'a, T> Items<'a, T> {
    #[inline]
    pub(crate) const fn new(reader: SliceReader<'a>, left: Option<u8>) -> Self {
        Self { reader, left, item: PhantomData }
    }

    /// A loop that starts with its count, or has no bytes at all.
    #[inline]
    pub(crate) fn counted(mut reader: SliceReader<'a>) -> Self {
        let count = reader.u8("count").unwrap_or(0);
        Self::new(reader, Some(count))
    }
}

impl<'a, T: Item<'a>> Iterator for Items<'a, T> {
    type Item = Result<T, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.left {
            Some(left) => *left = left.checked_sub(1)?,
            None if self.reader.rest().is_empty() => return None,
            None => {}
        }
        Some(T::read(&mut self.reader).inspect_err(|_| self.left = Some(0)))
    }
}

impl<'a, T: Item<'a> + Clone + fmt::Debug> fmt::Debug for Items<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        DebugList(self.clone()).fmt(f)
    }
}

/// The entries of a loop in which each takes `LEN` bytes, and so cannot be damaged.
#[derive(Clone)]
pub(crate) struct FixedItems<'a, T, const LEN: usize> {
    entries: &'a [[u8; LEN]],
    item: PhantomData<T>,
}

impl<'a, T, const LEN: usize> FixedItems<'a, T, LEN> {
    /// Reads a count of 8 bits, and passes over the entries.
    #[inline(always)]
    pub(crate) fn read(
        reader: &mut impl LendBytes<'a>,
        count: &'static str,
    ) -> Result<Self, Error> {
        Ok(Self { entries: reader.entries(count, 8, LEN)?.as_chunks().0, item: PhantomData })
    }
}

impl<'a, T: Item<'a>, const LEN: usize> Iterator for FixedItems<'a, T, LEN> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        T::read(&mut SliceReader::new(self.entries.split_off_first()?)).ok()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.entries.len(), Some(self.entries.len()))
    }
}

impl<'a, T: Item<'a>, const LEN: usize> ExactSizeIterator for FixedItems<'a, T, LEN> {}

/// Reads a length of `width` bits, and keeps the bytes that it counts to read later.
#[inline(always)]
pub(crate) fn deferred<'a>(
    reader: &mut impl LendBytes<'a>,
    length: &'static str,
    width: u32,
) -> Result<SliceReader<'a>, Error> {
    let bytes = reader.counted(length, width)?;
    Ok(SliceReader::at(bytes, reader.byte_position() - bytes.len()))
}
