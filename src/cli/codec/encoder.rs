//! What every encoder does.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::Level;
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{BEST, FAST, Flag, NUMBER, ORIGINAL, QUIET, Value};
use crate::cli::io::console;
use crate::cli::io::failure::Failure;
use crate::cli::io::hints::looks_like;
use crate::cli::io::input::Input;
use crate::cli::run::{Naming, Pass, Task, Work, batch};
use crate::files::Bytes;
use crate::format::{self, EncodeSettings, Format, FromOriginal, OriginalStream, Padding};
use crate::level::EncodeContext;
use crate::parallel::ThreadBudget;
use crate::{archive, scan};

const LIKE: Flag = Flag::new(
    "like",
    "Keep the header settings and padding of FILE, the one being replaced; \
     a directory pairs files by path",
)
.value(Value::File);
const PAD: Flag = Flag::new("pad", "Pad with zeros to a multiple of N bytes").value(NUMBER);
pub const FLAGS: &[Flag] = &[FAST, BEST, ORIGINAL, LIKE, PAD];
/// For a format whose header has the field.
pub const ALIGNMENT: Flag =
    Flag::new("alignment", "The alignment that the game's loader allocates with").value(NUMBER);
/// For a format with several, whose tool adds the help and the choices.
pub const COMPRESSOR: Flag = Flag::new("compressor", "");

pub const ABOUT: &str = "The default level is quick, and in total no larger than what the games \
    ship. Of several levels the last counts, and options outrank --like. Every result is decoded \
    and compared with the input before any of it is written. The output keeps the rules known \
    for the games' decoders.";
pub const ABOUT_OUTPUT: &str = "Data goes to standard output. When that is a terminal, or with \
    -w, it goes beside each input, named without .raw or else with the format's suffix; scripts \
    should name -c, -w or -O. With -r, every file is encoded.";

/// Sets the options that were given, and leaves the others.
pub type Apply<E> = fn(&mut E, &Args) -> Result<(), Usage>;

/// Eight bytes or fewer are as likely to be a number as a stream.
const MAX_NUMBER_SIZE: usize = 8;

struct Encode<'a, E> {
    args: &'a Args,
    format: &'static Format,
    apply: Apply<E>,
    level: Level,
    pad: Option<u64>,
    /// For every input, unless `originals` has a file to be like.
    settings: EncodeSettings<E>,
    /// The directory that `--like` names, if it is one.
    originals: Option<&'a Path>,
}

pub fn run<E: FromOriginal>(args: &Args, apply: Apply<E>) -> Result<ExitCode, Usage> {
    let like = args.value(&LIKE).map(Path::new);
    let mut work = Encode {
        args,
        format: E::default().decoding().format(),
        apply,
        level: args.level(),
        pad: args.number(&PAD, 1..=1 << 30)?,
        settings: EncodeSettings::default(),
        originals: like.filter(|like| like.is_dir()),
    };
    work.settings = work.with_options(EncodeSettings::default())?;
    if let Some(original) = like
        && work.originals.is_none()
    {
        match work.settings_like(original, &args.threads()?) {
            Ok(settings) => work.settings = work.with_options(settings)?,
            Err(failure) => {
                console::say(args.tool, &failure.to_string());
                return Ok(ExitCode::FAILURE);
            }
        }
    }
    if args.has(&COMPRESSOR) && work.level != Level::Original && !args.has(&QUIET) {
        console::say(args.tool, "warning: --compressor does nothing without --original");
    }
    batch::run(args, &work)
}

