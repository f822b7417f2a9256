use alertwire_base::{Progress, SignedDuration, Suppression, Timestamp, Withdrawal};
use alertwire_cmas::cdma::{self, ServiceCategory};
use alertwire_cmas::handset::{self, Decision, HISTORY, Handset};
use alertwire_cmas::{Cell, Language, Message, etws, gsm, sib, umts};
use serde::{Deserialize, Serialize};

use super::{Handle, Outcome, Settings, Turn};
use crate::warning::{Carrier, Original, Warning};

/// How long missing pages are waited for before the rest is presented. Fifteen pages take 28
/// seconds in GSM, but each that comes starts the wait anew.
const PATIENCE: SignedDuration = SignedDuration::from_secs(10);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct CellBroadcast {
    #[serde(deserialize_with = "Handset::deserialize_boxed")]
    handset: Box<Handset<32>>,
    pub(super) cell: Cell,
    /// The handset's numbers for the live warnings, each with its end. Cell broadcast gives none, so
    /// a warning lasts as long as the handset's history.
    live: Vec<(u32, Timestamp)>,
    #[serde(skip)]
    pages: Box<gsm::Assembler<8>>,
    #[serde(skip)]
    blocks: Box<sib::Assembler<8>>,
    #[serde(skip)]
    patience_ends: Option<Timestamp>,
}

impl Default for CellBroadcast {
    fn default() -> Self {
        Self {
            handset: Box::default(),
            cell: Cell::UNKNOWN,
            live: Vec::new(),
            pages: Box::default(),
            blocks: Box::default(),
            patience_ends: None,
        }
    }
}

impl CellBroadcast {
    pub(super) fn configure(&mut self, settings: &Settings, now: Timestamp) {
        let mut own = settings.cell.clone();
        own.state_local_tests |= settings.tests;
        own.hidden_classes |= settings.tests;
        own.tolerance_km = own.tolerance_km.max(settings.place.tolerance_km);
        let free = own.additional_languages.iter_mut().filter(|slot| slot.is_none());
        free.zip(&settings.languages).for_each(|(slot, tag)| *slot = Language::from_tag(tag));
        self.handset.set_settings(own);
        self.handset.set_position(settings.place.point, now);
    }

    pub(super) fn page(&mut self, bytes: &[u8], turn: &mut Turn<'_>) -> Outcome {
        self.flush_if_due(turn);
        let progress = self.pages.push(&gsm::Page::parse(bytes)?, self.cell)?;
        let progress = progress.map(|message| self.handset.receive(&message, self.cell, turn.now));
        self.note(progress, turn);
        Ok(())
    }

    pub(super) fn block(&mut self, kind: sib::Kind, bytes: &[u8], turn: &mut Turn<'_>) -> Outcome {
        self.flush_if_due(turn);
        let progress = self.blocks.push(&sib::Segment::parse(kind, bytes)?, self.cell)?;
        let progress = progress.map(|message| self.handset.receive(&message, self.cell, turn.now));
        self.note(progress, turn);
        Ok(())
    }

    pub(super) fn umts(&mut self, bytes: &[u8], turn: &mut Turn<'_>) -> Outcome {
        let decision = self.handset.receive(&umts::parse(bytes)?, self.cell, turn.now);
        self.publish(Some(decision), None, turn);
        Ok(())
    }

    pub(super) fn primary(&mut self, bytes: &[u8], turn: &mut Turn<'_>) -> Outcome {
        let decision =
            self.handset.receive_primary(&etws::Primary::parse(bytes)?, self.cell, turn.now);
        self.publish(Some(decision), None, turn);
        Ok(())
    }

    pub(super) fn cdma(
        &mut self,
        category: Option<ServiceCategory>,
        bytes: &[u8],
        turn: &mut Turn<'_>,
    ) -> Outcome {
        let alert = cdma::Alert::parse(bytes)?;
        self.publish(None, None, turn);
        let decision = self.handset.receive_cdma(&alert, category, self.cell, turn.now)?;
        self.publish(Some(decision), Some(bytes), turn);
        Ok(())
    }

    /// Presents what there is of the messages that lack pages.
    pub(super) fn flush(&mut self, turn: &mut Turn<'_>) {
        self.patience_ends = None;
        let incomplete: Vec<_> = self
            .pages
            .incomplete()
            .chain(self.blocks.incomplete())
            .map(Message::into_owned)
            .collect();
        self.pages.abandon();
        self.blocks.abandon();
        for message in incomplete.iter().map(|it| it.as_message()) {
            let decision = self.handset.receive(&message, self.cell, turn.now);
            self.publish(
                Some(decision).filter(|it| {
                    !matches!(
                        it,
                        Decision::Suppress(Suppression::Duplicate | Suppression::NothingToShow)
                    )
                }),
                None,
                turn,
            );
        }
    }

    fn flush_if_due(&mut self, turn: &mut Turn<'_>) {
        if self.patience_ends.is_some_and(|end| end <= turn.now) {
            self.flush(turn);
        }
    }

    pub(super) fn advance(&mut self, turn: &mut Turn<'_>) {
        self.flush_if_due(turn);
        self.publish(None, None, turn);
    }

    pub(super) fn next_deadline(&self) -> Option<Timestamp> {
        self.live
            .iter()
            .map(|it| it.1)
            .chain(self.patience_ends)
            .chain(self.handset.next_deadline())
            .min()
    }

    fn note(&mut self, progress: Progress<Decision>, turn: &mut Turn<'_>) {
        match progress {
            Progress::Partial => self.patience_ends = turn.now.checked_add(PATIENCE).ok(),
            Progress::Repeat => {}
            Progress::Complete(decision) => {
                self.patience_ends.take_if(|_| {
                    self.pages.incomplete().chain(self.blocks.incomplete()).next().is_none()
                });
                self.publish(Some(decision), None, turn);
            }
        }
    }

    fn publish(&mut self, decision: Option<Decision>, cdma: Option<&[u8]>, turn: &mut Turn<'_>) {
        if let Some(Decision::Suppress(reason)) = decision {
            turn.board.suppress(Carrier::Cell, reason);
        }
        while let Some(event) = self.handset.poll(turn.now) {
            match event {
                handset::Event::Present(alert) => {
                    let message = Box::new(alert.message().into_owned());
                    let warning = Warning::new(
                        Carrier::Cell,
                        match (alert.primary(), cdma) {
                            (Some(primary), _) => Original::Etws(primary, message),
                            (None, Some(bytes)) => Original::Cdma(bytes.to_vec(), message),
                            (None, None) => Original::Cell(message),
                        },
                    );
                    let end = warning.expires.or(alert.received().checked_add(HISTORY).ok());
                    self.live.retain(|it| Some(it.0) != alert.replaces());
                    self.live.push((alert.number(), end.unwrap_or(Timestamp::MAX)));
                    turn.present(
                        Handle::Cell(alert.number()),
                        alert.replaces().map(Handle::Cell),
                        Some(warning),
                    );
                }
                handset::Event::Suppress(_, reason) => turn.board.suppress(Carrier::Cell, reason),
                _ => {}
            }
        }
        // An edition stays while its update waits for a position.
        let is_settled = self.handset.next_deadline().is_none();
        self.live.retain(|&(number, end)| {
            let reason = match self.handset.history().find(|alert| alert.number() == number) {
                _ if end <= turn.now => Withdrawal::Expired,
                None => Withdrawal::NoRoom,
                Some(alert) if alert.is_replaced() && is_settled => Withdrawal::Replaced,
                Some(_) => return true,
            };
            turn.board.withdraw(Handle::Cell(number), reason);
            false
        });
    }
}
