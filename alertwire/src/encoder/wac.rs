//! Warning area coordinates.

use anyhow::{Context, ensure};

use super::job::Job;
use crate::Encode;
use crate::cmas::wac::{Area, Shape};
use crate::convert::cell;
use crate::format::Format;
use crate::message::wac::{AreaJson, ShapeJson};

pub(super) fn encode(job: &mut Job<'_>) -> anyhow::Result<()> {
    job.each_json(&[Format::Wac], |job, area: AreaJson| coordinates(&area).map(|it| job.emit(it)));
    job.each_alert(|job, document| {
        let area =
            job.report(cell::area(document.alert().info_for(&["en"]).context("it has no area")?)?);
        job.emit(area);
        Ok(())
    })
}

pub(super) fn coordinates(area: &AreaJson) -> anyhow::Result<Vec<u8>> {
    ensure!(
        area.understood != Some(false),
        "part of the area was not understood, and the rest alone would shut people out"
    );
    let shapes = area.shapes.iter().map(|shape| match shape {
        ShapeJson::Polygon(points) => Shape::Polygon(points),
        ShapeJson::Circle(circle) => Shape::Circle(*circle),
    });
    Ok(Area::builder(&shapes.collect::<Vec<_>>()).wait_time(area.wait_time).encode_to_vec()?)
}
