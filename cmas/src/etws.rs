//! The ETWS primary notification. It has no text: the handset shows stored wording at once, and a
//! secondary notification, an ordinary [`Message`](crate::Message), follows.

use alertwire_base::{
    BitRead, Encode, Error, Finding, LendBytes, Level, SliceReader, Writer, code_point,
};

use crate::{MessageId, Serial};

code_point! {
    /// What an ETWS message warns of. Values 5 to 127 are reserved.
    WarningType(u8) {
        /// An earthquake.
        EARTHQUAKE = 0,
        /// A tsunami.
        TSUNAMI = 1,
        /// Both.
        EARTHQUAKE_AND_TSUNAMI = 2,
        /// A test, which ordinary handsets drop.
        TEST = 3,
        /// Another emergency.
        OTHER = 4,
    }
}

impl WarningType {
    /// Its message identifier, if it has one.
    pub fn id(self) -> Option<MessageId> {
        (self.0 < 8).then(|| MessageId(4352 + u16::from(self.0)))
    }

    /// What it is, in English.
    pub const fn description(self) -> &'static str {
        match self {
            Self::EARTHQUAKE => "Earthquake warning",
            Self::TSUNAMI => "Tsunami warning",
            Self::EARTHQUAKE_AND_TSUNAMI => "Earthquake and tsunami warning",
            Self::TEST => "ETWS test",
            _ => "Emergency warning",
        }
    }
}

/// The two octets that a primary notification, SIB10 and NR SIB6 share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Warning {
    /// What it warns of.
    pub warning_type: WarningType,
    /// Whether to sound the alarm.
    pub user_alert: bool,
    /// Whether to show a pop-up.
    pub popup: bool,
}

impl Warning {
    pub(crate) fn read(reader: &mut impl BitRead) -> Result<Self, Error> {
        reader.require("Warning Type", 16)?;
        let warning = Self {
            warning_type: WarningType(reader.bits("Warning Type", 7)? as u8),
            user_alert: reader.flag("Emergency User Alert")?,
            popup: reader.flag("Popup")?,
        };
        reader.skip("Padding", 7)?;
        Ok(warning)
    }

    /// Reads the octets, even in a constant. Every pair is one.
    // A `const fn` cannot call a trait. A test holds this equal to `read` for every pair.
    pub const fn from_bytes([first, second]: [u8; 2]) -> Self {
        Self {
            warning_type: WarningType(first >> 1),
            user_alert: first & 1 == 1,
            popup: second >> 7 == 1,
        }
    }
}

impl Encode for Warning {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        writer.bits("Warning Type", 7, self.warning_type.0)?;
        writer.flag(self.user_alert);
        writer.flag(self.popup);
        writer.zeros(7);
        Ok(())
    }
}

/// A primary notification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Primary<'a> {
    /// Its identifier.
    pub id: MessageId,
    /// Its serial number.
    pub serial: Serial,
    /// The warning.
    pub warning: Warning,
    /// A 7-octet time and a 43-octet signature, **not verified**; or nothing.
    pub security: &'a [u8],
}

impl<'a> Primary<'a> {
    /// The size of the security information.
    pub const SECURITY_LEN: usize = 50;

    /// Reads a notification. Its security information may be absent or short.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::read(SliceReader::new(bytes))
    }

    pub(crate) fn read(mut reader: impl LendBytes<'a>) -> Result<Self, Error> {
        let serial = Serial(reader.u16("Serial Number")?);
        let id = MessageId(reader.u16("Message Identifier")?);
        let warning = Warning::read(&mut reader)?;
        match reader.remainder("Warning Security Information")? {
            security if security.len() <= Self::SECURITY_LEN => {
                Ok(Self { id, serial, warning, security })
            }
            long => Err(Error::too_large(
                "Warning Security Information",
                long.len(),
                Self::SECURITY_LEN,
            )
            .at(6)),
        }
    }
}

impl Primary<'_> {
    /// The length of a notification that has no security information.
    pub const BARE_LEN: usize = 6;

    /// Whether `bytes` start as a sound notification does: its warning type is that of its
    /// identifier, and its padding is clear.
    pub fn starts(bytes: &[u8]) -> bool {
        Primary::parse(bytes).is_ok_and(|primary| {
            primary.warning.warning_type.id() == Some(primary.id) && bytes[5] & 0x7F == 0
        })
    }

    /// The length of the notification that `bytes` start with. It has no security information if
    /// nothing or another follows it. `None` if more bytes could tell.
    pub fn unit_len(bytes: &[u8]) -> Option<usize> {
        let is_bare = bytes.len() == Self::BARE_LEN
            || Self::starts(bytes.get(Self::BARE_LEN..2 * Self::BARE_LEN)?);
        Some(Self::BARE_LEN + if is_bare { 0 } else { Self::SECURITY_LEN })
    }

    /// Reports each way in which the notification departs from the standard.
    pub fn check(&self, mut report: impl FnMut(Finding)) {
        if self.warning.warning_type.name().is_none() {
            report(Finding::new(
                Level::Warning,
                "etws.type-reserved",
                "Warning Type",
                "the type is reserved",
            ));
        } else if self.warning.warning_type.id() != Some(self.id) {
            report(Finding::new(
                Level::Warning,
                "etws.type-mismatch",
                "Message Identifier",
                "the identifier is not that of the warning type",
            ));
        }
        if let Err(error) = self.encoded_len() {
            report(Finding::from_error(Level::Warning, "etws.security-length", error));
        }
    }
}

impl Encode for Primary<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        if !matches!(self.security.len(), 0 | Self::SECURITY_LEN) {
            return Err(Error::unexpected(
                "Warning Security Information",
                "0 or 50 octets",
                self.security.len() as u64,
            ));
        }
        writer.u16(self.serial.0);
        writer.u16(self.id.0);
        self.warning.write(writer)?;
        writer.bytes(self.security);
        Ok(())
    }
}
