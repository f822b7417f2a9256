use core::fmt;

/// Shows an iterator as a list, so that a view's `Debug` gives its decoded loops.
pub struct DebugList<I>(pub I);

impl<I: Iterator<Item: fmt::Debug> + Clone> fmt::Debug for DebugList<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.clone()).finish()
    }
}
