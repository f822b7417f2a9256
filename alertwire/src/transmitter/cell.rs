//! Cell broadcast, on each radio.

use std::sync::Arc;

use alertwire_base::{
    Encode, Finding, Fingerprint, Level, SignedDuration, Timestamp, WithFindings,
};
use alertwire_cap::{Alert, Group};
use alertwire_cmas::etws::Primary;
use alertwire_cmas::{Language, Serial, gsm, sib, umts};
use serde::{Deserialize, Serialize};

use super::carrier::{Carrier, Composition, Context, Load, Loads, Subject};
use super::{Broadcast, CellSettings, Output, Refusal, Settings};
use crate::convert::cell::{self, Block, Numbering, Options, Radio};
use crate::convert::groups::{Room, add_new};

/// A shorter interval would keep the transmitter from ever running out of events.
const LEAST_INTERVAL: SignedDuration = SignedDuration::from_secs(1);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Sending {
    broadcast: Arc<Broadcast>,
    language: Option<Language>,
    /// A digest of its area.
    area: Fingerprint,
}

impl Sending {
    fn serial(&self) -> Serial {
        Serial(self.broadcast.number.unwrap_or_default())
    }

    /// Whether it is known to go to every cell that `other` went to.
    fn reaches_all_of(&self, other: &Self) -> bool {
        let (own, others) = (&self.broadcast.area_codes, &other.broadcast.area_codes);
        self.area == other.area
            || !others.is_empty() && others.iter().all(|code| own.contains(code))
    }
}

/// The serial numbers are shared among the radios, so this has no state of its own.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Cell {}

impl Carrier for Cell {
    type Cargo = Sending;

    const OMITTED: &'static str = "cell.info-omitted";

    fn room(context: &Context<'_>) -> Room {
        if context.output == Output::Etws { Room::ForOne } else { Room::ForAll }
    }

    fn carry(
        &mut self,
        subject: &mut Subject<'_, Sending>,
        group: &Group<'_>,
        context: &mut Context<'_>,
    ) -> Loads<Sending> {
        let (alert, settings) = (subject.alert(), &context.settings.cell);
        cell::admit(alert)?;
        let numbering = Numbering::Allotted(settings.options.serial);
        let (mut broadcasts, mut findings) = (Vec::new(), Vec::new());
        if context.output == Output::Etws {
            let serials = &mut context.numbers.etws;
            let primary = cell::etws_for(alert, group, |id| {
                serials.number(subject.reading, group, id, numbering)
            })?;
            findings = primary.findings;
            broadcasts.push((etws(&primary.value, alert)?, None));
        } else {
            let options = options(context.output, settings);
            let blocks = cell::group_messages(
                subject.reading,
                group,
                &options,
                numbering,
                &mut context.numbers.cell,
            )?;
            add_new(&mut findings, blocks.findings);
            for block in &blocks.value {
                let framed = frame(context.output, alert, block, settings)?;
                add_new(&mut findings, framed.findings);
                broadcasts.push((framed.value, block.message.as_message().language()));
            }
        }
        if context.output != Output::Cdma || group.expires().is_none() {
            let text = "a cell broadcast has no expiry, so handsets keep it for 24 hours, and then present it anew if it is still sent";
            findings.push(Finding::new(Level::Note, "cell.no-expiry", "expires", text));
        }
        if !subject.replaced.is_empty() {
            let text = "a handset that never hears this update goes on showing what it replaces";
            findings.push(Finding::new(Level::Note, "cell.update-missable", "references", text));
        }
        let area = group.area_fingerprint();
        let load = |(broadcast, language)| {
            Load::from(Sending { broadcast: context.numbers.name(broadcast), language, area })
        };
        Ok(WithFindings { value: broadcasts.into_iter().map(load).collect(), findings })
    }

    fn compose(
        &mut self,
        cargo: &[&Sending],
        context: &mut Context<'_>,
    ) -> Result<Composition, Refusal> {
        let numbers = &mut *context.numbers;
        let serials =
            if context.output == Output::Etws { &mut numbers.etws } else { &mut numbers.cell };
        serials.keep(cargo.iter().map(|sending| sending.serial()));
        Ok(cargo.iter().map(|sending| sending.broadcast.clone()).collect())
    }

