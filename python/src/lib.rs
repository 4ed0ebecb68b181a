//! The compiled part of the Python module, `gamelz._native`. The Python files in `package/` have the
//! interface and its documentation, and call this with every argument.

mod archive;
mod bytes;
mod cell;
mod decode;
mod encode;
mod errors;
mod tree;

#[cfg(panic = "abort")]
compile_error!("a panic has to unwind, or it would end the interpreter");

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::archive::OpenedArchive;
    #[pymodule_export]
    use super::bytes::to_bytes;
    #[pymodule_export]
    use super::cell::{cell_info, cell_render};
    #[pymodule_export]
    use super::decode::{
        decode_any, decode_lxp, decode_lz77, decode_lzss, decode_nlz, decode_yaz0, identify,
    };
    #[pymodule_export]
    use super::encode::{encode_lxp, encode_lz77, encode_lzss, encode_nlz, encode_yaz0};
    #[pymodule_export]
    use super::tree::{repack, unpack};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
