//! Choice among texts by language tag.

/// The item whose tag suits the reader best, or the first item if none does: a warning in the
/// wrong language is better than none.
///
/// `preferred` is in order of preference. Within one preference an exact tag beats one that only
/// shares the language, and an earlier item beats a later one. Letter case is ignored.
///
/// ```
/// use alertwire_base::language::choose;
///
/// let texts = [("en-US", "Flood"), ("es-US", "Inundación")];
/// assert_eq!(choose(&texts, &["es-MX", "en"], |text| text.0), Some(&texts[1]));
/// assert_eq!(choose(&texts, &["fr"], |text| text.0), Some(&texts[0]));
/// ```
pub fn choose<'t, T: Copy>(
    items: impl IntoIterator<Item = T>,
    preferred: &[impl AsRef<str>],
    tag_of: impl Fn(T) -> &'t str,
) -> Option<T> {
    items.into_iter().min_by_key(|&item| {
        let tag = tag_of(item);
        let ranks = preferred.iter().map(AsRef::as_ref).enumerate();
        ranks
            .filter(|(_, wanted)| same_language(tag, wanted))
            .map(|(rank, wanted)| (rank, !subtags(tag).eq(subtags(wanted))))
            .next()
            .unwrap_or((usize::MAX, true))
    })
}

/// Whether two tags name one language, whatever their regions.
pub fn same_language(a: &str, b: &str) -> bool {
    primary(a).eq_ignore_ascii_case(primary(b))
}

/// The language alone: `es` of `es-US`.
pub fn primary(tag: &str) -> &str {
    tag.split(['-', '_']).next().unwrap_or(tag)
}

/// The tag's bytes in one letter case, with a POSIX locale's underscore read as a hyphen.
fn subtags(tag: &str) -> impl Iterator<Item = u8> {
    tag.bytes().map(|byte| if byte == b'_' { b'-' } else { byte.to_ascii_lowercase() })
}