    fn broadcast(sending: &Sending) -> Option<&Broadcast> {
        Some(&sending.broadcast)
    }

    /// A handset drops a message only for a later edition in the same class and language that reaches
    /// its cell. CDMA has no editions.
    fn lingers(gone: &Sending, rest: &[&Sending]) -> bool {
        let has_editions = gone.broadcast.output != Output::Cdma;
        !rest.iter().any(|other| {
            (other.broadcast.message_id, other.language)
                == (gone.broadcast.message_id, gone.language)
                && other.reaches_all_of(gone)
                && (other.serial() == gone.serial()
                    || has_editions && other.serial().updates(gone.serial()))
        })
    }

    fn interval(&self, settings: &Settings, _: Timestamp) -> Option<SignedDuration> {
        Some(settings.cell.repeat_interval.max(LEAST_INTERVAL))
    }

    /// A new expiry is no news to a handset, except in CDMA.
    fn source(output: Output, _: &Alert<'_>, group: &Group<'_>) -> Fingerprint {
        match output {
            Output::Cdma => group.fingerprint(),
            _ => area_codes(group).iter().fold(cell::identity(group), |sum, code| sum.and(code)),
        }
    }
}

pub(super) fn options(output: Output, settings: &CellSettings) -> Options {
    let suited = Options::for_radio(match output {
        Output::CbsGsm => Radio::Gsm,
        Output::CbsUmts => Radio::Umts,
        Output::Cdma => Radio::Cdma,
        _ => Radio::LteOrNr,
    });
    Options {
        length: settings.length.unwrap_or(suited.length),
        omit_area: suited.omit_area || settings.options.omit_area,
        ..settings.options.clone()
    }
}

/// One message in a radio's units.
pub(super) fn frame(
    output: Output,
    alert: &Alert<'_>,
    block: &Block<'_, '_>,
    settings: &CellSettings,
) -> Result<WithFindings<Broadcast>, Refusal> {
    let message = block.message.as_message();
    let (mut message_id, mut findings) = (message.header().id.0, Vec::new());
    let units = match output {
        Output::CbsGsm => gsm::pages(&message).map(Vec::from).collect(),
        Output::CbsUmts => vec![umts::Pdu(message).encode_to_vec()?],
        Output::Cdma => {
            let bearer = cell::cdma_for(block.group, block.info, &message)?;
            let (category, bytes) = bearer.value;
            (message_id, findings) = (category.0, bearer.findings);
            if block.group.infos().len() > 1 {
                let text =
                    "CDMA cannot mark a translation, so every handset presents each language";
                findings.push(Finding::new(Level::Note, "cell.every-language", "language", text));
            }
            vec![bytes]
        }
        _ => {
            let kind = if output == Output::Sib8 { sib::Kind::Sib8 } else { sib::Kind::Sib12 };
            let segments = sib::segments(kind, &message, settings.block_size)?;
            segments.iter().map(|segment| segment.encode_to_vec()).collect::<Result<_, _>>()?
        }
    };
    let broadcast = Broadcast {
        alert: Some(alert.identifier.to_string()),
        area_codes: area_codes(block.group),
        message_id: Some(message_id),
        ..Broadcast::new(output, units).numbered(message.header().serial.0)
    };
    Ok(WithFindings { value: broadcast, findings })
}

pub(super) fn etws(primary: &Primary<'_>, alert: &Alert<'_>) -> Result<Broadcast, Refusal> {
    Ok(Broadcast {
        alert: Some(alert.identifier.to_string()),
        message_id: Some(primary.id.0),
        ..Broadcast::new(Output::Etws, vec![primary.encode_to_vec()?]).numbered(primary.serial.0)
    })
}

fn area_codes(group: &Group<'_>) -> Vec<String> {
    let codes = group.regions().iter().flat_map(|region| region.codes());
    codes.map(|code| format!("{}:{}", code.scheme(), code.value())).collect()
}
