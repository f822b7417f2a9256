//! Builders. What CAP requires is an argument, so it cannot be forgotten, and `build` refuses
//! whatever else would break the standard.

use std::borrow::Cow;

use alertwire_base::Level;
use alertwire_xml::{DateTime, Error, ErrorKind};

use crate::{
    Alert, Area, Category, Certainty, Circle, Info, MsgType, Pair, Point, Polygon, Reference,
    Resource, ResponseType, Scope, Severity, Status, Urgency,
};

/// A message type, with the earlier message that it needs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Purpose<'a> {
    /// Starts a thread.
    Alert,
    /// Takes the place of this message.
    Update(Reference<'a>),
    /// Ends this message.
    Cancel(Reference<'a>),
    /// Confirms that this message arrived.
    Ack(Reference<'a>),
    /// Rejects this message, for this reason.
    Error(Reference<'a>, Cow<'a, str>),
}

/// A scope, with the restriction or address that it needs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Audience<'a> {
    /// Anyone.
    Public,
    /// Those whom this rule describes.
    Restricted(Cow<'a, str>),
    /// This recipient, and any added with [`AlertBuilder::address`].
    Private(Cow<'a, str>),
}

/// Defines methods that set an optional text field.
macro_rules! text_setters {
    ($($(#[$doc:meta])* $field:ident,)+) => {$(
        $(#[$doc])*
        pub fn $field(mut self, text: impl Into<Cow<'a, str>>) -> Self {
            self.0.$field = Some(text.into());
            self
        }
    )+};
}

/// Makes an [`Alert`].
#[derive(Clone, Debug)]
#[must_use]
pub struct AlertBuilder<'a>(Alert<'a>);

impl<'a> Alert<'a> {
    /// Starts a CAP 1.2 alert. A fraction of a second in `sent` is not kept.
    ///
    /// ```
    /// use alertwire_cap::*;
    ///
    /// let area = Area::builder("Example Bay").circle(Circle::new(Point::new(10.0, -30.0)?, 5.0)?);
    /// let info = Info::builder(Category::Met, "Fictitious flood", Urgency::Immediate, Severity::Severe, Certainty::Likely)
    ///     .headline("Water < 2 m & rising")
    ///     .area(area);
    /// let sent = "2031-03-04T05:06:07-08:00".parse()?;
    /// let alert = Alert::builder("drill@example.org", "sample-1", sent, Status::Exercise, Purpose::Alert, Audience::Public)
    ///     .info(info)
    ///     .build()?;
    /// assert!(alert.to_xml()?.value.contains("<headline>Water &lt; 2 m &amp; rising</headline>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn builder(
        sender: impl Into<Cow<'a, str>>,
        identifier: impl Into<Cow<'a, str>>,
        sent: DateTime,
        status: Status,
        purpose: Purpose<'a>,
        audience: Audience<'a>,
    ) -> AlertBuilder<'a> {
        let (msg_type, reference, note) = match purpose {
            Purpose::Alert => (MsgType::Alert, None, None),
            Purpose::Update(earlier) => (MsgType::Update, Some(earlier), None),
            Purpose::Cancel(earlier) => (MsgType::Cancel, Some(earlier), None),
            Purpose::Ack(earlier) => (MsgType::Ack, Some(earlier), None),
            Purpose::Error(earlier, reason) => (MsgType::Error, Some(earlier), Some(reason)),
        };
        let (scope, restriction, address) = match audience {
            Audience::Public => (Scope::Public, None, None),
            Audience::Restricted(rule) => (Scope::Restricted, Some(rule), None),
            Audience::Private(address) => (Scope::Private, None, Some(address)),
        };
        AlertBuilder(Alert {
            identifier: identifier.into(),
            sender: sender.into(),
            sent: Some(sent.whole_seconds()),
            status,
            msg_type,
            scope,
            restriction,
            addresses: Vec::from_iter(address),
            note,
            references: Vec::from_iter(reference),
            ..Alert::default()
        })
    }
}

impl<'a> AlertBuilder<'a> {
    text_setters! {
        /// Sets the operator or device.
        source,
        /// Sets the note.
        note,
    }

    /// Adds a recipient.
    pub fn address(mut self, address: impl Into<Cow<'a, str>>) -> Self {
        self.0.addresses.push(address.into());
        self
    }

    /// Adds a handling code.
    pub fn code(mut self, code: impl Into<Cow<'a, str>>) -> Self {
        self.0.codes.push(code.into());
        self
    }

    /// Adds another earlier message.
    pub fn reference(mut self, reference: Reference<'a>) -> Self {
        self.0.references.push(reference);
        self
    }

    /// Adds an incident.
    pub fn incident(mut self, incident: impl Into<Cow<'a, str>>) -> Self {
        self.0.incidents.push(incident.into());
        self
    }

    /// Adds an info block.
    pub fn info(mut self, info: InfoBuilder<'a>) -> Self {
        self.0.infos.push(info.0);
        self
    }

    /// The alert, or the first rule of CAP's schema or prose that it breaks.
    pub fn build(self) -> Result<Alert<'a>, Error> {
        match self.0.to_xml()?.findings.iter().find(|finding| finding.level() == Level::Error) {
            Some(fault) => {
                Err(Error::new(ErrorKind::Invalid, fault.place().clone(), fault.text().to_string()))
            }
            None => Ok(self.0),
        }
    }
}

/// Makes an [`Info`] for [`AlertBuilder::info`].
#[derive(Clone, Debug)]
#[must_use]
pub struct InfoBuilder<'a>(Info<'a>);

