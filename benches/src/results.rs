//! Reads what criterion saved: one baseline for each round.

use std::path::Path;

/// Two benchmarks of one group, which ran next to each other in each round.
pub struct Comparison {
    /// The median of the first one's rounds, in nanoseconds.
    pub first: f64,
    /// The same for the second.
    pub second: f64,
    /// The second's time over the first's in each round, from the least.
    ratios: Vec<f64>,
}

impl Comparison {
    /// The error says which result is missing.
    pub fn read(results: &Path, group: &str, first: &str, second: &str) -> Result<Self, String> {
        let folder = results.join(group);
        let (first, second) = (rounds(&folder.join(first))?, rounds(&folder.join(second))?);
        let ratios =
            sorted(first.iter().zip(&second).map(|(first, second)| second / first).collect());
        Ok(Self { first: median(&sorted(first)), second: median(&sorted(second)), ratios })
    }

    /// The median of the rounds' ratios.
    pub fn ratio(&self) -> f64 {
        median(&self.ratios)
    }

    /// The least and the greatest of them.
    pub fn range(&self) -> (f64, f64) {
        (self.ratios[0], self.ratios[self.ratios.len() - 1])
    }
}

/// Criterion's median time in each round. There is at least one.
fn rounds(benchmark: &Path) -> Result<Vec<f64>, String> {
    let estimate = |round: usize| {
        let json = std::fs::read(benchmark.join(format!("round-{round}/estimates.json"))).ok()?;
        serde_json::from_slice::<serde_json::Value>(&json).ok()?["median"]["point_estimate"]
            .as_f64()
    };
    let times: Vec<_> = (1..).map_while(estimate).collect();
    if times.is_empty() { Err(format!("{} has no result", benchmark.display())) } else { Ok(times) }
}

fn sorted(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_by(f64::total_cmp);
    values
}

fn median(sorted: &[f64]) -> f64 {
    sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2])
}

/// A time in the unit that suits it.
pub fn show_time(nanoseconds: f64) -> String {
    let (value, unit) = match nanoseconds {
        ..1e3 => (nanoseconds, "ns"),
        ..1e6 => (nanoseconds / 1e3, "µs"),
        _ => (nanoseconds / 1e6, "ms"),
    };
    format!("{} {unit}", show_number(value))
}

/// A number to about three figures.
pub fn show_number(value: f64) -> String {
    match value {
        ..10.0 => format!("{value:.2}"),
        ..100.0 => format!("{value:.1}"),
        _ => format!("{value:.0}"),
    }
}
