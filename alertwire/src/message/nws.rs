//! The polygons in National Weather Service products.

use serde::{Deserialize, Serialize};

use super::form::Form;
use crate::geo::Point;
use crate::same::nws;
use crate::show::{Feature, Page, Properties, count, joined};
use crate::{Finding, Level, Limits, WithFindings};

const BROKEN: &str = "nws.broken";

/// The polygons of a National Weather Service product.
#[derive(Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NwsProduct {
    /// Those that could be read.
    pub polygons: Vec<Vec<Point>>,
}

impl NwsProduct {
    pub(crate) fn read(text: &str) -> WithFindings<Self> {
        let (mut polygons, mut findings, mut broken) = (Vec::new(), Vec::new(), Vec::new());
        for polygon in nws::polygons(text) {
            // Findings are many times the size of the text that they are about.
            findings.truncate(Limits::DEFAULT.findings);
            broken.truncate(Limits::DEFAULT.findings);
            match polygon {
                Ok(polygon) => {
                    polygon.check(|finding| findings.push(finding));
                    polygons.push(polygon.points().collect());
                }
                Err(error) => broken.push(Finding::from_error(Level::Error, BROKEN, error)),
            }
        }
        findings.extend(broken);
        WithFindings { value: Self { polygons }, findings }
    }
}

impl Form for NwsProduct {
    fn json(&self) -> impl Serialize {
        self
    }

    fn describe(&self, page: &mut Page<'_>) {
        page.title(self.label());
        for polygon in &self.polygons {
            page.field("Polygon", joined(polygon, " "));
        }
    }

    fn label(&self) -> String {
        format!("Product with {}", count(self.polygons.len(), "polygon"))
    }

    fn features(&self, _languages: &[String], take: &mut dyn FnMut(Feature)) {
        self.polygons.iter().for_each(|ring| take(Feature::polygon(ring, &Properties::default())));
    }

    fn is_loss(&self, finding: &Finding) -> bool {
        finding.code() == BROKEN
    }
}
