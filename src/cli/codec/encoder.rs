//! What every encoder does.

use std::path::Path;
use std::process::ExitCode;

use crate::Level;
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{BEST, FAST, Flag, NUMBER, ORIGINAL, QUIET, Value};
use crate::cli::io::console;
use crate::cli::io::failure::{Failure, looks_like};
use crate::cli::io::input::Input;
use crate::cli::run::{Naming, Pass, Task, Work, batch};
use crate::format::{EncodeSettings, Format, FromOriginal, OriginalStream, Padding};
use crate::level::EncodeContext;
use crate::parallel::ThreadBudget;
use crate::scan;

const LIKE: Flag = Flag::new(
    "like",
    "Keep the header settings and padding of FILE, the one being replaced; \
     a directory pairs files by path",
)
.value(Value::File);
const PAD: Flag = Flag::new("pad", "Pad with zeros to a multiple of N bytes").value(NUMBER);
pub const FLAGS: &[Flag] = &[FAST, BEST, ORIGINAL, LIKE, PAD];
/// For a format with several, whose tool adds the help and the choices.
pub const COMPRESSOR: Flag = Flag::new("compressor", "");

pub const ABOUT: &str = "The default level is quick, and in total no larger than what the games \
    ship. Of several levels the last counts, and options outrank --like. Every result is decoded \
    and compared with the input before any of it is written. The output keeps the rules known \
    for the games' decoders, but was not run in a game.";
pub const ABOUT_OUTPUT: &str = "Data goes to standard output. When that is a terminal, or with \
    -w, it goes beside each input, named without .raw or else with the format's suffix; scripts \
    should name -c, -w or -O. With -r, every file is encoded.";

/// Sets the options that were given, and leaves the others.
pub type Apply<E> = fn(&mut E, &Args) -> Result<(), Usage>;

struct Encode<'a, E> {
    args: &'a Args,
    format: &'static Format,
    apply: Apply<E>,
    level: Level,
    pad: Option<u64>,
    /// For every input, unless `models` has a file to be like.
    recipe: EncodeSettings<E>,
    models: Option<&'a Path>,
}

pub fn run<E: FromOriginal>(args: &Args, apply: Apply<E>) -> Result<ExitCode, Usage> {
    let (format, like) = (E::default().decoding().format(), args.value(&LIKE).map(Path::new));
    let (pad, models) = (args.number(&PAD, 1..=1 << 30)?, like.filter(|like| like.is_dir()));
    let mut work = Encode {
        args,
        format,
        apply,
        level: args.level(),
        pad,
        recipe: EncodeSettings::default(),
        models,
    };
    work.recipe = work.with_options(EncodeSettings::default())?;
    if let Some(model) = like.filter(|_| models.is_none()) {
        work.recipe = match work.like(model, &args.threads()?) {
            Ok(recipe) => work.with_options(recipe)?,
            Err(message) => {
                console::say(args.tool, &message);
                return Ok(ExitCode::FAILURE);
            }
        };
    }
    if args.has(&COMPRESSOR) && work.level != Level::Original && !args.has(&QUIET) {
        console::say(args.tool, "warning: --compressor does nothing without --original");
    }
    batch::run(args, &work)
}

impl<E: FromOriginal> Encode<'_, E> {
    fn with_options(&self, mut recipe: EncodeSettings<E>) -> Result<EncodeSettings<E>, Usage> {
        (self.apply)(&mut recipe.encoding, self.args)?;
        recipe.padding = self.pad.map_or(recipe.padding, Padding::zeros);
        Ok(recipe)
    }

    fn like(&self, path: &Path, threads: &ThreadBudget) -> Result<EncodeSettings<E>, String> {
        let read = || {
            let (mut input, own) = (Input::open(Some(path))?, self.recipe.encoding.decoding());
            let file = input.whole(u32::MAX.into())?;
            let Some(model) = OriginalStream::of(file, self.format, Some(&*own))? else {
                let hint = looks_like(scan::identify(file)).map(|hint| format!("; {hint}"));
                return Err(Failure::from(format!(
                    "not in this tool's format{}",
                    hint.unwrap_or_default()
                )));
            };
            Ok(EncodeSettings::like(&model, EncodeContext::new(self.level, threads)))
        };
        read().map_err(|failure| {
            format!("--like {}: {}", path.display(), failure.message().unwrap_or_default())
        })
    }

    /// The recipe for the task's input, by the file of the same path under `models`.
    fn paired(&self, task: &mut Task<'_>, models: &Path) -> Result<EncodeSettings<E>, Failure> {
        let same = models.join(task.relative_path());
        let undecoded =
            Some(same.with_extension("")).filter(|_| same.extension() == Some("raw".as_ref()));
        let Some(model) = undecoded.into_iter().chain([same.clone()]).find(|model| model.is_file())
        else {
            task.warn(&format!("--like has no {}, so the defaults apply", same.display()));
            return Ok(self.recipe.clone());
        };
        self.with_options(self.like(&model, task.threads())?)
            .map_err(|Usage(message)| message.into())
    }

    /// Warns if `stream` is to replace a file whose settings a game may rely on.
    fn compare_with_output(&self, task: &mut Task<'_>, encoding: &E, stream: &[u8]) -> Option<()> {
        let path = task.output().filter(|path| !self.args.has(&LIKE) && path.is_file())?;
        let mut input = Input::open(Some(path)).ok()?;
        let file = input.peek(0).ok().filter(|file| self.format.usual().recognises(file))?;
        // Only decoding the old file tells its byte order. The new one's is known.
        let old = E::from_original(OriginalStream::of(file, self.format, None).ok()??.header, file)
            .describe();
        let new =
            E::from_original(encoding.decoding().start(&mut &*stream).ok()?.0, stream).describe();
        (old != new).then(|| {
            task.warn(&format!(
                "{} was {old} and becomes {new}; --like keeps a file's settings",
                path.display()
            ))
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
        let paired = self.models.map(|models| self.paired(task, models)).transpose()?;
        let recipe = paired.as_ref().unwrap_or(&self.recipe);
        let plain = input.whole(recipe.encoding.max_input())?;
        let progress = &|bytes| task.progress.advance(bytes);
        let packed = recipe.encode(
            plain,
            EncodeContext { level: self.level, threads: task.threads(), progress },
        )?;
        // Eight bytes or fewer are as likely to be a number.
        if plain.len() > 8 && self.format.usual().recognises(plain) {
            task.warn(&format!(
                "this is already {}, and is now compressed twice",
                (self.format.describe)(plain)
            ));
        }
        self.compare_with_output(task, &recipe.encoding, &packed.stream);
        task.write_output(&mut |out| Ok(packed.write_to(out)?))?;
        task.detail(&format!("{} bytes encode to {}", plain.len(), packed.size()));
        packed.warnings.iter().for_each(|warning| task.warn(warning));
        Ok(())
    }
}
