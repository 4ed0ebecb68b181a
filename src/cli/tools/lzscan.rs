use serde_json::json;

use crate::cli::command::Tool;
use crate::cli::command::flags::{FORCE, Flag, OUTPUT_DIR};
use crate::cli::io::failure::Failure;
use crate::cli::io::input::Input;
use crate::cli::io::json::{STREAM_KEYS, stream_line};
use crate::cli::run::{Naming, Pass, Task, Work, batch};
use crate::scan::{self, Found, read_pieces};

const IDENTIFY: Flag = Flag::new("identify", "Say what each file is, and which tool opens it");
const DECODE_INTO: Flag = Flag { help: "Also write each stream, decoded, under DIR", ..OUTPUT_DIR };

/// Finds streams, and identifies files.
pub static LZSCAN: Tool = Tool {
    name: "lzscan",
    summary: "find the compressed streams inside files",
    description: &[
        "Prints a line of JSON for each stream that decodes, in order. Its offset works with the \
         decoders' --offset. Finding none is not an error.",
        "Yaz0, Yaz1, Yay0 and LZ77 are found anywhere, by their magic. LZSS and Level-5 containers \
         have none, and are found by structure: as a whole file; in Final Fantasy VII world maps \
         and LGP archives; in Level-5's images, meshes, scripts, fonts, materials and animations; \
         and in the tables and members of XPCK and ARC0 archives. A stream's own bytes are not \
         searched.",
        "With -O, a stream is named by its offset, like 0x0000008c.raw. One input's streams go \
         straight into DIR; with several, each has a folder of its own.",
        "With --identify, each file's line has the keys file, kind, description and tool. The kind \
         is lz77, yaz0, lzss, lxp, u8, sarc, rarc, xpck, arc0, lgp, cell, level5-host, world-map, \
         png or unknown. The tool is null when there is none.",
    ],
    flags: &[&[IDENTIFY, DECODE_INTO, Flag { help: "Replace existing outputs", ..FORCE }]],
    examples: &[
        ("List the streams in a ROM", "lzscan game.z64"),
        ("Decode them all", "lzscan game.z64 -O streams/"),
        (
            "See what a game's files are",
            "lzscan -r --identify GameData | jq -r .kind | sort | uniq -c",
        ),
    ],
    keys: STREAM_KEYS,
    see_also: &["unlz77", "unyaz0", "unlzss", "unlxp", "unarc"],
    run: |args| {
        args.at_most_one(&[&IDENTIFY, &OUTPUT_DIR])?;
        batch::run(args, &Scan { identify: args.has(&IDENTIFY) })
    },
};

struct Scan {
    identify: bool,
}

impl Work for Scan {
    type Seen = ();

    fn naming(&self) -> Naming {
        Naming::Folder
    }

    fn writes_binary(&self) -> bool {
        false
    }

    fn recognise(&self, _: &[u8]) -> Result<(), Pass> {
        Ok(())
    }

    fn run(&self, task: &mut Task<'_>, input: &mut Input, _: Option<()>) -> Result<(), Failure> {
        let (bytes, file) = (input.peek(u64::MAX)?, task.file());
        if self.identify {
            let scan::Identity { kind, description, tool } = scan::identify(bytes);
            let line =
                json!({"file": file, "kind": kind, "description": description, "tool": tool});
            return task.print_lines([line]);
        }
        let streams = scan::streams_with_progress(bytes, &|count| task.progress.advance(count));
        task.detail(&format!("{} streams", streams.len()));
        // The files come first, so that a reader who stops early does not cut them short.
        if let Some(folder) = task.output().filter(|_| !streams.is_empty()) {
            std::fs::create_dir_all(folder).map_err(|error| Failure::writing(folder, &error))?;
            for &Found { header, offset, .. } in &streams {
                let written =
                    task.write_file(&folder.join(format!("{offset:#010x}.raw")), &mut |out| {
                        let mut stream = header.decoded_by().open(&bytes[offset as usize..])?;
                        Ok(read_pieces(&mut stream, |piece, _| out.write_all(piece))?)
                    });
                written.unwrap_or_else(|failure| task.fail(failure));
            }
        }
        task.print_lines(streams.iter().map(|found| stream_line(&file, found)))
    }
}
