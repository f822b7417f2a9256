//! Warning area coordinates.

use alertwire::Encode;
use alertwire::cmas::wac::{Area, Element, Shape};
use alertwire::convert::cell;
use alertwire::geo::{Circle, Point};
use anyhow::{Context, ensure};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Binary, Codec, Fit, Format, Layout};
use crate::encode::Job;
use crate::output::{Feature, Page, Printer, Properties, Show, count};

pub(super) const CODEC: Codec = Codec {
    layout: Layout::Binary(Binary { fit, unit_len: |_| None }),
    decoder: || Box::new(decode),
    encode,
};

fn fit(bytes: &[u8]) -> Fit {
    Fit::grade(Area::new(bytes).can_exclude(), true)
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct AreaJson {
    wait_time: Option<u8>,
    shapes: Vec<ShapeJson>,
    /// False if a part could not be read. A handset then ignores the rest.
    understood: Option<bool>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum ShapeJson {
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
    pub(super) fn encode(&self) -> anyhow::Result<Vec<u8>> {
        ensure!(
            self.understood != Some(false),
            "part of the area was not understood, and the rest alone would shut people out"
        );
        let shapes = self.shapes.iter().map(|shape| match shape {
            ShapeJson::Polygon(points) => Shape::Polygon(points),
            ShapeJson::Circle(circle) => Shape::Circle(*circle),
        });
        Ok(Area::builder(&shapes.collect::<Vec<_>>()).wait_time(self.wait_time).encode_to_vec()?)
    }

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

    pub(super) fn features_with(&self, properties: &Properties) -> Vec<Feature> {
        let feature = |shape: &ShapeJson| match shape {
            ShapeJson::Polygon(points) => Feature::polygon(points, properties),
            ShapeJson::Circle(circle) => Feature::circle(*circle, properties),
        };
        self.shapes.iter().map(feature).collect()
    }
}

impl Show for AreaJson {
    fn json(&self) -> Value {
        json!(self)
    }

    fn describe(&self, page: &mut Page<'_>) {
        self.fields(page.title(format_args!("Warning area of {}", self.label())));
    }

    fn label(&self) -> String {
        count(self.shapes.len(), "shape")
    }

    fn features(&self, _languages: &[String]) -> Vec<Feature> {
        self.features_with(&Properties::default())
    }
}

fn decode(unit: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
    let (area, mut findings) = (Area::new(unit), Vec::new());
    area.check(|finding| findings.push(finding));
    findings
        .iter()
        .filter(|finding| finding.code() == "wac.damaged")
        .for_each(|finding| printer.lost(finding));
    printer.message(Format::Wac, &AreaJson::from(area), &findings);
    Ok(())
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    job.each_json(&[Format::Wac], |job, area: AreaJson| area.encode().map(|it| job.emit(it)));
    job.each_alert(|job, document| {
        let area =
            job.report(cell::area(document.alert().info_for(&["en"]).context("it has no area")?)?);
        job.emit(area);
        Ok(())
    })
}
