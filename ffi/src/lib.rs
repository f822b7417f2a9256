//! The C interface of alertwire. Its manual is the header, `include/alertwire.h`, and only that
//! is its API: the Rust paths of these items may change.
//!
//! ```
//! use alertwire_ffi::{aw_status, aw_status_message};
//!
//! let message = unsafe { std::ffi::CStr::from_ptr(aw_status_message(aw_status::AW_TRUNCATED as u32)) };
//! assert_eq!(message, c"the input is cut short");
//! ```
//!
//! | Feature | Functions | Needs |
//! |---|---|---|
//! | `eat-mh`, `fic`, `cmas`, `same`, `scte18`, `lls`, `watermark` | That codec's | core |
//! | `inflate` | Decompression, for `eat-mh` and `lls` | core |
//! | `firmware` | All of those | core |
//! | `check` | `aw_decode_json`, `aw_check` | std |
//! | `convert` | `aw_gateway_*` | std |
//! | `decoder` | `aw_decoder_*`, `aw_message_*`, and `receiver` | std |
//! | `receiver` | `aw_receiver_*` | std |
//! | `transmitter` | `aw_transmitter_*`, and `convert` | std |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![cfg_attr(target_os = "none", no_std)]
#![expect(non_camel_case_types, reason = "the names are those of the header")]
#![allow(missing_debug_implementations, reason = "C has no use for them")]
#![cfg_attr(
    not(feature = "default"),
    allow(dead_code, reason = "each feature uses its own helpers")
)]

mod boundary;
mod buffer;
#[cfg(feature = "scte18")]
pub mod cable;
#[cfg(feature = "cmas")]
pub mod cell;
#[cfg(any(feature = "cmas", feature = "receiver"))]
pub mod cell_origin;
#[cfg(feature = "check")]
pub mod check;
#[cfg(feature = "decoder")]
pub mod decoder;
#[cfg(feature = "eat-mh")]
pub mod eat_mh;
#[cfg(feature = "fic")]
pub mod fic;
#[cfg(feature = "convert")]
pub mod gateway;
#[cfg(feature = "inflate")]
pub mod inflate;
mod kinds;
mod lists;
#[cfg(feature = "lls")]
pub mod lls;
#[cfg(feature = "receiver")]
pub mod receiver;
#[cfg(feature = "same")]
pub mod same;
#[cfg(feature = "convert")]
mod station;
mod status;
#[cfg(feature = "transmitter")]
pub mod transmitter;
#[cfg(feature = "scte18")]
pub mod transport;
#[cfg(feature = "watermark")]
pub mod watermark;

pub use boundary::Flag;
pub use buffer::{aw_buffer, aw_bytes};
pub use kinds::{aw_event_kind, aw_format, aw_reason, aw_tuning};
pub use lists::AW_NO_LOCATION;
pub use status::{aw_error, aw_status, aw_status_message};

/// It changes only if a program would have to be rebuilt, and is the number in the soname.
pub const AW_ABI_VERSION: u32 = 1;

/// The `AW_ABI_VERSION` that the library was built with. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn aw_abi_version() -> u32 {
    AW_ABI_VERSION
}

/// The release that the library is of, such as "0.1.0". The text is static. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn aw_version() -> *const core::ffi::c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[cfg(target_os = "none")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}
