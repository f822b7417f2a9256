//! NWS polygons and NMEA sentences.

use alertwire_same::nws::{Polygon, Region, polygons, polygons_in};
use alertwire_same::{Encode, Point, nmea};
use alertwire_testkit::seeded;
use proptest::prelude::*;

fn read(product: &str) -> Vec<String> {
    let points = |it: alertwire_same::nws::Polygon<'_>| {
        it.points().map(|it| it.to_string()).collect::<Vec<_>>().join(" ")
    };
    polygons(product)
        .map(|polygon| polygon.map_or_else(|error| error.to_string(), points))
        .collect()
}

#[test]
fn reads_each_form_and_region() {
    assert_eq!(read("LAT...LON 40000100 41009900 42009900"), ["40,-101 41,-99 42,-99"]);
    assert_eq!(
        read("Lat...Lon 5100 17900 5200\r\r\n 18100 5300 18100\n\n071"),
        ["51,-179 52,179 53,179"]
    );
    assert_eq!(
        read("WXXX00 PGUM 010000\nLAT...LON 1000 14000 1100 14000 1100 14100"),
        ["10,140 11,140 11,141"]
    );
}

#[test]
fn names_a_broken_block_and_goes_on() {
    assert_eq!(
        read("LAT...LON MISSING\nLAT...LON 4000 99x0\nLAT...LON 4000 9900 4100 9900 4100 9800"),
        [
            "LAT...LON at byte 0: expected at least 3 points, found 0",
            "LAT...LON at byte 28: a point is garbled",
            "40,-99 41,-99 41,-98"
        ]
    );
}

#[test]
fn refuses_to_round() {
    let points = [Point::new(40.001, -99.0).unwrap(); 3];
    assert!(Polygon::builder(&points, Region::NorthWest).encoded_len().is_err());
}

fn sentence(body: &str) -> String {
    format!("${body}*{:02X}\r\n", body.bytes().fold(0, |sum, byte| sum ^ byte))
}

#[test]
fn a_position_needs_a_fix_and_a_checksum() {
    let fix = sentence("GPGGA,1,1415.0,S,17030.0,E,2");
    assert_eq!(nmea::position(&fix), Point::new(-14.25, 170.5).map(Some));
    assert_eq!(nmea::position(&fix.replace('S', "N")).unwrap_err().field(), "checksum");
    assert_eq!(nmea::position(&sentence("GPGGA,1,1415.0,S,17030.0,E,0")), Ok(None));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_written_polygon_is_read(corners in prop::collection::vec((0..9000, 6000..16_000), 3..20), is_compact: bool) {
        let point = |&(north, west): &(i32, i32)| Point::new(f64::from(north) / 100.0, f64::from(-west) / 100.0).unwrap();
        let points: Vec<_> = corners.iter().map(point).collect();
        let builder = Polygon::builder(&points, Region::NorthWest);
        let text = if is_compact { builder.compact() } else { builder }.encode_to_vec().unwrap();
        prop_assert!(polygons(&text).next().unwrap().unwrap().points().eq(points));
    }

    #[test]
    fn a_block_has_three_points_or_an_error(text in "LAT\\.\\.\\.LON([ \n][0-9]{3,5}x?){0,9}") {
        match polygons_in(&text, Region::NorthEast).next().unwrap() {
            Ok(polygon) => prop_assert!(polygon.points().count() >= 3),
            Err(error) => prop_assert!(error.offset().unwrap() < text.len()),
        }
    }

    #[test]
    fn a_position_has_its_hemisphere(body in "GPGGA,,[0-9é.]{0,6},S,[0-9.]{0,6},E,1") {
        if let Ok(position) = nmea::position(&sentence(&body)) {
            prop_assert!(position.unwrap().latitude() <= 0.0);
        }
    }
}
