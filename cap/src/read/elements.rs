//! The elements that have children.

use std::borrow::Cow;

use alertwire_xml::{Element, Error, ErrorKind, trim};

use super::lists::map_text;
use super::{AlertReader, Field, schema};
use crate::{Alert, Area, Info, Pair, Reference, Resource, Scope, Status, Version, rules};

impl<'a> AlertReader<'_, 'a> {
    pub(super) fn alert(&mut self) -> Result<Alert<'a>, Error> {
        let mut alert = Alert { version: self.version, ..Alert::default() };
        let mut children = self.children(self.root, schema::alert(self.version));
        while let Some(Field { element: ref child, is_surplus }) = self.next_field(&mut children)? {
            match child.name() {
                // Of two that disagree, the one that keeps the alert from the public stands.
                "status" if !is_surplus || alert.status == Status::Actual => {
                    alert.status = self.word(child)?
                }
                "scope" if !is_surplus || alert.scope == Scope::Public => {
                    alert.scope = self.word(child)?
                }
                "references" => {
                    let mut references = self.references(child, &alert.sender)?;
                    self.xml.make_room::<Reference<'_>>(if is_surplus {
                        references.len()
                    } else {
                        0
                    })?;
                    alert.references.append(&mut references);
                }
                _ if is_surplus => self.discard(child)?,
                "identifier" => alert.identifier = self.name(child)?,
                "sender" => alert.sender = self.name(child)?,
                "sent" => self.sent = self.time(child)?,
                "msgType" => alert.msg_type = self.word(child)?,
                "password" => alert.password = self.versioned(child).optional(child)?,
                "source" => alert.source = self.optional(child)?,
                "restriction" => alert.restriction = self.optional(child)?,
                "addresses" => alert.addresses = self.quoted_list(child)?,
                "code" => alert.codes.extend(self.optional(child)?),
                "note" => alert.note = self.optional(child)?,
                "incidents" => alert.incidents = self.quoted_list(child)?,
                _ => push_first_alone(&mut alert.infos, self.info(*child)?),
            }
        }
        if !children.sequence.any_seen() {
            let text = "this <alert> is empty: it has no identifier, nor any other CAP element";
            return Err(Error::at_byte(ErrorKind::WrongDocument, self.root.offset(), text));
        }
        Ok(Alert { sent: self.sent, ..alert })
    }

    fn info(&mut self, element: Element<'a>) -> Result<Info<'a>, Error> {
        self.xml.make_room::<Info<'_>>(1)?;
        let mut info = Info::default();
        let mut children = self.children(element, schema::info(self.version));
        while let Some(ref child) = self.next(&mut children)? {
            match child.name() {
                "language" => info.language = self.checked(child, rules::language)?,
                "category" => info.categories.extend(self.optional_word(child)?),
                "event" => info.event = self.text(child)?,
                "responseType" => {
                    info.response_types.extend(self.versioned(child).optional_word(child)?)
                }
                "urgency" => info.urgency = self.word(child)?,
                "severity" => info.severity = self.word(child)?,
                "certainty" => info.certainty = self.word(child)?,
                "audience" => info.audience = self.optional(child)?,
                "eventCode" => info.event_codes.extend(self.pair(*child)?),
                "effective" => info.effective = self.time(child)?,
                "onset" => info.onset = self.time(child)?,
                "expires" => info.expires = self.time(child)?,
                "senderName" => info.sender_name = self.optional(child)?,
                "headline" => info.headline = self.optional(child)?,
                "description" => info.description = self.optional(child)?,
                "instruction" => info.instruction = self.optional(child)?,
                "web" => info.web = self.checked(child, rules::absolute_uri)?,
                "contact" => info.contact = self.optional(child)?,
                "parameter" => info.parameters.extend(self.pair(*child)?),
                "resource" => push_first_alone(&mut info.resources, self.resource(*child)?),
                _ => push_first_alone(&mut info.areas, self.area(*child)?),
            }
        }
        Ok(info)
    }

    fn resource(&mut self, element: Element<'a>) -> Result<Resource<'a>, Error> {
        self.xml.make_room::<Resource<'_>>(1)?;
        let mut resource = Resource::default();
        let mut uri_element = element;
        let mut children = self.children(element, schema::resource(self.version));
        while let Some(ref child) = self.next(&mut children)? {
            match child.name() {
                "resourceDesc" => resource.resource_desc = self.text(child)?,
                "mimeType" => resource.mime_type = self.text(child)?,
                "size" => resource.size = self.size(child)?,
                "uri" => (uri_element, resource.uri) = (*child, self.optional(child)?),
                "derefUri" => resource.deref_uri = self.versioned(child).optional(child)?,
                _ => resource.digest = self.optional(child)?,
            }
        }
        self.fault(&uri_element, rules::resource_uri(&resource));
        Ok(resource)
    }

    fn area(&mut self, element: Element<'a>) -> Result<Area<'a>, Error> {
        self.xml.make_room::<Area<'_>>(1)?;
        let mut area = Area::default();
        let mut children = self.children(element, schema::AREA);
        while let Some(ref child) = self.next(&mut children)? {
            match child.name() {
                "areaDesc" => area.area_desc = self.text(child)?,
                "polygon" => self.polygon(child, &mut area)?,
                "circle" => self.circle(child, &mut area)?,
                "geocode" => area.geocodes.extend(self.pair(*child)?),
                "altitude" => area.altitude = self.feet(child)?,
                _ => area.ceiling = self.feet(child)?,
            }
        }
        Ok(area)
    }

    /// The pairs in an element: one, unless the sender put several in it.
    #[inline]
    fn pair(
        &mut self,
        element: Element<'a>,
    ) -> Result<impl Iterator<Item = Pair<'a>> + use<'a>, Error> {
        self.xml.make_room::<Pair<'_>>(1)?;
        let (mut pair, mut earlier) = (Pair::default(), Vec::new());
        if self.version == Version::V1_0 {
            return Ok(earlier.into_iter().chain([joined_pair(self.text(&element)?)]));
        }
        let mut children = self.children(element, schema::PAIR);
        while let Some(Field { element: ref child, is_surplus }) = self.next_field(&mut children)? {
            let is_name = child.name() == "valueName";
            if is_surplus && !(if is_name { &pair.name } else { &pair.value }).is_empty() {
                // A name is repeated for each value, so only a short one can be afforded.
                let next = Pair::new(
                    if pair.name.len() <= 100 { pair.name.clone() } else { "".into() },
                    "",
                );
                self.xml.make_room::<Pair<'_>>(2)?;
                earlier.push(std::mem::replace(&mut pair, next));
            }
            *(if is_name { &mut pair.name } else { &mut pair.value }) = self.text(child)?;
        }
        Ok(earlier.into_iter().chain([pair]))
    }

    /// Reports an element that this version of CAP does not have.
    fn versioned(&mut self, element: &Element<'a>) -> &mut Self {
        if !schema::has(self.version, element.name()) {
            let text = format!("CAP {} has no <{}>", self.version, element.name());
            self.error(element, "cap.schema.version", text);
        }
        self
    }
}

/// CAP 1.0 writes a pair as `name=value`.
fn joined_pair(text: Cow<'_, str>) -> Pair<'_> {
    let name = map_text(&text, |text| text.split_once('=').map_or("", |it| it.0));
    let value = map_text(&text, |text| text.split_once('=').map_or(text, |it| it.1));
    Pair { name: trim(name), value: trim(value) }
}

/// These items are large and usually alone, and `push` would make room for four.
fn push_first_alone<T>(items: &mut Vec<T>, item: T) {
    if items.is_empty() {
        items.reserve_exact(1);
    }
    items.push(item);
}
