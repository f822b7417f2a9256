//! Finds in the XML the elements that findings on the model are about.

use std::collections::HashMap;

use alertwire_base::Finding;
use alertwire_xml::{Error, Reader, Source};

use super::report::Path;
use crate::{Circle, Polygon};

type Steps<'a> = Vec<(&'a str, usize)>;

/// Gives each finding the place of its element, or of the nearest ancestor that is there.
pub(super) fn in_source(findings: Vec<(Path, Finding)>, source: &Source<'_>) -> Vec<Finding> {
    if findings.is_empty() {
        return Vec::new();
    }
    let prefixes =
        |path: Path| (0..=path.steps().len()).rev().map(move |len| path.steps()[..len].to_vec());
    let mut offsets: HashMap<Steps<'_>, Option<usize>> =
        findings.iter().flat_map(|&(path, _)| prefixes(path)).map(|steps| (steps, None)).collect();
    // The document has been read once, so this cannot fail; if it did, places would be coarser.
    let _ = source.read(|xml| {
        offsets.insert(Vec::new(), Some(xml.root()?.offset()));
        walk(xml, &mut Vec::new(), &mut offsets)
    });
    let offset = |path| prefixes(path).find_map(|steps| offsets[&steps]).unwrap_or(0);
    source.locate(findings.into_iter().map(|(path, finding)| (offset(path), finding)))
}

fn walk<'a>(
    xml: &mut Reader<'a>,
    steps: &mut Steps<'a>,
    offsets: &mut HashMap<Steps<'a>, Option<usize>>,
) -> Result<(), Error> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    while let Some(child) = xml.child()? {
        let name = child.name();
        let is_container =
            matches!(name, "info" | "area" | "resource" | "eventCode" | "parameter" | "geocode");
        let text = if is_container { "".into() } else { xml.text()? };
        // The model's indices leave out the shapes that could not be read.
        let is_in_model = match name {
            "polygon" => Polygon::parse_lenient(&text).is_ok_and(|it| !it.0.points().is_empty()),
            "circle" => Circle::parse_lenient(&text).is_ok(),
            _ => true,
        };
        if !is_in_model {
            continue;
        }
        steps.push((name, *counts.entry(name).and_modify(|count| *count += 1).or_default()));
        if let Some(offset) = offsets.get_mut(steps) {
            *offset = Some(child.offset());
        }
        if is_container {
            walk(xml, steps, offsets)?;
        }
        steps.pop();
    }
    Ok(())
}
