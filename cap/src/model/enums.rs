use std::fmt;

/// One of CAP's closed lists of words.
pub(crate) trait Enumeration: Sized + Default {
    const WORDS: &'static [&'static str];

    fn from_word(word: &str) -> Option<Self>;

    fn unrecognized(text: &str) -> Self;

    /// The text, if it is not one of the words.
    fn stray(&self) -> Option<&str>;
}

macro_rules! enumeration {
    ($(#[$doc:meta])* $name:ident { $($(#[$word_doc:meta])* $word:ident,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$word_doc])* $word,)+
            /// Text that CAP does not define; empty if the element was empty or missing.
            Unrecognized(Box<str>),
        }

        impl $name {
            /// The word as CAP spells it.
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$word => stringify!($word),)+
                    Self::Unrecognized(text) => text,
                }
            }
        }

        impl Enumeration for $name {
            const WORDS: &'static [&'static str] = &[$(stringify!($word)),+];

            #[inline]
            fn from_word(word: &str) -> Option<Self> {
                match word {
                    $(stringify!($word) => Some(Self::$word),)+
                    _ => None,
                }
            }

            fn unrecognized(text: &str) -> Self {
                Self::Unrecognized(text.into())
            }

            fn stray(&self) -> Option<&str> {
                matches!(self, Self::Unrecognized(_)).then(|| self.as_str())
            }
        }

        /// The value of a missing element.
        impl Default for $name {
            fn default() -> Self {
                Self::Unrecognized(Box::default())
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }

        #[cfg(feature = "serde")]
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Some(self.as_str()).filter(|word| !word.is_empty()).serialize(serializer)
            }
        }

        #[cfg(feature = "serde")]
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let word = Option::<String>::deserialize(deserializer)?.unwrap_or_default();
                Ok(Self::from_word(&word).unwrap_or_else(|| Self::unrecognized(&word)))
            }
        }
    };
}

enumeration! {
    /// Whether the message is real.
    Status {
        /// Real, and to be acted on.
        Actual,
        /// For those taking part in an exercise.
        Exercise,
        /// For the alerting network itself.
        System,
        /// A technical test.
        Test,
        /// Not yet to be acted on. Since CAP 1.1.
        Draft,
    }
}

enumeration! {
    /// What the message does.
    MsgType {
        /// Starts a thread.
        Alert,
        /// Takes the place of the messages that it references.
        Update,
        /// Ends them.
        Cancel,
        /// Confirms that they arrived.
        Ack,
        /// Rejects them.
        Error,
    }
}

enumeration! {
    /// Who may see the message.
    Scope {
        /// Anyone.
        Public,
        /// Those whom `restriction` describes.
        Restricted,
        /// Those in `addresses`.
        Private,
    }
}

enumeration! {
    /// The field that the event belongs to.
    Category {
        /// Earthquakes, landslides and the like.
        Geo,
        /// Weather and floods.
        Met,
        /// Public safety in general.
        Safety,
        /// Police, military and other security.
        Security,
        /// Search, rescue and recovery.
        Rescue,
        /// Fire.
        Fire,
        /// Medicine and public health.
        Health,
        /// Pollution and the environment.
        Env,
        /// Transport.
        Transport,
        /// Utilities and communications.
        Infra,
        /// A chemical, biological, radiological, nuclear or explosive threat. Since CAP 1.1.
        CBRNE,
        /// Anything else.
        Other,
    }
}

enumeration! {
    /// What the audience should do. Since CAP 1.1.
    ResponseType {
        /// Take cover.
        Shelter,
        /// Leave.
        Evacuate,
        /// Get ready.
        Prepare,
        /// Carry out a plan made earlier.
        Execute,
        /// Stay away. Since CAP 1.2.
        Avoid,
        /// Follow the news.
        Monitor,
        /// Weigh the information. Not meant for the public.
        Assess,
        /// The danger is over. Since CAP 1.2.
        AllClear,
        /// Nothing.
        None,
    }
}

enumeration! {
    /// How soon to act.
    Urgency {
        /// Now.
        Immediate,
        /// Within the hour.
        Expected,
        /// Later.
        Future,
        /// No longer.
        Past,
        /// The sender does not know.
        Unknown,
    }
}

enumeration! {
    /// How great the threat to life or property is.
    Severity {
        /// Extraordinary.
        Extreme,
        /// Significant.
        Severe,
        /// Possible.
        Moderate,
        /// Little or none.
        Minor,
        /// The sender does not know.
        Unknown,
    }
}

enumeration! {
    /// How sure the sender is.
    Certainty {
        /// It has happened or is happening. Since CAP 1.1.
        Observed,
        /// More likely than not. CAP 1.0's `Very Likely` is read as this.
        Likely,
        /// Less likely than not.
        Possible,
        /// Not expected.
        Unlikely,
        /// The sender does not know.
        Unknown,
    }
}
