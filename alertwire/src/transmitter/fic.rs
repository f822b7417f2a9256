//! Mobile DTV: the wake-up signal and its version (A/153 Part 10 §5).

use std::sync::Arc;

use alertwire_base::{Finding, Fingerprint, Level, SignedDuration, Timestamp, WithFindings};
use alertwire_cap::{Alert, Group};
use alertwire_fic::{Chunk, Ensemble, Segments};
use serde::{Deserialize, Serialize};

use super::carrier::{Carrier, Composition, Context, Load, Loads, Subject};
use super::mobile::{self, FRAME};
use super::{Broadcast, MobileSettings, Output, Refusal, Settings};
use crate::convert::mobile::group_wakes;

/// A group that wakes receivers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Call {
    id: u64,
    /// The version to start with, if this is the first call and none was given.
    derived_version: u8,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Fic {
    /// The version of the latest call, and the id of that call.
    latest: Option<(u8, u64)>,
    chunk: Option<Arc<Broadcast>>,
}

impl Carrier for Fic {
    type Cargo = Call;

    const OMITTED: &'static str = "mobile.info-omitted";
    const SENDS_WHOLE_ALERT: bool = true;

    /// Receivers wake again for new words, and not for a new expiry or a smaller area.
    fn source(_: Output, _: &Alert<'_>, group: &Group<'_>) -> Fingerprint {
        group.wording()
    }

    fn carry(
        &mut self,
        subject: &mut Subject<'_, Call>,
        group: &Group<'_>,
        context: &mut Context<'_>,
    ) -> Loads<Call> {
        if !group_wakes(subject.alert(), group) {
            return Ok(Vec::new().into());
        }
        // No one is woken for an alert that the table cannot carry.
        let settings = &context.settings.mobile;
        let document = context.document(subject.entry)?;
        mobile::add(&mut mobile::packer(settings), &document, settings, context.now)?;
        let call = Call {
            id: context.numbers.next_id(),
            derived_version: derived_version(subject.alert()),
        };
        Ok(WithFindings { value: vec![Load::from(call)], findings: vec![note(true)] })
    }

    fn compose(
        &mut self,
        calls: &[&Call],
        context: &mut Context<'_>,
    ) -> Result<Composition, Refusal> {
        let settings = &context.settings.mobile;
        if let Some(newest) = calls.iter().max_by_key(|call| call.id) {
            self.latest = Some(match self.latest {
                Some((version, id)) if id >= newest.id => (version, id),
                Some((version, _)) => (version.wrapping_add(1), newest.id),
                None => (settings.wake_up_version.unwrap_or(newest.derived_version), newest.id),
            });
        }
        let version = self.latest.map(|(version, _)| version);
        let chunk = segments(settings, version, !calls.is_empty())?;
        if self.chunk.as_ref().is_none_or(|last| last.units != chunk.units) {
            self.chunk = Some(context.numbers.name(chunk));
        }
        Ok(self.chunk.iter().cloned().collect())
    }

    fn interval(&self, _: &Settings, _: Timestamp) -> Option<SignedDuration> {
        Some(FRAME)
    }
}

pub(super) fn derived_version(alert: &Alert<'_>) -> u8 {
    alert.key().fingerprint().get() as u8
}

pub(super) fn note(wakes: bool) -> Finding {
    let text = if wakes {
        "the FIC carries only the call to wake up; send the alert itself as eat-mh"
    } else {
        "no wake-up is signalled: that takes an actual, public alert that is National or an imminent threat"
    };
    Finding::new(Level::Note, "mobile.wake-up", "", text)
}

pub(super) fn segments(
    settings: &MobileSettings,
    version: Option<u8>,
    wakes: bool,
) -> Result<Broadcast, Refusal> {
    let ensembles = [Ensemble::builder(settings.ensemble_id, settings.eat_indicator_bit)];
    let chunk =
        Chunk::builder(settings.transport_stream_id).wake_up_version(version).ensembles(&ensembles);
    let units = Segments::new(&chunk, wakes)?.map(Vec::from).collect();
    Ok(Broadcast { number: version.map(u16::from), ..Broadcast::new(Output::Fic, units) })
}
