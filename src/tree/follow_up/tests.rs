//! The phase, with a made-up table: a text that gains a line for each change.

use std::fs;
use std::path::{Path, PathBuf};

use super::{FollowUp, GameTable, Update};
use crate::archive::{self, BuildOptions, Contents, Format};
use crate::deadline::Deadline;
use crate::files::with_slashes;
use crate::parallel::ThreadBudget;
use crate::tree::context::{Context, Run};
use crate::tree::repack::repack_surveyed;
use crate::tree::selection::Selection;
use crate::tree::sizes::{Measured, SizeChange};
use crate::tree::{self, Options, Problem, Report};
use crate::{Level, format, yaz0};

const LOG: FollowUp = FollowUp {
    is_table: |_, name| name == Path::new("log"),
    is_needed_by: |_, _| true,
    update: append_sizes,
    review: |_, _| (),
};

fn append_sizes(
    update: &Update<'_>,
    table: &GameTable<'_>,
    _: &mut Report,
) -> Result<Vec<u8>, Problem> {
    let show = |Measured { sizes, .. }| format!("{}/{}", sizes.stored, sizes.decoded);
    let line = |SizeChange { name, old, new, .. }: &SizeChange| {
        format!("\n{} {} {}", with_slashes(name), old.map_or("-".into(), show), show(*new))
    };
    let lines: String = update.changed.iter().flat_map(|file| &file.sizes).map(line).collect();
    Ok([table.content, lines.as_bytes()].concat())
}

fn packed(plain: &[u8]) -> Vec<u8> {
    yaz0::encode(plain, Level::Default).unwrap()
}

fn u8_archive(files: &[(&str, &[u8])]) -> Vec<u8> {
    let files = files.iter().map(|&(name, bytes)| (name.into(), bytes)).collect();
    let contents = Contents { files, ..Contents::default() };
    archive::build(Format::U8, &contents, &BuildOptions::default()).unwrap().bytes
}

/// A game and its tree.
struct Unpacked(tempfile::TempDir);

impl Unpacked {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let unpacked = Self(tempfile::tempdir().unwrap());
        fs::create_dir(unpacked.path("game")).unwrap();
        for (name, bytes) in files {
            unpacked.write(&format!("game/{name}"), bytes);
        }
        let report =
            tree::unpack(&unpacked.path("game"), &unpacked.path("work"), &Options::default());
        assert_eq!(report.problems, []);
        unpacked
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn repack(&self, target: Option<&str>) -> Report {
        let _deadline = Deadline::start();
        let threads = ThreadBudget::of(2);
        let dictionaries = &archive::DictionarySearch::new(&[]);
        let run = Run {
            options: &Options::default(),
            threads: &threads,
            dictionaries,
            progress: &|_| (),
        };
        let source = self.path("game");
        let target = target.map(|target| self.path(target));
        Report::of_run(|report| {
            let surveyed = Context::survey(run, &source, &Selection::new(run.options), report)?;
            let context = Context { follow_ups: &[LOG], ..surveyed };
            repack_surveyed(&context, &self.path("work"), target.as_deref(), report)
        })
    }
}

fn changed(report: &Report) -> Vec<&str> {
    assert_eq!(report.problems, []);
    report.changes.iter().map(|change| change.file.as_str()).collect()
}

fn sizes(file: &[u8]) -> String {
    format!("{}/{}", file.len(), format::decode(file).unwrap().len())
}

#[test]
fn a_games_table_gets_the_sizes_of_all_that_changed_at_any_depth() {
    let old_text = packed(&[b'a'; 100]);
    let gone = packed(b"123");
    let old_stage = packed(&u8_archive(&[("gone", &gone), ("same", b"1"), ("text", &old_text)]));
    let game = Unpacked::with(&[("log", &packed(b"old")), ("stage", &old_stage)]);
    game.write("work/stage/text", &[b'b'; 700]);
    game.write("work/new", &packed(b"12345"));
    fs::remove_file(game.path("work/stage/gone")).unwrap();
    fs::remove_file(game.path("work/log")).unwrap();

    let expected = ["new", "stage/text", "stage/gone", "log"];
    assert_eq!(changed(&game.repack(None)), expected);
    assert_eq!(changed(&game.repack(Some("mod"))), expected);
    let log = String::from_utf8(yaz0::decode(&game.read("mod/log")).unwrap()).unwrap();
    let lines = [
        "old".into(),
        format!("new - {}", sizes(&packed(b"12345"))),
        format!("stage {} {}", sizes(&old_stage), sizes(&game.read("mod/stage"))),
        format!("stage/text {} {}", sizes(&old_text), sizes(&packed(&[b'b'; 700]))),
    ];
    assert_eq!(log, lines.join("\n"));
}

#[test]
fn a_table_that_needs_no_update_is_a_file_like_any_other() {
    let game = Unpacked::with(&[("log", &packed(b"old")), ("other", b"1")]);
    assert!(changed(&game.repack(Some("none"))).is_empty());
    game.write("work/log", b"mine");
    assert_eq!(changed(&game.repack(Some("mod"))), ["log"]);
    assert!(game.read("mod/log").starts_with(&packed(b"mine")));
}
