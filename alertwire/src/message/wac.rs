//! Warning area coordinates.

use serde::{Deserialize, Serialize};

use super::form::Form;
use crate::Finding;
use crate::cmas::wac::{Area, Element};
use crate::geo::{Circle, Point};
use crate::show::{Feature, Page, Properties, count};

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct AreaJson {
    pub(crate) wait_time: Option<u8>,
    pub(crate) shapes: Vec<ShapeJson>,
    /// False if a part could not be read. A handset then ignores the rest.
    pub(crate) understood: Option<bool>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum ShapeJson {
    Polygon(Vec<Point>),
    Circle(Circle),
}

impl From<Area<'_>> for AreaJson {
    fn from(area: Area<'_>) -> Self {
        let mut json = Self { understood: Some(true), ..Self::default() };
        for element in area.elements() {
            match element {
                Ok(Element::WaitTime(seconds)) => json.wait_time = json.wait_time.or(Some(seconds)),
                Ok(Element::Polygon(points)) => {
                    json.shapes.push(ShapeJson::Polygon(points.collect()))
                }
                Ok(Element::Circle(circle)) => json.shapes.push(ShapeJson::Circle(circle)),
                _ => json.understood = Some(false),
            }
        }
        json
    }
}

impl AreaJson {
    pub(super) fn fields(&self, page: &mut Page<'_>) {
        let rounded = |point: &Point| format!("{:.5},{:.5}", point.latitude(), point.longitude());
        for shape in &self.shapes {
            match shape {
                ShapeJson::Polygon(points) => {
                    page.field("Polygon", points.iter().map(rounded).collect::<Vec<_>>().join(" "))
                }
                ShapeJson::Circle(it) => page.field(
                    "Circle",
                    format_args!("{} km around {}", it.radius_km(), rounded(&it.center())),
                ),
            };
        }
        let wait = |seconds| {
            if seconds == 255 {
                "as the device chooses".to_owned()
            } else {
                format!("up to {seconds} s")
            }
        };
        page.optional("Wait for fix", self.wait_time.map(wait));
    }

    pub(super) fn features(&self, properties: &Properties) -> impl Iterator<Item = Feature> {
        let feature = |shape: &ShapeJson| match shape {
            ShapeJson::Polygon(points) => Feature::polygon(points, properties),
            ShapeJson::Circle(circle) => Feature::circle(*circle, properties),
        };
        self.shapes.iter().map(feature)
    }
}

impl Form for Area<'_> {
    fn json(&self) -> impl Serialize {
        AreaJson::from(*self)
    }

    fn describe(&self, page: &mut Page<'_>) {
        AreaJson::from(*self).fields(page.title(format_args!("Warning area of {}", self.label())));
    }

    fn label(&self) -> String {
        count(AreaJson::from(*self).shapes.len(), "shape")
    }

    fn features(&self, _languages: &[String], take: &mut dyn FnMut(Feature)) {
        AreaJson::from(*self).features(&Properties::default()).for_each(take);
    }

    fn is_loss(&self, finding: &Finding) -> bool {
        finding.code() == "wac.damaged"
    }
}
