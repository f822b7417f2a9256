use serde::{Serialize, Serializer};

use super::a344::ApplicationMessage;
use super::eas_plus::EasPlusMessage;
use super::eat_mh::{EatRecord, EatTable};
use super::etws::EtwsNotification;
use super::form::Form;
use super::lls::LlsTable;
use super::nws::NwsProduct;
use super::same::SameHeader;
use super::watermark::WatermarkMessage;
use crate::{aeat, cap, cmas, eat_mh, fic, scte18};

/// What a message says, in the types of its codec. It serialises as the `message` of a JSON line.
#[derive(Debug)]
#[non_exhaustive]
pub enum Content<'a> {
    /// A CAP alert.
    Cap(cap::Document<'a>),
    /// A Mobile DTV alert table.
    EatTable(EatTable<'a>),
    /// One alert of a Mobile DTV datagram.
    EatRecord(EatRecord<'a>),
    /// A Mobile DTV FIC chunk.
    Fic(fic::Assembled<'a>),
    /// A Mobile DTV file delivery table.
    Fdt(eat_mh::fdt::Fdt<'a>),
    /// An ATSC 3.0 emergency information table.
    Aeat(aeat::Aeat<'a>),
    /// One table of an ATSC 3.0 signalling datagram.
    Lls(LlsTable<'a>),
    /// An ATSC 3.0 on-screen message notification.
    Osn(aeat::osn::Osn),
    /// A message of the ATSC 3.0 video watermark, or a cell of the audio one.
    Watermark(WatermarkMessage<'a>),
    /// An ATSC 3.0 message to or from a broadcaster application.
    A344(ApplicationMessage<'a>),
    /// A cell broadcast on GSM, UMTS, LTE or NR.
    Cell(cmas::Message<'a>),
    /// A cell broadcast's warning area.
    Wac(cmas::wac::Area<'a>),
    /// An ETWS primary notification.
    Etws(EtwsNotification<'a>),
    /// A CDMA alert.
    Cdma(cmas::cdma::Alert<'a>),
    /// An EAS header.
    Same(SameHeader<'a>),
    /// An EAS+ header and its body.
    EasPlus(EasPlusMessage),
    /// The polygons of a National Weather Service product.
    NwsProduct(NwsProduct),
    /// A cable alert section.
    Scte18(scte18::Section<'a>),
}

/// Evaluates `$body` with `$form` bound to whatever the content holds.
macro_rules! with_form {
    ($content:expr, $form:ident => $body:expr) => {
        match $content {
            Content::Cap($form) => $body,
            Content::EatTable($form) => $body,
            Content::EatRecord($form) => $body,
            Content::Fic($form) => $body,
            Content::Fdt($form) => $body,
            Content::Aeat($form) => $body,
            Content::Lls($form) => $body,
            Content::Osn($form) => $body,
            Content::Watermark($form) => $body,
            Content::A344($form) => $body,
            Content::Cell($form) => $body,
            Content::Wac($form) => $body,
            Content::Etws($form) => $body,
            Content::Cdma($form) => $body,
            Content::Same($form) => $body,
            Content::EasPlus($form) => $body,
            Content::NwsProduct($form) => $body,
            Content::Scte18($form) => $body,
        }
    };
}
pub(super) use with_form;

impl Serialize for Content<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        with_form!(self, form => form.json().serialize(serializer))
    }
}
