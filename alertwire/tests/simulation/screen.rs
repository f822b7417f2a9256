//! Cable shows one warning at a time, so each is owed a turn and not a place.

use std::collections::{HashMap, HashSet};

use crate::history::{Block, Gravity, History};
use crate::listener::Sight;
use crate::model::World;

/// Cable repeats this often, and gives the screen to one more warning each time.
const ROUND_SECONDS: i64 = 150;

pub(crate) enum Turn {
    Had,
    ToCome,
    Overdue,
}

#[derive(Clone, Default)]
pub(crate) struct Screen {
    shown: HashSet<usize>,
    /// The minute since which each block has been missing.
    waiting: HashMap<usize, i64>,
}

impl Screen {
    pub(crate) fn show(&mut self, sights: &[Sight], history: &History) {
        self.shown.extend(sights.iter().map(|sight| sight.block));
        let mut nationals =
            history.blocks().filter(|(_, block)| block.gravity == Gravity::National);
        // A National alert keeps the screen.
        if nationals.any(|(_, block)| sights.iter().any(|sight| sight.block == block.number)) {
            self.start_waiting_anew();
        }
    }

    pub(crate) fn start_waiting_anew(&mut self) {
        self.waiting.clear();
    }

    pub(crate) fn turn_of(&mut self, block: &Block, is_missing: bool, world: &World<'_>) -> Turn {
        if self.shown.contains(&block.number) {
            return Turn::Had;
        } else if !is_missing {
            self.waiting.remove(&block.number);
            return Turn::ToCome;
        }
        let is_rival = |&(index, other): &(usize, &Block)| {
            world.delivered.contains(&index) && other.gravity != Gravity::Filler
        };
        let rounds = world.history.blocks().filter(is_rival).count() as i64 + 1;
        let since = *self.waiting.entry(block.number).or_insert(world.minute);
        if (world.minute - since) * 60 > rounds * ROUND_SECONDS {
            Turn::Overdue
        } else {
            Turn::ToCome
        }
    }
}
