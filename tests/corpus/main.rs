//! Real files and their right answers, from the folder that `GAMELZ_CORPUS` names.
//!
//! That folder has tables such as `streams.tsv`, and the files that they list. Those
//! belong to the games' publishers and are not distributed, so without it these tests are ignored.

#[path = "../support/deadline.rs"]
mod deadline;
#[allow(dead_code)]
#[path = "../support/scratch.rs"]
mod scratch;
#[path = "../support/mod.rs"]
mod support;

mod cell;
mod contents;
mod damage;
mod gamecube;
mod repack;
mod streams;
#[cfg(feature = "zstd")]
mod switch;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Trial};
use scratch::Scratch;
use sha2::{Digest, Sha256};

type Row = HashMap<String, String>;

fn folder() -> Option<PathBuf> {
    std::env::var_os("GAMELZ_CORPUS").filter(|name| !name.is_empty()).map(PathBuf::from)
}

fn read(name: impl AsRef<Path>) -> Vec<u8> {
    let path = folder().expect("GAMELZ_CORPUS is not set").join(name);
    fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn rows(table: &str) -> Vec<Row> {
    let text = String::from_utf8(read(table)).unwrap();
    let mut lines = text.lines().map(|line| line.split('\t').map(String::from));
    let columns = lines.next().unwrap();
    let rows: Vec<Row> = lines.map(|cells| columns.clone().zip(cells).collect()).collect();
    assert!(!rows.is_empty(), "{table} has no rows");
    rows
}

/// Runs `check` on each row of `table`, in a folder that holds the row's file as `input`.
fn for_each_row(table: &str, check: impl Fn(&Row, &Scratch)) {
    for row in rows(table) {
        check(&row, &Scratch::with(&[("input", &read(&row["file"]))]));
    }
}

/// The same for the rows of every table of archives.
fn for_each_archive(check: impl Fn(&Row, &Scratch)) {
    ["archives.tsv", "repack.tsv", "narc.tsv"]
        .into_iter()
        .for_each(|table| for_each_row(table, &check));
}

fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn main() {
    let tests: &[(&str, fn())] = &[
        #[cfg(feature = "zstd")]
        ("every_wii_u_and_switch_file_decodes", switch::decode),
        #[cfg(feature = "zstd")]
        ("wiiu_rebuilds_the_games_bytes", switch::original),
        ("every_nintendo_stream_decodes_and_rebuilds", streams::nintendo),
        ("guessing_finds_the_streams_in_a_rom", streams::guessing),
        ("every_odd_case_passes_in_bash", contents::odd),
        ("every_archive_comes_back_byte_for_byte", repack::unedited),
        ("edited_archives_break_no_new_rule_in_python", repack::edited),
        ("the_whole_corpus_comes_apart_and_goes_back", repack::whole),
        ("real_disc_tables_are_read_and_come_back", gamecube::tables),
        ("only_true_containers_are_opened", repack::lookalikes),
        ("galaxy_writes_no_spare_flag_byte", repack::galaxy_without_a_spare_flag_byte),
        ("every_stream_decodes_from_a_file_and_a_pipe", streams::decode),
        ("original_reproduces_the_games_bytes", streams::original),
        ("best_is_never_larger_and_default_not_in_total", streams::sizes),
        ("an_edit_keeps_the_rest_of_a_real_stream", streams::edits),
        ("every_picture_matches", contents::pictures),
        ("cellinfo_reads_every_sting_file", contents::sting_files),
        ("every_archive_extracts", contents::archives),
        ("lzscan_finds_the_streams_in_each_host", contents::hosts),
        ("walks_recognise_the_streams_and_nothing_else", streams::walks),
        ("cut_and_altered_files_end_in_a_result_or_one_line", damage::run),
    ];
    let trials = tests.iter().chain(cell::TESTS).copied().map(|(name, test)| {
        let run = move || {
            test();
            Ok(())
        };
        // These need Linux's `ulimit -v`, or its programs.
        let needs_linux =
            name.starts_with("cut_") || name.ends_with("_in_bash") || name.ends_with("_in_python");
        let can_run = folder().is_some() && (cfg!(target_os = "linux") || !needs_linux);
        Trial::test(name, run).with_ignored_flag(!can_run)
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}
