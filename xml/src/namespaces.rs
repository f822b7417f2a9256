use std::borrow::Cow;
use std::sync::Arc;

/// Prefixes and namespace names from around a fragment, sorted by prefix. The fragments of one
/// container share them.
pub(crate) type Inherited = Option<Arc<[(String, String)]>>;

/// Stands for a namespace name for as long as its reader lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NamespaceId(usize);

impl NamespaceId {
    pub(crate) const NONE: Self = Self(usize::MAX);
}

/// The prefixes in scope.
#[derive(Debug)]
pub(crate) struct Namespaces<'a> {
    /// Their ids come first, and then those of `names`.
    inherited: Inherited,
    names: Vec<Cow<'a, str>>,
    scope: Vec<(Cow<'a, str>, NamespaceId)>,
}

impl<'a> Namespaces<'a> {
    pub(crate) const fn new(inherited: Inherited) -> Self {
        Self { inherited, names: Vec::new(), scope: Vec::new() }
    }

    pub(crate) fn declare(&mut self, prefix: Cow<'a, str>, name: Cow<'a, str>) -> NamespaceId {
        let id = NamespaceId(self.inherited().len() + self.names.len());
        self.scope.push((prefix, id));
        self.names.push(name);
        id
    }

    #[inline]
    pub(crate) fn are_same(&self, a: NamespaceId, b: NamespaceId) -> bool {
        // No format has a longer name, and this is asked for every element.
        const LONGEST: usize = 256;
        a == b || self.name(a).len() <= LONGEST && self.name(a) == self.name(b)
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
            None => {
                let inherited = self.inherited().binary_search_by(|it| it.0.as_str().cmp(prefix));
                inherited.ok().map(NamespaceId).or(prefix.is_empty().then_some(NamespaceId::NONE))
            }
        }
    }

    #[inline]
    pub(crate) fn name(&self, id: NamespaceId) -> &str {
        match id.0.checked_sub(self.inherited().len()) {
            Some(own) => self.names.get(own).map_or("", |name| name),
            None => &self.inherited()[id.0].1,
        }
    }

    #[inline]
    fn inherited(&self) -> &[(String, String)] {
        self.inherited.as_deref().unwrap_or_default()
    }
}
