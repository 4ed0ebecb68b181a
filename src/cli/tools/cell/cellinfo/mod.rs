mod summary;

use self::summary::{KEYS, Summary};
use crate::cli::command::flags::{FORCE, Flag, OUTPUT, STDOUT};
use crate::cli::command::{FILTER, Tool};
use crate::cli::io::failure::Failure;
use crate::cli::io::input::Input;
use crate::cli::io::json;
use crate::cli::run::{Naming, Pass, Task, Work, batch};
use crate::{cell, scan};

const FULL: Flag = Flag::new("full", "Add every record, part, palette and cell");

/// Describes Sting's files.
pub static CELLINFO: Tool = Tool {
    name: "cellinfo",
    summary: "describe DOKAPON! maps, sprites, models and textures as JSON",
    description: &[
        "Prints one JSON object for each .mpd, .spranm, .mdl or .tex file, LZ77-wrapped or plain: \
         on one line, or indented at a terminal. With -r, other files are passed over.",
        "Offsets count in the unwrapped file. A key is absent when the file lacks what it \
         describes. A float that is not finite is null.",
    ],
    flags: &[&[FULL, STDOUT, OUTPUT, FORCE]],
    examples: &[
        ("Look at one map", "cellinfo field01.mpd | jq"),
        (
            "List a game's maps by size",
            "cellinfo -r GameData | jq -c 'select(.map) | [.file, .map]'",
        ),
        (
            "List a board's attributes",
            "cellinfo --full field01.mpd | jq '[.cells[].attribute] | unique'",
        ),
    ],
    keys: KEYS,
    see_also: &["cellrender", "unlz77"],
    run: |args| batch::run(args, &Describe { full: args.has(&FULL) }),
    ..FILTER
};

struct Describe {
    full: bool,
}

/// Reads a whole input as one of these files, or says what it is instead.
pub(super) fn read(input: &mut Input) -> Result<cell::File, Failure> {
    let bytes = input.whole(cell::MAX_FILE_SIZE)?;
    cell::parse(bytes).map_err(|error| Failure::from(error).with_identity(|| scan::identify(bytes)))
}

impl Work for Describe {
    type Seen = ();

    fn naming(&self) -> Naming {
        Naming::Converted(".json")
    }

    fn writes_binary(&self) -> bool {
        false
    }

    fn recognise(&self, bytes: &[u8]) -> Result<(), Pass> {
        (cell::is_file(bytes)).then_some(()).ok_or(Pass::OtherKind)
    }

    fn run(&self, task: &mut Task<'_>, input: &mut Input, _: Option<()>) -> Result<(), Failure> {
        let (file, name, indent) = (read(input)?, task.file(), task.prints_to_terminal());
        let summary = Summary { name: &name, file: &file, full: self.full };
        task.write_output(&mut |out| Ok(json::write(out, [&summary], indent)?))
    }
}
