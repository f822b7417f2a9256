//! Conversion with no memory of what is on the air.

use std::collections::HashSet;

use alertwire_aeat::{Aea, Aeat};
use alertwire_base::{Finding, Fingerprint, Level, Timestamp, WithFindings};
use alertwire_cap::{self as cap, Alert, Document, Key, MsgType, Tracker};
use alertwire_eat_mh::Packer;

use super::carrier::Numbers;
use super::{Broadcast, Output, Refusal, Settings, atsc3, cable, cell, eas, fic, mobile};
use crate::convert::groups::{self, add_new};
use crate::convert::{self, eas::each_group};

/// How many alerts of one batch are followed as threads.
const CAPACITY: usize = 4096;

/// What differs between the users of a [`Batch`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BatchOptions {
    /// Whether an alert that has wholly expired is converted, as for a replay. False.
    pub sends_expired: bool,
    /// The first table version, watermark version or sequence number, in the place of the one in the
    /// settings. With none, a cable section's is derived from its alert.
    pub version: Option<u8>,
}

/// Alerts that are converted as they come, whatever their times and threads. A table holds them all.
///
/// Use it for test rigs. A station needs [`Transmitter::feed`](super::Transmitter::feed), since a
/// batch holds nothing back until it takes effect, and may use a number twice.
#[derive(Debug)]
pub struct Batch<'t> {
    settings: &'t Settings,
    numbers: &'t mut Numbers,
    output: Output,
    options: BatchOptions,
    broadcasts: Vec<Broadcast>,
    packer: Packer,
    threads: Tracker,
    added: Vec<Added>,
}

/// An alert that goes into a table.
#[derive(Debug)]
struct Added {
    key: Key,
    is_cancel: bool,
    messages: Vec<Aea<'static>>,
    wakes: bool,
    wake_up_version: u8,
}

impl<'t> Batch<'t> {
    pub(super) fn new(
        settings: &'t Settings,
        numbers: &'t mut Numbers,
        output: Output,
        options: BatchOptions,
    ) -> Self {
        let mut packer = mobile::packer(&settings.mobile);
        packer.set_automatic_tuning(settings.mobile.tuning);
        let mut all = cap::Settings::default();
        (all.capacity, all.tests, all.non_public) = (CAPACITY, true, true);
        let (broadcasts, added) = (Vec::new(), Vec::new());
        Self {
            settings,
            numbers,
            output,
            options,
            broadcasts,
            packer,
            threads: Tracker::new(all),
            added,
        }
    }

    /// Converts one alert, without its groups that have expired by `now`, and gives findings on what
    /// the output could not say.
    ///
    /// # Errors
    /// If the output cannot carry the alert, or the settings or options forbid it. The rest of the
    /// batch stands.
    pub fn add(
        &mut self,
        document: &Document<'_>,
        now: Timestamp,
    ) -> Result<Vec<Finding>, Refusal> {
        let alert = document.alert();
        if !self.options.sends_expired
            && alert.msg_type != MsgType::Cancel
            && alert.has_expired(now)
        {
            return Err(Refusal::new(Refusal::EXPIRED, "it has expired"));
        } else if !self.settings.non_public && !alert.is_public() {
            return Err(Refusal::new(Refusal::NOT_PUBLIC, "it is not Public"));
        }
        let converted = match self.output {
            Output::EatMh | Output::Fic | Output::Aeat | Output::Lls | Output::Watermark => {
                return self.gather(document, now);
            }
            Output::Same | Output::EasPlus => self.headers(alert, now)?,
            Output::Scte18 => self.sections(document, now)?,
            Output::Etws => self.primary(alert, now)?,
            Output::CbsGsm | Output::CbsUmts | Output::Sib12 | Output::Sib8 | Output::Cdma => {
                self.messages(alert, now)?
            }
        };
        let WithFindings { value: broadcasts, mut findings } = converted;
        findings.extend(self.lapse_of_memory(alert, &broadcasts));
        self.broadcasts.extend(broadcasts);
        Ok(findings)
    }

