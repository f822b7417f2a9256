//! Loops whose entries vary in size.

use core::{fmt, marker::PhantomData};

use alertwire_base::SliceReader;
use alertwire_base::internal::DebugList;

use crate::Error;

/// An entry of a loop. It cannot be named outside the crate.
pub trait Item<'a>: Sized {
    fn read(reader: &mut SliceReader<'a>) -> Result<Self, Error>;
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
        let count = reader.array("count").map_or(0, |&[count]| count);
        Self::new(reader, Some(count))
    }
}

impl<'a, T: Item<'a>> Iterator for Items<'a, T> {
    type Item = Result<T, Error>;

    #[inline]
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

/// Reads a one-byte length and the bytes that it counts.
#[inline]
pub(crate) fn short_field<'a>(
    reader: &mut SliceReader<'a>,
    length: &'static str,
) -> Result<SliceReader<'a>, Error> {
    let &[len] = reader.array(length)?;
    let offset = reader.offset();
    let bytes = reader.bytes(length, len.into()).map_err(|error| error.at(offset - 1))?;
    Ok(SliceReader::at(bytes, offset))
}
