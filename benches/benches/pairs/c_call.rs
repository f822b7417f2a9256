//! What crossing the C interface costs. Each call goes through a pointer, so none is inlined.

use std::hint::black_box;
use std::ptr::null_mut;

use alertwire::eat_mh::Section;
use alertwire_benches::targets::OURS;
use alertwire_ffi::aw_status;
use alertwire_ffi::eat_mh::{
    aw_eat_message, aw_eat_section, aw_eat_section_message, aw_eat_section_parse,
};
use criterion::Criterion;

use crate::section::section;
use crate::{group_of_bytes, time};

pub fn bench(criterion: &mut Criterion) {
    for entries in [1, 127] {
        let bytes = section(entries, None);
        assert!(through_c(&bytes).is_some() && through_c(&bytes) == through_rust(&bytes));
        let group = &mut group_of_bytes(criterion, &format!("c-call-{entries}"), bytes.len());
        time(group, OURS, || through_c(black_box(&bytes)));
        time(group, "rust", || through_rust(black_box(&bytes)));
    }
}

/// Both sides hand over the header and each message whole, and give the sum of their ids.
#[inline(never)]
fn through_rust(bytes: &[u8]) -> Option<u32> {
    let mut messages = black_box(Section::parse(bytes).ok()?).messages();
    messages.try_fold(0, |total, message| Some(total + black_box(message.ok()?).id()))
}

fn through_c(bytes: &[u8]) -> Option<u32> {
    let parse: unsafe extern "C" fn(_, _, _, _) -> _ = black_box(aw_eat_section_parse);
    let read: unsafe extern "C" fn(_, _, _, _, _) -> _ = black_box(aw_eat_section_message);
    let succeeded = |status| (status == aw_status::AW_OK).then_some(());
    // SAFETY: zero is a value of every field, as `AW_INIT` relies on. Each pointer is to a live value.
    unsafe {
        let mut section =
            aw_eat_section { size: size_of::<aw_eat_section>() as u32, ..std::mem::zeroed() };
        let mut message =
            aw_eat_message { size: size_of::<aw_eat_message>() as u32, ..std::mem::zeroed() };
        succeeded(parse(bytes.as_ptr(), bytes.len(), &raw mut section, null_mut()))?;
        (0..section.message_count.into()).try_fold(0, |total, index| {
            succeeded(read(bytes.as_ptr(), bytes.len(), index, &raw mut message, null_mut()))?;
            Some(total + message.id)
        })
    }
}
