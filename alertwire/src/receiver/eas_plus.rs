//! The EAS+ proposal. Its listener judges the audience and the place, and an ordinary EAS receiver
//! the times and repeats.

use alertwire_base::geo::Coverage;
use alertwire_base::{Suppression, Timestamp, language};
use alertwire_same::plus::{Area, Category, Channel, Header, LatLon, Listener, Mode};
use alertwire_same::{self as same, is_end_of_message};
use serde::{Deserialize, Serialize};

use super::{Handle, Outcome, Settings, Turn};
use crate::warning::{Carrier, Original, Warning};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct EasPlus {
    /// Made on first use, since few devices need it.
    receiver: Option<Box<same::Receiver<32>>>,
    /// The warning whose spoken message is under way.
    playing: Option<Handle>,
}

impl EasPlus {
    pub(super) fn configure(&mut self, settings: &Settings) {
        self.receiver.iter_mut().for_each(|receiver| receiver.set_presents_tests(settings.tests));
    }

    pub(super) fn message(&mut self, bytes: &[u8], turn: &mut Turn<'_>) -> Outcome {
        let (header, body) = Header::split(bytes, Channel::SevenBit)?;
        if let Err(reason) = select(&header, body, turn.settings) {
            turn.board.suppress(Carrier::Same, reason);
            return Ok(());
        }
        let plain = header.without_additions()?;
        let own = handle(&plain.as_header());
        let warning = Warning::new(Carrier::Same, Original::EasPlus(bytes.to_vec(), turn.now));
        let receiver = self.receiver.get_or_insert_default();
        receiver.set_presents_tests(turn.settings.tests);
        receiver.receive(&plain.as_header(), turn.now, |event| match event {
            same::Event::Present(_) => {
                self.playing = Some(own);
                turn.present(own, None, Some(warning.clone()));
            }
            same::Event::Suppress(_, Suppression::Duplicate) if improves(&warning, own, turn) => {
                self.playing = Some(own);
                turn.present(own, Some(own), Some(warning.clone()));
            }
            other => publish(other, turn),
        });
        self.notice_end(body, turn);
        Ok(())
    }

    pub(super) fn notice_end(&mut self, text: &[u8], turn: &mut Turn<'_>) {
        turn.end_message(self.playing.take_if(|_| is_end_of_message(text)));
    }

    pub(super) fn advance(&mut self, turn: &mut Turn<'_>) {
        if let Some(receiver) = &mut self.receiver {
            receiver.advance(turn.now, |event| publish(event, turn));
        }
    }

    pub(super) fn next_deadline(&self) -> Option<Timestamp> {
        self.receiver.as_ref()?.next_deadline()
    }
}

fn handle(header: &same::Header<'_>) -> Handle {
    Handle::EasPlus(header.fingerprint())
}

fn publish(event: same::Event<'_>, turn: &mut Turn<'_>) {
    match event {
        same::Event::Withdraw(alert, reason) => {
            turn.board.withdraw(handle(&alert.header()), reason)
        }
        same::Event::Suppress(_, reason) => turn.board.suppress(Carrier::Same, reason),
        _ => {}
    }
}

fn select(header: &Header, body: &[u8], settings: &Settings) -> Result<(), Suppression> {
    let categories: &[Category] = &settings.eas_plus_categories;
    if header.is_file {
        return Err(Suppression::NothingToShow);
    } else if !(header.category.is_public()
        || settings.non_public
        || categories.contains(&header.category))
    {
        return Err(Suppression::NotPublic);
    }
    let (place, polygon) = (&settings.place, LatLon::parse(body).ok());
    let by_shape =
        polygon.as_ref().zip(place.point).map(|(it, point)| it.covers(point, Mode::Open));
    let areas: Vec<_> = place.locations().map(Area::from).collect();
    let listener = Listener { categories, areas: &areas, position: place.point, mode: Mode::Open };
    listener.select(header, polygon.as_ref())?;
    let is_ruled_out =
        (place.shape_decides || areas.is_empty()) && by_shape == Some(Coverage::Outside);
    if is_ruled_out { Err(Suppression::OutsideArea) } else { Ok(()) }
}

/// Whether a further copy is in a language that suits the user better, or is a corrected one.
fn improves(copy: &Warning, handle: Handle, turn: &Turn<'_>) -> bool {
    let Some(shown) = turn.board.find(handle).map(|live| &**live.warning()) else { return false };
    let tag = |warning: &Warning| warning.texts.first().and_then(|text| text.language.clone());
    let tags = [tag(shown).unwrap_or_default(), tag(copy).unwrap_or_default()];
    if tags[0] == tags[1] {
        return (&copy.texts, &copy.area.polygons) != (&shown.texts, &shown.area.polygons);
    }
    language::choose(&tags, &turn.settings.languages, String::as_str) == Some(&tags[1])
}
