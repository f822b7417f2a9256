//! What the event codes mean.

use crate::EventCode;

/// How much an event asks of the public, least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Significance {
    /// It steers transmitters or networks, and is not for the public.
    Control,
    /// A test or demonstration.
    Test,
    /// A follow-up or notice.
    Statement,
    /// The hazard is possible.
    Watch,
    /// An unassigned code that gives no hint.
    Unknown,
    /// An emergency that is no direct threat to most people.
    Emergency,
    /// The hazard is here or close.
    Warning,
    /// A National Emergency Message, which overrides everything.
    National,
}

impl EventCode {
    /// Its name, in the FCC's list or in use elsewhere.
    pub fn name(self) -> Option<&'static str> {
        assigned_name(&self.0).or_else(|| other_name(&self.0))
    }

    /// Whether 47 CFR 11.31(e) lists it.
    pub fn is_assigned(self) -> bool {
        assigned_name(&self.0).is_some()
    }

    /// Its class. The last letter tells, except for the older codes.
    pub fn significance(self) -> Significance {
        match &self.0 {
            code if alertwire_base::internal::is_national_event(code) => Significance::National,
            b"TXB" | b"TXF" | b"TXO" | b"TXP" | b"NMN" => Significance::Control,
            code if alertwire_base::internal::is_test_event(code) => Significance::Test,
            b"TOR" | b"SVR" | b"EVI" | b"CEM" | [_, _, b'W'] => Significance::Warning,
            b"BLU" | b"MEP" | [_, _, b'E'] => Significance::Emergency,
            b"ADR" | b"NIC" | b"EAT" | [_, _, b'S'] => Significance::Statement,
            [_, _, b'A'] => Significance::Watch,
            // A final T hints at a test, but a hint is too little to hold an alert back.
            _ => Significance::Unknown,
        }
    }

    /// Whether it is a test or demonstration.
    pub fn is_test(self) -> bool {
        self.significance() == Significance::Test
    }
}

fn assigned_name(code: &[u8; 3]) -> Option<&'static str> {
    Some(match code {
        b"ADR" => "Administrative Message",
        b"AVA" => "Avalanche Watch",
        b"AVW" => "Avalanche Warning",
        b"BLU" => "Blue Alert",
        b"BZW" => "Blizzard Warning",
        b"CAE" => "Child Abduction Emergency",
        b"CDW" => "Civil Danger Warning",
        b"CEM" => "Civil Emergency Message",
        b"CFA" => "Coastal Flood Watch",
        b"CFW" => "Coastal Flood Warning",
        b"DMO" => "Practice/Demo Warning",
        b"DSW" => "Dust Storm Warning",
        b"EAN" => "National Emergency Message",
        b"EQW" => "Earthquake Warning",
        b"EVI" => "Evacuation Immediate",
        b"EWW" => "Extreme Wind Warning",
        b"FFA" => "Flash Flood Watch",
        b"FFS" => "Flash Flood Statement",
        b"FFW" => "Flash Flood Warning",
        b"FLA" => "Flood Watch",
        b"FLS" => "Flood Statement",
        b"FLW" => "Flood Warning",
        b"FRW" => "Fire Warning",
        b"HLS" => "Hurricane Statement",
        b"HMW" => "Hazardous Materials Warning",
        b"HUA" => "Hurricane Watch",
        b"HUW" => "Hurricane Warning",
        b"HWA" => "High Wind Watch",
        b"HWW" => "High Wind Warning",
        b"LAE" => "Local Area Emergency",
        b"LEW" => "Law Enforcement Warning",
        b"MEP" => "Missing and Endangered Persons",
        b"NIC" => "National Information Center",
        b"NMN" => "Network Message Notification",
        b"NPT" => "Nationwide Test of the Emergency Alert System",
        b"NUW" => "Nuclear Power Plant Warning",
        b"RHW" => "Radiological Hazard Warning",
        b"RMT" => "Required Monthly Test",
        b"RWT" => "Required Weekly Test",
        b"SMW" => "Special Marine Warning",
        b"SPS" => "Special Weather Statement",
        b"SPW" => "Shelter in Place Warning",
        b"SSA" => "Storm Surge Watch",
        b"SSW" => "Storm Surge Warning",
        b"SVA" => "Severe Thunderstorm Watch",
        b"SVR" => "Severe Thunderstorm Warning",
        b"SVS" => "Severe Weather Statement",
        b"TOA" => "Tornado Watch",
        b"TOE" => "911 Telephone Outage Emergency",
        b"TOR" => "Tornado Warning",
        b"TRA" => "Tropical Storm Watch",
        b"TRW" => "Tropical Storm Warning",
        b"TSA" => "Tsunami Watch",
        b"TSW" => "Tsunami Warning",
        b"VOW" => "Volcano Warning",
        b"WSA" => "Winter Storm Watch",
        b"WSW" => "Winter Storm Warning",
        _ => return None,
    })
}

/// Codes of the NWS, retired ones, and those that other decoders know.
fn other_name(code: &[u8; 3]) -> Option<&'static str> {
    Some(match code {
        b"BHW" => "Biological Hazard Warning",
        b"BWW" => "Boil Water Warning",
        b"CHW" => "Chemical Hazard Warning",
        b"CWW" => "Contaminated Water Warning",
        b"DBA" => "Dam Watch",
        b"DBW" => "Dam Break Warning",
        b"DEW" => "Contagious Disease Warning",
        b"EAT" => "Emergency Action Termination",
        b"EVA" => "Evacuation Watch",
        b"FCW" => "Food Contamination Warning",
        b"FSW" => "Flash Freeze Warning",
        b"FZW" => "Freeze Warning",
        b"IBW" => "Iceberg Warning",
        b"IFW" => "Industrial Fire Warning",
        b"LSW" => "Landslide Warning",
        b"NAT" => "National Audible Test",
        b"NST" => "National Silent Test",
        b"POS" => "Power Outage Statement",
        b"SCS" => "School Closing Statement",
        b"SQW" => "Snow Squall Warning",
        b"TXB" => "Transmitter Backup On",
        b"TXF" => "Transmitter Carrier Off",
        b"TXO" => "Transmitter Carrier On",
        b"TXP" => "Transmitter Primary On",
        b"VOA" => "Volcano Watch",
        b"WFA" => "Wildfire Watch",
        b"WFW" => "Wildfire Warning",
        _ => return None,
    })
}
