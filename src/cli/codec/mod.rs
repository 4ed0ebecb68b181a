//! What all decoders do, and all encoders.

pub mod decoder;
pub mod encoder;
