//! Encoding. An option that is `None` is taken from the file to be like, or has its default.

use gamelz::filter::{self, EncodeOptions, Settings};
use gamelz::{Level, lxp, lz77, lzss, nlz, yaz0};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::bytes::{self, Data};
use crate::errors::{self, parse};

type Encoded<'py> = PyResult<Bound<'py, PyBytes>>;

/// As the tools have it.
const MAX_PAD: u32 = 1 << 30;

/// What every format's `encode` takes.
pub struct Job {
    data: Data,
    level: Level,
    like: Option<Data>,
    pad: Option<u32>,
    alignment: Option<u32>,
    threads: usize,
}

impl FromPyObject<'_, '_> for Job {
    type Error = PyErr;

    fn extract(tuple: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (data, level, like, pad, jobs): (_, String, _, Option<u32>, _) = tuple.extract()?;
        if pad.is_some_and(|pad| !(1..=MAX_PAD).contains(&pad)) {
            return Err(PyValueError::new_err(format!("pad has to be from 1 to {MAX_PAD}")));
        }
        let threads = crate::tree::threads(jobs)?;
        Ok(Self { data, level: parse(&level)?, like, pad, alignment: None, threads })
    }
}

impl Job {
    fn run<'py, E: EncodeOptions>(
        &self,
        py: Python<'py>,
        adjust: impl Fn(&mut E) + Send,
    ) -> Encoded<'py> {
        let mut settings = Settings::default();
        settings.level = self.level;
        settings.like = self.like.as_deref();
        settings.pad = self.pad;
        settings.alignment = self.alignment;
        settings.threads = self.threads;
        let output = py.detach(|| filter::encode(&self.data, &settings, adjust));
        let output = output.map_err(errors::of_data)?;
        errors::warn(py, &output.warnings)?;
        bytes::moved(py, output.bytes)
    }

    fn warn_of_compressor(&self, py: Python<'_>, is_given: bool) -> PyResult<()> {
        if is_given && self.level != Level::Original {
            errors::warn(py, &["compressor does nothing unless the level is \"original\""])?;
        }
        Ok(())
    }
}

#[pyfunction]
pub fn encode_yaz0(
    py: Python<'_>,
    job: Job,
    variant: Option<String>,
    alignment: Option<u32>,
    little_endian: Option<bool>,
    compressor: Option<String>,
) -> Encoded<'_> {
    let variant = variant.as_deref().map(parse).transpose()?;
    let compressor = compressor.as_deref().map(parse).transpose()?;
    job.warn_of_compressor(py, compressor.is_some())?;
    Job { alignment, ..job }.run(py, |options: &mut yaz0::EncodeOptions| {
        options.variant = variant.unwrap_or(options.variant);
        options.little_endian = little_endian.unwrap_or(options.little_endian);
        options.compressor = compressor.unwrap_or(options.compressor);
    })
}

#[pyfunction]
pub fn encode_nlz(
    py: Python<'_>,
    job: Job,
    variant: Option<String>,
    prefix: Option<String>,
    compressor: Option<String>,
) -> Encoded<'_> {
    let variant = variant.as_deref().map(parse).transpose()?;
    let prefix = match prefix {
        Some(name) if name.eq_ignore_ascii_case("none") => Some(None),
        Some(name) => Some(Some(parse(&name)?)),
        None => None,
    };
    let compressor = compressor.as_deref().map(parse).transpose()?;
    job.warn_of_compressor(py, compressor.is_some())?;
    job.run(py, |options: &mut nlz::EncodeOptions| {
        options.variant = variant.unwrap_or(options.variant);
        options.prefix = prefix.unwrap_or(options.prefix);
        options.compressor = compressor.unwrap_or(options.compressor);
    })
}

#[pyfunction]
pub fn encode_lzss(py: Python<'_>, job: Job, headerless: bool, fill: u8) -> Encoded<'_> {
    job.run(py, |options: &mut lzss::EncodeOptions| {
        options.variant = if headerless { lzss::Variant::Headerless } else { lzss::Variant::Ff7 };
        options.fill = fill;
    })
}

#[pyfunction]
pub fn encode_lxp(py: Python<'_>, job: Job, method: Option<String>) -> Encoded<'_> {
    let method = method.as_deref().map(parse).transpose()?;
    job.run(py, |options: &mut lxp::EncodeOptions| options.variant = method.or(options.variant))
}

#[pyfunction]
pub fn encode_lz77(py: Python<'_>, job: Job, variant: Option<String>) -> Encoded<'_> {
    let variant = variant.as_deref().map(parse).transpose()?;
    job.run(py, |options: &mut lz77::EncodeOptions| {
        options.variant = variant.unwrap_or(options.variant);
    })
}
