//! The sending side of each carrier.

use alertwire::aeat::watermark::{Checksum, Message, MessageId, Rate};
use alertwire::aeat::{Aeat, lls};
use alertwire::cap::Document;
use alertwire::cmas::{gsm, sib, umts};
use alertwire::convert::{atsc3, cable, cell, eas, mobile};
use alertwire::eat_mh::Packer;
use alertwire::receiver::{Event, Input, Receiver};
use alertwire::scte18::Band;
use alertwire::{Encode, Timestamp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Cap,
    Eat,
    Lls,
    Watermark,
    Gsm,
    Umts,
    Sib12,
    Sib8,
    Cdma,
    Same,
    Cable,
}

impl Way {
    pub(crate) const ALL: [Self; 11] = [
        Self::Cap,
        Self::Eat,
        Self::Lls,
        Self::Watermark,
        Self::Gsm,
        Self::Umts,
        Self::Sib12,
        Self::Sib8,
        Self::Cdma,
        Self::Same,
        Self::Cable,
    ];

    pub(crate) fn can_cancel(self) -> bool {
        matches!(self, Self::Cap | Self::Eat | Self::Lls | Self::Watermark)
    }

    pub(crate) fn input(self, unit: &[u8]) -> Input<'_> {
        match self {
            Self::Cap => Input::Cap(unit),
            Self::Eat if unit.starts_with(&[0xEA]) => Input::EatSections(unit),
            Self::Eat => Input::EatDatagram(unit),
            Self::Lls => Input::Lls(unit),
            Self::Watermark => Input::Watermark(unit),
            Self::Gsm => Input::GsmPage(unit),
            Self::Umts => Input::Umts(unit),
            Self::Sib12 => Input::Sib(sib::Kind::Sib12, unit),
            Self::Sib8 => Input::Sib(sib::Kind::Sib8, unit),
            Self::Cdma => Input::Cdma(None, unit),
            Self::Same => Input::Same(unit),
            Self::Cable => Input::Scte18(Band::InBand, unit),
        }
    }

    pub(crate) fn hear(
        self,
        receiver: &mut Receiver,
        units: &[Vec<u8>],
        now: Timestamp,
    ) -> Vec<Event> {
        units
            .iter()
            .for_each(|unit| assert_eq!(receiver.feed(self.input(unit), now), [], "{self:?}"));
        crate::events(receiver, now)
    }
}

pub(crate) struct Air {
    way: Way,
    gateway: cell::Gateway,
    packer: Packer,
    /// The table's messages, with their expiry.
    listed: Vec<(u32, Timestamp)>,
    count: u8,
}

impl Air {
    pub(crate) fn new(way: Way) -> Self {
        Self {
            way,
            gateway: cell::Gateway::new(),
            packer: Packer::new(0),
            listed: Vec::new(),
            count: 0,
        }
    }

    /// The units of the alert in its main language, or none if the carrier refuses it.
    pub(crate) fn send(&mut self, xml: &str, now: Timestamp) -> Vec<Vec<u8>> {
        self.count = self.count.wrapping_add(1);
        self.convert(&Document::parse(xml.as_bytes()).unwrap(), now).unwrap_or_default()
    }

    fn convert(&mut self, document: &Document<'_>, now: Timestamp) -> Option<Vec<Vec<u8>>> {
        let (alert, places) = (document.alert(), eas::Places::new());
        let aea = || {
            Some(
                atsc3::Gateway::new("KZZZ")
                    .convert(alert, &atsc3::DefaultPolicy::default())
                    .ok()?
                    .value,
            )
        };
        Some(match self.way {
            Way::Cap => vec![document.bytes().to_vec()],
            Way::Eat => {
                self.listed.retain(|&(id, end)| end > now || !self.packer.remove(id));
                self.packer.set_inline(self.count % 2 == 1);
                let id = self
                    .packer
                    .add(&mobile::payload(document, mobile::Embedded::Omit).unwrap().value, 0, now)
                    .unwrap();
                self.listed.push((id, now + alertwire::SignedDuration::from_hours(2)));
                let packed = self.packer.pack().unwrap();
                [packed.sections, packed.datagrams].concat()
            }
            Way::Lls => vec![
                [
                    &[4, 0, 0, self.count],
                    &lls::compress(Aeat::new(aea()?).to_xml().unwrap().value.as_bytes())[..],
                ]
                .concat(),
            ],
            Way::Watermark => {
                let bytes =
                    &aea()?[0].to_watermark(now, 37).unwrap().value.encode_to_vec().unwrap();
                let message = Message { id: MessageId::AEA, version: self.count % 16, bytes };
                message
                    .frames(Rate::Double, Checksum::Mpeg2)
                    .unwrap()
                    .map(|it| it.bytes().to_vec())
                    .collect()
            }
            Way::Same => vec![
                eas::message(alert, &eas::Options::new("KZZZ"), &places)
                    .ok()?
                    .value
                    .header
                    .to_string()
                    .into(),
            ],
            Way::Cable => {
                let mut options = cable::Options::default();
                options.sequence_number = self.count % 32;
                vec![cable::section(alert, &options, &places).ok()?.value.encode_to_vec().unwrap()]
            }
            _ => {
                let mut options = cell::Options::default();
                options.length =
                    if self.way == Way::Cdma { cell::Length::Short } else { cell::Length::Long };
                let messages = self.gateway.convert(alert, &options).ok()?.value;
                let message = messages.first()?.as_message();
                let blocks = |kind| {
                    sib::segments(kind, &message, 100)
                        .unwrap()
                        .iter()
                        .map(|it| it.encode_to_vec().unwrap())
                        .collect()
                };
                match self.way {
                    Way::Gsm => gsm::pages(&message).map(Vec::from).collect(),
                    Way::Umts => vec![umts::Pdu(message).encode_to_vec().unwrap()],
                    Way::Sib12 => blocks(sib::Kind::Sib12),
                    Way::Sib8 => blocks(sib::Kind::Sib8),
                    _ => vec![cell::cdma(alert, &message).ok()?.value.1],
                }
            }
        })
    }
}
