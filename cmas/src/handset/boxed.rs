extern crate alloc;

use alloc::boxed::Box;
use alloc::vec::Vec;

use alertwire_base::Timestamp;
use alertwire_base::geo::Point;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::{Alert, Handset, Seen, Settings};

#[derive(Deserialize)]
struct Saved {
    settings: Settings,
    alerts: Vec<Alert>,
    seen: Seen,
    position: Option<Point>,
    is_quiet_time: bool,
    last_interaction: Option<Timestamp>,
    next_number: u32,
}

impl<const N: usize> Handset<N> {
    /// Deserialises onto the heap. The plain way copies the handset many times over on the stack,
    /// which a large one would overflow.
    #[doc(hidden)]
    pub fn deserialize_boxed<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Box<Self>, D::Error> {
        let Saved {
            settings,
            alerts,
            seen,
            position,
            is_quiet_time,
            last_interaction,
            next_number,
        } = Saved::deserialize(deserializer)?;
        let mut handset = Box::new(Self {
            settings,
            alerts: heapless::Vec::new(),
            seen,
            position,
            is_quiet_time,
            last_interaction,
            next_number,
        });
        for alert in alerts {
            handset
                .alerts
                .push(alert)
                .map_err(|_| D::Error::custom("more alerts than the handset holds"))?;
        }
        Ok(handset)
    }
}
