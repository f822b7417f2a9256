use std::fmt::{self, Display};

use alertwire_base::internal::Capped;
use alertwire_base::{Finding, Level};

use crate::rules::Fault;
use crate::{Alert, Area, Info, Resource};

/// An element of the model, by the names and indices that lead to it from the alert.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Path {
    steps: [(&'static str, usize); 3],
    len: usize,
}

pub(super) const ALERT: Path = Path { steps: [("", 0); 3], len: 0 };

impl Path {
    pub(super) fn child(self, name: &'static str) -> Self {
        self.nth(name, 0)
    }

    pub(super) fn nth(mut self, name: &'static str, index: usize) -> Self {
        if let Some(step) = self.steps.get_mut(self.len) {
            *step = (name, index);
            self.len += 1;
        }
        self
    }

    /// Each of `items` with its path, as children of this one.
    pub(super) fn each<'i, T>(
        self,
        name: &'static str,
        items: &'i [T],
    ) -> impl Iterator<Item = (Self, &'i T)> {
        items.iter().enumerate().map(move |(index, item)| (self.nth(name, index), item))
    }

    pub(super) fn steps(&self) -> &[(&'static str, usize)] {
        &self.steps[..self.len]
    }

    /// The first parameter of that name in the block at this path, or else the block.
    pub(super) fn parameter(self, info: &Info<'_>, name: &str) -> Self {
        let index = info.parameters.iter().position(|pair| pair.name.eq_ignore_ascii_case(name));
        index.map_or(self, |index| self.nth("parameter", index))
    }
}

impl Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("/alert")?;
        self.steps().iter().try_for_each(|step| match step {
            (name, 0) => write!(f, "/{name}"),
            (name, index) => write!(f, "/{name}[{}]", index + 1),
        })
    }
}

pub(super) fn infos<'s, 'a>(alert: &'s Alert<'a>) -> impl Iterator<Item = (Path, &'s Info<'a>)> {
    ALERT.each("info", &alert.infos)
}

pub(super) fn areas<'s, 'a>(
    at: Path,
    info: &'s Info<'a>,
) -> impl Iterator<Item = (Path, &'s Area<'a>)> {
    at.each("area", &info.areas)
}

pub(super) fn resources<'s, 'a>(
    at: Path,
    info: &'s Info<'a>,
) -> impl Iterator<Item = (Path, &'s Resource<'a>)> {
    at.each("resource", &info.resources)
}

/// The findings of one check, up to a limit.
pub(super) struct Report(Capped<(Path, Finding)>);

impl Report {
    pub(super) const fn new(limit: usize) -> Self {
        Self(Capped::new(limit))
    }

    pub(super) fn add(&mut self, level: Level, at: Path, code: &'static str, text: impl Display) {
        self.0.add(level, || (at, Finding::with_text(level, code, "", text.to_string())));
    }

    pub(super) fn error(&mut self, at: Path, code: &'static str, text: impl Display) {
        self.add(Level::Error, at, code, text);
    }

    pub(super) fn warning(&mut self, at: Path, code: &'static str, text: impl Display) {
        self.add(Level::Warning, at, code, text);
    }

    pub(super) fn note(&mut self, at: Path, code: &'static str, text: impl Display) {
        self.add(Level::Note, at, code, text);
    }

    pub(super) fn fault(&mut self, at: Path, fault: Option<Fault>) {
        if let Some(Fault { level, code, text }) = fault {
            self.add(level, at, code, text);
        }
    }

    /// Takes back the findings whose codes start with `prefix`.
    pub(super) fn remove(&mut self, prefix: &str) {
        self.0.kept.retain(|(_, finding)| !finding.code().starts_with(prefix));
    }

    pub(super) fn into_findings(self) -> impl Iterator<Item = (Path, Finding)> {
        let remainder = self.0.remainder("cap.more-findings").map(|finding| (ALERT, finding));
        self.0.kept.into_iter().chain(remainder)
    }
}
