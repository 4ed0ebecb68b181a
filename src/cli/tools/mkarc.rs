use std::io;
use std::path::Path;
use std::process::ExitCode;

use crate::archive::{BuildOptions, Format};
use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{DESTINATIONS, Flag, LEVELS, NO_LIMIT, Value};
use crate::cli::command::{FILTER, Tool};
use crate::cli::io::console::Importance;
use crate::cli::io::failure::Failure;
use crate::cli::io::input::Input;
use crate::cli::run::{Naming, Pass, Task, Work, batch, trees, wrapped};
use crate::files::{self, directory_of, lies_within};
use crate::tree::{self, Data, Model, Progress, Report, Run};

const LIKE: Flag =
    Flag::new("like", "Lay it out and compress it as FILE, the archive being replaced")
        .value(Value::File);
const PLAIN: Flag = Flag::new("plain", "With --like, leave the result uncompressed");
const FORMAT: Flag =
    Flag::new("format", "Build one from nothing").value(Value::Choice("NAME", &Format::NAMES));
const LITTLE_ENDIAN: Flag =
    Flag::new("little-endian", "With --format u8, sarc or rarc: as on the 3DS and Switch");
const DOT_ROOT: Flag = Flag::new(
    "dot-root",
    "With --format u8: put everything in a directory called ., as Mario Kart Wii does",
);

/// Makes archives.
pub static MKARC: Tool = Tool {
    name: "mkarc",
    summary: "make a U8, SARC, RARC, XPCK, ARC0, LGP or NARC archive of a folder",
    operands: "DIR... (--like FILE | --format NAME)",
    description: &[
        "Packs what unarc -O wrote, and opens nothing further. With --like, an unedited folder gives \
         that file byte for byte, and an edited one keeps its order, alignment, names, hashes, ids, \
         flags and compression. With --format, the same folder always gives the same bytes.",
        "With --like, each added or removed member is named on standard error. .git, .DS_Store, \
         Thumbs.db and desktop.ini are left out, unless the original has them. A symbolic link is an \
         error, as is a name or size that the format cannot hold. A RARC's folder holds one directory, \
         its root. The result is read back and compared with DIR before it is written.",
        "The archive goes to standard output. When that is a terminal, or with -w, it goes beside \
         DIR, named without .d or else with .arc; scripts should name -c, -w or -o.",
        "Nothing was run in a game. Some games keep a separate table of file sizes, which is not updated.",
    ],
    flags: &[&[LIKE, PLAIN, FORMAT, LITTLE_ENDIAN, DOT_ROOT], LEVELS, DESTINATIONS, &[NO_LIMIT]],
    examples: &[
        ("Put an edited archive back", "mkarc course/ --like course.szs -o new.szs"),
        ("Build one from nothing", "mkarc course/ --format u8 --dot-root | yaz0 > course.szs"),
    ],
    see_also: &["unarc", "lzrepack"],
    dropped: &["--like", "{}", "-o", "{}.new"],
    run,
    ..FILTER
};

struct Pack<'a> {
    args: &'a Args,
    format: Option<Format>,
    options: BuildOptions,
}

fn run(args: &Args) -> Result<ExitCode, Usage> {
    for from_nothing in [&FORMAT, &LITTLE_ENDIAN, &DOT_ROOT] {
        args.at_most_one(&[&LIKE, from_nothing])?;
    }
    let format = args.choice(&FORMAT, &Format::ALL);
    if args.operands.is_empty() || args.operands.iter().any(|operand| operand.as_os_str() == "-") {
        return Err("name the folder to pack".into());
    }
    if format.is_none() && !args.has(&LIKE) {
        return Err("give --like FILE, the archive being replaced, or --format NAME".into());
    }
    if args.has(&DOT_ROOT) && format != Some(Format::U8) {
        return Err("--dot-root is for --format u8".into());
    }
    let options =
        BuildOptions { little_endian: args.has(&LITTLE_ENDIAN), dot_root: args.has(&DOT_ROOT) };
    batch::run(args, &Pack { args, format, options })
}

impl Pack<'_> {
    /// The file to be like is closed again by the end of this, so that the result may replace it.
    fn pack(
        &self,
        task: &Task<'_>,
        folder: &Path,
    ) -> Result<Result<(Data, Report), String>, Failure> {
        let options = tree::Options { level: self.args.level(), ..Default::default() };
        let progress = |progress| {
            if let Progress::Done(bytes) = progress {
                task.progress.advance(bytes as usize)
            }
        };
        let run = Run::new(&options, task.threads(), &progress);
        let beside = task
            .output()
            .filter(|output| output.is_file() || !output.exists())
            .map(directory_of)
            .filter(|directory| directory.is_dir());
        let spill = beside.map_or_else(std::env::temp_dir, Path::to_path_buf);
        if let Some(format) = self.format {
            return Ok(tree::pack_folder(&run, folder, &Model::New(format, &self.options), &spill));
        }
        let mut input = Input::open(self.args.value(&LIKE).map(Path::new))?;
        let bytes = input.peek(u64::MAX)?;
        let layers = wrapped::unwrap(
            bytes,
            files::expansion_limit(bytes.len() as u64, self.args.has(&NO_LIMIT)),
        )?;
        let model = Model::Like(&layers, &wrapped::archive(&layers)?, !self.args.has(&PLAIN));
        Ok(tree::pack_folder(&run, folder, &model, &spill))
    }
}

impl Work for Pack<'_> {
    type Seen = ();

    fn naming(&self) -> Naming {
        Naming::Packed(".arc")
    }

    fn writes_binary(&self) -> bool {
        true
    }

    fn recognise(&self, _: &[u8]) -> Result<(), Pass> {
        Ok(())
    }

    fn run(&self, task: &mut Task<'_>, _: &mut Input, _: Option<()>) -> Result<(), Failure> {
        let folder = task.path().unwrap_or("".as_ref());
        if let Some(output) = task.output().filter(|output| lies_within(output, folder)) {
            return Err(
                format!("output {} lies inside the folder being packed", output.display()).into()
            );
        }
        let like = self.args.value(&LIKE).unwrap_or_default().display();
        let packed = self.pack(task, folder).map_err(|failure| {
            format!("--like {like}: {}", failure.message().unwrap_or_default())
        })?;
        let (data, report) = match packed {
            Ok(packed) => packed,
            Err(message) => {
                task.relay(Importance::Error, message);
                return Ok(());
            }
        };
        trees::messages(folder, report, self.format.is_none())
            .for_each(|(importance, message)| task.relay(importance, message));
        task.write_output(&mut |out| {
            let mut reader = io::BufReader::with_capacity(256 << 10, data.reader(0)?);
            Ok(io::copy(&mut reader, out).map(drop)?)
        })
    }
}
