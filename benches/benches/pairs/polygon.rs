use std::f64::consts::TAU;

use alertwire::geo::{Coverage, Point, Polygon};
use alertwire_benches::targets::OURS;
use criterion::{Criterion, Throughput};
use geo::{BoundingRect, Intersects, LineString};

use crate::time_each;

const POINTS: usize = 64;

/// A ragged ring about a degree across. The points lie in and around it, and about a third are inside.
pub fn bench(criterion: &mut Criterion) {
    for vertices in [10, 100, 5000] {
        let mut random = fastrand::Rng::with_seed(153);
        let corner = |index: u32| {
            let angle = f64::from(index) / f64::from(vertices) * TAU;
            let radius = 0.4 + 0.1 * (5.0 * angle).sin() + random.f64() / f64::from(vertices);
            point(radius * angle.sin(), radius * angle.cos())
        };
        let polygon = Polygon::closed((0..vertices).map(corner));
        let points: Vec<_> = (0..POINTS)
            .map(|_| point(1.2 * random.f64() - 0.6, 1.2 * random.f64() - 0.6))
            .collect();
        let peer_ring: LineString = polygon.points().iter().map(coordinate).collect();
        let peer_polygon = geo::Polygon::new(peer_ring, Vec::new());

        let ours = |point: &Point| polygon.covers(*point, 0.0) == Coverage::Inside;
        // Ours keeps the box around its ring, so the peer gets one too.
        let bounds = peer_polygon.bounding_rect().expect("it has corners");
        let peer = |point: &Point| {
            bounds.intersects(&coordinate(point)) && peer_polygon.intersects(&coordinate(point))
        };
        assert!(points.iter().all(|point| ours(point) == peer(point)));
        assert!(points.iter().any(ours) && !points.iter().all(ours));

        let group = &mut criterion.benchmark_group(format!("polygon-{vertices}"));
        group.throughput(Throughput::Elements(POINTS as u64));
        time_each(group, OURS, &points, ours);
        time_each(group, "geo", &points, peer);
    }
}

fn point(north: f64, east: f64) -> Point {
    Point::new(30.0 + north, -140.0 + east).expect("it is on the globe")
}

fn coordinate(point: &Point) -> geo::Coord {
    geo::Coord { x: point.longitude(), y: point.latitude() }
}
