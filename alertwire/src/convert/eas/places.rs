//! Names for location codes.

use std::collections::HashMap;

use alertwire_base::Error;
use alertwire_same::Location;

/// Names of counties and marine zones. States and bodies of water are built in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Places(HashMap<Location, String>);

impl Places {
    /// No names but the built-in ones.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a Census Bureau county file, in UTF-8 or Latin-1: the comma-separated
    /// `national_county.txt`, or a later one with bars and a heading.
    pub fn from_census(file: &[u8]) -> Result<Self, Error> {
        let has_bars = file.iter().take_while(|&&byte| byte != b'\n').any(|&byte| byte == b'|');
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).flexible(true).delimiter(if has_bars { b'|' } else { b',' });
        let (mut places, mut name_column) = (Self::new(), 3);
        for (index, row) in reader.from_reader(file).byte_records().enumerate() {
            let row = row.map_err(|_| Error::invalid("county file", "not a table"))?;
            let cell = |column| row.get(column).map(decode).unwrap_or_default();
            match format!("0{}{}", cell(1), cell(2)).parse() {
                Ok(location) if !cell(name_column).is_empty() => {
                    places.insert(location, format!("{}, {}", cell(name_column), cell(0)));
                }
                Err(_) if index == 0 && cell(0).to_ascii_uppercase().contains("STATE") => {
                    name_column = row.iter().position(|name| name == b"COUNTYNAME").unwrap_or(3);
                }
                _ => {
                    let offset = row.position().map_or(0, |it| it.byte() as usize);
                    let problem =
                        "a row is not a state, its number, a county's number and its name";
                    return Err(Error::invalid("county file", problem).at(offset));
                }
            }
        }
        Ok(places)
    }

    /// Names a place. A county's name serves for its parts too.
    pub fn insert(&mut self, location: Location, name: impl Into<String>) {
        self.0.insert(location, name.into());
    }

    /// The name of a place, or as much as is known of it.
    pub fn name(&self, location: Location) -> String {
        if let Some(name) = self.0.get(&location) {
            return name.clone();
        }
        let whole = Location::new(0, location.state(), location.county()).ok();
        let name = match (
            whole.and_then(|it| self.0.get(&it)),
            location.state_name(),
            location.county(),
        ) {
            (Some(name), ..) => name.clone(),
            _ if whole == Some(Location::NATION) => "the United States".into(),
            (None, None, _) => return format!("area {location}"),
            (None, Some(state), 0) => format!("all of {state}"),
            (None, Some(water), zone) if location.is_marine() => {
                format!("zone {zone:03} of {water}")
            }
            (None, Some(state), county) => format!("county {county:03} of {state}"),
        };
        match location.part_name().filter(|_| location.county() != 0) {
            Some(part) => format!("{part} {name}"),
            None => name,
        }
    }

    pub(super) fn list(&self, locations: impl Iterator<Item = Location>) -> String {
        locations.map(|location| self.name(location)).collect::<Vec<_>>().join("; ")
    }
}

fn decode(cell: &[u8]) -> String {
    let cell = cell.trim_ascii();
    str::from_utf8(cell)
        .map_or_else(|_| cell.iter().copied().map(char::from).collect(), String::from)
}