impl<E: FromOriginal> Encode<'_, E> {
    fn with_options(&self, mut settings: EncodeSettings<E>) -> Result<EncodeSettings<E>, Usage> {
        (self.apply)(&mut settings.encoding, self.args)?;
        if let Some(multiple) = self.pad {
            settings.padding = Padding::zeros(multiple);
        }
        Ok(settings)
    }

    fn settings_like(
        &self,
        path: &Path,
        threads: &ThreadBudget,
    ) -> Result<EncodeSettings<E>, Failure> {
        self.read_settings(path, threads).map_err(|failure| failure.of_like(path))
    }

    fn read_settings(
        &self,
        path: &Path,
        threads: &ThreadBudget,
    ) -> Result<EncodeSettings<E>, Failure> {
        let mut input = Input::open(Some(path))?;
        let file = input.all_up_to(u32::MAX.into())?;
        let by_options = self.settings.encoding.decoding();
        match OriginalStream::of(file, self.format, Some(&*by_options))? {
            Some(original) => {
                Ok(EncodeSettings::like(&original, EncodeContext::new(self.level, threads)))
            }
            None => {
                let hint = looks_like(scan::identify(file));
                Err(Failure::refused("not in this tool's format").with_hint(hint))
            }
        }
    }

    /// The file that the task's input is to be like, and the settings for it.
    fn settings_for(
        &self,
        task: &mut Task<'_>,
    ) -> Result<(Option<PathBuf>, EncodeSettings<E>), Failure> {
        let Some(originals) = self.originals else {
            return Ok((self.args.value(&LIKE).map(PathBuf::from), self.settings.clone()));
        };
        let same = originals.join(task.relative_path());
        let without_raw = same.with_extension("");
        let original = if same.extension() == Some("raw".as_ref()) && without_raw.is_file() {
            without_raw
        } else if same.is_file() {
            same
        } else {
            task.warn(&format!("--like has no {}, so the defaults apply", same.display()));
            return Ok((None, self.settings.clone()));
        };
        let settings = self.settings_like(&original, task.threads())?;
        let settings =
            self.with_options(settings).map_err(|Usage(message)| Failure::Refused(message))?;
        Ok((Some(original), settings))
    }

    /// Raises the alignment that came from the `original` to what `plain` needs, or else warns.
    fn align(
        &self,
        settings: &mut EncodeSettings<E>,
        plain: &[u8],
        original: Option<&Path>,
    ) -> Option<String> {
        let field = *settings.encoding.alignment_field()?;
        let needed = archive::load_alignment(plain);
        if needed <= field {
            return None;
        }
        let Some(original) = original.filter(|_| !self.args.has(&ALIGNMENT)) else {
            return format::alignment_warning(field, needed);
        };
        // What the original's members asked for and did not get, the game does not need.
        let old_content = || {
            // A pipe has been read already.
            let (file, _) = original.is_file().then(|| Bytes::read(original))?.ok()?;
            crate::stream::decode_whole(settings.encoding.decoding().open(&file[..], None)).ok()
        };
        if old_content().is_some_and(|old| archive::load_alignment(&old) >= needed) {
            return None;
        }
        settings.align(needed)
    }

    /// The warning for a `stream` that is to replace a file whose settings a game may rely on.
    fn replacement_warning(&self, output: &Path, encoding: &E, stream: &[u8]) -> Option<String> {
        if self.args.has(&LIKE) || !output.is_file() {
            return None;
        }
        let mut input = Input::open(Some(output)).ok()?;
        let file = input.peek(0).ok().filter(|file| self.format.usual().recognises(file))?;
        // Only decoding the old file shows its byte order. The new one's is known.
        let old_header = OriginalStream::of(file, self.format, None).ok()??.header;
        let (new_header, _) = encoding.decoding().start(&mut &*stream).ok()?;
        let old = E::from_original(old_header, file).describe();
        let new = E::from_original(new_header, stream).describe();
        let output = output.display();
        (old != new).then(|| {
            format!("{output} was {old} and becomes {new}; --like keeps a file's settings")
        })
    }
}

impl<E: FromOriginal> Work for Encode<'_, E> {
    type Seen = ();

    fn naming(&self) -> Naming {
        Naming::Encoded(self.format.suffix)
    }

    fn writes_binary(&self) -> bool {
        true
    }

    fn takes_text(&self) -> bool {
        true
    }

    fn recognise(&self, _: &[u8]) -> Result<(), Pass> {
        Ok(())
    }

    fn run(&self, task: &mut Task<'_>, input: &mut Input, _: Option<()>) -> Result<(), Failure> {
        let (original, mut settings) = self.settings_for(task)?;
        let plain = input.all_up_to(settings.encoding.max_input())?;
        let misaligned = self.align(&mut settings, plain, original.as_deref());
        let progress = &|bytes| task.progress.advance(bytes);
        let context = EncodeContext { level: self.level, threads: task.threads(), progress };
        let encoded = settings.encode(plain, context)?;

        if plain.len() > MAX_NUMBER_SIZE && self.format.usual().recognises(plain) {
            let kind = (self.format.describe)(plain);
            task.warn(&format!("this is already {kind}, and is now compressed twice"));
        }
        if let Some(output) = task.output() {
            task.warn_each(self.replacement_warning(output, &settings.encoding, &encoded.stream));
        }
        task.write_output(|out| Ok(encoded.write_to(out)?))?;
        task.detail(&format!("{} bytes encode to {}", plain.len(), encoded.size()));
        task.warn_each(encoded.warnings.iter().chain(&misaligned));
        Ok(())
    }
}
