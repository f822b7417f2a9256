//! One output: its carrier's plan, and its air.

use std::sync::Arc;

use alertwire_base::Timestamp;
use alertwire_cap::Key;
use serde::{Deserialize, Serialize};

use super::air::Air;
use super::atsc3::Atsc3;
use super::cable::Cable;
use super::carrier::Context;
use super::cell::Cell;
use super::eas::Eas;
use super::fic::Fic;
use super::mobile::Mobile;
use super::plan::{Plan, Planner, Report};
use super::{Broadcast, Event, Output, Settings};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum AnyPlan {
    Mobile(Plan<Mobile>),
    Fic(Plan<Fic>),
    Atsc3(Plan<Atsc3>),
    Cell(Plan<Cell>),
    Eas(Plan<Eas>),
    Cable(Plan<Cable>),
}

impl AnyPlan {
    fn planner(&mut self) -> &mut dyn Planner {
        match self {
            Self::Mobile(plan) => plan,
            Self::Fic(plan) => plan,
            Self::Atsc3(plan) => plan,
            Self::Cell(plan) => plan,
            Self::Eas(plan) => plan,
            Self::Cable(plan) => plan,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Outlet {
    output: Output,
    plan: AnyPlan,
    air: Air,
    /// When the plan must next be looked at.
    #[serde(skip)]
    due: Option<Timestamp>,
}

impl Outlet {
    pub(super) fn new(output: Output) -> Self {
        let plan = match output {
            Output::EatMh => AnyPlan::Mobile(Plan::default()),
            Output::Fic => AnyPlan::Fic(Plan::default()),
            Output::Aeat | Output::Lls | Output::Watermark => AnyPlan::Atsc3(Plan::default()),
            Output::CbsGsm
            | Output::CbsUmts
            | Output::Sib12
            | Output::Sib8
            | Output::Cdma
            | Output::Etws => AnyPlan::Cell(Plan::default()),
            Output::Same | Output::EasPlus => AnyPlan::Eas(Plan::default()),
            Output::Scte18 => AnyPlan::Cable(Plan::default()),
        };
        Self { output, plan, air: Air::default(), due: None }
    }

    pub(super) const fn output(&self) -> Output {
        self.output
    }

    /// Makes the plan due at once.
    pub(super) const fn review(&mut self) {
        self.due = Some(Timestamp::MIN);
    }

    pub(super) fn is_due(&self, now: Timestamp) -> bool {
        self.due.is_some_and(|due| due <= now)
    }

    pub(super) fn plan(&mut self, context: &mut Context<'_>, fed: Option<Key>) -> Vec<Report> {
        let reports = self.plan.planner().update(context, fed);
        self.due = self.plan.planner().next_deadline();
        reports
    }

    /// Brings the air in line with the plan, and gives what there is to say about that.
    pub(super) fn compose(&mut self, context: &mut Context<'_>) -> Vec<Event> {
        let Some((mut wanted, endings)) = self.plan.planner().compose(context) else {
            return Vec::new();
        };
        self.due = self.plan.planner().next_deadline();
        let (output, mut events) = (self.output, Vec::new());
        // A table that cannot be written leaves the last one on the air.
        if wanted.refusal.is_none() || !wanted.broadcasts.is_empty() {
            events = self.air.set(&mut wanted, &endings);
        }
        events.extend(wanted.findings.into_iter().map(|finding| Event::Note {
            output,
            alert: None,
            finding,
        }));
        events.extend(wanted.refusal.map(|refusal| Event::Refuse { output, alert: None, refusal }));
        events
    }

    pub(super) fn next_event(&mut self, settings: &Settings, now: Timestamp) -> Option<Event> {
        self.air.next_event(self.plan.planner(), settings, now)
    }

    pub(super) fn next_deadline(&self, settings: &Settings) -> Option<Timestamp> {
        let due = self.due.map(|due| due.max(Timestamp::UNIX_EPOCH));
        due.into_iter().chain(self.air.next_deadline(settings)).min()
    }

    pub(super) fn on_air(&self) -> impl Iterator<Item = &Arc<Broadcast>> {
        self.air.running()
    }
}
