//! What happens in one run, as plain data. Times are minutes from its start.

/// A county, from 0. People live in the first three, and the fourth is far away.
pub(crate) type County = u8;

pub(crate) const INHABITED: [County; 3] = [0, 1, 2];
pub(crate) const FAR_AWAY: County = 3;

#[derive(Clone, Debug)]
pub(crate) struct History {
    /// Whether areas have a polygon beside their code.
    pub(crate) is_drawn: bool,
    /// Whether the EAS station airs every area.
    pub(crate) airs_every_area: bool,
    pub(crate) messages: Vec<Message>,
    pub(crate) people: Vec<Person>,
    pub(crate) steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub(crate) sender: usize,
    /// Each sender counts from 0, so senders share identifiers.
    pub(crate) number: usize,
    pub(crate) sent: i64,
    pub(crate) kind: Kind,
    pub(crate) nature: Nature,
    /// The earlier messages that it references, by their places in the history.
    pub(crate) names: Vec<usize>,
    pub(crate) blocks: Vec<Block>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Alert,
    Update,
    /// An alert under the identifier of the one that it names, with no reference.
    Reissue,
    /// With its own counties, if it has any.
    Cancel(Vec<County>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nature {
    Real,
    /// Its status is Test.
    Test,
    /// Its status is Actual, and only its wireless class says that it is a test.
    PublicTest,
    Private,
    Draft,
}

/// One warning, with its translations.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    /// It is unique in the history, and stands in each of its texts.
    pub(crate) number: usize,
    /// Unique too, except among fillers. It is all that EAS and cable can say of it.
    pub(crate) event: &'static str,
    pub(crate) gravity: Gravity,
    pub(crate) counties: Vec<County>,
    pub(crate) languages: &'static [&'static str],
    pub(crate) effective: Option<i64>,
    pub(crate) expires: Option<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gravity {
    National,
    Extreme,
    Severe,
    /// One of a crowd of minor notices that fills the receivers' stores.
    Filler,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Person {
    pub(crate) language: &'static str,
    pub(crate) wants_tests: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) minute: i64,
    /// The messages that the feed delivers now. Some come late or twice, and some never.
    pub(crate) arrivals: Vec<usize>,
    pub(crate) restarts_transmitter: bool,
    /// For each person, from now to the next step.
    pub(crate) situations: Vec<Situation>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Situation {
    pub(crate) county: County,
    pub(crate) reception: Reception,
    pub(crate) restarts: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reception {
    Clean,
    /// Units are lost, held up and shuffled.
    Poor,
    None,
}

impl Message {
    pub(crate) fn identifier(&self) -> String {
        format!("fictitious-{}", self.number)
    }

    pub(crate) const fn is_test(&self) -> bool {
        matches!(self.nature, Nature::Test | Nature::PublicTest)
    }
}

impl History {
    /// Each block, with the place of its message.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = (usize, &Block)> {
        let messages = self.messages.iter().enumerate();
        messages.flat_map(|(index, message)| message.blocks.iter().map(move |block| (index, block)))
    }
}
