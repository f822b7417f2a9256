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
    // In step, so that one long tag costs nothing however many others it is held against.
    let primary = |tag| subtags(tag).take_while(|&byte| byte != b'-');
    primary(a).eq(primary(b))
}

/// The language alone: `es` of `es-US`.
pub fn primary(tag: &str) -> &str {
    tag.split(['-', '_']).next().unwrap_or(tag)
}

/// The tag's bytes in one letter case, with a POSIX locale's underscore read as a hyphen.
fn subtags(tag: &str) -> impl Iterator<Item = u8> {
    tag.bytes().map(|byte| if byte == b'_' { b'-' } else { byte.to_ascii_lowercase() })
}

/// The languages that US alerts commonly use, by their tags and their ISO 639-2 codes.
#[rustfmt::skip]
const THREE_LETTER_CODES: &[(&str, &str)] = &[
    ("ar", "ara"), ("de", "ger"), ("de", "deu"), ("en", "eng"), ("es", "spa"), ("fr", "fre"),
    ("fr", "fra"), ("hi", "hin"), ("ht", "hat"), ("it", "ita"), ("ja", "jpn"), ("ko", "kor"),
    ("pt", "por"), ("ru", "rus"), ("so", "som"), ("tl", "tgl"), ("vi", "vie"), ("zh", "chi"),
    ("zh", "zho"),
];

/// The ISO 639-2 code of a tag's language, or `und`.
#[doc(hidden)]
pub fn three_letters(tag: &str) -> &str {
    let tag = primary(tag);
    let other = if tag.len() == 3 && tag.is_ascii() { tag } else { "und" };
    THREE_LETTER_CODES.iter().find(|it| it.0.eq_ignore_ascii_case(tag)).map_or(other, |it| it.1)
}

/// The tag that `text` stands for: itself, or the two letters for an ISO 639-2 code that has them.
/// `None` if it names no language.
#[doc(hidden)]
pub fn tag(text: &str) -> Option<&str> {
    let known = THREE_LETTER_CODES.iter().find(|it| it.1.eq_ignore_ascii_case(text));
    let is_tag = matches!(primary(text).len(), 2 | 3)
        && primary(text).bytes().all(|byte| byte.is_ascii_alphabetic())
        && subtags(text).all(|byte| byte == b'-' || byte.is_ascii_alphanumeric());
    known.map(|it| it.0).or((is_tag && text != "und").then_some(text))
}
