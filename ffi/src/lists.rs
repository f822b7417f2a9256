//! Lists of places and languages, as C has them.

use core::ffi::c_char;

use alertwire_base::geo::Location;
use alertwire_base::language;

use crate::boundary::{Outcome, text};
use crate::status::Fault;

/// Stands for locations that could not be given. Take it that they may include yours.
pub const AW_NO_LOCATION: u32 = 0xFFFF_FFFF;

/// Each location as a number, and how many there are.
pub(crate) fn numbers(locations: impl Iterator<Item = Location>) -> ([u32; 64], u8) {
    let (mut numbers, mut count) = ([0; 64], 0);
    for location in locations {
        match numbers.get_mut(usize::from(count)) {
            Some(slot) => (*slot, count) = (location.number().unwrap_or(AW_NO_LOCATION), count + 1),
            None => numbers[63] = AW_NO_LOCATION,
        }
    }
    (numbers, count)
}

/// Calls `set` with the first `count` of `numbers` as locations.
pub(crate) fn set_locations(
    numbers: &[u32; 31],
    count: u8,
    set: impl FnOnce(&[Location]) -> Result<(), alertwire_base::Error>,
) -> Outcome {
    let mut locations = [Location::NATION; 31];
    let used = locations.get_mut(..count.into()).ok_or(Fault::bad_argument("location_count"))?;
    for (slot, &number) in used.iter_mut().zip(numbers) {
        let location = Location::from_number(number).ok().filter(|it| !it.is_damaged());
        *slot = location.ok_or(Fault::bad_argument("locations"))?;
    }
    Ok(set(used)?)
}

/// The items of a C string with commas or spaces between them.
pub(crate) unsafe fn items<'a>(
    list: *const c_char,
    name: &'static str,
) -> Outcome<impl Iterator<Item = &'a str>> {
    let list = unsafe { text(list, name) }?.unwrap_or_default();
    Ok(list.split([',', ' ']).filter(|item| !item.is_empty()))
}

pub(crate) unsafe fn language_tags<'a>(
    list: *const c_char,
) -> Outcome<impl Iterator<Item = Outcome<&'a str>>> {
    let items = unsafe { items(list, "languages") }?;
    Ok(items.map(|item| language::tag(item).ok_or(Fault::bad_argument("languages"))))
}
