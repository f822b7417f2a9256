/// One of a schema's closed lists of words, which also holds any other text.
#[doc(hidden)]
pub trait Enumeration: Sized + Default {
    const WORDS: &'static [&'static str];

    fn from_word(word: &str) -> Option<Self>;

    fn unrecognized(text: &str) -> Self;

    /// The word that `text` is, letter case aside.
    fn spelling(text: &str) -> Option<&'static str> {
        Self::WORDS.iter().copied().find(|word| word.eq_ignore_ascii_case(text))
    }

    /// The value of a word, or else the text as it is.
    fn of(text: &str) -> Self {
        Self::from_word(text).unwrap_or_else(|| Self::unrecognized(text))
    }

    /// The text, if it is not one of the words.
    fn stray(&self) -> Option<&str>;
}

/// Defines an [`Enumeration`]. A word is spelled as its variant unless it says otherwise.
#[doc(hidden)]
#[macro_export]
macro_rules! enumeration {
    (@word $word:ident) => { stringify!($word) };
    (@word $word:ident $text:literal) => { $text };
    ($(#[$doc:meta])* $name:ident { $($(#[$word_doc:meta])* $word:ident $(= $text:literal)?,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$word_doc])* $word,)+
            /// Text that the standard does not define; empty if the element was empty or missing.
            Unrecognized(Box<str>),
        }

        impl $name {
            /// The word as the standard spells it.
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$word => $crate::enumeration!(@word $word $($text)?),)+
                    Self::Unrecognized(text) => text,
                }
            }
        }

        #[doc(hidden)]
        impl $crate::Enumeration for $name {
            const WORDS: &'static [&'static str] = &[$($crate::enumeration!(@word $word $($text)?)),+];

            #[inline]
            fn from_word(word: &str) -> Option<Self> {
                match word {
                    $($crate::enumeration!(@word $word $($text)?) => Some(Self::$word),)+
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

        impl ::std::fmt::Display for $name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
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
                use $crate::Enumeration;
                let word = Option::<String>::deserialize(deserializer)?.unwrap_or_default();
                Ok(Self::of(&word))
            }
        }
    };
}
