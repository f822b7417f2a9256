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
    /// Changes the whole, if there is one.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Progress<U> {
        match self {
            Self::Repeat => Progress::Repeat,
            Self::Partial => Progress::Partial,
            Self::Complete(whole) => Progress::Complete(change(whole)),
        }
    }

    /// The whole that this unit completed, if it did.
    pub fn complete(self) -> Option<T> {
        match self {
            Self::Complete(whole) => Some(whole),
            Self::Repeat | Self::Partial => None,
        }
    }
}
