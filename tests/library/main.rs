//! The library, through its public interface.

#[path = "../support/mod.rs"]
mod support;

mod archive;
mod cell;
mod decode;
mod encode;
mod huffman;
mod peers;
mod render;
mod scan;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
