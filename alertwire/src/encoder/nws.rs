//! The polygons of National Weather Service products.

use super::job::Job;
use crate::format::Format;
use crate::geo::Point;
use crate::message::NwsProduct;
use crate::same::nws::{Polygon, Region};
use crate::{Encode, Finding, Level};

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    let mut rings: Vec<_> = job
        .json::<NwsProduct>(&[Format::NwsPolygon])
        .into_iter()
        .flat_map(|it| it.polygons)
        .collect();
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