    /// What carries the alerts. If none was taken there is nothing, since an empty table would call
    /// off every alert.
    ///
    /// # Errors
    /// If the table is too big, or a setting does not fit its field.
    pub fn finish(mut self, now: Timestamp) -> Result<WithFindings<Vec<Broadcast>>, Refusal> {
        let (Some(last), mobile) = (self.added.last(), &self.settings.mobile) else {
            return Ok(self.broadcasts.into());
        };
        match self.output {
            Output::EatMh => {
                let version = self.options.version.map_or(mobile.table_version, |count| count % 32);
                Ok(vec![mobile::pack(&mut self.packer, version)?].into())
            }
            Output::Fic => {
                let wakes =
                    self.added.iter().any(|added| added.wakes && self.threads.holds(added.key));
                let version =
                    self.options.version.or(mobile.wake_up_version).unwrap_or(last.wake_up_version);
                let segments = fic::segments(mobile, Some(version), wakes)?;
                Ok(WithFindings { value: vec![segments], findings: vec![fic::note(wakes)] })
            }
            Output::Watermark => self.watermarks(now),
            _ => {
                let xml = Aeat::new(self.all_messages()).to_xml()?.value;
                let version = self.options.version.or(self.settings.atsc3.table_version);
                let version = version.unwrap_or((Fingerprint::of(&xml).get() >> 32) as u8);
                Ok(atsc3::table(self.output, &xml, version, &self.settings.atsc3)?
                    .map(|table| vec![table]))
            }
        }
    }

    /// What goes wrong that a transmitter would have avoided or told.
    fn lapse_of_memory(&self, alert: &Alert<'_>, new: &[Broadcast]) -> Option<Finding> {
        let is_taken = |new: &Broadcast| {
            self.broadcasts.iter().any(|old| old.units == new.units && old.text != new.text)
        };
        let (code, text) = match self.output {
            Output::Same | Output::EasPlus if new.iter().any(is_taken) => (
                "eas.header-repeated",
                "an earlier alert has the same header, so receivers will drop this one",
            ),
            Output::Cdma if alert.msg_type == MsgType::Update => (
                "cell.not-replaced",
                "CDMA has no updates, so handsets go on showing the earlier alert too",
            ),
            _ => return None,
        };
        Some(Finding::new(Level::Warning, code, "", text))
    }

    /// Takes an alert for an output that is written only once all are known.
    fn gather(&mut self, document: &Document<'_>, now: Timestamp) -> Result<Vec<Finding>, Refusal> {
        let (alert, Settings { mobile, atsc3, .. }) = (document.alert(), self.settings);
        let wake_up_version = fic::derived_version(alert);
        let is_cancel = alert.msg_type == MsgType::Cancel;
        let mut added = Added {
            key: alert.key(),
            is_cancel,
            messages: Vec::new(),
            wakes: false,
            wake_up_version,
        };
        let mut findings = Vec::new();
        match self.output {
            Output::EatMh => {
                findings = mobile::add(&mut self.packer, document, mobile, now)?.findings;
                findings.extend(groups::mixed_test(&alert.reading()));
            }
            Output::Fic => {
                let reading = alert.reading();
                let mut waking = groups::unexpired(&reading, now, &mut Vec::new());
                waking.retain(|group| convert::mobile::group_wakes(alert, group));
                findings.extend(waking.first().and_then(|group| groups::too_early(group, now)));
                added.wakes = !waking.is_empty();
            }
            _ => {
                let converted = atsc3.gateway.convert_at(alert, &atsc3.policy, now)?;
                (added.messages, findings) = (converted.value, converted.findings);
                for aea in added.messages.iter().filter(|_| self.output == Output::Watermark) {
                    add_new(&mut findings, atsc3::watermark(aea, 0, atsc3, now)?.findings);
                }
            }
        }
        // Only updates and cancellations count here, and not times.
        let mut timeless = alert.clone();
        timeless.infos.iter_mut().for_each(|info| (info.effective, info.expires) = (None, None));
        self.threads.receive(&timeless, Timestamp::UNIX_EPOCH);
        // A table has each id once, so a later copy takes the place of an earlier one.
        let has_same_id = |earlier: &Added| {
            earlier
                .messages
                .first()
                .zip(added.messages.first())
                .is_some_and(|(one, other)| one.id == other.id)
        };
        self.added.retain(|earlier| !has_same_id(earlier));
        self.added.push(added);
        Ok(findings)
    }

