use core::fmt;
use core::ops::Range;

/// A byte vector inside memory that the caller supplies.
#[derive(Clone)]
pub(crate) struct Store<S> {
    memory: S,
    len: usize,
}

impl<S: AsRef<[u8]> + AsMut<[u8]>> Store<S> {
    pub(crate) const fn new(memory: S) -> Self {
        Self { memory, len: 0 }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        self.memory.as_ref().get(..self.len).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn get(&self, range: Range<usize>) -> &[u8] {
        self.bytes().get(range).unwrap_or_default()
    }

    pub(crate) fn capacity(&self) -> usize {
        self.memory.as_ref().len()
    }

    pub(crate) fn room(&self) -> usize {
        self.capacity() - self.len
    }

    /// Overwrites bytes that are there.
    pub(crate) fn set(&mut self, at: usize, bytes: &[u8]) {
        if let Some(target) = self.memory.as_mut().get_mut(at..at + bytes.len()) {
            target.copy_from_slice(bytes);
        }
    }

    /// Copies bytes that are there to an earlier place.
    pub(crate) fn copy(&mut self, range: Range<usize>, to: usize) {
        if to <= range.start && range.start <= range.end && range.end <= self.len {
            self.memory.as_mut().copy_within(range, to);
        }
    }

    /// Opens a gap of zeros. The caller has made room.
    pub(crate) fn insert_zeros(&mut self, at: usize, len: usize) {
        if at <= self.len && len <= self.room() {
            self.memory.as_mut().copy_within(at..self.len, at + len);
            self.memory.as_mut().iter_mut().skip(at).take(len).for_each(|byte| *byte = 0);
            self.len += len;
        }
    }

    /// The caller has made room.
    pub(crate) fn insert(&mut self, at: usize, bytes: &[u8]) {
        self.insert_zeros(at, bytes.len());
        self.set(at, bytes);
    }

    pub(crate) fn remove(&mut self, range: Range<usize>) {
        if range.start <= range.end && range.end <= self.len {
            self.memory.as_mut().copy_within(range.end..self.len, range.start);
            self.len -= range.len();
        }
    }

    pub(crate) const fn clear(&mut self) {
        self.len = 0;
    }
}

impl<S> fmt::Debug for Store<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Store").field("len", &self.len).finish_non_exhaustive()
    }
}
