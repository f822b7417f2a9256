use std::borrow::Cow;

use alertwire_base::{Finding, Level, Limits, WithFindings};
use alertwire_xml::Occurs::{Any, Optional};
use alertwire_xml::{Child, DateTime, Error, Reader, Sequence, Source, trim};

use super::{Aea, Aeat, EventCode, Header, LiveMedia, Location, Media, NAMESPACE, Text};
use crate::values::Tag;

/// Each broken message may cost a pass over the rest of the table.
const MOST_BROKEN: usize = 16;

impl<'a> Aeat<'a> {
    /// Reads a table. The findings are those of the 2019 schema, whose codes start with `xml.` or
    /// `aeat.schema.`, and on how times are written. [`check`](Self::check) adds the prose.
    ///
    /// Broken XML in one message loses no other, nor the texts that it had by then.
    pub fn parse(bytes: &'a [u8]) -> Result<WithFindings<Self>, Error> {
        Self::parse_with(bytes, &Limits::DEFAULT)
    }

    /// Whether a finding of [`parse`](Self::parse) means that a message may have been lost.
    #[doc(hidden)]
    pub fn is_loss(finding: &Finding) -> bool {
        matches!(finding.code(), "xml.broken" | "xml.trailing-content")
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a [u8], limits: &Limits) -> Result<WithFindings<Self>, Error> {
        Source::decode(bytes, limits)?.read_detached(table, |xml| table(xml).map(Aeat::into_owned))
    }
}

fn table<'a>(xml: &mut Reader<'a>) -> Result<Aeat<'a>, Error> {
    let mut aeat = Aeat::default();
    let mut root = Tag::root(xml, &["AEAT"], &[NAMESPACE])?;
    root.attributes(&[], |tag, it| {
        it.name == "aeaTableId" && {
            aeat.aea_table_id = Some(it.value);
            of_2021(tag, it.name);
            true
        }
    });
    let (root, mut broken) = (root.element, 0);
    loop {
        let (element, result) = match xml.child() {
            Ok(None) => break,
            Ok(Some(element)) if element.name() == "AEA" => {
                xml.make_room::<Aea<'_>>(1)?;
                let mut aea = Aea::default();
                let result = message(Tag { xml, element }, &mut aea);
                if result.is_ok() || !aea.texts.is_empty() {
                    aeat.messages.push(aea);
                }
                (element, result)
            }
            Ok(Some(element)) => (element, Tag { xml, element }.skip_unknown()),
            Err(error) => (root, Err(error)),
        };
        if let Err(error) = result {
            broken += 1;
            if !xml.recover(&element, error.clone())? || broken == MOST_BROKEN {
                return if aeat.messages.is_empty() { Err(error) } else { Ok(aeat) };
            }
        }
    }
    if aeat.messages.is_empty() && broken == 0 {
        xml.report(root.offset(), Level::Error, "xml.schema.missing", "<AEAT> has no <AEA>");
    }
    Ok(aeat)
}

fn of_2021(tag: &mut Tag<'_, '_>, name: &str) {
    tag.report(Level::Note, "aeat.schema.2021", format_args!("{name} is in no schema before 2021"));
}

fn message<'a>(mut tag: Tag<'_, 'a>, aea: &mut Aea<'a>) -> Result<(), Error> {
    let mut sub_audience = Cow::Borrowed("");
    tag.attributes(&["aeaId", "issuer", "audience", "aeaType"], |tag, it| {
        if matches!(it.name, "category" | "subAudience") {
            of_2021(tag, it.name);
        }
        match schema_spelling(tag, it.name) {
            "aeaId" => aea.id = trim(it.value),
            "issuer" => {
                if it.value.len() > 32 && it.value.chars().count() > 32 {
                    tag.bad_value(&it, "at most 32 characters");
                }
                aea.issuer = it.value;
            }
            "audience" => aea.audience = tag.word(&it),
            "aeaType" => aea.aea_type = tag.word(&it),
            "refAEAId" => aea.ref_id = Some(trim(it.value)).filter(|id| !id.is_empty()),
            "priority" => {
                aea.priority = tag.number(&it);
                if aea.priority > Some(4) {
                    tag.bad_value(&it, "0 to 4");
                }
            }
            "wakeup" => aea.wakeup = tag.boolean(&it).unwrap_or(false),
            "category" => aea.category = Some(it.value),
            "subAudience" => sub_audience = it.value,
            _ => return false,
        }
        true
    });
    let audiences = || sub_audience.split_ascii_whitespace();
    // Each is a copy, with an allocation of its own.
    tag.xml.make_room::<String>(2 * audiences().count())?;
    aea.sub_audience = audiences().map(|word| word.to_owned().into()).collect();
    const CHILDREN: &[Child] =
        &[("Header", Optional), ("AEAText", Any), ("LiveMedia", Optional), ("Media", Any)];
    children(tag, CHILDREN, |name, tag| {
        match name {
            "Header" => header(tag, &mut aea.header)?,
            "AEAText" => aea.texts.push(text(tag)?),
            "LiveMedia" => aea.live_media = Some(live_media(tag)?),
            _ => aea.media.push(media(tag)?),
        }
        Ok(())
    })
}

