//! What the four encoders do.

use std::io::{self, Read};
use std::path::Path;
use std::process::ExitCode;

use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{Flag, NUMBER, Value};
use crate::cli::io::console;
use crate::cli::io::failure::{Failure, looks_like};
use crate::cli::io::input::Input;
use crate::cli::run::{Naming, Pass, Task, Work, batch};
use crate::level::Effort;
use crate::scan::{self, Format, Header, read_pieces};
use crate::{Error, Level};

const FAST: Flag = Flag::new("fast", "Encode quickly, for edit-and-test loops");
const BEST: Flag = Flag::new("best", "Write the smallest stream that the game can safely read");
const ORIGINAL: Flag =
    Flag::new("original", "Write the bytes that the game's own compressor would");
const LIKE: Flag = Flag::new("like", "Copy the header settings of FILE, the one being replaced")
    .value(Value::File);
const PAD: Flag = Flag::new("pad", "Pad with zeros to a multiple of N bytes").value(NUMBER);
pub const FLAGS: &[Flag] = &[FAST, BEST, ORIGINAL, LIKE, PAD];

pub const ABOUT: &str = "The default level is quick, and in total no larger than what the games \
    ship. Of several levels the last counts, and options outrank --like. Every result is decoded \
    and compared with the input before any of it is written. The output keeps the rules known \
    for the games' decoders, but was not run in a game.";
pub const ABOUT_OUTPUT: &str = "Data goes to standard output. When that is a terminal, or with \
    -w, it goes beside each input, named without .raw or else with the format's suffix; scripts \
    should name -c, -w or -O. With -r, every file is encoded.";

/// A format's encoder, with its options settled.
pub trait Encoder: Sync + Sized {
    const SUFFIX: &'static str;

    /// Takes the options that were given.
    fn new(args: &Args) -> Result<Self, Usage>;

    /// Takes the options that were not, from a file with this header and these bytes.
    fn imitate(&mut self, _args: &Args, _header: Header, _bytes: &[u8]) {}

    fn max_input(&self) -> u64;

    fn encode(&self, input: &[u8], effort: Effort<'_>) -> Result<Vec<u8>, Error>;

    /// How its output is decoded.
    fn format(&self) -> Format;

    /// What the user should know about a finished `stream` that `padding` zeros will follow.
    fn warning(&self, _stream: &[u8], _level: Level, _padding: u64) -> Option<String> {
        None
    }
}

struct Encode<E> {
    encoder: E,
    level: Level,
    pad: u64,
}

pub fn run<E: Encoder>(args: &Args) -> Result<ExitCode, Usage> {
    let levels = [(&FAST, Level::Fast), (&BEST, Level::Best), (&ORIGINAL, Level::Original)];
    let mut work = Encode {
        encoder: E::new(args)?,
        level: args.last_of(&levels).unwrap_or_default(),
        pad: args.number(&PAD, 1..=1 << 30)?.unwrap_or(1),
    };
    if let Some(model) = args.value(&LIKE).map(Path::new)
        && let Err(failure) = imitate(&mut work.encoder, args, model)
    {
        let cause = failure.message().unwrap_or_default();
        console::say(args.tool, &format!("--like {}: {cause}", model.display()));
        return Ok(ExitCode::FAILURE);
    }
    batch::run(args, &work)
}

fn imitate(encoder: &mut impl Encoder, args: &Args, model: &Path) -> Result<(), Failure> {
    let mut input = Input::open(Some(model))?;
    let (bytes, format) = (input.whole(u32::MAX.into())?, encoder.format());
    let header = if format.has_magic() {
        format
            .recognises(bytes)
            .then(|| format.open(bytes).map(|stream| *stream.header()))
            .transpose()?
    } else {
        format.measure(bytes).map(|found| found.header)
    };
    let Some(header) = header else {
        let hint = looks_like(scan::identify(bytes)).map(|hint| format!("; {hint}"));
        return Err(format!("not in this tool's format{}", hint.unwrap_or_default()).into());
    };
    encoder.imitate(args, header, bytes);
    Ok(())
}

impl<E: Encoder> Work for Encode<E> {
    type Seen = ();

    fn naming(&self) -> Naming {
        Naming::Encoded(E::SUFFIX)
    }

    fn writes_binary(&self) -> bool {
        true
    }

    fn recognise(&self, _: &[u8]) -> Result<(), Pass> {
        Ok(())
    }

    fn run(&self, task: &mut Task<'_>, input: &mut Input, _: Option<()>) -> Result<(), Failure> {
        let plain = input.whole(self.encoder.max_input())?;
        let threads = if self.level == Level::Best { task.threads() } else { 1 };
        let progress = &|bytes| task.progress.advance(bytes);
        let stream = self.encoder.encode(plain, Effort { level: self.level, threads, progress })?;
        if !decodes_to(&self.encoder.format(), &stream, plain) {
            return Err(
                String::from("the result does not decode to the input: a bug in gamelz").into()
            );
        }
        let size = (stream.len() as u64).next_multiple_of(self.pad);
        let padding = size - stream.len() as u64;
        task.write_output(&mut |out| {
            out.write_all(&stream)?;
            Ok(io::copy(&mut io::repeat(0).take(padding), out).map(drop)?)
        })?;
        task.detail(&format!("{} bytes encode to {size}", plain.len()));
        if let Some(warning) = self.encoder.warning(&stream, self.level, padding) {
            task.warn(&warning);
        }
        Ok(())
    }
}

/// Compares piece by piece, so that no second copy is held.
fn decodes_to(format: &Format, stream: &[u8], mut plain: &[u8]) -> bool {
    let compared = format.open(stream).and_then(|mut decoder| {
        read_pieces(&mut decoder, |piece, _| {
            plain = plain.strip_prefix(piece).ok_or(io::ErrorKind::InvalidData)?;
            Ok(())
        })
    });
    compared.is_ok() && plain.is_empty()
}
