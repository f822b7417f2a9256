use std::path::PathBuf;

use alertwire::aeat::LiveMedia;
use alertwire::aeat::watermark::Rate;
use alertwire::convert::atsc3::Gateway;
use alertwire::transmitter::Atsc3Settings;
use anyhow::Context;
use clap::Args;

use super::values::number;

#[derive(Debug, Args)]
pub(super) struct Atsc3Options {
    /// The station that issues the message
    #[arg(long, value_name = "NAME", default_value = "alertwire")]
    issuer: String,
    /// The service to tune to; without one, no message wakes a receiver
    #[arg(long, value_name = "BSID,SERVICE", value_parser = service)]
    service: Option<(u16, u16)>,
    /// Send tests and exercises, marked as tests
    #[arg(long)]
    send_tests: bool,
    /// Send a Cancel that has a text as an update, so that viewers can read why
    #[arg(long)]
    cancel_as_update: bool,
    /// The datagram's group
    #[arg(long, value_name = "ID", default_value = "0", value_parser = number::<u8>)]
    group: u8,
    /// The datagram's version [default: from the content]
    #[arg(long, value_name = "N", value_parser = number::<u8>)]
    lls_version: Option<u8>,
    /// Write a signed datagram, with the signature in FILE if one is given
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true)]
    signed: Option<Option<PathBuf>>,
    /// Write watermark frames of 60 bytes, not 30
    #[arg(long)]
    double_rate: bool,
}

impl Atsc3Options {
    pub(super) fn apply(&self, settings: &mut Atsc3Settings) {
        settings.gateway = Gateway::new(&self.issuer);
        settings.gateway.live_media =
            self.service.map(|(bsid, service)| LiveMedia::new(bsid, service));
        settings.policy.send_tests = self.send_tests;
        settings.policy.cancel_as_update = self.cancel_as_update;
        settings.group_id = self.group;
        settings.table_version = self.lls_version;
        settings.watermark_rate = if self.double_rate { Rate::Double } else { Rate::Single };
    }

    /// `None` for a datagram that is not signed, and empty if no file was named.
    pub(super) fn signature(&self) -> anyhow::Result<Option<Vec<u8>>> {
        match &self.signed {
            Some(Some(path)) => std::fs::read(path)
                .map(Some)
                .with_context(|| format!("{} cannot be read", path.display())),
            Some(None) => Ok(Some(Vec::new())),
            None => Ok(None),
        }
    }
}

fn service(text: &str) -> Result<(u16, u16), String> {
    let (bsid, service) = text.split_once(',').ok_or("expected two numbers, such as 47,3")?;
    Ok((number(bsid)?, number(service)?))
}
