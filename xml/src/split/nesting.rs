//! Tells an element of the wanted name that is inside the one being read from the next one, which
//! starts because that was cut short.

use crate::attributes::{declared_prefix, raw_attributes};
use crate::markup::{Markup, local_name, split_tag};

/// The elements that a [`Splitter`](crate::Splitter) cuts out.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    /// Their local name.
    pub name: &'static str,
    /// Whether a namespace is one that they are meant to have.
    pub is_namespace: fn(&str) -> bool,
}

pub(super) enum Step {
    GoesOn,
    Ends,
    /// Another starts at this offset, and this one never ended.
    IsCut(u64),
}

#[derive(Debug)]
pub(super) struct Nesting {
    qualified_name: Vec<u8>,
    /// How many inner elements of that very name are open.
    namesakes: usize,
    /// How many XML signatures are open. One may hold anything, even a whole element that is wanted.
    signatures: usize,
    /// Where such an element started, in case the signature never ends.
    pub(super) suspect: Option<u64>,
}

impl Nesting {
    pub(super) fn new(qualified_name: &[u8]) -> Self {
        Self { qualified_name: qualified_name.to_vec(), namesakes: 0, signatures: 0, suspect: None }
    }

    /// Takes the markup at offset `start`.
    pub(super) fn step(
        &mut self,
        kind: Markup,
        markup: &[u8],
        start: u64,
        wanted: &Wanted,
    ) -> Step {
        let (name, attributes) = split_tag(markup);
        let (is_namesake, is_empty) = (name == self.qualified_name, markup.ends_with(b"/>"));
        match (kind, local_name(name)) {
            (Markup::End, _) if is_namesake && self.namesakes == 0 => return Step::Ends,
            (Markup::End, _) if is_namesake => self.namesakes -= 1,
            (Markup::Start, b"Signature") => self.signatures += usize::from(!is_empty),
            (Markup::End, b"Signature") => {
                self.signatures = self.signatures.saturating_sub(1);
                self.suspect.take_if(|_| self.signatures == 0);
            }
            (Markup::Start, local) if local == wanted.name.as_bytes() => {
                let is_wanted = declared_namespace(name, attributes, wanted.is_namespace)
                    .unwrap_or(is_namesake && self.signatures == 0);
                // A second one in a signature would be hiding all the rest of a live stream.
                if is_wanted && (self.signatures == 0 || self.suspect.is_some()) {
                    return Step::IsCut(self.suspect.unwrap_or(start));
                }
                self.suspect = self
                    .suspect
                    .or((is_wanted || is_namesake && self.signatures > 0).then_some(start));
                self.namesakes += usize::from(is_namesake && !is_empty);
            }
            _ => {}
        }
        Step::GoesOn
    }
}

/// What `judge` says of the namespace that a tag declares for its own name, if it declares one.
fn declared_namespace(name: &[u8], attributes: &[u8], judge: fn(&str) -> bool) -> Option<bool> {
    let prefix = name.strip_suffix(local_name(name))?;
    let prefix = prefix.strip_suffix(b":").unwrap_or(prefix);
    let attributes = String::from_utf8_lossy(attributes);
    let mut declarations = raw_attributes(&attributes).map_while(Result::ok);
    let (_, namespace) =
        declarations.find(|(name, _)| declared_prefix(name).map(str::as_bytes) == Some(prefix))?;
    Some(judge(namespace))
}
