use std::path::Path;
use std::process::ExitCode;

use serde_json::json;

use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{
    DICTIONARY, FORCE, Flag, LEVELS, LIST, NO_LIMIT, OUTPUT_DIR, Value,
};
use crate::cli::command::{Operands, Tool};
use crate::cli::io::json;
use crate::cli::run::trees;
use crate::tree::{self, Change};

const LIKE: Flag =
    Flag::new("like", "The folder or file that DIR was unpacked from").value(Value::File);
const ALL: Flag = Flag::new("all", "Also write the files that have not changed");
const NO_SIZE_TABLE: Flag =
    Flag::new("no-size-table", "Leave a Wii U or Switch game's size table to a mod manager");
const FLAGS: &[Flag] = &[
    LIKE,
    Flag { help: "Write the game's changed and new files under this folder", ..OUTPUT_DIR },
    ALL,
    Flag { help: "Write nothing; print a line of JSON for each change", ..LIST },
    Flag { help: "Replace existing files", ..FORCE },
    NO_SIZE_TABLE,
    DICTIONARY,
    NO_LIMIT,
];

/// Puts a game together again.
pub static LZREPACK: Tool = Tool {
    name: "lzrepack",
    summary: "put a tree from lzunpack back into the game's files",
    operands: Operands::Other("DIR --like SOURCE (-O OUT | -l)"),
    description: &[
        "Compares DIR with SOURCE by content, and writes the files that differ or are new, which is \
         the overlay that mod loaders take. Every layer that has not changed keeps its old bytes. One \
         that has is packed like the old one: format, variant, prefix, alignment, padding and dictionary. \
         An LZ stream also keeps its old bytes away from the edits, except with --best or --original.",
        "Inside an archive's folder, a missing file is a removed member; outside one it is simply \
         unchanged. Each added or removed member is named on standard error. A file that is already \
         packed as SOURCE has it is taken as it is, so a ready-made .szs can replace its folder.",
        "A new file, or a new folder that is named like an archive, is packed like the old files \
         with its extension in its folder, and named. If those differ, it goes in as it is, with a \
         warning. So does one that is already packed, without the warning.",
        "A warning names a file of the game that is newer than the tree's, as after an update, and \
         each file in OUT that is left from an earlier run. Nothing in OUT is removed.",
        "What git, file managers and editors leave about is left out, and -v names it. A missing \
         empty folder is no edit. A symbolic link is an error. Each layer is opened again and compared \
         before it is written. A file that fails costs one line, and the others are still done.",
        "In a DS ROM, the header, the banner and the overlay tables are updated to match the edits, \
         and named. So is the overlay table of a folder from ndstool. Only data/ can gain or lose \
         files.",
        "A GameCube disc is a patched copy of the original. Only what no longer fits moves, and it \
         keeps its alignment. Only files/ can gain or lose files. An image that outgrows a disc earns \
         a warning. No retail disc was tried.",
        "The size table of a Wii U or Switch game, System/Resource/ResourceSizeTable*, is updated for \
         the changed and added files at any depth, and named. No entry is lowered. The margins were \
         fitted to real tables, and never tried on a console. A warning says when such a game has no \
         table, or one that cannot be read, and when a model changes. Other games may keep a table of \
         file sizes too, which is not updated.",
    ],
    flags: &[FLAGS, LEVELS],
    examples: &[
        ("Make a mod of what was edited", "lzrepack work/ --like GameData -O mod/"),
        ("Make a DS ROM that boots, as mod/game.nds", "lzrepack work/ --like game.nds -O mod/"),
        ("The same for a GameCube disc", "lzrepack work/ --like game.iso -O mod/"),
        ("Make a Switch mod, with its size table", "lzrepack work/ --like romfs -O mod/romfs"),
        ("See what has changed", "lzrepack -l work/ --like GameData | jq -r .file"),
        (
            "Make a whole game, as small as can be",
            "lzrepack --all --best work/ --like GameData -O new/",
        ),
    ],
    keys: &[("file", "Its path in DIR, joined with /."), ("change", "modified, added or removed.")],
    see_also: &["lzunpack", "mkarc"],
    dropped: &["--like", "{}", "-fO", "{}.mod"],
    run,
};

fn run(args: &Args) -> Result<ExitCode, Usage> {
    args.at_most_one(&[&LIST, &OUTPUT_DIR])?;
    if args.operands.len() != 1 {
        return Err("name one folder, which lzunpack filled".into());
    }
    let source =
        args.value(&LIKE).ok_or("give --like, with the folder or file that was unpacked")?;
    let target = args.value(&OUTPUT_DIR).map(Path::new);
    if target.is_none() && !args.has(&LIST) {
        return Err("say where to write with -O DIR, or list the changes with -l".into());
    }
    let options = tree::Options {
        all: args.has(&ALL),
        no_size_table: args.has(&NO_SIZE_TABLE),
        ..trees::options(args)
    };
    trees::run(args, &options, true, |run, tree, console| {
        let report = tree::repack_in(run, tree, source.as_ref(), target);
        match target {
            Some(_) => console.say_each(trees::change_messages(tree, &report)),
            None => console.write_stdout(&json_lines(&report.changes)),
        }
        report
    })
}

fn json_lines(changes: &[Change]) -> Vec<u8> {
    let mut lines = Vec::new();
    for Change { file, kind, .. } in changes {
        json::write_line(&mut lines, &json!({"file": file, "change": kind.name()}));
    }
    lines
}
