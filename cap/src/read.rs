//! From XML to the model, in one pass that also gives the schema's verdict.

mod elements;
mod lists;
mod schema;
mod values;

use std::fmt::Display;
use std::ops::Range;

use alertwire_base::{Finding, Level, Place};
use alertwire_xml::{Child, DateTime, Element, Error, Reader, Sequence, excerpt};

pub(crate) use self::lists::quote_list;
use crate::rules::Fault;
use crate::{Alert, Version};

const XML_SIGNATURE: &str = "http://www.w3.org/2000/09/xmldsig#";
const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// An alert, and where its signatures lie in the text.
pub(crate) type Read<'a> = (Alert<'a>, Vec<Range<usize>>);

pub(crate) fn read<'a>(xml: &mut Reader<'a>) -> Result<Read<'a>, Error> {
    let root = xml.root_named(&["alert"])?;
    let version = Version::of_namespace(xml.namespace(&root)).unwrap_or_else(|| {
        let text = match xml.namespace(&root) {
            "" => "the alert has no namespace, and was read as CAP 1.2".to_owned(),
            other => {
                format!("{} is no CAP namespace, so the alert was read as CAP 1.2", excerpt(other))
            }
        };
        xml.report(root.offset(), Level::Error, "cap.schema.namespace", text);
        Version::V1_2
    });
    let mut reader = AlertReader { xml, root, version, sent: None, signatures: Vec::new() };
    Ok((reader.alert()?, reader.signatures))
}

struct AlertReader<'r, 'a> {
    xml: &'r mut Reader<'a>,
    root: Element<'a>,
    version: Version,
    sent: Option<DateTime>,
    signatures: Vec<Range<usize>>,
}

/// The children of one element, as they are read.
struct Children<'a> {
    parent: Element<'a>,
    sequence: Sequence,
}

/// A child that the schema knows.
struct Field<'a> {
    element: Element<'a>,
    /// It may come only once, and has come before.
    is_surplus: bool,
}

impl<'a> AlertReader<'_, 'a> {
    fn children(&mut self, parent: Element<'a>, schema: &'static [Child]) -> Children<'a> {
        self.check_attributes(&parent);
        Children { parent, sequence: Sequence::new(schema) }
    }

    /// The next child to read. Unknown and surplus ones are reported and skipped.
    #[inline]
    fn next(&mut self, children: &mut Children<'a>) -> Result<Option<Element<'a>>, Error> {
        while let Some(field) = self.next_field(children)? {
            if !field.is_surplus {
                return Ok(Some(field.element));
            }
            self.discard(&field.element)?;
        }
        Ok(None)
    }

    #[inline]
    fn next_field(&mut self, children: &mut Children<'a>) -> Result<Option<Field<'a>>, Error> {
        while let Some(element) = self.xml.child()? {
            let is_native = self.xml.same_namespace(&element, &self.root);
            match children.sequence.find(element.name()) {
                Some(index) if is_native || self.is_misplaced_cap(&element) => {
                    if !self.signatures.is_empty() && children.parent.offset() == self.root.offset()
                    {
                        self.error(&element, "xml.schema.order", "a signature must come last");
                    }
                    let is_surplus = !children.sequence.accept(index, &element, self.xml);
                    return Ok(Some(Field { element, is_surplus }));
                }
                _ => self.foreign(&element, &children.parent)?,
            }
        }
        children.sequence.finish(&children.parent, self.xml);
        Ok(None)
    }

    /// A prefix on the root alone leaves the children in no namespace, or in their feed's.
    #[cold]
    fn is_misplaced_cap(&mut self, element: &Element<'a>) -> bool {
        let namespace = self.xml.namespace(element);
        let is_cap = matches!(namespace, "" | "http://www.w3.org/2005/Atom")
            || Version::of_namespace(namespace).is_some();
        if is_cap {
            let text = format_args!("<{}> is not in the namespace of its alert", element.name());
            self.error(element, "cap.schema.namespace", text);
        }
        is_cap
    }

    fn foreign(&mut self, element: &Element<'a>, parent: &Element<'a>) -> Result<(), Error> {
        let is_signature =
            self.xml.namespace(element) == XML_SIGNATURE && parent.offset() == self.root.offset();
        if !is_signature {
            let text = format_args!(
                "CAP {} has no {} in <{}>",
                self.version,
                excerpt(element.name()),
                parent.name()
            );
            self.xml.report(element.offset(), Level::Error, "cap.schema.unknown-element", text);
            return self.xml.skip();
        }
        if self.version < Version::V1_2 {
            let text = format_args!("the schema of CAP {} allows no signature", self.version);
            self.xml.report(element.offset(), Level::Error, "cap.schema.signature", text);
        }
        self.xml.skip()?;
        if element.name() == "Signature" {
            let text = "the alert has a signature, which was not verified";
            // Sound alerts have this note, so it must not cost a search for its path.
            let at = match self.signatures.len() {
                0 => Place::element("/alert/Signature".to_owned()),
                earlier => Place::element(format!("/alert/Signature[{}]", earlier + 1)),
            };
            let note = Finding::new(Level::Note, "cap.signature-unverified", at, text);
            self.xml.report_placed(element.offset(), note);
            self.signatures.push(element.offset()..self.xml.offset());
        }
        Ok(())
    }

    /// Skips a repeat of a single element, quoting it so that it is not lost unseen.
    #[cold]
    fn discard(&mut self, element: &Element<'a>) -> Result<(), Error> {
        let text = excerpt(self.xml.text()?.trim_ascii());
        let text = format_args!("the first <{}> was kept, and {text} left out", element.name());
        self.xml.report(element.offset(), Level::Warning, "cap.repeat-left-out", text);
        Ok(())
    }

    #[inline]
    fn check_attributes(&mut self, element: &Element<'a>) {
        if !element.has_attributes() {
            return;
        }
        for attribute in element.attributes() {
            let is_hint = matches!(attribute.name, "schemaLocation" | "noNamespaceSchemaLocation");
            if !is_hint || self.xml.attribute_namespace(&attribute) != SCHEMA_INSTANCE {
                let text = format_args!("CAP has no attribute {}", excerpt(attribute.name));
                self.error(element, "cap.schema.attribute", text);
            }
        }
    }

    fn error(&mut self, element: &Element<'a>, code: &'static str, text: impl Display) {
        self.xml.report(element.offset(), Level::Error, code, text);
    }

    fn fault(&mut self, element: &Element<'a>, fault: Option<Fault>) {
        if let Some(Fault { level, code, text }) = fault {
            self.xml.report(element.offset(), level, code, text);
        }
    }
}
