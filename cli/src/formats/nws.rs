//! The polygons in National Weather Service products.

use alertwire::geo::Point;
use alertwire::same::nws::{self, Polygon, Region};
use alertwire::{Encode, Finding, Level};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Codec, Format, Layout};
use crate::encode::Job;
use crate::output::{Feature, Page, Printer, Properties, Show, count};

pub(super) const CODEC: Codec =
    Codec { layout: Layout::Text, decoder: || Box::new(decode), encode };

#[derive(Default, Serialize, Deserialize)]
struct Product {
    polygons: Vec<Vec<Point>>,
}

fn decode(bytes: &[u8], printer: &mut Printer<'_>) -> anyhow::Result<()> {
    const START_AND_END: [char; 2] = ['\x01', '\x03'];
    let text = alertwire_xml::decode_text(bytes)?.text;
    for text in text.split(START_AND_END).filter(|it| it.contains(char::is_alphanumeric)) {
        let (mut product, mut findings, mut broken) = (Product::default(), Vec::new(), Vec::new());
        for polygon in nws::polygons(text) {
            match polygon {
                Ok(polygon) => {
                    polygon.check(|finding| findings.push(finding));
                    product.polygons.push(polygon.points().collect());
                }
                Err(error) => broken.push(Finding::from_error(Level::Error, "nws.broken", error)),
            }
        }
        findings.extend(broken.iter().cloned());
        printer.message(Format::NwsPolygon, &product, &findings);
        broken.iter().for_each(|finding| printer.lost(finding));
    }
    Ok(())
}

impl Show for Product {
    fn json(&self) -> Value {
        json!(self)
    }

    fn describe(&self, page: &mut Page<'_>) {
        page.title(self.label());
        for polygon in &self.polygons {
            page.field(
                "Polygon",
                polygon.iter().map(Point::to_string).collect::<Vec<_>>().join(" "),
            );
        }
    }

    fn label(&self) -> String {
        format!("Product with {}", count(self.polygons.len(), "polygon"))
    }

    fn features(&self, _languages: &[String]) -> Vec<Feature> {
        self.polygons.iter().map(|ring| Feature::polygon(ring, &Properties::default())).collect()
    }
}

fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    let mut rings: Vec<_> =
        job.json::<Product>(&[Format::NwsPolygon]).into_iter().flat_map(|it| it.polygons).collect();
    job.each_alert(|job, document| {
        let round = |degrees: f64| (degrees * 100.0).round() / 100.0;
        for polygon in document
            .alert()
            .infos_for(&["en"])
            .flat_map(|info| &info.areas)
            .flat_map(|area| &area.polygons)
        {
            let ring = polygon
                .corners()
                .iter()
                .map(|it| Point::new(round(it.latitude()), round(it.longitude())))
                .collect::<Result<Vec<_>, _>>()?;
            if ring != polygon.corners() {
                job.note(&Finding::new(
                    Level::Warning,
                    "nws.rounded",
                    "polygon",
                    "corners were rounded to hundredths of a degree",
                ));
            }
            rings.push(ring);
        }
        Ok(())
    })?;
    for ring in rings {
        let region = match ring.first() {
            Some(point) if point.latitude() < 0.0 => Region::SouthWest,
            // The Aleutians, which count west past 180, lie well north of this.
            Some(point) if point.longitude() > 0.0 && point.latitude() < 40.0 => Region::NorthEast,
            _ => Region::NorthWest,
        };
        if region != Region::NorthWest {
            job.note(&Finding::new(
                Level::Warning,
                "nws.region",
                "",
                "the numbers have no sign, so the product's heading must name the office",
            ));
        }
        job.emit(
            [Polygon::builder(&ring, region).encode_to_vec()?.trim_ascii_end(), b"\n"].concat(),
        );
    }
    Ok(())
}
