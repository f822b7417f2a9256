use alertwire_base::Timestamp;

/// Seconds from 1900, where NTP time starts, to 1970.
pub(crate) const NTP_EPOCH_TO_UNIX: i64 = 2_208_988_800;

/// The seconds field of NTP time, as a file table's `Expires` has it. It wraps in 2036.
pub fn ntp_seconds(time: Timestamp) -> u32 {
    (time.as_second() + NTP_EPOCH_TO_UNIX) as u32
}

/// The time that an NTP seconds field stands for, between 1968 and 2104 (RFC 4330 §3).
pub fn ntp_time(seconds: u32) -> Timestamp {
    let era = if seconds >> 31 == 0 { 1 << 32 } else { 0 };
    Timestamp::from_second(i64::from(seconds) + era - NTP_EPOCH_TO_UNIX).unwrap_or(Timestamp::MAX)
}

/// Serialises NTP seconds as the time that they stand for.
#[cfg(all(feature = "fdt", feature = "serde"))]
pub(crate) mod as_time {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    use super::{Timestamp, ntp_seconds, ntp_time};

    pub(crate) fn serialize<S: Serializer>(
        seconds: &Option<u32>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        seconds.map(ntp_time).serialize(serializer)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<u32>, D::Error> {
        let Some(time) = Option::<Timestamp>::deserialize(deserializer)? else { return Ok(None) };
        let seconds =
            Some(ntp_seconds(time)).filter(|&it| ntp_time(it).as_second() == time.as_second());
        seconds.map(Some).ok_or_else(|| de::Error::custom("NTP time is from 1968 to 2104"))
    }
}
