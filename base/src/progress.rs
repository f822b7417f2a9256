/// What one more unit (section, segment, page) did for an assembler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress<T> {
    /// It brought nothing new.
    Repeat,
    /// It was kept, and more units are needed.
    Partial,
    /// It was the last one missing.
    Complete(T),
}

impl<T> Progress<T> {
    /// The whole that this unit completed, if it did.
    pub fn complete(self) -> Option<T> {
        match self {
            Self::Complete(whole) => Some(whole),
            Self::Repeat | Self::Partial => None,
        }
    }
}
