use alloc::vec::Vec;

use alertwire_base::{Encode, Error};

/// Cuts `items` into runs of at most so many bytes and items, keeping their order. An item that is
/// too big for any run gets one of its own.
pub(crate) fn bins<T: Encode>(
    items: &[T],
    most_bytes: usize,
    most_items: usize,
) -> Result<Vec<&[T]>, Error> {
    let (mut bins, mut start, mut bytes) = (Vec::new(), 0, 0);
    for (index, item) in items.iter().enumerate() {
        let len = item.encoded_len()?;
        if index > start && (bytes + len > most_bytes || index - start == most_items) {
            bins.push(&items[start..index]);
            (start, bytes) = (index, 0);
        }
        bytes += len;
    }
    bins.extend(items.get(start..).filter(|rest| !rest.is_empty()));
    Ok(bins)
}