impl<'a> Info<'a> {
    /// Starts an info block.
    pub fn builder(
        category: Category,
        event: impl Into<Cow<'a, str>>,
        urgency: Urgency,
        severity: Severity,
        certainty: Certainty,
    ) -> InfoBuilder<'a> {
        let (categories, event) = (vec![category], event.into());
        InfoBuilder(Info { categories, event, urgency, severity, certainty, ..Info::default() })
    }
}

impl<'a> InfoBuilder<'a> {
    text_setters! {
        /// Sets the language tag.
        language,
        /// Sets whom it is meant for.
        audience,
        /// Sets the issuing authority's name.
        sender_name,
        /// Sets the headline.
        headline,
        /// Sets what is happening.
        description,
        /// Sets what to do.
        instruction,
        /// Sets the link, an absolute URI.
        web,
        /// Sets whom to ask.
        contact,
    }

    /// Adds another category.
    pub fn category(mut self, category: Category) -> Self {
        self.0.categories.push(category);
        self
    }

    /// Adds a response.
    pub fn response_type(mut self, response: ResponseType) -> Self {
        self.0.response_types.push(response);
        self
    }

    /// Adds an event code.
    pub fn event_code(
        mut self,
        name: impl Into<Cow<'a, str>>,
        value: impl Into<Cow<'a, str>>,
    ) -> Self {
        self.0.event_codes.push(Pair::new(name, value));
        self
    }

    /// Sets when the information takes effect.
    pub fn effective(self, time: DateTime) -> Self {
        Self(Info { effective: Some(time), ..self.0 })
    }

    /// Sets when the event is expected to begin.
    pub fn onset(self, time: DateTime) -> Self {
        Self(Info { onset: Some(time), ..self.0 })
    }

    /// Sets when the information stops holding.
    pub fn expires(self, time: DateTime) -> Self {
        Self(Info { expires: Some(time), ..self.0 })
    }

    /// Adds a parameter.
    pub fn parameter(
        mut self,
        name: impl Into<Cow<'a, str>>,
        value: impl Into<Cow<'a, str>>,
    ) -> Self {
        self.0.parameters.push(Pair::new(name, value));
        self
    }

    /// Adds a resource.
    pub fn resource(mut self, resource: Resource<'a>) -> Self {
        self.0.resources.push(resource);
        self
    }

    /// Adds an area.
    pub fn area(mut self, area: AreaBuilder<'a>) -> Self {
        self.0.areas.push(area.0);
        self
    }
}

/// Makes an [`Area`] for [`InfoBuilder::area`].
#[derive(Clone, Debug)]
#[must_use]
pub struct AreaBuilder<'a>(Area<'a>);

impl<'a> Area<'a> {
    /// Starts an area with its description.
    pub fn builder(description: impl Into<Cow<'a, str>>) -> AreaBuilder<'a> {
        AreaBuilder(Area { area_desc: description.into(), ..Area::default() })
    }
}

impl<'a> AreaBuilder<'a> {
    /// Adds the polygon with these corners, and closes it.
    pub fn polygon(mut self, corners: impl IntoIterator<Item = Point>) -> Self {
        self.0.polygons.push(Polygon::closed(corners));
        self
    }

    /// Adds a circle.
    pub fn circle(mut self, circle: Circle) -> Self {
        self.0.circles.push(circle);
        self
    }

    /// Adds a geocode.
    pub fn geocode(
        mut self,
        name: impl Into<Cow<'a, str>>,
        value: impl Into<Cow<'a, str>>,
    ) -> Self {
        self.0.geocodes.push(Pair::new(name, value));
        self
    }

    /// Sets the level, or with a `ceiling` the floor, in feet above mean sea level.
    pub fn altitude(self, feet: f64, ceiling: Option<f64>) -> Self {
        Self(Area { altitude: Some(feet), ceiling, ..self.0 })
    }
}
