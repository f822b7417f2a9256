//! Times alertwire against its peers.

pub mod inputs;
pub mod pairs;
pub mod timing;
