use std::borrow::Cow;

use alertwire_xml::{Error, ErrorKind};
use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};

use super::own;

/// A file that goes with a warning, linked or embedded.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default, rename_all = "camelCase")
)]
#[non_exhaustive]
pub struct Resource<'a> {
    /// What it is, in words.
    pub resource_desc: Cow<'a, str>,
    /// Its media type; empty if none was given, as CAP 1.0 and 1.1 allow.
    pub mime_type: Cow<'a, str>,
    /// Roughly how many bytes it has.
    pub size: Option<u64>,
    /// Where to fetch it, or the name of the embedded content.
    pub uri: Option<Cow<'a, str>>,
    /// The content in Base64. See [`content`](Self::content).
    pub deref_uri: Option<Cow<'a, str>>,
    /// The SHA-1 of the content, as the sender gave it. It is not verified.
    pub digest: Option<Cow<'a, str>>,
}

impl<'a> Resource<'a> {
    /// A resource that is fetched from `uri`.
    pub fn linked(
        description: impl Into<Cow<'a, str>>,
        mime_type: impl Into<Cow<'a, str>>,
        uri: impl Into<Cow<'a, str>>,
    ) -> Self {
        let (resource_desc, mime_type) = (description.into(), mime_type.into());
        Self { resource_desc, mime_type, uri: Some(uri.into()), ..Self::default() }
    }

    /// A resource that travels inside the alert.
    pub fn embedded(
        description: impl Into<Cow<'a, str>>,
        mime_type: impl Into<Cow<'a, str>>,
        content: &[u8],
    ) -> Self {
        Self {
            resource_desc: description.into(),
            mime_type: mime_type.into(),
            size: Some(content.len() as u64),
            deref_uri: Some(STANDARD.encode(content).into()),
            ..Self::default()
        }
    }

    /// The embedded content, if there is any.
    pub fn content(&self) -> Result<Option<Vec<u8>>, Error> {
        let Some(text) = &self.deref_uri else { return Ok(None) };
        let digits: String = text.trim_end_matches('=').split_ascii_whitespace().collect();
        let refusal =
            |error| Error::new(ErrorKind::Invalid, "derefUri", format!("not Base64: {error}"));
        STANDARD_NO_PAD.decode(digits.trim_end_matches('=')).map(Some).map_err(refusal)
    }

    /// Detaches the resource from the input.
    pub fn into_owned(self) -> Resource<'static> {
        Resource {
            resource_desc: own(self.resource_desc),
            mime_type: own(self.mime_type),
            size: self.size,
            uri: self.uri.map(own),
            deref_uri: self.deref_uri.map(own),
            digest: self.digest.map(own),
        }
    }
}
