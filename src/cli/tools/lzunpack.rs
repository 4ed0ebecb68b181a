use std::collections::HashSet;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::Path;
use std::process::ExitCode;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{
    DICTIONARY, FORCE, Flag, LIST, NO_LIMIT, OUTPUT_DIR, STDOUT, Value,
};
use crate::cli::command::{Operands, Tool};
use crate::cli::io::console::Console;
use crate::cli::io::json;
use crate::cli::run::{Naming, trees};
use crate::files::{FileId, stdout_test};
use crate::tree::{self, Cause, Entry, Patterns, Report, Run};

const PATTERN: Value = Value::Text("PATTERN");
const ONLY: Flag = Flag::new(
    "only",
    "Unpack just the files that match or hold a match; with -l or -c, take just the matches",
)
.value(PATTERN);
const KEEP: Flag =
    Flag::new("keep", "Leave the files that match as they are stored").value(PATTERN);

/// So much of a listing is written at a time.
const BATCH_SIZE: usize = 32 << 10;

/// Takes a whole game apart.
pub static LZUNPACK: Tool = Tool {
    name: "lzunpack",
    summary: "take a whole game apart, through every stream and archive",
    operands: Operands::Other("SOURCE..."),
    description: &[
        "Makes a tree of SOURCE, a folder or one file, with nothing left packed. Names never change: \
         a compressed file becomes its decoded bytes, an archive becomes a folder, and everything else \
         is copied. Edit the tree, and lzrepack puts it back.",
        "A DS ROM becomes a folder with the names that ndstool's users know: header.bin, arm9.bin, \
         y9.bin, overlay/, data/ and so on. Its own tables say which code is compressed.",
        "A GameCube disc, as a plain .iso or .gcm, becomes a folder with sys/ and files/, as in \
         Dolphin. RVZ, WIA, GCZ, CISO, WBFS and Wii images stay closed, and the message names the \
         command that converts or extracts them.",
        "A zstd frame may need a dictionary. That is taken from the first Pack/ZsDic.pack.zs in its \
         folder or above, even above SOURCE. Without it the frame stays a file, with one warning.",
        "A layer is opened only if it can be put back. What cannot stays a file, with a warning: a \
         Wii banner, a damaged stream, an archive with two members of one name or a name that this \
         system refuses, or anything more than 16 layers deep. The containers inside Level-5's images \
         and scripts stay where they are. At the end, one line counts each format that stayed closed.",
        "Patterns may be repeated. They are globs over the tree's paths, as in .gitignore: one without \
         a slash matches a name at any depth, a folder or archive brings all that is in it, and ! takes \
         matches back. One that starts with a folder's name spares reading the rest of the game. It is \
         an error if a pattern of --only matches nothing.",
        "In a tree that exists, files that are already right are passed over. One that differs is in \
         the way, and its archive's folder is left alone; -f replaces and names it. Nothing is removed.",
        "The tree is built under a temporary name and appears when it is done. A file that fails \
         costs one line, and the others are still done. Links and .git in SOURCE are left out.",
    ],
    flags: &[&[
        Flag { help: "Fill DIR (default: SOURCE.d)", ..OUTPUT_DIR },
        Flag { help: "Write nothing; print a line of JSON for each file of the tree", ..LIST },
        Flag { help: "Write the bytes of the tree's files to standard output", ..STDOUT },
        ONLY,
        KEEP,
        DICTIONARY,
        Flag { help: "Replace files that differ; with -c, write even to a terminal", ..FORCE },
        NO_LIMIT,
    ]],
    examples: &[
        ("Take a game apart", "lzunpack GameData -O work/"),
        ("Take a DS ROM apart, into work/game.nds/", "lzunpack game.nds -O work/"),
        ("Take a GameCube disc apart, into work/game.iso/", "lzunpack game.iso -O work/"),
        ("Take one file apart, into Castle.szs.d/Castle.szs", "lzunpack Castle.szs"),
        ("List the texts, at any depth", "lzunpack -l GameData --only '*.msbt' | jq -r .file"),
        ("Unpack just the files that hold them", "lzunpack GameData --only '*.msbt' -O work/"),
    ],
    keys: &[
        ("file", "Its path in the tree, joined with /."),
        ("size", "Its size there."),
        ("crc32", "The CRC-32 of its bytes, as 8 hex digits."),
        ("layers", "The formats of the streams and archives around it, the outermost first."),
        ("closed", "Only for a stream or archive that is recognised but not opened: why not."),
    ],
    see_also: &["lzrepack", "unarc", "lzscan"],
    dropped: &[],
    run,
};

