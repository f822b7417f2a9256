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
