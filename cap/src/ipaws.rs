//! Typed access to the parameters and codes of the US IPAWS profile.
//!
//! Provisional: the names and values are those of real IPAWS alerts and of the ECIG guide. The
//! profile's own text was not at hand.

use alertwire_base::internal::is_national_event;

use crate::{Alert, Area, Certainty, Info, Resource, Severity, Urgency};

/// The `code` by which an alert says that it follows the profile.
pub const PROFILE_CODE: &str = "IPAWSv1.0";

macro_rules! parameter_values {
    ($(#[$doc:meta])* $name:ident { $($(#[$value_doc:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$value_doc])* $variant,)+
        }

        impl $name {
            /// The value as IPAWS spells it.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)+
                }
            }

            pub(crate) fn from_value(value: &str) -> Option<Self> {
                [$(Self::$variant),+].into_iter().find(|it| it.as_str().eq_ignore_ascii_case(value))
            }
        }
    };
}

parameter_values! {
    /// A way to the public that `BLOCKCHANNEL` can close.
    Channel {
        /// Wireless Emergency Alerts.
        Cmas = "CMAS",
        /// The Emergency Alert System.
        Eas = "EAS",
        /// Non-weather messages on weather radio.
        Nwem = "NWEM",
        /// The public feed.
        Public = "PUBLIC",
        /// Exchange between alerting authorities.
        CapExchange = "CAPEXCH",
    }
}

parameter_values! {
    /// The class of a wireless alert, from `WEAHandling`.
    WeaHandling {
        /// A National alert.
        Presidential = "Presidential",
        /// A child abduction.
        Amber = "Amber",
        /// An imminent threat.
        ImminentThreat = "Imminent Threat",
        /// A public safety message.
        PublicSafety = "Public Safety",
        /// A state or local test.
        WeaTest = "WEA Test",
        /// An earthquake early warning.
        Earthquake = "Earthquake",
    }
}

parameter_values! {
    /// Who started an EAS message, from `EAS-ORG`.
    EasOrg {
        /// The national Primary Entry Point system.
        Pep = "PEP",
        /// A broadcaster or cable system.
        Eas = "EAS",
        /// The National Weather Service.
        Wxr = "WXR",
        /// Civil authorities.
        Civ = "CIV",
    }
}

/// The IPAWS view of an info block. Of a single parameter that is repeated, the first counts.
#[derive(Clone, Copy, Debug)]
pub struct Ipaws<'i>(&'i Info<'i>);

impl Info<'_> {
    /// Typed access to the IPAWS parameters.
    pub const fn ipaws(&self) -> Ipaws<'_> {
        Ipaws(self)
    }
}

impl<'i> Ipaws<'i> {
    /// `CMAMtext`: the wireless text of up to 90 characters.
    pub fn cmam_text(self) -> Option<&'i str> {
        self.first("CMAMtext")
    }

    /// `CMAMlongtext`: the wireless text of up to 360 characters.
    pub fn cmam_long_text(self) -> Option<&'i str> {
        self.first("CMAMlongtext")
    }

    /// `WEAHandling`, if it is there and known.
    pub fn wea_handling(self) -> Option<WeaHandling> {
        WeaHandling::from_value(self.first("WEAHandling")?)
    }

    /// `DBGFBYPASS`: whether handsets are to skip geo-fencing.
    pub fn bypasses_geofencing(self) -> bool {
        self.is_true("DBGFBYPASS")
    }

    /// Whether a `BLOCKCHANNEL` closes `channel`.
    pub fn blocks(self, channel: Channel) -> bool {
        self.0
            .parameter_values("BLOCKCHANNEL")
            .any(|value| Channel::from_value(value) == Some(channel))
    }

    /// `EAS-ORG`, if it is there and known.
    pub fn eas_org(self) -> Option<EasOrg> {
        EasOrg::from_value(self.first("EAS-ORG")?)
    }

    /// `EAS-Must-Carry`: whether a governor requires the message to air.
    pub fn must_carry(self) -> bool {
        self.is_true("EAS-Must-Carry")
    }

    /// `EASText`: text for the crawl, in the place of the description and instruction.
    pub fn eas_text(self) -> Option<&'i str> {
        self.first("EASText")
    }

    /// The three-letter event code named `SAME`.
    pub fn same_event(self) -> Option<&'i str> {
        self.0.event_code_values("SAME").next()
    }

    /// The resources that are meant to be broadcast with the EAS message.
    pub fn eas_content(self) -> impl Iterator<Item = &'i Resource<'i>> {
        self.0.resources.iter().filter(|resource| resource.is_eas_content())
    }

    /// Whether it is a National alert, by its event code or its wireless class.
    pub fn is_national(self) -> bool {
        self.same_event().is_some_and(is_national_event)
            || self.wea_handling() == Some(WeaHandling::Presidential)
    }

    /// The same as [`Info::is_test`].
    pub fn is_test(self) -> bool {
        self.0.is_test()
    }

    /// Whether urgency, severity and certainty all reach the bar of 47 CFR 10.400.
    pub fn is_imminent_threat(self) -> bool {
        matches!(self.0.urgency, Urgency::Immediate | Urgency::Expected)
            && matches!(self.0.severity, Severity::Extreme | Severity::Severe)
            && matches!(self.0.certainty, Certainty::Observed | Certainty::Likely)
    }

    pub(crate) fn first(self, name: &'i str) -> Option<&'i str> {
        self.0.parameter_values(name).next().filter(|value| !value.is_empty())
    }

    fn is_true(self, name: &'i str) -> bool {
        self.first(name).is_some_and(|value| value.eq_ignore_ascii_case("true"))
    }
}

impl Alert<'_> {
    /// Whether the alert says that it follows the IPAWS profile.
    pub fn is_ipaws(&self) -> bool {
        self.codes.iter().any(|code| code == PROFILE_CODE)
    }

    /// Whether any info block closes `channel`. Translations often leave the parameter out.
    pub fn blocks(&self, channel: Channel) -> bool {
        self.infos.iter().any(|info| info.ipaws().blocks(channel))
    }
}

impl Resource<'_> {
    /// Whether it is meant to be broadcast with the EAS message.
    pub fn is_eas_content(&self) -> bool {
        self.resource_desc == "EAS Broadcast Content"
    }
}

impl Area<'_> {
    /// The US location codes (`PSSCCC`) in document order: geocodes named `SAME`, or by the older
    /// name `FIPS6`.
    pub fn same_codes(&self) -> impl Iterator<Item = &str> {
        let is_same =
            |name: &str| name.eq_ignore_ascii_case("SAME") || name.eq_ignore_ascii_case("FIPS6");
        self.geocodes.iter().filter(move |pair| is_same(&pair.name)).map(|pair| &*pair.value)
    }
}
