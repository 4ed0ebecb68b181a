//! Builders and plain reference code, shared by the tests, the fuzzers, the benchmark and the
//! program that writes the samples. Each uses only some of it.
#![allow(dead_code)]

pub mod archives;
pub mod cell;
pub mod codec;
pub mod data;
pub mod ds;
pub mod edits;
pub mod exercise;
pub mod gamecube;
pub mod image;
pub mod island;
pub mod plain;
pub mod samples;
pub mod switch;
