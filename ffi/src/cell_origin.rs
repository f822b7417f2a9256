//! What a cell broadcast's own bytes do not say.

use core::ffi::c_char;

use alertwire_cmas::cdma::ServiceCategory;
use alertwire_cmas::handset::Settings;
use alertwire_cmas::{Cell, MessageId};

use crate::boundary::Outcome;
use crate::lists::items;
use crate::status::Fault;

/// Where cell broadcast units are heard. Zero stands for unknown.
#[repr(C)]
pub struct aw_cell_origin {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// The service category of a CDMA broadcast, which is its class. Without it, an alert that has
    /// no handling record counts as Extreme, even if it is a National alert or a test.
    pub service_category: u16,
    /// The network, in any numbering that you keep to. With the next two, it tells apart messages
    /// that have one serial number in different places.
    pub network: u32,
    /// The location, service or tracking area.
    pub area: u32,
    /// The cell's identity.
    pub cell: u64,
}

impl aw_cell_origin {
    pub(crate) const fn cell(&self) -> Cell {
        Cell { network: self.network, area: self.area, cell: self.cell }
    }

    pub(crate) fn category(&self) -> Option<ServiceCategory> {
        (self.service_category != 0).then_some(ServiceCategory(self.service_category))
    }
}

/// Reads a list of identifiers into the handset's further channels.
pub(crate) unsafe fn set_channels(settings: &mut Settings, list: *const c_char) -> Outcome {
    const BAD: Fault = Fault::bad_argument("channels");
    settings.channels.fill(None);
    for (index, id) in unsafe { items(list, "channels") }?.enumerate() {
        *settings.channels.get_mut(index).ok_or(BAD)? =
            Some(MessageId(id.parse().map_err(|_| BAD)?));
    }
    Ok(())
}
