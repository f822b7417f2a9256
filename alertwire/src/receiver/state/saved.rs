//! The saved forms of public types. They are kept apart, so that neither has to follow the other.

use std::collections::VecDeque;
use std::sync::Arc;

use alertwire_base::{Suppression, Withdrawal};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::receiver::board::Handle;
use crate::receiver::{Event, Live, WarningId};
use crate::warning::{Carrier, Original, Tuning, Warning};

#[derive(Serialize, Deserialize)]
#[serde(remote = "Event", rename_all = "kebab-case")]
enum SavedEvent {
    Present {
        id: WarningId,
        #[serde(with = "warning")]
        warning: Arc<Warning>,
    },
    Update {
        id: WarningId,
        #[serde(with = "warning")]
        warning: Arc<Warning>,
    },
    Withdraw {
        id: WarningId,
        reason: Withdrawal,
    },
    Wake {
        carrier: Carrier,
        #[serde(default)]
        ensembles: Vec<u8>,
    },
    Tune {
        tuning: Tuning,
    },
    Suppress {
        carrier: Carrier,
        reason: Suppression,
    },
    Files {
        carrier: Carrier,
        nrt_service_id: u16,
    },
    EndOfMessage {
        id: WarningId,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Live")]
struct SavedLive {
    id: WarningId,
    handle: Handle,
    #[serde(with = "warning")]
    warning: Arc<Warning>,
    is_dismissed: bool,
}

/// Defines the `serde(with)` module for a list of items that have a saved form.
macro_rules! list {
    ($module:ident, $list:ident<$item:ty>, $form:literal) => {
        pub(in crate::receiver) mod $module {
            use super::*;

            #[derive(Serialize, Deserialize)]
            struct Item(#[serde(with = $form)] $item);

            pub(in crate::receiver) fn serialize<'a, S: Serializer>(
                items: impl IntoIterator<Item = &'a $item>,
                serializer: S,
            ) -> Result<S::Ok, S::Error> {
                serializer.collect_seq(items.into_iter().cloned().map(Item))
            }

            pub(in crate::receiver) fn deserialize<'de, D: Deserializer<'de>>(
                deserializer: D,
            ) -> Result<$list<$item>, D::Error> {
                Ok(Vec::<Item>::deserialize(deserializer)?.into_iter().map(|it| it.0).collect())
            }
        }
    };
}

list!(events, VecDeque<Event>, "SavedEvent");
list!(live, Vec<Live>, "SavedLive");

/// A warning is saved as its message, so that a later release can give a richer view of it.
mod warning {
    use std::borrow::Cow;

    use super::*;

    #[derive(Serialize, Deserialize)]
    struct Saved<'a> {
        carrier: Carrier,
        original: Cow<'a, Original>,
        blocks: Option<Vec<usize>>,
        tuning: Option<Tuning>,
        #[serde(default)]
        nrt_service_id: Option<u16>,
    }

    pub(super) fn serialize<S: Serializer>(
        warning: &Arc<Warning>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let (blocks, tuning) = (warning.blocks.clone(), warning.tuning.clone());
        Saved {
            carrier: warning.carrier,
            original: Cow::Borrowed(&warning.original),
            blocks,
            tuning,
            nrt_service_id: warning.nrt_service_id,
        }
        .serialize(serializer)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Arc<Warning>, D::Error> {
        let Saved { carrier, original, blocks, tuning, nrt_service_id } =
            Saved::deserialize(deserializer)?;
        Ok(Arc::new(Warning {
            tuning,
            nrt_service_id,
            ..Warning::of_blocks(carrier, original.into_owned(), blocks)
        }))
    }
}
