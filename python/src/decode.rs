//! Decoding, in a format that is named or in any.

use gamelz::archive::{self, OpenOptions};
use gamelz::filter::{self, DecodeOptions, Decoder};
use gamelz::zstd::Dictionary;
use gamelz::{expansion_limit, lxp, lz77, lzss, nlz, scan, yaz0};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::bytes::{self, Data};
use crate::errors::{self, parse};

type Decoded<'py> = PyResult<Bound<'py, PyBytes>>;

/// What every format's `decode` takes.
pub struct Job {
    data: Data,
    offset: Option<u64>,
    max_size: u64,
}

impl FromPyObject<'_, '_> for Job {
    type Error = PyErr;

    fn extract(tuple: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (data, offset, max_size): (Data, _, _) = tuple.extract()?;
        Ok(Self { max_size: limit(&data, max_size), data, offset })
    }
}

impl Job {
    fn run<'py>(&self, py: Python<'py>, options: &impl DecodeOptions) -> Decoded<'py> {
        // This can take long: BLZ is decoded here, and a file without a magic is tried as other formats.
        let decoder = py
            .detach(|| Decoder::new(&self.data, options, self.offset))
            .map_err(errors::of_data)?;
        let (bytes, warnings) = bytes::decoded(py, decoder)?;
        errors::warn(py, &warnings)?;
        Ok(bytes)
    }
}

fn limit(data: &[u8], max_size: Option<u64>) -> u64 {
    max_size.unwrap_or_else(|| expansion_limit(data.len() as u64))
}

pub fn dictionaries(file: Option<Data>) -> Result<Vec<Dictionary>, gamelz::Error> {
    file.map_or(Ok(Vec::new()), |file| archive::dictionaries(&file))
}

pub fn open_options(
    data: &[u8],
    max_size: Option<u64>,
    dictionary: Option<Data>,
) -> Result<OpenOptions, gamelz::Error> {
    let mut options = OpenOptions::default();
    options.max_size = Some(limit(data, max_size));
    options.dictionaries = dictionaries(dictionary)?;
    Ok(options)
}

#[pyfunction]
pub fn decode_any(
    py: Python<'_>,
    data: Data,
    max_size: Option<u64>,
    dictionary: Option<Data>,
) -> Decoded<'_> {
    let decode = || filter::decode_any(&data, &open_options(&data, max_size, dictionary)?);
    let output = py.detach(decode).map_err(errors::of_data)?;
    errors::warn(py, &output.warnings)?;
    bytes::moved(py, output.bytes)
}

/// The kind, the description and the tool.
#[pyfunction]
pub fn identify(py: Python<'_>, data: Data) -> (&'static str, &'static str, Option<&'static str>) {
    let identity = py.detach(|| scan::identify(&data));
    (identity.kind, identity.description, identity.tool)
}

#[pyfunction]
pub fn decode_yaz0(py: Python<'_>, job: Job, little_endian: bool) -> Decoded<'_> {
    let mut options = yaz0::DecodeOptions::default();
    options.little_endian = little_endian;
    options.max_size = Some(job.max_size);
    job.run(py, &options)
}

#[pyfunction]
pub fn decode_nlz(py: Python<'_>, job: Job, variant: Option<String>) -> Decoded<'_> {
    let mut options = nlz::DecodeOptions::default();
    options.variant = variant.as_deref().map(parse).transpose()?;
    options.max_size = Some(job.max_size);
    job.run(py, &options)
}

#[pyfunction]
pub fn decode_lzss(
    py: Python<'_>,
    job: Job,
    headerless: bool,
    size: Option<u64>,
    fill: u8,
) -> Decoded<'_> {
    let mut options = lzss::DecodeOptions::default();
    options.variant = if headerless { lzss::Variant::Headerless } else { lzss::Variant::Ff7 };
    options.size = size;
    options.fill = fill;
    options.max_size = Some(job.max_size);
    job.run(py, &options)
}

#[pyfunction]
pub fn decode_lxp(py: Python<'_>, job: Job) -> Decoded<'_> {
    let mut options = lxp::DecodeOptions::default();
    options.max_size = Some(job.max_size);
    job.run(py, &options)
}

#[pyfunction]
pub fn decode_lz77(py: Python<'_>, job: Job, variant: Option<String>) -> Decoded<'_> {
    let mut options = lz77::DecodeOptions::default();
    options.variant = variant.as_deref().map(parse).transpose()?;
    options.max_size = Some(job.max_size);
    job.run(py, &options)
}
