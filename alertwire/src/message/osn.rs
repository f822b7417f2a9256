//! The ATSC 3.0 on-screen message notification.

use serde::Serialize;

use super::form::Form;
use crate::aeat::osn::Osn;
use crate::show::{Page, count};

impl Form for Osn {
    fn json(&self) -> impl Serialize {
        self
    }

    fn describe(&self, page: &mut Page<'_>) {
        page.title(format_args!(
            "On-screen notification with {}",
            count(self.keep_screen_clear.len(), "request")
        ));
        for request in &self.keep_screen_clear {
            let services = request.service_id.map_or("every service".to_owned(), |first| {
                format!("services {first} to {}", first.saturating_add(request.service_id_range))
            });
            let label = if request.ksc_flag { "Keep clear" } else { "Release" };
            page.field(
                label,
                format_args!(
                    "{services} of stream {:?}, for {:#}",
                    request.bsid, request.notification_duration
                ),
            );
        }
    }

    fn label(&self) -> String {
        "on-screen notification".to_owned()
    }
}
