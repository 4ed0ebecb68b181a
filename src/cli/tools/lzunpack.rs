use std::path::Path;
use std::process::ExitCode;

use crate::cli::command::args::{Args, Usage};
use crate::cli::command::flags::{FORCE, Flag, NO_LIMIT, OUTPUT_DIR};
use crate::cli::command::{Operands, Tool};
use crate::cli::run::{Naming, trees};
use crate::tree;

/// Takes a whole game apart.
pub static LZUNPACK: Tool = Tool {
    name: "lzunpack",
    summary: "take a whole game apart, through every stream and archive",
    operands: Operands::Other("SOURCE..."),
    description: &[
        "Makes a tree of SOURCE, a folder or one file, with nothing left packed. Names never change: \
         a compressed file becomes its decoded bytes, an archive becomes a folder, and everything else \
         is copied. Edit the tree, and lzrepack puts it back.",
        "A layer is opened only if it can be put back. What cannot stays a file, with a warning: a \
         Wii banner, a damaged stream, an archive with two members of one name or a name that this \
         system refuses, or anything more than 16 layers deep. The containers inside Level-5's images \
         and scripts stay where they are.",
        "The tree is built under a temporary name and appears when it is done. A file that fails \
         costs one line, and the others are still done. Links in SOURCE are left out.",
    ],
    flags: &[&[
        Flag { help: "Fill DIR (default: SOURCE.d)", ..OUTPUT_DIR },
        Flag { help: "Replace existing files", ..FORCE },
        NO_LIMIT,
    ]],
    examples: &[
        ("Take a game apart", "lzunpack GameData -O work/"),
        ("Take one file apart, into Castle.szs.d/Castle.szs", "lzunpack Castle.szs"),
    ],
    keys: &[],
    see_also: &["lzrepack", "unarc", "lzscan"],
    dropped: &[],
    run,
};

fn run(args: &Args) -> Result<ExitCode, Usage> {
    if args.reads_stdin() {
        return Err("name the folder or file to unpack".into());
    }
    trees::run(args, &trees::options(args), |run, source| {
        let beside = Naming::Folder.beside(source);
        tree::unpack_in(run, source, args.value(&OUTPUT_DIR).map_or(&beside, Path::new))
    })
}
