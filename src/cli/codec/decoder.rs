//! What every decoder does.

use std::io::{self, BufRead};
use std::process::ExitCode;

use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{Flag, LIST, NUMBER, OUTPUT_DIR, TEST, WRITE};
use crate::cli::io::failure::{Failure, looks_like};
use crate::cli::io::input::Input;
use crate::cli::io::json::StreamLine;
use crate::cli::io::relay;
use crate::cli::run::{Naming, Pass, Task, Work, batch};
use crate::format::{self, Decoding, Evidence, Found, Header, Start};
use crate::stream::{self, Trailer};
use crate::{Error, ErrorKind, Stream, scan};

const OFFSET: Flag = Flag::new("offset", "The stream starts N bytes in").value(NUMBER);
const PASS_THROUGH: Flag =
    Flag::new("pass-through", "Copy input that is not in this format unchanged");
pub const FLAGS: &[Flag] = &[TEST, LIST, OFFSET, PASS_THROUGH];

pub const ABOUT: &str = "Data goes to standard output, several inputs in order. When that is a \
    terminal, or with -w, each input's data goes beside it with .raw appended; scripts should \
    name -c, -w or -O. With -r, files are recognised by content and the rest are passed over. \
    After a stream, up to 32 bytes of anything or any amount of 0x00 or 0xFF is padding; more \
    earns a warning.";

pub const ABOUT_NO_MAGIC: &str = "A file without a magic is recognised when it decodes, only \
    padding follows, and it looks as real streams do. So -r and --pass-through take a damaged file \
    for another kind, and --pass-through holds all of such a pipe in memory. A file that is named \
    is decoded unless it plainly is something else; --offset 0 decodes even that.";

/// Enough of a file to see whose magic it has.
const TELLING: u64 = 24;
/// How much of a pipe that may be of another kind is held, in order to make sure.
const MAX_EXAMINED: u64 = 4 << 20;
/// A larger file without a magic is not tried in memory first, if its output can be taken back.
const MAX_TRIED: usize = 16 << 10;
/// How much output is kept from recognising a file. A larger one is decoded a second time.
const MAX_KEPT: usize = 16 << 20;

struct Decode<'a> {
    decoding: &'a dyn Decoding,
    offset: Option<u64>,
    list: bool,
    test: bool,
    pass_through: bool,
    /// Whether output goes where it can be taken back: to a file, or nowhere.
    can_retract: bool,
}

/// What is known of a stream once it has been read to its end.
struct Summary {
    found: Found,
    warnings: Vec<String>,
}

enum Seen {
    /// Of another kind, and to be passed through.
    Other,
    /// Of this format, and still to be decoded.
    Ours,
    /// Starts like this format. Whether it ends so will be seen as it is written.
    Likely,
    /// Of this format, as decoding it has shown, with the output if that is wanted.
    Decoded(Summary, Vec<u8>),
}

pub fn run(args: &Args, decoding: &dyn Decoding) -> Result<ExitCode, Usage> {
    let work = Decode {
        decoding,
        offset: args.number(&OFFSET, 0..=u64::MAX)?,
        list: args.has(&LIST),
        test: args.has(&TEST),
        pass_through: args.has(&PASS_THROUGH),
        can_retract: [&WRITE, &OUTPUT_DIR, &LIST, &TEST].into_iter().any(|flag| args.has(flag)),
    };
    batch::run(args, &work)
}

impl Work for Decode<'_> {
    type Seen = Seen;

    fn naming(&self) -> Naming {
        Naming::Decoded
    }

    fn writes_binary(&self) -> bool {
        !self.list && !self.test
    }

    fn recognise(&self, bytes: &[u8]) -> Result<Seen, Pass> {
        self.examine(self.at_offset(bytes))
            .or(self.pass_through.then_some(Seen::Other))
            .ok_or(Pass::OtherKind)
    }

    fn run(
        &self,
        task: &mut Task<'_>,
        input: &mut Input,
        seen: Option<Seen>,
    ) -> Result<(), Failure> {
        let seen = match seen {
            None if self.pass_through => {
                // Without a magic, a file can only be told by all of it.
                let start =
                    self.at_offset(input.peek(self.offset.unwrap_or(0).saturating_add(16))?);
                let is_told = self.decoding.evidence(start) == Evidence::Certain
                    || !self.decoding.format().may_lack_magic;
                self.recognise(input.peek(if is_told { 0 } else { u64::MAX })?).ok()
            }
            seen => seen,
        };
        match seen {
            Some(Seen::Other) => self.copy(task, input),
            Some(Seen::Likely) => match self.decode_likely(task, input.peek(0)?) {
                Err(Failure::OtherKind) if self.pass_through => self.copy(task, input),
                outcome => outcome,
            },
            Some(Seen::Decoded(summary, plain)) => {
                if self.writes_binary() {
                    task.write_output(&mut |out| Ok(out.write_all(&plain)?))?;
                }
                self.report(task, &summary)
            }
            _ => self.decode_input(task, input),
        }
    }
}

