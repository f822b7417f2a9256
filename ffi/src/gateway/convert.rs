use alertwire::aeat::watermark::{AeaMessage, Checksum, Message, MessageId, Rate};
use alertwire::aeat::{Aea, Aeat, lls};
use alertwire::cap::{Alert, Document, MsgType};
use alertwire::cmas::{gsm, sib, umts};
use alertwire::convert::cell::Radio;
use alertwire::convert::{Error, cable, cell, eas, mobile};
use alertwire::eat_mh::Packer;
use alertwire::scte18::Band;
use alertwire::{Encode, Timestamp, WithFindings};

use super::aw_gateway;
use crate::aw_format::{self, *};
use crate::aw_status;
use crate::boundary::Outcome;
use crate::status::Fault;

type Units = Vec<Vec<u8>>;

/// What fits a system information block, with room for its other fields.
const SEGMENT_LEN: usize = 200;

impl aw_gateway {
    pub(super) fn convert(
        &mut self,
        format: aw_format,
        document: &Document<'_>,
        now: Timestamp,
    ) -> Outcome<Units> {
        let (alert, count) = (document.alert(), self.version(format));
        if alert.has_expired(now) && alert.msg_type != MsgType::Cancel {
            return Err(Fault::described(aw_status::AW_REFUSED, "it has expired"));
        }
        let units = match format {
            AW_FORMAT_CAP => {
                alert.to_xml().map(|xml| vec![self.keep(xml).into_bytes()]).map_err(Error::from)
            }
            AW_FORMAT_EAT_SECTION => self.mobile(document, count, now),
            AW_FORMAT_AEAT | AW_FORMAT_LLS | AW_FORMAT_WATERMARK => {
                self.atsc3(format, alert, count, now)
            }
            AW_FORMAT_CBS_GSM | AW_FORMAT_CBS_UMTS | AW_FORMAT_SIB12 | AW_FORMAT_SIB8
            | AW_FORMAT_CDMA => self.cell(format, alert),
            AW_FORMAT_ETWS => self.etws(alert),
            AW_FORMAT_SAME => self.same(alert),
            AW_FORMAT_SCTE18 => self.cable(alert, Band::InBand, count),
            AW_FORMAT_SCTE18_OUT_OF_BAND => self.cable(alert, Band::OutOfBand, count),
            _ => return Err(aw_format::UNSUITED),
        };
        let units = units.map_err(|error| Fault::described(aw_status::AW_REFUSED, error))?;
        self.counts.insert(format as u32, self.version(format).wrapping_add(1));
        Ok(units)
    }

    pub(super) fn version(&self, format: aw_format) -> u8 {
        self.counts.get(&(format as u32)).copied().unwrap_or(0)
    }

    fn keep<T>(&mut self, result: WithFindings<T>) -> T {
        self.findings.extend(result.findings);
        result.value
    }

    fn mobile(
        &mut self,
        document: &Document<'_>,
        count: u8,
        now: Timestamp,
    ) -> Result<Units, Error> {
        let mut packer = Packer::new(0);
        packer.set_version_number(count % 32);
        packer.add(&self.keep(mobile::payload(document, mobile::Embedded::Keep)?), 0, now)?;
        let packed = packer.pack()?;
        Ok([packed.sections, packed.datagrams].concat())
    }

    fn atsc3(
        &mut self,
        format: aw_format,
        alert: &Alert<'_>,
        count: u8,
        now: Timestamp,
    ) -> Result<Units, Error> {
        let messages = self.keep(self.atsc3.convert(alert, &self.policy)?);
        if format == AW_FORMAT_WATERMARK {
            return self.watermark(&messages, count, now);
        }
        let xml = Aeat::new(messages).to_xml()?.value.into_bytes();
        let table = lls::Table {
            id: lls::TableId::AEAT,
            group_id: 0,
            version: count,
            body: &lls::compress(&xml),
        };
        Ok(vec![if format == AW_FORMAT_LLS {
            lls::Datagram::builder(table).encode_to_vec()?
        } else {
            xml
        }])
    }

    fn watermark(
        &mut self,
        messages: &[Aea<'_>],
        first: u8,
        now: Timestamp,
    ) -> Result<Units, Error> {
        let mut units = Vec::new();
        for (aea, version) in messages.iter().zip((0..16).cycle().skip(first.into())) {
            let bytes =
                &self.keep(aea.to_watermark(now, AeaMessage::TAI_OFFSET)?).encode_to_vec()?;
            let frames = Message { id: MessageId::AEA, version, bytes }
                .frames(Rate::Single, Checksum::Mpeg2)?;
            units.extend(frames.map(|frame| frame.bytes().to_vec()));
        }
        // Each message but the first has taken a version of its own.
        self.counts
            .insert(AW_FORMAT_WATERMARK as u32, first.wrapping_add(messages.len() as u8 - 1));
        Ok(units)
    }

    fn cell(&mut self, format: aw_format, alert: &Alert<'_>) -> Result<Units, Error> {
        let options = cell::Options::for_radio(match format {
            AW_FORMAT_CBS_GSM => Radio::Gsm,
            AW_FORMAT_CBS_UMTS => Radio::Umts,
            AW_FORMAT_CDMA => Radio::Cdma,
            _ => Radio::LteOrNr,
        });
        let mut units = Vec::new();
        let messages = self.cell.convert(alert, &options)?;
        for message in self.keep(messages).iter().map(|it| it.as_message()) {
            match format {
                AW_FORMAT_CBS_GSM => units.extend(gsm::pages(&message).map(Vec::from)),
                AW_FORMAT_CBS_UMTS => units.push(umts::Pdu(message).encode_to_vec()?),
                AW_FORMAT_CDMA => units.push(self.keep(cell::cdma(alert, &message)?).1),
                _ => {
                    let kind =
                        if format == AW_FORMAT_SIB8 { sib::Kind::Sib8 } else { sib::Kind::Sib12 };
                    for segment in sib::segments(kind, &message, SEGMENT_LEN)?.iter() {
                        units.push(segment.encode_to_vec()?);
                    }
                }
            }
        }
        Ok(units)
    }

    fn etws(&mut self, alert: &Alert<'_>) -> Result<Units, Error> {
        Ok(vec![self.keep(cell::etws(alert, None)?).encode_to_vec()?])
    }

    fn same(&mut self, alert: &Alert<'_>) -> Result<Units, Error> {
        let message =
            eas::message(alert, &eas::Options::new(&self.atsc3.issuer), &eas::Places::new())?;
        Ok(vec![self.keep(message).header.to_string().into_bytes()])
    }

    fn cable(&mut self, alert: &Alert<'_>, band: Band, count: u8) -> Result<Units, Error> {
        let mut options = cable::Options::default();
        (options.band, options.sequence_number) = (Some(band), count % 32);
        Ok(vec![self.keep(cable::section(alert, &options, &eas::Places::new())?).encode_to_vec()?])
    }
}
