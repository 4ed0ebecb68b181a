//! Runs each recipe in `docs/recipes.md` and `docs/dokapon.md`, and compares what it prints with what the page shows.
//!
//! A recipe that needs a program which is not installed shows as ignored, except in CI.

#[path = "support/deadline.rs"]
mod deadline;
#[allow(dead_code)]
#[path = "support/scratch.rs"]
mod scratch;

use std::path::Path;
use std::process::Command;

use deadline::Deadline;
use libtest_mimic::{Arguments, Trial};
use scratch::Scratch;

/// The first fenced block of this language in `section`.
fn block<'a>(section: &'a str, language: &str) -> &'a str {
    let (_, rest) =
        section.split_once(&format!("```{language}\n")).expect("a script and its output");
    rest.split_once("```").unwrap().0
}

fn run(script: &str, expected: &'static str) {
    let scratch = Scratch::with(&[]);
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").read_dir().unwrap() {
        let entry = entry.unwrap();
        scratch.write(
            Path::new("GameData").join(entry.file_name()),
            &std::fs::read(entry.path()).unwrap(),
        );
    }
    scratch.shell(script).env("HOME", scratch.path("")).assert().success().stdout(expected);
}

fn is_missing(program: &str) -> bool {
    let _deadline = Deadline::start();
    Command::new(program).arg("--version").output().is_err()
}

fn main() {
    let trials = [include_str!("../docs/recipes.md"), include_str!("../docs/dokapon.md")]
        .into_iter()
        .flat_map(|page| page.split("\n## ").skip(1))
        .map(|section| {
            let (script, expected) = (block(section, "sh"), block(section, "text"));
            let mut needed = ["git", "jq", "parallel", "xdelta3"]
                .into_iter()
                .filter(|program| script.contains(program));
            let is_ignored =
                cfg!(not(unix)) || (std::env::var_os("CI").is_none() && needed.any(is_missing));
            let test = move || {
                run(script, expected);
                Ok(())
            };
            Trial::test(section.lines().next().unwrap(), test).with_ignored_flag(is_ignored)
        });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}