fn run(args: &Args) -> Result<ExitCode, Usage> {
    args.at_most_one(&[&LIST, &STDOUT, &OUTPUT_DIR])?;
    if args.reads_stdin() {
        return Err("name the folder or file to unpack".into());
    }
    if args.has(&STDOUT) && !args.has(&FORCE) && io::stdout().is_terminal() {
        return Err(
            "will not write binary data to a terminal: redirect it, or force it with -f".into()
        );
    }
    let options = tree::Options {
        only: patterns(args, &ONLY)?,
        keep: patterns(args, &KEEP)?,
        ..trees::options(args)
    };
    let writes_files = !args.has(&LIST) && !args.has(&STDOUT);
    let mut misses = Misses { sources: args.operands.len(), causes: Vec::new() };
    let is_stdout = stdout_test();
    let is_output = |path: &Path| is_stdout.as_ref().is_some_and(|is_stdout| is_stdout(path));
    let mut filled = HashSet::new();
    trees::run(args, &options, writes_files, |run, source, console| {
        let mut report = if args.has(&LIST) {
            list(run, source, &is_output, console)
        } else if args.has(&STDOUT) {
            tree::read_in(run, source, &is_output, &mut |_, bytes| print(console, bytes))
        } else {
            let beside = Naming::Folder.beside(source);
            let target = args.value(&OUTPUT_DIR).map_or(beside.as_path(), Path::new);
            let report = tree::unpack_in(run, source, target, &filled);
            if args.operands.len() > 1 {
                filled.extend(
                    report.done.iter().flat_map(|name| FileId::of_path(&target.join(name))),
                );
            }
            report
        };
        misses.keep_if_in_all(&mut report);
        report
    })
}

fn patterns(args: &Args, flag: &Flag) -> Result<Patterns, Usage> {
    let patterns = args.values(flag).map(|pattern| pattern.to_string_lossy());
    Patterns::new(patterns).map_err(|error| Usage(format!("--{}: {error}", flag.long)))
}

fn print(console: &Console<'_>, bytes: &[u8]) -> ControlFlow<()> {
    console.write_stdout(bytes);
    if console.is_pointless() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

fn list(
    run: Run<'_>,
    source: &Path,
    is_output: &dyn Fn(&Path) -> bool,
    console: &Console<'_>,
) -> Report {
    let mut lines = Vec::new();
    let report = tree::list_in(run, source, is_output, &mut |entry| {
        json::write_line(&mut lines, &Line(entry));
        if lines.len() < BATCH_SIZE {
            return ControlFlow::Continue(());
        }
        print(console, &std::mem::take(&mut lines))
    });
    console.write_stdout(&lines);
    report
}

/// Spelled out, since building a JSON tree for each file took a tenth of a listing's time.
struct Line(Entry);

impl Serialize for Line {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Entry { file, size, crc32, layers, closed } = &self.0;
        let mut line = serializer.serialize_map(None)?;
        line.serialize_entry("file", file)?;
        line.serialize_entry("size", size)?;
        line.serialize_entry("crc32", &json::hex(*crc32))?;
        line.serialize_entry("layers", layers)?;
        if let Some(reason) = closed {
            line.serialize_entry("closed", &reason.to_string())?;
        }
        line.end()
    }
}

/// The patterns that have matched nothing, once for each source. One match in any is enough.
struct Misses {
    sources: usize,
    causes: Vec<Cause>,
}

impl Misses {
    fn keep_if_in_all(&mut self, report: &mut Report) {
        report.problems.retain(|problem| {
            if !matches!(problem.cause, Cause::NoMatch(_)) {
                return true;
            }
            self.causes.push(problem.cause.clone());
            self.causes.iter().filter(|&cause| *cause == problem.cause).count() == self.sources
        });
    }
}
