//! What every encoder does.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::Level;
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{BEST, FAST, Flag, NUMBER, ORIGINAL, QUIET, RECURSIVE, Value};
use crate::cli::io::console;
use crate::cli::io::failure::Failure;
use crate::cli::io::hints::looks_like;
use crate::cli::io::input::Input;
use crate::cli::run::{Naming, Pass, Task, Work, batch};
use crate::files::Bytes;
use crate::format::{self, EncodeSettings, Encoded, Format, FromOriginal, OriginalStream, Padding};
use crate::level::EncodeContext;
use crate::parallel::ThreadBudget;
use crate::reuse::Reusable;
use crate::stream::{decode_whole, first_bytes};
use crate::{archive, scan};

const LIKE: Flag = Flag::new(
    "like",
    "Keep the header settings, the padding and the unedited bytes of FILE, the one being \
     replaced; a directory pairs files by path",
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
    ship. With --like, it and --fast encode only what an edit has changed, so a patch of the \
    result is small. Of several levels the last counts, and options outrank --like. Every result is decoded \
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
    /// For every input that has no original of its own.
    settings: EncodeSettings<E>,
    like: Like<'a>,
}

/// What `--like` names.
#[derive(Clone, Copy)]
enum Like<'a> {
    Nothing,
    /// The original of the only input.
    Original(&'a Path),
    /// The originals of the inputs, by path.
    Directory(&'a Path),
    /// One file for several inputs, which take only its settings.
    Model(&'a Path),
}

impl<'a> Like<'a> {
    fn of(args: &'a Args) -> Self {
        match args.value(&LIKE).map(Path::new) {
            None => Self::Nothing,
            Some(path) if path.is_dir() => Self::Directory(path),
            Some(path) if args.operands.len() > 1 || args.has(&RECURSIVE) => Self::Model(path),
            Some(path) => Self::Original(path),
        }
    }
}

pub fn run<E: FromOriginal>(args: &Args, apply: Apply<E>) -> Result<ExitCode, Usage> {
    let mut work = Encode {
        args,
        format: E::default().decoding().format(),
        apply,
        level: args.level(),
        pad: args.number(&PAD, 1..=1 << 30)?,
        settings: EncodeSettings::default(),
        like: Like::of(args),
    };
    work.settings = work.with_options(EncodeSettings::default())?;
    if let Like::Model(path) = work.like {
        match work.settings_of_model(path, &args.threads()?) {
            Ok(settings) => work.settings = work.with_options(settings)?,
            Err(failure) => {
                console::say(args.tool, &failure.of_like(path).to_string());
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

    fn settings_of_model(
        &self,
        path: &Path,
        threads: &ThreadBudget,
    ) -> Result<EncodeSettings<E>, Failure> {
        Ok(self.read_original(&mut Input::open(Some(path))?, None, threads)?.0)
    }

    /// The settings of a `file` to be like, and what can be kept of it for the `new` content.
    fn read_original<'f>(
        &self,
        file: &'f mut Input,
        new: Option<&[u8]>,
        threads: &ThreadBudget,
    ) -> Result<(EncodeSettings<E>, Option<Reusable<'f>>), Failure> {
        let file = file.all_up_to(u32::MAX.into())?;
        let by_options = self.settings.encoding.decoding();
        let Some(original) = OriginalStream::of(file, self.format, Some(&*by_options), new)? else {
            let hint = looks_like(scan::identify(file));
            return Err(Failure::refused("not in this tool's format").with_hint(hint));
        };
        let settings = EncodeSettings::like(&original, EncodeContext::new(self.level, threads));
        Ok((settings, original.reusable))
    }

    /// The file that the task's input replaces.
    fn original_of(&self, task: &mut Task<'_>) -> Option<PathBuf> {
        let same = match self.like {
            Like::Nothing | Like::Model(_) => return None,
            Like::Original(path) => return Some(path.into()),
            Like::Directory(originals) => originals.join(task.relative_path()),
        };
        let without_raw = same.with_extension("");
        if same.extension() == Some("raw".as_ref()) && without_raw.is_file() {
            return Some(without_raw);
        }
        if !same.is_file() {
            task.warn(&format!("--like has no {}, so the defaults apply", same.display()));
            return None;
        }
        Some(same)
    }

    /// Encodes `plain` like the file at `path`. That is closed again by the end of this, so that
    /// the result may replace it.
    fn encode_like(
        &self,
        plain: &[u8],
        path: &Path,
        context: EncodeContext<'_>,
    ) -> Result<Encoded, Failure> {
        let of_like = |failure: Failure| failure.of_like(path);
        let mut file = Input::open(Some(path)).map_err(|error| of_like(error.into()))?;
        let new = self.level.keeps_old_stream().then_some(plain);
        let (settings, old) =
            self.read_original(&mut file, new, context.threads).map_err(of_like)?;
        let settings =
            self.with_options(settings).map_err(|Usage(message)| Failure::Refused(message))?;
        self.encode(plain, settings, Some(path), EncodeContext { old: old.as_ref(), ..context })
    }

    /// `like` is the file that the `settings` came from.
    fn encode(
        &self,
        plain: &[u8],
        mut settings: EncodeSettings<E>,
        like: Option<&Path>,
        context: EncodeContext<'_>,
    ) -> Result<Encoded, Failure> {
        let misaligned = self.align(&mut settings, plain, like, context.old);
        let mut encoded = settings.encode(plain, context)?;
        encoded.warnings.extend(misaligned);
        Ok(encoded)
    }

    /// Raises the alignment that came from the `original` to what `plain` needs, or else warns.
    fn align(
        &self,
        settings: &mut EncodeSettings<E>,
        plain: &[u8],
        original: Option<&Path>,
        old: Option<&Reusable<'_>>,
    ) -> Option<String> {
        let field = *settings.encoding.alignment_field()?;
        let needed = archive::load_alignment(plain);
        if !settings.lacks_alignment(needed) {
            return None;
        }
        let Some(original) = original.filter(|_| !self.args.has(&ALIGNMENT)) else {
            return format::alignment_warning(field, needed);
        };
        // What the original's members asked for and did not get, the game does not need. One that
        // is unchanged shows that, without decoding the original again.
        let neediest =
            archive::aligned_members(plain).into_iter().filter(|one| one.alignment == needed);
        let mut origins = neediest.filter_map(|member| old?.origin_of(&member.range));
        if origins.any(|origin| origin.is_multiple_of(needed as usize)) {
            return None;
        }
        let old_content = || {
            // A pipe has been read already.
            let file = Bytes::if_regular(original)?;
            let open = || settings.encoding.decoding().open(&file[..], None);
            let is_same_kind =
                archive::Format::of(&first_bytes(open())) == archive::Format::of(plain);
            is_same_kind.then(|| decode_whole(open()).ok())?
        };
        if old_content().is_some_and(|old| archive::load_alignment(&old) >= needed) {
            return None;
        }
        settings.align(needed)
    }

    /// The warning for a `stream` that is to replace a file whose settings a game may rely on.
    fn replacement_warning(&self, output: &Path, stream: &[u8]) -> Option<String> {
        if self.args.has(&LIKE) || !output.is_file() {
            return None;
        }
        let mut input = Input::open(Some(output)).ok()?;
        let file = input.peek(0).ok().filter(|file| self.format.usual().recognises(file))?;
        // Only decoding the old file shows its byte order. The new one's is known.
        let old_header = OriginalStream::of(file, self.format, None, None).ok()??.header;
        let (new_header, _) = self.settings.encoding.decoding().start(&mut &*stream).ok()?;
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
        let original = self.original_of(task);
        let plain = input.all_up_to(self.settings.encoding.max_input())?;
        let progress = &|bytes| task.progress.advance(bytes);
        let context = EncodeContext { progress, ..EncodeContext::new(self.level, task.threads()) };
        let encoded = match (original, self.like) {
            (Some(path), _) => self.encode_like(plain, &path, context),
            (_, Like::Model(path)) => {
                self.encode(plain, self.settings.clone(), Some(path), context)
            }
            _ => self.encode(plain, self.settings.clone(), None, context),
        }?;

        if plain.len() > MAX_NUMBER_SIZE && self.format.usual().recognises(plain) {
            let kind = (self.format.describe)(plain);
            task.warn(&format!("this is already {kind}, and is now compressed twice"));
        }
        if let Some(output) = task.output() {
            task.warn_each(self.replacement_warning(output, &encoded.stream));
        }
        task.write_output(|out| Ok(encoded.write_to(out)?))?;
        task.detail(&format!("{} bytes encode to {}", plain.len(), encoded.size()));
        task.warn_each(&encoded.warnings);
        Ok(())
    }
}
