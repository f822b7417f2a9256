use alertwire_base::Level;

use crate::{Element, Reader};

/// How often a child may come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occurs {
    /// Exactly once.
    Once,
    /// Once or not at all.
    Optional,
    /// Once or more.
    OneOrMore,
    /// Any number of times.
    Any,
}

/// A child's name, and how often it may come.
pub type Child = (&'static str, Occurs);

/// Checks an element's children against a schema's `sequence` of up to 64 as they are read.
#[derive(Debug)]
pub struct Sequence {
    children: &'static [Child],
    seen: u64,
    latest: usize,
}

impl Sequence {
    /// Expects `children` in their order.
    #[inline]
    pub const fn new(children: &'static [Child]) -> Self {
        Self { children, seen: 0, latest: 0 }
    }

    /// Takes in the child at `index` of the sequence, and reports it if it is out of order or one
    /// too many. Returns false if it is one too many.
    #[inline]
    pub fn accept(&mut self, index: usize, element: &Element<'_>, reader: &mut Reader<'_>) -> bool {
        let Some(&(name, occurs)) = self.children.get(index) else { return true };
        let repeated = self.seen >> index & 1 == 1;
        self.seen |= 1 << index;
        if repeated && matches!(occurs, Occurs::Once | Occurs::Optional) {
            let text = format_args!("<{name}> may come only once");
            reader.report(element.offset(), Level::Error, "xml.schema.repeated", text);
            return false;
        }
        if index < self.latest {
            let text = format_args!("<{name}> must come before <{}>", self.children[self.latest].0);
            reader.report(element.offset(), Level::Error, "xml.schema.order", text);
        }
        self.latest = index;
        true
    }

    /// The index of the child with that name.
    #[inline]
    pub fn find(&self, name: &str) -> Option<usize> {
        // In a valid document it is just ahead.
        let mut indices = (self.latest..self.children.len()).chain(0..self.latest);
        indices.find(|&index| self.children[index].0 == name)
    }

    /// Whether any child has been taken in.
    pub const fn any_seen(&self) -> bool {
        self.seen != 0
    }

    /// Reports the required children that never came.
    #[inline]
    pub fn finish(&self, parent: &Element<'_>, reader: &mut Reader<'_>) {
        for (index, &(name, occurs)) in self.children.iter().enumerate() {
            if matches!(occurs, Occurs::Once | Occurs::OneOrMore) && self.seen >> index & 1 == 0 {
                let text = format_args!("<{}> has no <{name}>", parent.name());
                reader.report(parent.offset(), Level::Error, "xml.schema.missing", text);
            }
        }
    }
}
