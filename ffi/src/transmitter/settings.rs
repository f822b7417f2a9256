use core::ffi::c_char;

use alertwire::convert::mobile::Embedded;
use alertwire::eat_mh::AutomaticTuning;
use alertwire::scte18::Channel;
use alertwire::transmitter::Settings;
use alertwire::{SignedDuration, language};

use crate::boundary::{Outcome, required, text};
use crate::status::Fault;
use crate::{Flag, aw_format, station};

/// What a transmitter sends, and as which station. Past `formats`, zero gives each default.
#[repr(C)]
pub struct aw_transmitter_settings {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// Its call sign, of up to eight characters.
    pub station: *const c_char,
    /// The formats to send, each as the bit `1u << format`. Cable is in band or out of it, not both.
    pub formats: u32,
    /// How long an alert without an expiry stays from when it was last pushed. 0 is 24 hours.
    pub lifetime_seconds: u32,
    /// The language of EAS and cable, or NULL for `en-US`.
    pub language: *const c_char,
    /// Whether tests go out on ATSC 3.0, marked as tests.
    pub send_tests: Flag,
    /// Whether restricted and private messages go out where the carrier can mark them.
    pub send_non_public: Flag,
    /// Whether your equipment repeats by itself, and wants no `AW_ORDER_REPEAT`.
    pub omit_repeats: Flag,
    /// Whether Mobile DTV leaves out embedded resources.
    pub omit_embedded: Flag,
    /// Whether EAS and cable air every area and block, and not only the first area of one.
    pub every_area: Flag,
    /// The Mobile DTV ensemble that carries the table.
    pub ensemble_id: u8,
    /// The FIC's transport stream id.
    pub transport_stream_id: u16,
    /// The Mobile DTV service that carries the alerts' files.
    pub nrt_service_id: u16,
    /// The Mobile DTV service that receivers are to tune to; with 0, they do not tune.
    pub tune_service: u16,
    /// Its RF channel.
    pub tune_rf_channel: u8,
    /// Its ensemble.
    pub tune_ensemble: u8,
    /// The stream of the ATSC 3.0 service to tune to.
    pub bsid: u16,
    /// The service; with 0, no message wakes a receiver.
    pub service_id: u16,
    /// The most bytes in one LTE or NR block. 0 is 200.
    pub block_size: u16,
    /// The major number of the cable channel with the details.
    pub details_major: u16,
    /// Its minor number.
    pub details_minor: u16,
    /// Out of band, the source with the details.
    pub details_source_id: u16,
}

impl aw_transmitter_settings {
    pub(super) unsafe fn to_settings(&self) -> Outcome<Settings> {
        let call_sign = required(unsafe { text(self.station, "station") }?, "station")?;
        let mut settings = station::settings(call_sign, self.bsid, self.service_id)?;
        self.choose_outputs(&mut settings).map_err(|_| Fault::bad_argument("formats"))?;
        if self.lifetime_seconds > 0 {
            settings.default_lifetime = SignedDuration::from_secs(self.lifetime_seconds.into());
        }
        if let Some(tag) = unsafe { text(self.language, "language") }? {
            settings.eas.language =
                language::tag(tag).ok_or(Fault::bad_argument("language"))?.to_owned();
            settings.cable.language.clone_from(&settings.eas.language);
        }
        if self.block_size > 0 {
            settings.cell.block_size = self.block_size.into();
        }
        settings.non_public = self.send_non_public.is_set();
        settings.repeats = !self.omit_repeats.is_set();
        settings.atsc3.policy.send_tests = self.send_tests.is_set();
        settings.eas.every_area = self.every_area.is_set();
        settings.cable.details_channel =
            Channel { major: self.details_major, minor: self.details_minor };
        settings.cable.details_source_id = self.details_source_id;

        let mobile = &mut settings.mobile;
        mobile.embedded = if self.omit_embedded.is_set() { Embedded::Omit } else { Embedded::Keep };
        mobile.ensemble_id = self.ensemble_id;
        mobile.transport_stream_id = self.transport_stream_id;
        mobile.nrt_service_id = self.nrt_service_id;
        mobile.tuning = (self.tune_service > 0).then_some(AutomaticTuning {
            channel_number: self.tune_rf_channel,
            ensemble_id: self.tune_ensemble,
            service_id: self.tune_service,
        });
        Ok(settings)
    }

    fn choose_outputs(&self, settings: &mut Settings) -> Outcome {
        for number in (0..u32::BITS).filter(|number| self.formats >> number & 1 == 1) {
            let format = aw_format::new(number)?;
            if settings.outputs.contains(&format.output()?) {
                return Err(aw_format::UNSUITED);
            }
            settings.outputs.push(format.output()?);
            settings.cable.band = format.band().or(settings.cable.band);
        }
        if settings.outputs.is_empty() { Err(aw_format::UNSUITED) } else { Ok(()) }
    }
}
