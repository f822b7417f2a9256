//! The non-real-time service that carries an alert's files (§7).
//!
//! The Service Map Table and the Service Guide are not parsed here, so the caller describes the
//! service from its own copies of them.
//!
//! ```
//! use alertwire_eat_mh::nrt::Service;
//!
//! let mut service = Service::new(0x0A0B);
//! service.broadcast_area = &["032999"];
//! let mut codes = Vec::new();
//! service.check(&["032999", "032998"], |finding| codes.push(finding.code()));
//! assert_eq!(codes, ["nrt.broadcast-area"]);
//! ```

use alertwire_base::{Error, Finding, Level, code_point};

code_point! {
    /// `service_category` in the Service Map Table and the Service Labeling Table.
    ServiceCategory(u8) {
        /// An ordinary NRT service.
        NRT = 0x0E,
        /// An emergency alert's NRT service.
        M_EAS = 0x0F,
    }
}

code_point! {
    /// `ServiceType` in the Service Guide.
    ServiceType(u8) {
        /// An ordinary NRT service.
        NRT = 129,
        /// An emergency alert's NRT service.
        M_EAS = 130,
    }
}

code_point! {
    /// `consumption_model` of an NRT service.
    ConsumptionModel(u8) {
        /// Content comes unasked. An M-EAS receiver subscribes to every item and its updates (§7.1.1).
        PUSH = 0x03,
    }
}

/// An NRT service, as a station signals and announces it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Service<'a> {
    /// Its id, which is the `EAS_NRT_service_id` of its alert.
    pub service_id: u16,
    /// Whether the Service Map Table of the alert table's own ensemble lists it.
    pub in_same_ensemble: bool,
    /// Its category in the Service Map Table.
    pub category: ServiceCategory,
    /// Its category in the Service Labeling Table, if that is sent.
    pub labeling_category: Option<ServiceCategory>,
    /// Its type in the Service Guide, or `None` if it is not announced.
    pub service_type: Option<ServiceType>,
    /// Its consumption model.
    pub consumption_model: ConsumptionModel,
    /// The geocodes in the `name_area` elements of its `BroadcastArea`.
    pub broadcast_area: &'a [&'a str],
    /// Whether another service refers to it as an associated service.
    pub is_associated: bool,
    /// Whether the Service Guide gives `InternetLocations` for its files.
    pub has_internet_locations: bool,
}

impl Service<'_> {
    /// A service as §7 wants it, for an alert without geocodes.
    pub const fn new(service_id: u16) -> Self {
        Self {
            service_id,
            in_same_ensemble: true,
            category: ServiceCategory::M_EAS,
            labeling_category: None,
            service_type: Some(ServiceType::M_EAS),
            consumption_model: ConsumptionModel::PUSH,
            broadcast_area: &[],
            is_associated: false,
            has_internet_locations: false,
        }
    }

    /// Whether a receiver should treat it as an alert's service, and fetch all of it (§8.2).
    pub fn is_emergency(&self) -> bool {
        self.category == ServiceCategory::M_EAS || self.service_type == Some(ServiceType::M_EAS)
    }

    /// Reports each rule of §7 that it breaks. `alert_geocodes` are those of the alert's areas.
    pub fn check(&self, alert_geocodes: &[&str], mut report: impl FnMut(Finding)) {
        let numbers = [
            (
                "nrt.category",
                "service_category",
                "0x0F",
                Some(self.category.0),
                ServiceCategory::M_EAS.0,
            ),
            (
                "nrt.category",
                "MH_service_category",
                "0x0F",
                self.labeling_category.map(|it| it.0),
                ServiceCategory::M_EAS.0,
            ),
            (
                "nrt.service-type",
                "ServiceType",
                "130",
                self.service_type.map(|it| it.0),
                ServiceType::M_EAS.0,
            ),
            (
                "nrt.consumption-model",
                "consumption_model",
                "3, Push",
                Some(self.consumption_model.0),
                ConsumptionModel::PUSH.0,
            ),
        ];
        for (code, field, expected, found, required) in numbers {
            if let Some(found) = found.filter(|&found| found != required) {
                report(Finding::from_error(
                    Level::Error,
                    code,
                    Error::unexpected(field, expected, found.into()),
                ));
            }
        }

        let within = |a: &[&str], b: &[&str]| a.iter().all(|code| b.contains(code));
        let same_area = within(alert_geocodes, self.broadcast_area)
            && within(self.broadcast_area, alert_geocodes);
        let mut unless = |holds: bool, level, code, field: &'static str, text| {
            if !holds {
                report(Finding::new(level, code, field, text));
            }
        };
        unless(
            self.service_id != 0,
            Level::Error,
            "nrt.service-id",
            "EAS_NRT_service_id",
            "0 means that there is no service",
        );
        unless(
            self.in_same_ensemble,
            Level::Error,
            "nrt.ensemble",
            "service_id",
            "the alert table's own ensemble must list it",
        );
        unless(
            self.service_type.is_some(),
            Level::Error,
            "nrt.service-type",
            "ServiceType",
            "the Service Guide must announce it",
        );
        unless(
            alert_geocodes.is_empty() || same_area,
            Level::Error,
            "nrt.broadcast-area",
            "BroadcastArea",
            "it must name the same geocodes as the alert",
        );
        unless(
            !self.is_associated,
            Level::Error,
            "nrt.stand-alone",
            "AssociatedServiceReference",
            "no other service may refer to it",
        );
        unless(
            !self.has_internet_locations,
            Level::Warning,
            "nrt.internet",
            "InternetLocations",
            "receivers that fetch the files could congest the mobile network",
        );
    }
}
