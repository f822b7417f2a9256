use std::borrow::Cow;

/// Stands for a namespace name for as long as its reader lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NamespaceId(usize);

impl NamespaceId {
    pub(crate) const NONE: Self = Self(usize::MAX);
}

/// The prefixes in scope.
#[derive(Debug, Default)]
pub(crate) struct Namespaces<'a> {
    names: Vec<Cow<'a, str>>,
    scope: Vec<(Cow<'a, str>, NamespaceId)>,
}

impl<'a> Namespaces<'a> {
    pub(crate) fn declare(&mut self, prefix: Cow<'a, str>, name: Cow<'a, str>) {
        self.scope.push((prefix, NamespaceId(self.names.len())));
        self.names.push(name);
    }

    pub(crate) fn in_scope(&self) -> usize {
        self.scope.len()
    }

    /// Ends the scope of all but the first `count` declarations.
    #[inline]
    pub(crate) fn keep(&mut self, count: usize) {
        self.scope.truncate(count);
    }

    /// `None` for a prefix that nothing declares.
    #[inline]
    pub(crate) fn resolve(&self, prefix: &str) -> Option<NamespaceId> {
        let is_prefix = |it: &str| it.len() == prefix.len() && (it.is_empty() || it == prefix);
        match self.scope.iter().rfind(|(declared, _)| is_prefix(declared)) {
            Some(&(_, id)) => Some(id),
            None => prefix.is_empty().then_some(NamespaceId::NONE),
        }
    }

    #[inline]
    pub(crate) fn name(&self, id: NamespaceId) -> &str {
        self.names.get(id.0).map_or("", |name| name)
    }
}
