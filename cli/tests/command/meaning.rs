//! What a person is shown stays what the sender meant, on every carrier.

mod blocks;
mod carriers;
mod feeds;
mod marks;
mod threads;
