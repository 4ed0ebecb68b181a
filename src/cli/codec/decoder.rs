//! What the four decoders do.

use std::io::{self, BufRead};
use std::process::ExitCode;

use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{Flag, LIST, NUMBER, TEST};
use crate::cli::io::failure::{Failure, looks_like};
use crate::cli::io::input::Input;
use crate::cli::io::json::stream_line;
use crate::cli::run::{Naming, Pass, Task, Work, batch};
use crate::scan::{self, Format, Found, Trailer, read_pieces};
use crate::{Error, ErrorKind, lzss};

const OFFSET: Flag = Flag::new("offset", "The stream starts N bytes in").value(NUMBER);
const PASS_THROUGH: Flag =
    Flag::new("pass-through", "Copy input that is not in this format unchanged");
pub const FLAGS: &[Flag] = &[TEST, LIST, OFFSET, PASS_THROUGH];

pub const ABOUT: &str = "Data goes to standard output, several inputs in order. When that is a \
    terminal, or with -w, each input's data goes beside it with .raw appended; scripts should \
    name -c, -w or -O. With -r, files are recognised by content and the rest are passed over. \
    After a stream, up to 32 bytes of anything or any amount of 0x00 or 0xFF is padding; more \
    earns a warning.";

pub const ABOUT_NO_MAGIC: &str = "The format has no magic: a file is recognised when it decodes \
    and only padding follows. So -r and --pass-through take a damaged file for another kind, and \
    --pass-through holds all of a pipe in memory.";

/// Enough of a file to see that it is of another kind.
const TELLING: u64 = 24;
/// How much of a pipe that seems to be of another kind is held, in order to make sure.
const MAX_EXAMINED: u64 = 8 << 20;

/// A format's own advice on an error.
pub type Hint = fn(&Error, &Format) -> Option<String>;

struct Decode {
    tool: &'static str,
    format: Format,
    hint: Hint,
    offset: Option<u64>,
    list: bool,
    test: bool,
    pass_through: bool,
}

pub fn run(args: &Args, format: Format, hint: Hint) -> Result<ExitCode, Usage> {
    let work = Decode {
        tool: args.tool,
        format,
        hint,
        offset: args.number(&OFFSET, 0..=u64::MAX)?,
        list: args.has(&LIST),
        test: args.has(&TEST),
        pass_through: args.has(&PASS_THROUGH),
    };
    batch::run(args, &work)
}

impl Work for Decode {
    type Seen = ();

    fn naming(&self) -> Naming {
        Naming::Decoded
    }

    fn writes_binary(&self) -> bool {
        !self.list && !self.test
    }

    fn recognise(&self, bytes: &[u8]) -> Result<(), Pass> {
        (self.pass_through || self.is_in_format(bytes)).then_some(()).ok_or(Pass::OtherKind)
    }

    fn run(&self, task: &mut Task<'_>, input: &mut Input, _: Option<()>) -> Result<(), Failure> {
        let offset = self.offset.unwrap_or(0);
        if self.pass_through {
            // A format without a magic can only be told by all of it.
            let needed = if self.format.has_magic() { offset.saturating_add(4) } else { u64::MAX };
            if !self.is_in_format(input.peek(needed)?) {
                return self.copy(task, input);
            }
        }
        // What arrives with the first bytes of a pipe is kept, for the hints.
        if self.format.has_magic() {
            input.peek(4)?;
        } else if scan::identify_by_magic(input.peek(TELLING)?).is_some() {
            input.peek(MAX_EXAMINED)?;
        }
        let is_whole = input.is_whole();
        let (start, reader) = input.read_from(offset)?;
        let result = self.refuse_early(start, is_whole).and_then(|()| self.decode(task, reader));
        result.map_err(|failure| match failure {
            Failure::Data(error) => self.explain(&error.shifted(offset), start, is_whole).into(),
            other => other,
        })
    }
}

impl Decode {
    fn is_in_format(&self, bytes: &[u8]) -> bool {
        self.is_stream(&bytes[self.offset.unwrap_or(0).min(bytes.len() as u64) as usize..])
    }

    fn is_stream(&self, stream: &[u8]) -> bool {
        match self.offset {
            // Inside a larger file, anything may follow.
            Some(_) if !self.format.has_magic() => self.format.measure(stream).is_some(),
            _ => self.format.recognises(stream),
        }
    }

    fn copy(&self, task: &mut Task<'_>, input: &mut Input) -> Result<(), Failure> {
        task.detail("not in this format: passed through");
        if !self.writes_binary() {
            return Ok(());
        }
        let (_, mut reader) = input.read_from(0)?;
        task.write_output(&mut |out| Ok(io::copy(&mut reader, out).map(drop)?))
    }

    /// Without a magic, a wrong file would be written out as garbage, and might not even fail.
    fn refuse_early(&self, start: &[u8], is_whole: bool) -> Result<(), Failure> {
        let expected = match &self.format {
            Format::Lxp => "a Level-5 container",
            Format::Lzss(options) if options.variant == lzss::Variant::Ff7 => "LZSS",
            _ => return Ok(()),
        };
        // A stream's header can be another kind's magic by chance, so that alone does not decide.
        if is_whole && scan::identify_by_magic(start).is_some() && !self.is_stream(start) {
            return Err(ErrorKind::WrongFormat { expected }.at(0).into());
        }
        match self.format.declared_end(start) {
            Some(end) if is_whole && end > start.len() => {
                let declared = end as u64 - 4;
                Err(ErrorKind::LengthPastEnd { declared }.at(start.len() as u64).into())
            }
            _ => Ok(()),
        }
    }

    fn decode(&self, task: &mut Task<'_>, reader: impl BufRead) -> Result<(), Failure> {
        let mut stream = self.format.open(reader)?;
        let (progress, mut decoded) = (task.progress.clone(), 0);
        let mut pour = |out: &mut dyn io::Write| {
            let take = |piece: &[u8], consumed| {
                progress.reach(consumed);
                decoded += piece.len() as u64;
                out.write_all(piece)
            };
            Ok(read_pieces(&mut stream, take)?)
        };
        if self.list {
            let found = Found::of(&mut stream, |consumed, _| progress.reach(consumed))?;
            decoded = found.decoded_size;
            let found = found.shifted(self.offset.unwrap_or(0));
            task.print_lines([stream_line(&task.file(), &found)])?;
        } else if self.test {
            pour(&mut io::sink())?;
        } else {
            task.write_output(&mut pour)?;
        }
        let (variant, size) = (stream.header().variant(), stream.consumed());
        task.detail(&format!("{variant}, {size} bytes decode to {decoded}"));
        if self.offset.is_none() {
            let mut trailer = Trailer::default();
            io::copy(&mut stream.into_inner(), &mut trailer)?;
            if !trailer.is_padding() {
                let extra = trailer.size();
                task.warn(&format!(
                    "{extra} more bytes follow the stream, from {size:#x} (try lzscan)"
                ));
            }
        }
        Ok(())
    }

    /// The message for `error`: what the input is instead, or else the format's own advice.
    fn explain(&self, error: &Error, start: &[u8], is_whole: bool) -> String {
        let identity =
            if is_whole { Some(scan::identify(start)) } else { scan::identify_by_magic(start) };
        let other_kind = identity.filter(|identity| identity.tool != Some(self.tool));
        let is_about_content = !matches!(error.kind(), ErrorKind::OutOfMemory);
        let hint = other_kind.and_then(looks_like).or_else(|| (self.hint)(error, &self.format));
        match hint.filter(|_| is_about_content) {
            Some(hint) => format!("{error}; {hint}"),
            None => error.to_string(),
        }
    }
}
