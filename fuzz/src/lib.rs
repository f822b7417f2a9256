//! What the fuzz targets share.

/// Cuts an input into units. A marker, unlike a length, lets seeds be plain files and lets the
/// fuzzer change one unit without moving the others.
pub fn units(mut input: &[u8]) -> impl Iterator<Item = &[u8]> {
    const MARKER: &[u8] = b"\n--\n";
    std::iter::from_fn(move || {
        let end = input.windows(MARKER.len()).position(|window| window == MARKER);
        let unit = Some(&input[..end.unwrap_or(input.len())]).filter(|_| !input.is_empty());
        input = end.map_or(&[], |end| &input[end + MARKER.len()..]);
        unit
    })
}

/// Formats a value in full, which runs every accessor of a view.
pub fn show(value: impl std::fmt::Debug) {
    std::hint::black_box(format!("{value:?}"));
}
