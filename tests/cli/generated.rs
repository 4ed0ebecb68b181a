//! What is checked in but made by code has to be current. `scripts/generate` renews it.

use std::path::Path;

use crate::scratch::{Scratch, TOOLS};
use crate::support::cell::read_png;
use crate::support::samples::samples;

fn checked_in(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap_or_default()
}

#[test]
fn man_pages_and_completions_are_current() {
    let scratch = Scratch::with(&[]);
    for tool in TOOLS {
        let files = [
            ("man", format!("man/{tool}.1")),
            ("bash", format!("completions/bash/{tool}")),
            ("zsh", format!("completions/zsh/_{tool}")),
            ("fish", format!("completions/fish/{tool}.fish")),
            ("powershell", format!("completions/powershell/{tool}.ps1")),
        ];
        for (kind, file) in files {
            let generated = scratch.output(&format!("{tool} --generate {kind}"), b"");
            assert!(generated == checked_in(&file), "{file} is stale: run scripts/generate");
        }
    }
}

#[test]
fn the_readme_and_the_overview_page_lead_to_every_tool() {
    for page in ["README.md", "man/gamelz.1"] {
        let text = String::from_utf8(checked_in(page)).unwrap();
        let words: Vec<_> = text.split(|c: char| !c.is_ascii_alphanumeric()).collect();
        assert!(TOOLS.iter().all(|tool| words.contains(tool)), "{page}");
    }
}

#[test]
fn the_samples_and_the_readme_picture_are_current() {
    for (name, bytes) in samples() {
        assert!(
            checked_in(&format!("samples/{name}")) == bytes,
            "{name} is stale: run scripts/generate"
        );
    }
    let picture = Scratch::with(&[]).output("cellrender", &checked_in("samples/island.mpd"));
    assert!(read_png(&picture) == read_png(&checked_in("docs/island.png")));
}

#[test]
fn every_tool_has_help_that_fits_a_terminal_and_a_version() {
    let scratch = Scratch::with(&[]);
    for tool in TOOLS {
        let help = String::from_utf8(scratch.output(&format!("{tool} -h"), b"")).unwrap();
        let (options, examples) = help.split_once("Examples:").unwrap();
        assert!(options.lines().all(|line| line.len() <= 80) && examples.contains(tool), "{help}");
        let version = format!("{tool} (gamelz) {}\n", env!("CARGO_PKG_VERSION"));
        scratch.run(&format!("{tool} --version")).success().stdout(version);
    }
}