/// The prose and the drafts spell four names otherwise.
#[inline]
fn schema_spelling<'n>(tag: &mut Tag<'_, '_>, name: &'n str) -> &'n str {
    const OFTEN_MISSPELT: [&str; 4] = ["aeaId", "aeaType", "refAEAId", "AEAText"];
    let right = OFTEN_MISSPELT.into_iter().find(|right| right.eq_ignore_ascii_case(name));
    let Some(right) = right.filter(|&right| right != name) else { return name };
    tag.report(Level::Error, "aeat.schema.unknown", format_args!("{name} was taken for {right}"));
    right
}

/// Calls `read` for each child that the `sequence` has.
fn children<'a>(
    parent: Tag<'_, 'a>,
    sequence: &'static [Child],
    mut read: impl FnMut(&str, Tag<'_, 'a>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (xml, mut order) = (parent.xml, Sequence::new(sequence));
    while let Some(element) = xml.child()? {
        let is_own =
            xml.same_namespace(&element, &parent.element) || xml.namespace(&element).is_empty();
        let mut tag = Tag { xml, element };
        let name = schema_spelling(&mut tag, element.name());
        match order.find(name).filter(|_| is_own) {
            Some(index) if order.accept(index, &element, tag.xml) => read(name, tag)?,
            Some(_) => xml.skip()?,
            None => tag.skip_unknown()?,
        }
    }
    Ok(())
}

fn header<'a>(mut tag: Tag<'_, 'a>, header: &mut Header<'a>) -> Result<(), Error> {
    let (mut effective, mut expires) = (None, None);
    tag.attributes(&[], |tag, it| {
        match it.name {
            "effective" => effective = tag.time(&it),
            "expires" => expires = tag.time(&it),
            _ => return false,
        }
        true
    });
    (header.effective, header.expires) = (zoned(effective, expires), zoned(expires, effective));
    children(
        tag,
        &[("EventCode", Optional), ("EventDesc", Any), ("Location", Any)],
        |name, mut tag| {
            if name == "EventDesc" {
                header.event_descs.push(text(tag)?);
                return Ok(());
            }
            tag.xml.make_room::<Location<'_>>(1)?;
            let mut kind = None;
            tag.attributes(&["type"], |_, it| it.name == "type" && kind.replace(it).is_none());
            let value = trim(tag.xml.text()?);
            // Whoever uses a list of codes or points takes it apart.
            tag.xml.make_room::<String>(value.bytes().filter(|&byte| byte == b',').count())?;
            if name == "EventCode" {
                header.event_code =
                    Some(EventCode::new(kind.map(|it| it.value).unwrap_or_default(), value));
            } else {
                header
                    .locations
                    .push(Location::new(kind.map(|it| tag.word(&it)).unwrap_or_default(), value));
            }
            Ok(())
        },
    )
}

/// A time with no offset is taken to have that of the `other` one.
fn zoned(time: Option<(DateTime, bool)>, other: Option<(DateTime, bool)>) -> Option<DateTime> {
    Some(match (time?, other) {
        ((time, false), Some((other, true))) => time.in_zone_of(other),
        ((time, _), _) => time,
    })
}

fn text<'a>(mut tag: Tag<'_, 'a>) -> Result<Text<'a>, Error> {
    tag.xml.make_room::<Text<'_>>(1)?;
    let mut lang = None;
    tag.attributes(&["lang"], |tag, it| {
        it.name == "lang" && lang.replace(tag.language(it)).is_none()
    });
    Ok(Text::new(lang.unwrap_or_default(), trim(tag.xml.text()?)))
}

fn live_media<'a>(mut tag: Tag<'_, 'a>) -> Result<LiveMedia<'a>, Error> {
    let mut live = LiveMedia::default();
    tag.attributes(&["bsid", "serviceId"], |tag, it| {
        match it.name {
            "bsid" => live.bsid = tag.numbers(&it),
            "serviceId" => live.service_id = tag.number(&it),
            _ => return false,
        }
        true
    });
    children(tag, &[("ServiceName", Any)], |_, tag| {
        text(tag).map(|name| live.service_names.push(name))
    })?;
    Ok(live)
}

fn media<'a>(mut tag: Tag<'_, 'a>) -> Result<Media<'a>, Error> {
    tag.xml.make_room::<Media<'_>>(1)?;
    let mut media = Media::default();
    tag.attributes(&["url"], |tag, it| {
        match it.name {
            "lang" => media.lang = Some(tag.language(it)),
            "mediaDesc" => media.media_desc = Some(it.value),
            "mediaType" => media.media_type = Some(tag.word(&it)),
            "url" => media.url = tag.uri(it),
            "alternateUrl" => media.alternate_url = Some(tag.uri(it)),
            "contentType" => media.content_type = Some(it.value),
            "contentLength" => media.content_length = tag.number(&it),
            "mediaAssoc" => media.media_assoc = Some(tag.uri(it)),
            _ => return false,
        }
        true
    });
    children(tag, &[], |_, _| Ok(()))?;
    Ok(media)
}
