use alertwire_base::Error;

/// Where a message is unique: the top two bits of its serial number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    /// One cell, and it is shown at once.
    CellImmediate = 0,
    /// The whole network.
    Network = 1,
    /// One location, service or tracking area.
    Area = 2,
    /// One cell.
    Cell = 3,
}

/// A serial number: a scope, a message code and an update number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Serial(pub u16);

impl Serial {
    /// A serial number from its parts.
    pub const fn new(scope: Scope, message_code: u16, update_number: u8) -> Result<Self, Error> {
        match (message_code, update_number) {
            (1024.., _) => Err(Error::too_large("Message Code", message_code as usize, 1023)),
            (_, 16..) => Err(Error::too_large("Update Number", update_number as usize, 15)),
            _ => Ok(Self((scope as u16) << 14 | message_code << 4 | update_number as u16)),
        }
    }

    /// Where the message is unique.
    pub const fn scope(self) -> Scope {
        [Scope::CellImmediate, Scope::Network, Scope::Area, Scope::Cell][(self.0 >> 14) as usize]
    }

    /// What tells it from other messages of its identifier, 0 to 1023.
    pub const fn message_code(self) -> u16 {
        self.0 >> 4 & 0x3FF
    }

    /// Its edition, 0 to 15.
    pub const fn update_number(self) -> u8 {
        (self.0 & 0x0F) as u8
    }

    /// The serial number of its next edition.
    #[must_use]
    pub const fn next_update(self) -> Self {
        Self(self.0 & !0x0F | self.0.wrapping_add(1) & 0x0F)
    }

    /// Whether it is a later edition of `earlier`: 1 to 8 ahead, modulo 16.
    pub const fn updates(self, earlier: Self) -> bool {
        self.0 >> 4 == earlier.0 >> 4 && matches!(self.0.wrapping_sub(earlier.0) & 0x0F, 1..=8)
    }

    /// For an ETWS identifier only: whether to sound the alarm.
    pub const fn etws_user_alert(self) -> bool {
        self.0 & 0x2000 != 0
    }

    /// For an ETWS identifier only: whether to show a pop-up.
    pub const fn etws_popup(self) -> bool {
        self.0 & 0x1000 != 0
    }
}

/// Where a message was heard, in any numbering that the caller keeps to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cell {
    /// The network: its country and network codes.
    pub network: u32,
    /// The location, service or tracking area.
    pub area: u32,
    /// The cell's identity.
    pub cell: u64,
}

impl Cell {
    /// For a caller that does not know. All such messages count as heard in one cell.
    pub const UNKNOWN: Self = Self { network: 0, area: 0, cell: 0 };

    /// Only the parts that tell two messages with this serial number apart.
    pub(crate) const fn within(self, serial: Serial) -> Self {
        match serial.scope() {
            Scope::Network => Self { area: 0, cell: 0, ..self },
            Scope::Area => Self { cell: 0, ..self },
            Scope::Cell | Scope::CellImmediate => self,
        }
    }
}
