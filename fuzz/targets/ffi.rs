//! The C entry points, with buffers of the exact size so that the sanitizer sees any overrun.
#![no_main]

use std::ffi::c_void;
use std::ptr::null_mut;

use alertwire_ffi::{
    cable::*, cell::*, check::*, eat_mh::*, fic::*, gateway::*, inflate::*, lls::*, receiver::*,
    same::*, watermark::*, *,
};

const NOW: i64 = 1_930_396_020_000;

/// What `AW_INIT` makes. It is left as bytes, since zero is no value of some of the enums.
fn init<T>() -> std::mem::MaybeUninit<T> {
    let mut value = std::mem::MaybeUninit::<T>::zeroed();
    unsafe { value.as_mut_ptr().cast::<u32>().write(size_of::<T>() as u32) };
    value
}

/// Only a panic is a fault.
fn succeeds(status: aw_status) -> bool {
    assert_ne!(status, aw_status::AW_PANIC);
    status == aw_status::AW_OK
}

/// Calls with a fresh error as the last argument.
macro_rules! call {
    ($function:ident($($argument:expr),*)) => {
        succeeds(unsafe { $function($($argument,)* init().as_mut_ptr()) })
    };
}

/// Binds `$name` to a state in memory of exactly `$size` bytes.
macro_rules! state {
    ($name:ident = $init:ident($size:expr)) => {
        let (mut memory, mut $name) = (vec![0u8; $size], null_mut());
        assert!(call!($init(memory.as_mut_ptr().cast(), $size, Some(&mut $name))));
    };
}

extern "C" fn on_header(_: *mut c_void, _: *const aw_same_event) {}
extern "C" fn on_section(_: *mut c_void, _: *const aw_scte18_event) {}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    state!(inflater = aw_inflater_init(AW_INFLATER_SIZE));
    state!(tables = aw_eat_assembler_init(AW_EAT_ASSEMBLER_SIZE + 2000));
    state!(monitor = aw_fic_monitor_init(AW_FIC_MONITOR_SIZE));
    state!(frames = aw_watermark_assembler_init(AW_WATERMARK_ASSEMBLER_SIZE));
    state!(pages = aw_cell_assembler_init(AW_CELL_ASSEMBLER_SIZE));
    state!(handset = aw_handset_init(AW_HANDSET_SIZE));
    state!(same = aw_same_receiver_init(AW_SAME_RECEIVER_SIZE));
    state!(cable = aw_scte18_receiver_init(AW_SCTE18_RECEIVER_SIZE));
    let (mut receiver, mut gateway) = (null_mut(), null_mut());
    let settings = aw_gateway_settings {
        size: size_of::<aw_gateway_settings>() as u32,
        station: c"KZZZ".as_ptr(),
        bsid: 1,
        service_id: 1,
        send_tests: true.into(),
    };
    assert!(
        call!(aw_receiver_new(Some(&mut receiver)))
            && call!(aw_gateway_new(&settings, Some(&mut gateway)))
    );

    for unit in alertwire_fuzz::units(input).take(4) {
        let (data, len, index, format) =
            (unit.as_ptr(), unit.len(), unit.len() % 2, unit.len() as u32 % 22);
        let (mut memory, mut small) = (vec![0u8; AW_CELL_TEXT_SIZE], vec![0u8; len % 8]);
        let buffer = |memory: &mut [u8]| aw_buffer {
            data: memory.as_mut_ptr(),
            capacity: memory.len(),
            len: 0,
            needed: 0,
        };
        let (out, small) = (&mut buffer(&mut memory), &mut buffer(&mut small));

        call!(aw_eat_section_parse(data, len, init().as_mut_ptr()));
        call!(aw_eat_section_message(data, len, index, init().as_mut_ptr()));
        call!(aw_eat_datagram_record(data, len, index, init().as_mut_ptr()));
        call!(aw_eat_payload_decode(inflater.as_mut(), data, len, format as u8 % 3, Some(out)));
        call!(aw_eat_assembler_push(tables.as_mut(), data, len, Some(&mut false)));
        call!(aw_fic_monitor_push(monitor.as_mut(), data, len, init().as_mut_ptr()));
        call!(aw_lls_datagram_table(data, len, index, init().as_mut_ptr()));
        call!(aw_lls_table_inflate(
            inflater.as_mut(),
            data.add(len.min(4)),
            len.saturating_sub(4),
            Some(out)
        ));
        call!(aw_watermark_assembler_push(frames.as_mut(), data, len, index, init().as_mut_ptr()));
        call!(aw_watermark_aea_parse(data, len, 37, init().as_mut_ptr()));
        call!(aw_vp1_cell_parse(data, len, index == 1, init().as_mut_ptr()));
        call!(aw_same_header_parse(data, len, NOW, init().as_mut_ptr()));
        call!(aw_scte18_section_parse(data, len, init().as_mut_ptr()));
        call!(aw_scte18_section_text(data, len, index, Some(small), Some(out)));
        for format in 0..22 {
            if call!(aw_cell_assembler_push(
                pages.as_mut(),
                format,
                data,
                len,
                init().as_mut_ptr(),
                Some(out)
            )) {
                assert_eq!(
                    unsafe { std::ffi::CStr::from_ptr(out.data.cast()) }.to_str().unwrap().len(),
                    out.len
                );
            }
            call!(aw_handset_push(
                handset.as_mut(),
                pages.as_mut(),
                format,
                data,
                len,
                NOW,
                Some(&mut aw_reason::AW_REASON_NONE)
            ));
            call!(aw_same_receiver_push(
                same.as_mut(),
                format,
                data,
                len,
                NOW,
                Some(on_header),
                null_mut()
            ));
            call!(aw_scte18_receiver_push(
                cable.as_mut(),
                format,
                data,
                len,
                NOW,
                Some(on_section),
                null_mut()
            ));
            call!(aw_receiver_push(receiver.as_mut(), format, data, len, NOW));
        }
        call!(aw_handset_flush(handset.as_mut(), pages.as_ref(), NOW));
        while call!(aw_handset_poll(handset.as_mut(), NOW, init().as_mut_ptr(), Some(out))) {}
        while call!(aw_receiver_poll(receiver.as_mut(), NOW, init().as_mut_ptr())) {}
        call!(aw_receiver_text(receiver.as_ref(), 1, format % 8, Some(out)));
        call!(aw_decode_json(format, data, len, Some(small)));
        call!(aw_check(format, data, len, std::ptr::null(), Some(out), Some(&mut 0)));
        call!(aw_gateway_convert(gateway.as_mut(), format, data, len, NOW, Some(&mut 0)));
        call!(aw_gateway_unit(gateway.as_ref(), index, Some(out)));
    }
    unsafe {
        aw_receiver_free(receiver);
        aw_gateway_free(gateway);
    }
});
