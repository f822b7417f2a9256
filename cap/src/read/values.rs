//! The elements that hold text.

use std::borrow::Cow;

use alertwire_base::Level;
use alertwire_base::internal::Departures;
use alertwire_xml::{DateTime, DateTimeForm, Element, Error, excerpt, trim, xsd};

use super::lists;
use super::{AlertReader, schema};
use crate::model::Enumeration;
use crate::rules::{self, Fault};
use crate::{Area, Circle, Point, Polygon, Reference, Version};

impl<'a> AlertReader<'_, 'a> {
    #[inline]
    fn untrimmed(&mut self, element: &Element<'a>) -> Result<Cow<'a, str>, Error> {
        self.check_attributes(element);
        self.xml.text()
    }

    #[inline]
    pub(super) fn text(&mut self, element: &Element<'a>) -> Result<Cow<'a, str>, Error> {
        self.untrimmed(element).map(trim)
    }

    /// An empty optional element counts as absent.
    #[inline]
    pub(super) fn optional(
        &mut self,
        element: &Element<'a>,
    ) -> Result<Option<Cow<'a, str>>, Error> {
        Ok(Some(self.text(element)?).filter(|text| !text.is_empty()))
    }

    pub(super) fn checked(
        &mut self,
        element: &Element<'a>,
        rule: fn(&str) -> Option<Fault>,
    ) -> Result<Option<Cow<'a, str>>, Error> {
        let text = self.optional(element)?;
        self.fault(element, text.as_deref().and_then(rule));
        Ok(text)
    }

    /// An identifier or sender, where white space would be part of the value to a strict reader.
    pub(super) fn name(&mut self, element: &Element<'a>) -> Result<Cow<'a, str>, Error> {
        let text = self.untrimmed(element)?;
        if text.trim_ascii().len() != text.len() {
            let note = "the white space around the value was taken off";
            self.xml.report(element.offset(), Level::Warning, "cap.white-space", note);
        }
        Ok(trim(text))
    }

    #[inline]
    pub(super) fn word<T: Enumeration>(&mut self, element: &Element<'a>) -> Result<T, Error> {
        let text = self.untrimmed(element)?;
        Ok(match T::from_word(&text) {
            Some(word) if schema::has(self.version, &text) => word,
            _ => self.odd_word(element, &text),
        })
    }

    pub(super) fn optional_word<T: Enumeration>(
        &mut self,
        element: &Element<'a>,
    ) -> Result<Option<T>, Error> {
        Ok(Some(self.word::<T>(element)?).filter(|word| word.stray() != Some("")))
    }

    #[cold]
    fn odd_word<T: Enumeration>(&mut self, element: &Element<'a>, text: &str) -> T {
        let trimmed = text.trim();
        let is_very_likely =
            element.name() == "certainty" && trimmed.eq_ignore_ascii_case("Very Likely");
        let meant = if is_very_likely { "Likely" } else { trimmed };
        let spelling = T::spelling(meant);
        let (version, found) = (self.version, excerpt(text));
        let problem = match spelling {
            Some(_) if is_very_likely && text == "Very Likely" && schema::has(version, text) => {
                None
            }
            Some(word) if word == text => Some(format!("CAP {version} does not have {found}")),
            Some(word) => Some(format!("{found} was read as {word}")),
            None => Some(format!("expected one of {}; found {found}", T::WORDS.join(", "))),
        };
        problem.inspect(|problem| self.error(element, "cap.schema.value", problem));
        T::of(spelling.unwrap_or(trimmed))
    }

    pub(super) fn time(&mut self, element: &Element<'a>) -> Result<Option<DateTime>, Error> {
        let text = self.text(element)?;
        let parsed = DateTime::parse_lenient(&text);
        if let Some((time, _)) = parsed.filter(|(time, _)| time.was_moved_from(&text)) {
            let text = format_args!(
                "{} is past the last time that can be held, and was read as {time}",
                excerpt(&text)
            );
            self.xml.report(element.offset(), Level::Warning, "xml.time-moved", text);
        }
        let is_1_2 = self.version == Version::V1_2;
        let no_offset = match self.sent {
            Some(_) => "has no UTC offset, and was read with that of <sent>",
            None => "has no UTC offset, and was read as UTC",
        };
        let (level, code, problem) = match parsed {
            Some((time, DateTimeForm::Plain)) => return Ok(Some(time)),
            Some((time, DateTimeForm::Fraction | DateTimeForm::Zulu)) if !is_1_2 => {
                return Ok(Some(time));
            }
            Some((_, DateTimeForm::NoOffset)) if is_1_2 => {
                (Level::Error, "cap.schema.time-offset", no_offset)
            }
            Some((_, DateTimeForm::NoOffset)) => (Level::Warning, "cap.time-offset", no_offset),
            Some(_) => (
                Level::Error,
                "cap.schema.time",
                "was read, but is not of the form 2031-03-04T05:06:07-00:00",
            ),
            None => (
                Level::Error,
                "cap.schema.time",
                "is not a time of the form 2031-03-04T05:06:07-00:00",
            ),
        };
        self.xml.report(
            element.offset(),
            level,
            code,
            format_args!("{} {problem}", excerpt(&text)),
        );
        Ok(parsed.map(|(time, form)| match self.sent {
            Some(sent) if form == DateTimeForm::NoOffset => time.in_zone_of(sent),
            _ => time,
        }))
    }

    pub(super) fn size(&mut self, element: &Element<'a>) -> Result<Option<u64>, Error> {
        let text = self.text(element)?;
        let size = text.parse().ok();
        if size.is_none() {
            let code = if xsd::is_integer(&text) { "cap.size" } else { "cap.schema.number" };
            self.error(element, code, format_args!("{} is not a number of bytes", excerpt(&text)));
        }
        Ok(size)
    }

    pub(super) fn feet(&mut self, element: &Element<'a>) -> Result<Option<f64>, Error> {
        let text = self.text(element)?;
        let feet = text.parse().ok().filter(|feet: &f64| feet.is_finite());
        let problem = format_args!("{} is not a decimal number of feet", excerpt(&text));
        if self.version == Version::V1_2 && !xsd::is_decimal(&text) {
            self.error(element, "cap.schema.number", problem);
        } else if feet.is_none() && !text.is_empty() {
            self.error(element, "cap.altitude", problem);
        }
        Ok(feet)
    }

    pub(super) fn polygon(
        &mut self,
        element: &Element<'a>,
        area: &mut Area<'a>,
    ) -> Result<(), Error> {
        if let Some(polygon) =
            self.shape(element, Polygon::parse_lenient, &mut area.unreadable_polygons)?
        {
            self.fault(element, rules::polygon(&polygon));
            self.xml.make_room::<Polygon>(1)?;
            self.xml.make_room::<Point>(polygon.points().len())?;
            area.polygons.push(polygon);
        }
        Ok(())
    }

    pub(super) fn circle(
        &mut self,
        element: &Element<'a>,
        area: &mut Area<'a>,
    ) -> Result<(), Error> {
        area.circles.extend(self.shape(
            element,
            Circle::parse_lenient,
            &mut area.unreadable_circles,
        )?);
        Ok(())
    }

    fn shape<T>(
        &mut self,
        element: &Element<'a>,
        parse: impl Fn(&str) -> Result<(T, Departures), alertwire_base::Error>,
        unreadable: &mut Vec<Cow<'a, str>>,
    ) -> Result<Option<T>, Error> {
        let Some(text) = self.optional(element)? else {
            let text = format_args!("<{}> is empty, and counts as absent", element.name());
            self.xml.report(element.offset(), Level::Note, "cap.shape-empty", text);
            return Ok(None);
        };
        match parse(&text) {
            Ok((shape, departures)) => {
                if departures.spaced_comma {
                    self.error(
                        element,
                        "cap.point-spacing",
                        "a point has white space beside its comma",
                    );
                }
                if departures.wrapped_longitude {
                    self.error(
                        element,
                        "cap.longitude",
                        "a longitude past 180 degrees was brought into range",
                    );
                }
                Ok(Some(shape))
            }
            Err(error) => {
                let problem = format_args!("{} cannot be read ({error})", excerpt(&text));
                self.error(element, "cap.shape-unreadable", problem);
                unreadable.push(text);
                Ok(None)
            }
        }
    }

    pub(super) fn quoted_list(
        &mut self,
        element: &Element<'a>,
    ) -> Result<Vec<Cow<'a, str>>, Error> {
        let text = self.text(element)?;
        self.xml.make_room::<Cow<'_, str>>(lists::quoted_items(&text).count())?;
        Ok(match text {
            Cow::Borrowed(text) => lists::quoted_items(text).map(Cow::Borrowed).collect(),
            Cow::Owned(text) => {
                lists::quoted_items(&text).map(|item| item.to_owned().into()).collect()
            }
        })
    }

    pub(super) fn references(
        &mut self,
        element: &Element<'a>,
        sender: &str,
    ) -> Result<Vec<Reference<'a>>, Error> {
        let text = self.text(element)?;
        // Counting is worth its time only where the list is long. A word has at most one reference.
        if text.len() > 1024 {
            self.xml
                .make_room::<Reference<'_>>(text.split(|letter: char| letter <= ' ').count())?;
        }
        let version = self.version;
        let mut unread_time = |time: &str| {
            let text = format_args!("the time {} in a reference cannot be read", excerpt(time));
            self.error(element, "cap.reference-time", text);
        };
        Ok(match text {
            Cow::Borrowed(text) => lists::references(text, version, sender, &mut unread_time),
            Cow::Owned(text) => {
                let references = lists::references(&text, version, sender, &mut unread_time);
                references.into_iter().map(Reference::into_owned).collect()
            }
        })
    }
}
