//! Holds what a person is shown against what was meant for them.

use alertwire::transmitter::Output;

use crate::history::{Block, FAR_AWAY, Gravity, Nature};
use crate::listener::{Listener, Sight};
use crate::model::{World, language_for};
use crate::station::Loss;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Difference {
    Missing,
    /// It is not, or is no longer, meant for the person.
    Unmeant,
    WrongLanguage,
    WrongTestMark,
}

pub(crate) struct Judge<'a> {
    pub(crate) world: World<'a>,
    pub(crate) listener: &'a Listener,
    /// `None` for the feed itself.
    pub(crate) output: Option<Output>,
    pub(crate) losses: &'a [Loss],
}

impl Judge<'_> {
    /// A test is owed only to those who want tests. When a store is full, tests and fillers give way.
    pub(crate) fn is_owed(&self, index: usize, block: &Block) -> bool {
        let is_wanted = match self.world.history.messages[index].is_test() {
            true => self.listener.person.wants_tests && !self.is_crowded(),
            false => block.gravity != Gravity::Filler,
        };
        is_wanted && self.world.warns(index, block, self.listener.situation.county)
    }

    /// A watermark has no area, so there even a crowd that is far away takes up room.
    fn is_crowded(&self) -> bool {
        let is_near =
            |block: &Block| block.counties != [FAR_AWAY] || self.output == Some(Output::Watermark);
        let mut fillers = self.world.history.blocks().filter(|it| it.1.gravity == Gravity::Filler);
        fillers.any(|(index, block)| self.world.delivered.contains(&index) && is_near(block))
    }

    /// A warning stays with a person who leaves its area, and a public test may be shown to anyone.
    fn is_allowed(&self, index: usize, block: &Block) -> bool {
        (self.listener.person.wants_tests
            || self.world.history.messages[index].nature != Nature::Test)
            && self.listener.visited.iter().any(|&county| self.world.warns(index, block, county))
    }

    pub(crate) fn difference(
        &self,
        index: usize,
        block: &Block,
        sights: &[Sight],
    ) -> Option<Difference> {
        let sights = Vec::from_iter(sights.iter().filter(|sight| sight.block == block.number));
        let language = language_for(block, self.listener.person.language);
        let suits = |sight: &&Sight| sight.language.as_deref().is_none_or(|own| own == language);
        if sights.is_empty() {
            self.is_owed(index, block).then_some(Difference::Missing)
        } else if sights
            .iter()
            .any(|sight| sight.is_marked_as_test != self.world.history.messages[index].is_test())
        {
            Some(Difference::WrongTestMark)
        } else if !self.is_allowed(index, block) {
            Some(Difference::Unmeant)
        } else {
            (self.is_owed(index, block) && !sights.iter().any(suits))
                .then_some(Difference::WrongLanguage)
        }
    }

    /// The finding that named this very loss. The feed and the tables have no excuse.
    pub(crate) fn excuse(
        &self,
        difference: &Difference,
        index: usize,
        block: &Block,
    ) -> Option<&'static str> {
        if matches!(self.output, None | Some(Output::EatMh | Output::Aeat | Output::Lls)) {
            return None;
        }
        let (world, county) = (&self.world, self.listener.situation.county);
        let is_about = |loss: &Loss, index: usize| {
            loss.alert == Some(world.history.messages[index].identifier())
        };
        let was_meant = block.counties.iter().any(|county| self.listener.visited.contains(county));
        let is_ended = self
            .listener
            .visited
            .iter()
            .any(|&it| block.counties.contains(&it) && world.is_ended(index, Some(it)));
        let heirs = || world.delivered.iter().copied().filter(|&heir| world.descends(heir, index));
        let names_it = |loss: &&Loss| match (difference, loss.code) {
            // The person may have missed the updates between this message and the one that lingers.
            (Difference::Unmeant, "transmit.not-recalled") => {
                is_ended && (is_about(loss, index) || heirs().any(|heir| is_about(loss, heir)))
            }
            (Difference::Unmeant, "cell.update-missable") => {
                let has_left = !block.counties.contains(&county);
                let is_missed = |heir: usize| {
                    has_left || self.listener.last_gap >= Some(world.history.messages[heir].sent)
                };
                is_ended && heirs().any(|heir| is_about(loss, heir) && is_missed(heir))
            }
            _ if !is_about(loss, index) => false,
            (Difference::Unmeant, "watermark.area-omitted") => {
                block.counties.iter().any(|&it| world.warns(index, block, it))
            }
            (Difference::Unmeant, "cell.no-expiry" | "eas.lifetime-rounded") => {
                was_meant && world.has_expired(block)
            }
            (Difference::Missing, "transmit.unsuited") => world.history.messages[index].is_test(),
            (Difference::Missing, "eas.info-omitted") => {
                loss.text.contains(&format!("#{}#", block.number))
            }
            (Difference::Missing, "eas.areas-omitted") => county != block.counties[0],
            (Difference::Missing, "eas.lifetime-assumed") => block.expires.is_none(),
            (Difference::Missing, "eas.aired-once") => {
                !self.listener.headers_heard.contains(&(block.event.into(), county))
            }
            _ => false,
        };
        self.losses.iter().find(names_it).map(|loss| loss.code)
    }
}
