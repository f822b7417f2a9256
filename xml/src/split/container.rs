//! The elements that are open around the ones being cut out.

use alertwire_base::Limits;

use crate::attributes::{declared_prefix, raw_attributes};
use crate::escape::{Context, unescape};
use crate::namespaces::Inherited;

/// Names and namespace names are cut to this, so that open elements hold little memory.
const LONGEST_NAME: usize = 1024;

#[derive(Debug, Default)]
pub(super) struct Container {
    /// Each open element's name, and how many declarations were in scope outside it.
    open: Vec<(Vec<u8>, usize)>,
    namespaces: Vec<(String, String)>,
    /// What [`namespaces`](Self::namespaces) gave, while that still holds.
    visible: Inherited,
}

impl Container {
    pub(super) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Opens an element, or gives the name and value of the limit that it would pass.
    pub(super) fn open(
        &mut self,
        name: &[u8],
        attributes: &[u8],
        limits: &Limits,
    ) -> Result<(), (&'static str, usize)> {
        if self.open.len() >= limits.depth {
            return Err(("depth", limits.depth));
        }
        self.open.push((clipped(name).to_vec(), self.namespaces.len()));
        if memchr::memmem::find(attributes, b"xmlns").is_none() {
            return Ok(());
        }
        for (name, value) in
            raw_attributes(&String::from_utf8_lossy(attributes)).map_while(Result::ok)
        {
            if let Some(prefix) =
                declared_prefix(name).filter(|it| it.len() + value.len() <= LONGEST_NAME)
            {
                if self.namespaces.len() >= limits.attributes {
                    return Err(("attributes", limits.attributes));
                }
                self.visible = None;
                self.namespaces
                    .push((prefix.into(), unescape(value, Context::Attribute, |_| {}).into()));
            }
        }
        Ok(())
    }

    /// Closes the innermost element of that name, and any left open inside it.
    pub(super) fn close(&mut self, name: &[u8]) {
        if let Some(depth) = self.open.iter().rposition(|(open, _)| open == clipped(name)) {
            self.visible.take_if(|_| self.namespaces.len() > self.open[depth].1);
            self.namespaces.truncate(self.open[depth].1);
            self.open.truncate(depth);
        }
    }

    /// The innermost declaration of each prefix.
    pub(super) fn namespaces(&mut self) -> Inherited {
        self.visible.get_or_insert_with(|| {
            let mut visible: Vec<_> = self.namespaces.iter().rev().cloned().collect();
            visible.sort_by(|a, b| a.0.cmp(&b.0));
            visible.dedup_by(|a, b| a.0 == b.0);
            visible.into()
        });
        self.visible.clone()
    }
}

fn clipped(name: &[u8]) -> &[u8] {
    name.get(..LONGEST_NAME).unwrap_or(name)
}
