use std::net::SocketAddrV4;

use alertwire::convert::mobile::Embedded;
use alertwire::eat_mh::{AutomaticTuning, Packer};
use alertwire::transmitter::MobileSettings;
use clap::{Args, value_parser};

use super::values::number;

#[derive(Debug, Args)]
pub(super) struct MobileOptions {
    /// The ensemble that carries the table
    #[arg(long, value_name = "ID", default_value = "0", value_parser = number::<u8>)]
    ensemble: u8,
    /// The table's version number, from 0 to 31
    #[arg(long, value_name = "N", default_value = "0", value_parser = value_parser!(u8).range(..32))]
    table_version: u8,
    /// Tell receivers to tune to a service
    #[arg(long, value_name = "CHANNEL,ENSEMBLE,SERVICE", value_parser = tuning)]
    tune: Option<AutomaticTuning>,
    /// The NRT service that carries the alert's files; 0 for none
    #[arg(long, value_name = "ID", default_value = "0", value_parser = number::<u16>)]
    nrt_service: u16,
    /// Where alerts too big for a section are sent
    #[arg(long, value_name = "IP:PORT", default_value_t = Packer::DEFAULT_ADDRESS)]
    address: SocketAddrV4,
    /// Send alerts without DEFLATE
    #[arg(long)]
    no_compress: bool,
    /// Leave out embedded resources such as audio; the alert then loses its signature
    #[arg(long)]
    omit_embedded: bool,
    /// The FIC's transport stream id
    #[arg(long, value_name = "ID", default_value = "0", value_parser = number::<u16>)]
    tsid: u16,
    /// The FIC's wake-up version, which must change with each event [default: from the alert]
    #[arg(long, value_name = "N", value_parser = number::<u8>)]
    wake_up_version: Option<u8>,
    /// The FIC's raw bit that marks the alert's ensemble; its polarity is not known
    #[arg(long, value_name = "BIT", default_value = "0", value_parser = value_parser!(u8).range(..2))]
    eat_indicator_bit: u8,
}

impl MobileOptions {
    pub(super) const fn apply(&self, settings: &mut MobileSettings) {
        settings.ensemble_id = self.ensemble;
        settings.table_version = self.table_version;
        settings.tuning = self.tune;
        settings.nrt_service_id = self.nrt_service;
        settings.datagram_address = self.address;
        settings.compresses = !self.no_compress;
        settings.embedded = if self.omit_embedded { Embedded::Omit } else { Embedded::Keep };
        settings.transport_stream_id = self.tsid;
        settings.wake_up_version = self.wake_up_version;
        settings.eat_indicator_bit = self.eat_indicator_bit == 1;
    }
}

fn tuning(text: &str) -> Result<AutomaticTuning, String> {
    let [channel, ensemble, service] = text.split(',').collect::<Vec<_>>()[..] else {
        return Err("expected three numbers, such as 33,4,0x2101".to_owned());
    };
    Ok(AutomaticTuning {
        channel_number: number(channel)?,
        ensemble_id: number(ensemble)?,
        service_id: number(service)?,
    })
}
