//! What the benchmarks share with the two programs that make tables from their results.

pub mod growth;
pub mod inputs;
pub mod results;
pub mod targets;