impl Decode<'_> {
    fn at_offset<'b>(&self, bytes: &'b [u8]) -> &'b [u8] {
        &bytes[self.offset.unwrap_or(0).min(bytes.len() as u64) as usize..]
    }

    /// `None` unless there is enough evidence that `bytes` are of this format.
    fn examine(&self, bytes: &[u8]) -> Option<Seen> {
        // Inside a larger file, anything may follow.
        let is_inside = self.offset.is_some() && self.decoding.format().may_lack_magic;
        match self.decoding.evidence(bytes) {
            Evidence::Certain => return Some(Seen::Ours),
            Evidence::None if !is_inside => return None,
            _ => {}
        }
        let starts_well =
            || stream::first_bytes(self.decoding.open(bytes, None)).len() >= stream::PREFIX_SIZE;
        if self.can_retract && bytes.len() > MAX_TRIED && !is_inside && starts_well() {
            return Some(Seen::Likely);
        }
        let mut kept = Some(Vec::new());
        let keep = |piece: &[u8], _| {
            kept.take_if(|kept| {
                kept.len() + piece.len() > MAX_KEPT || kept.try_reserve(piece.len()).is_err()
            });
            kept.iter_mut()
                .filter(|_| self.writes_binary())
                .for_each(|kept| kept.extend_from_slice(piece));
            Ok(())
        };
        let summary = self.read(&mut self.decoding.open(bytes, None).ok()?, keep).ok()?;
        let is_ours =
            is_inside || self.decoding.accepts(bytes, summary.found.header, summary.found.size);
        is_ours.then(|| kept.map_or(Seen::Ours, |kept| Seen::Decoded(summary, kept)))
    }

    fn decode_likely(&self, task: &mut Task<'_>, file: &[u8]) -> Result<(), Failure> {
        let (mut stream, mut summary) = (self.decoding.open(file, None)?, None);
        let mut pour = |out: &mut (dyn io::Write + Send)| {
            // A failed write is told from a fault in the data by whoever gave `out`.
            let read = self.read(&mut stream, |piece, _| out.write_all(piece)).ok();
            summary =
                read.filter(|read| self.decoding.accepts(file, read.found.header, read.found.size));
            summary.as_ref().map(drop).ok_or(Failure::OtherKind)
        };
        if self.writes_binary() { task.write_output(&mut pour) } else { pour(&mut io::sink()) }?;
        summary.iter().try_for_each(|summary| self.report(task, summary))
    }

    fn copy(&self, task: &mut Task<'_>, input: &mut Input) -> Result<(), Failure> {
        task.detail("not in this format: passed through");
        if !self.writes_binary() {
            return Ok(());
        }
        let (_, mut reader) = input.read_from(0)?;
        task.write_output(&mut |out| Ok(io::copy(&mut reader, out).map(drop)?))
    }

    fn decode_input(&self, task: &mut Task<'_>, input: &mut Input) -> Result<(), Failure> {
        // What arrives with the first bytes of a pipe is kept, for the hints.
        let start = input.peek(if self.decoding.format().may_lack_magic { TELLING } else { 16 })?;
        let is_other = || {
            scan::identify_by_magic(start).is_some()
                && self.decoding.evidence(start) != Evidence::Certain
        };
        if self.decoding.needs_more_input(start)
            || (self.decoding.format().may_lack_magic && is_other())
        {
            input.peek(MAX_EXAMINED)?;
        }
        let (offset, is_whole) = (self.offset.unwrap_or(0), input.is_whole());
        let (bytes, reader) = input.read_from(offset)?;
        let start = Start { bytes, is_whole };
        let result = self.refuse_early(start).and_then(|()| self.decode(task, start, reader));
        result.map_err(|failure| {
            failure.with_hint(|error| Some(self.explain(&error.clone().shifted(offset), start)))
        })
    }

    /// Without a magic, a wrong file would be written out as garbage, and might not even fail.
    fn refuse_early(&self, start: Start<'_>) -> Result<(), Failure> {
        let format = self.decoding.format();
        // A stream can be another kind's too by chance, so that alone does not decide.
        let is_all = |found: Found| Trailer::of(&start.bytes[found.size as usize..]).is_blank();
        let is_other = format.may_lack_magic
            && start.is_whole
            && !start.bytes.is_empty()
            && (scan::identify_by_magic(start.bytes)
                .is_some_and(|other| other.tool != Some(format.decoder))
                || format::all().iter().any(|other| {
                    other.name != format.name && other.usual().recognises(start.bytes)
                }))
            && !self.decoding.recognises(start.bytes)
            && !self.decoding.measure(start.bytes).is_some_and(is_all);
        let wrong_format =
            is_other.then(|| ErrorKind::WrongFormat { expected: format.title }.at(0));
        // Whoever gives an offset knows that a stream is there.
        let applies = |error: &Error| {
            self.offset.is_none() || !matches!(error.kind(), ErrorKind::WrongFormat { .. })
        };
        let mut refusals = wrong_format.into_iter().chain(self.decoding.refusal(start));
        refusals.find(applies).map_or(Ok(()), |error| Err(error.into()))
    }

    /// Reads `stream` to its end, passing each piece to `take`. The checksum is taken only for a list.
    fn read<R: BufRead>(
        &self,
        stream: &mut Stream<R, Header>,
        mut take: impl FnMut(&[u8], u64) -> io::Result<()>,
    ) -> io::Result<Summary> {
        let mut crc32 = crc32fast::Hasher::new();
        stream.for_each_chunk(|piece, consumed| {
            crc32.update(if self.list { piece } else { &[] });
            take(piece, consumed)
        })?;
        let (header, offset, size) =
            (*stream.header(), self.offset.unwrap_or(0), stream.consumed());
        let found =
            Found { header, offset, size, decoded_size: stream.decoded(), crc32: crc32.finalize() };
        Ok(Summary { found, warnings: stream.warnings().into() })
    }

    fn decode(
        &self,
        task: &mut Task<'_>,
        start: Start<'_>,
        reader: impl BufRead,
    ) -> Result<(), Failure> {
        let mut stream = self.decoding.open(reader, None)?;
        let (progress, threads, mut summary) = (task.progress.clone(), task.threads(), None);
        let mut pour = |out: &mut dyn io::Write| {
            let take = |piece: &[u8], consumed| {
                progress.reach(consumed);
                out.write_all(piece)
            };
            self.read(&mut stream, take).map(|read| summary = Some(read))
        };
        match self.writes_binary() {
            true => task.write_output(&mut |out| Ok(relay::through(threads, out, &mut pour)?))?,
            false => pour(&mut io::sink())?,
        }
        summary.iter().try_for_each(|summary| self.report(task, summary))?;
        if self.offset.is_none() {
            let (size, mut trailer) = (stream.consumed(), Trailer::default());
            io::copy(&mut stream.into_inner(), &mut trailer)?;
            if !trailer.is_padding() {
                let advice = self
                    .decoding
                    .advice(None, start)
                    .map_or(" (try lzscan)".into(), |advice| format!("; {advice}"));
                task.warn(&format!(
                    "{} more bytes follow the stream, from {size:#x}{advice}",
                    trailer.size()
                ));
            }
        }
        Ok(())
    }

    fn report(
        &self,
        task: &mut Task<'_>,
        Summary { found, warnings }: &Summary,
    ) -> Result<(), Failure> {
        task.detail(&format!(
            "{}, {} bytes decode to {}",
            found.header.variant(),
            found.size,
            found.decoded_size
        ));
        warnings.iter().for_each(|warning| task.warn(warning));
        if self.list { task.print_lines([StreamLine(&task.file(), found)]) } else { Ok(()) }
    }

    /// The message for `error`: what the input is instead, or else the format's own advice.
    fn explain(&self, error: &Error, start: Start<'_>) -> String {
        let identity = if start.is_whole {
            Some(scan::identify(start.bytes))
        } else {
            scan::identify_by_magic(start.bytes).filter(|_| !start.bytes.is_empty())
        };
        let other_kind =
            identity.filter(|identity| identity.tool != Some(self.decoding.format().decoder));
        let is_about_content = !matches!(error.kind(), ErrorKind::OutOfMemory);
        let hint =
            other_kind.and_then(looks_like).or_else(|| self.decoding.advice(Some(error), start));
        match hint.filter(|_| is_about_content) {
            Some(hint) => format!("{error}; {hint}"),
            None => error.to_string(),
        }
    }
}