    /// Each alert's messages, and a cancel for each that the batch ends without naming it.
    fn all_messages(&self) -> Vec<Aea<'static>> {
        let mut all: Vec<_> = self.added.iter().flat_map(|added| added.messages.clone()).collect();
        let named: HashSet<_> = all.iter().filter_map(|aea| aea.ref_id.clone()).collect();
        let ended =
            self.added.iter().filter(|added| !added.is_cancel && !self.threads.holds(added.key));
        let unnamed =
            ended.flat_map(|added| &added.messages).filter(|aea| !named.contains(&aea.id));
        all.extend(unnamed.map(Aea::cancellation));
        all
    }

    fn watermarks(&self, now: Timestamp) -> Result<WithFindings<Vec<Broadcast>>, Refusal> {
        let versions = (0..16).cycle().skip(self.options.version.unwrap_or(0).into());
        let mark =
            |(aea, version)| Ok(atsc3::watermark(&aea, version, &self.settings.atsc3, now)?.value);
        Ok(self
            .all_messages()
            .into_iter()
            .zip(versions)
            .map(mark)
            .collect::<Result<Vec<_>, Refusal>>()?
            .into())
    }

    fn messages(
        &mut self,
        alert: &Alert<'_>,
        now: Timestamp,
    ) -> Result<WithFindings<Vec<Broadcast>>, Refusal> {
        let (settings, reading) = (&self.settings.cell, alert.reading());
        let is_known = self.numbers.cell.knows_thread_of(alert);
        let options = cell::options(self.output, settings);
        let WithFindings { value: blocks, mut findings } =
            convert::cell::messages_at(&reading, &options, &mut self.numbers.cell, now)?;
        findings.extend((!is_known && options.serial.is_none()).then(|| derived_serial(alert)));
        let mut broadcasts = Vec::new();
        for block in &blocks {
            let framed = cell::frame(self.output, alert, block, settings)?;
            add_new(&mut findings, framed.findings);
            broadcasts.push(framed.value);
        }
        Ok(WithFindings { value: broadcasts, findings })
    }

    fn primary(
        &self,
        alert: &Alert<'_>,
        now: Timestamp,
    ) -> Result<WithFindings<Vec<Broadcast>>, Refusal> {
        let serial = self.settings.cell.options.serial;
        let WithFindings { value: primary, mut findings } =
            convert::cell::etws_at(alert, serial, now)?;
        findings.extend(serial.is_none().then(|| derived_serial(alert)));
        Ok(WithFindings { value: vec![cell::etws(&primary, alert)?], findings })
    }

    fn headers(
        &self,
        alert: &Alert<'_>,
        now: Timestamp,
    ) -> Result<WithFindings<Vec<Broadcast>>, Refusal> {
        let settings = &self.settings.eas;
        Ok(each_group(&alert.reading(), &settings.options(), now, |airing| {
            let WithFindings { value: messages, mut findings } =
                airing.messages(&settings.places)?;
            let framed =
                messages.into_iter().map(|it| eas::frame(self.output, airing, it, &mut findings));
            Ok(WithFindings { value: framed.collect::<Result<_, _>>()?, findings })
        })?)
    }

    fn sections(
        &self,
        document: &Document<'_>,
        now: Timestamp,
    ) -> Result<WithFindings<Vec<Broadcast>>, Refusal> {
        let (alert, Settings { cable: options, eas, .. }) = (document.alert(), self.settings);
        let station = options.station(eas.every_area);
        let convert = |airing: convert::eas::Airing<'_>| {
            convert::cable::sections(airing, options, &eas.places)
        };
        let WithFindings { value: sections, findings } =
            each_group(&alert.reading(), &station, now, convert)?;
        let next = self.broadcasts.last().and_then(|last| last.number).map(|last| last as u8 + 1);
        let first = next
            .or(self.options.version)
            .unwrap_or((Fingerprint::of(document.bytes()).get() >> 59) as u8);
        let mut broadcasts = Vec::new();
        for (index, mut section) in sections.into_iter().enumerate() {
            section.fields.sequence_number = ((usize::from(first) + index) % 32) as u8;
            section.fields.event_id = section.fields.event_id.wrapping_add(index as u16);
            broadcasts.push(cable::frame(&section, alert)?);
        }
        Ok(WithFindings { value: broadcasts, findings })
    }
}

fn derived_serial(alert: &Alert<'_>) -> Finding {
    let (level, text) = match alert.msg_type {
        MsgType::Update => (
            Level::Warning,
            "the earlier serial numbers are not known here, so this update's may repeat one, and handsets would drop it",
        ),
        _ => (
            Level::Note,
            "the serial number is made from a digest, and may collide with that of an alert converted elsewhere",
        ),
    };
    Finding::new(level, "cell.serial-derived", "serial", text)
}
