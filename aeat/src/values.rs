//! Typed attribute values, and findings on those that are not of their type.

use std::borrow::Cow;
use std::fmt::Display;
use std::str::FromStr;

use alertwire_base::Level;
use alertwire_xml::{
    Attribute, DateTime, DateTimeForm, Element, Enumeration, Error, Reader, excerpt, trim, xsd,
};

/// The start tag that is being read.
pub(crate) struct Tag<'r, 'a> {
    pub(crate) xml: &'r mut Reader<'a>,
    pub(crate) element: Element<'a>,
}

impl<'r, 'a> Tag<'r, 'a> {
    /// The root, under any of its `names` and `namespaces`. The first of each is the schema's.
    pub(crate) fn root(
        xml: &'r mut Reader<'a>,
        names: &[&str],
        namespaces: &[&str],
    ) -> Result<Self, Error> {
        let element = xml.root_named(names)?;
        let namespace = namespaces.iter().position(|it| *it == xml.namespace(&element));
        let mut tag = Self { xml, element };
        if namespace != Some(0) || element.name() != names[0] {
            let level = if namespace.is_some() { Level::Warning } else { Level::Error };
            tag.report(
                level,
                "aeat.schema.namespace",
                format_args!("the schema has <{}> in {}", names[0], namespaces[0]),
            );
        }
        Ok(tag)
    }

    pub(crate) fn report(&mut self, level: Level, code: &'static str, text: impl Display) {
        self.xml.report(self.element.offset(), level, code, text);
    }

    pub(crate) fn bad_value(&mut self, attribute: &Attribute<'_>, expected: impl Display) {
        let text =
            format_args!("{} is {}, not {expected}", attribute.name, excerpt(&attribute.value));
        self.report(Level::Error, "aeat.schema.value", text);
    }

    /// Calls `take` for each attribute, and reports those that it does not know and the `required`
    /// ones that are missing. It must come before anything inside the element is read.
    #[inline]
    pub(crate) fn attributes(
        &mut self,
        required: &[&str],
        mut take: impl FnMut(&mut Self, Attribute<'a>) -> bool,
    ) {
        let (mut seen, mut cursor) = (0u8, 0);
        while let Some(attribute) = self.xml.next_attribute(&self.element, &mut cursor) {
            let (prefix, name) = (attribute.prefix, attribute.name);
            seen |= required.iter().position(|it| *it == name).map_or(0, |index| 1 << index);
            let is_own = prefix.is_empty() || (prefix, name) == ("xml", "lang");
            if !(is_own && take(self, attribute)) && name != "schemaLocation" {
                let text = format_args!(
                    "the schema has no attribute {}; it was passed over",
                    excerpt(name)
                );
                self.report(Level::Error, "aeat.schema.unknown", text);
            }
        }
        let element = self.element.name();
        for (_, name) in required.iter().enumerate().filter(|(index, _)| seen >> index & 1 == 0) {
            self.report(
                Level::Error,
                "aeat.schema.missing",
                format_args!("<{element}> has no {name}"),
            );
        }
    }

    /// Passes over the element, which the schema does not have.
    pub(crate) fn skip_unknown(mut self) -> Result<(), Error> {
        let name = excerpt(self.element.name());
        self.report(
            Level::Error,
            "aeat.schema.unknown",
            format_args!("the schema has no element {name} here; it was passed over"),
        );
        self.xml.skip()
    }

    pub(crate) fn number<T: FromStr>(&mut self, attribute: &Attribute<'_>) -> Option<T> {
        let number = attribute.value.trim_ascii().parse().ok();
        self.or_report(number, attribute, "a whole number in its range")
    }

    pub(crate) fn numbers(&mut self, attribute: &Attribute<'_>) -> Vec<u16> {
        let words = attribute.value.split_ascii_whitespace();
        let numbers: Vec<_> = words.clone().filter_map(|word| word.parse().ok()).collect();
        if numbers.len() < words.count() {
            self.bad_value(attribute, "a list of numbers up to 65535");
        }
        numbers
    }

    pub(crate) fn boolean(&mut self, attribute: &Attribute<'_>) -> Option<bool> {
        let value = xsd::boolean(attribute.value.trim_ascii());
        self.or_report(value, attribute, "true or false")
    }

    /// The time, and whether it has an offset.
    pub(crate) fn time(&mut self, attribute: &Attribute<'_>) -> Option<(DateTime, bool)> {
        let read = DateTime::parse_lenient(attribute.value.trim_ascii());
        if let Some((time, _)) =
            read.filter(|(time, _)| time.was_moved_from(attribute.value.trim_ascii()))
        {
            let text = format_args!(
                "{} is past the last time that can be held, and was read as {time}",
                attribute.name
            );
            self.report(Level::Warning, "xml.time-moved", text);
        }
        match read.map(|(_, form)| form) {
            None | Some(DateTimeForm::Loose) => self.bad_value(attribute, "a dateTime"),
            Some(DateTimeForm::Zulu | DateTimeForm::NoOffset) => {
                let text = format_args!("{} needs a numeric offset; UTC is -00:00", attribute.name);
                self.report(Level::Error, "aeat.prose.time-offset", text);
            }
            Some(_) => {}
        }
        read.map(|(time, form)| (time, form != DateTimeForm::NoOffset))
    }

    /// A word in the wrong letter case is understood.
    pub(crate) fn word<T: Enumeration>(&mut self, attribute: &Attribute<'_>) -> T {
        T::from_word(&attribute.value).unwrap_or_else(|| {
            self.bad_value(attribute, format_args!("one of {}", T::WORDS.join(", ")));
            let text = attribute.value.trim_ascii();
            T::of(T::spelling(text).unwrap_or(text))
        })
    }

    pub(crate) fn language(&mut self, attribute: Attribute<'a>) -> Cow<'a, str> {
        if attribute.prefix.is_empty() {
            self.report(Level::Error, "aeat.schema.unknown", "lang was taken for xml:lang");
        }
        if !attribute.value.is_empty() && !xsd::is_language(attribute.value.trim_ascii()) {
            self.bad_value(&attribute, "a language tag");
        }
        trim(attribute.value)
    }

    pub(crate) fn uri(&mut self, attribute: Attribute<'a>) -> Cow<'a, str> {
        if !xsd::is_any_uri(attribute.value.trim_ascii()) {
            self.bad_value(&attribute, "a URI");
        }
        trim(attribute.value)
    }

    fn or_report<T>(
        &mut self,
        value: Option<T>,
        attribute: &Attribute<'_>,
        expected: &str,
    ) -> Option<T> {
        if value.is_none() {
            self.bad_value(attribute, expected);
        }
        value
    }
}
