//! Prints the tables of `docs/performance.md`, checking every output on the way.
//!
//! ```text
//! GAMELZ_CORPUS=FOLDER [GAMELZ_PROGRAMS=FOLDER] cargo bench --features c-peers [-- TABLE...]
//! ```

mod copy;
mod decode;
mod disc;
mod edits;
mod encode;
mod files;
#[cfg(feature = "zstd")]
mod frames;
mod measure;
mod plain;
mod process;
mod render;
mod rom;
mod scan;
#[path = "../../tests/support/mod.rs"]
mod support;
mod trees;

fn main() {
    // `cargo test --all-targets` runs this too, unoptimised.
    if !std::env::args().any(|arg| arg == "--bench") {
        return;
    }
    let chosen: Vec<_> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let folder = std::env::var_os("GAMELZ_CORPUS").unwrap_or_else(|| {
        eprintln!("GAMELZ_CORPUS names no folder of files, so this runs on the few in samples/.");
        concat!(env!("CARGO_MANIFEST_DIR"), "/samples").into()
    });
    let samples = files::load(folder.as_ref());
    assert!(!samples.is_empty(), "no compressed file was found in {}", folder.display());
    // Only game code is in BLZ, and a corpus may not hold that.
    let programs = std::env::var_os("GAMELZ_PROGRAMS").map(|folder| files::load(folder.as_ref()));
    let blz: Vec<_> = programs.into_iter().flatten().filter(|file| file.variant == "blz").collect();
    let tables: &[(&str, &dyn Fn())] = &[
        ("decode", &|| decode::report(&samples.iter().chain(&blz).collect::<Vec<_>>())),
        ("short", &|| decode::report_short(&samples)),
        ("switch", &|| decode::report_switch(folder.as_ref(), &samples)),
        ("encode", &|| encode::report(&samples)),
        ("edits", &|| edits::report(&samples)),
        ("scaling", &encode::report_scaling),
        ("render", &|| render::report(&samples)),
        ("scan", &|| scan::report(&samples)),
        ("trees", &|| trees::report(folder.as_ref(), &samples)),
        #[cfg(feature = "zstd")]
        ("zstd", &|| frames::report(folder.as_ref())),
        ("wiiu", &|| encode::report_wii_u(&samples)),
        ("rom", &rom::report),
        ("disc", &disc::report),
        ("process", &|| process::report(&samples)),
    ];
    for (name, report) in tables {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            report();
        }
    }
}
