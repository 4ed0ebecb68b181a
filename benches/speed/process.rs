//! The programs as wholes: start-up, use of a second core, and growth with the input.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use gamelz::Level;

use crate::files::Sample;
use crate::measure::{megabytes_per_second, race, row, speedup, table};
use crate::support::codec::YAZ0;
use crate::support::data::mixed;

pub fn tool(name: &str) -> PathBuf {
    Path::new(env!("CARGO_BIN_EXE_unyaz0")).with_file_name(name)
}

pub fn run(program: impl AsRef<OsStr>, args: &[&str], folder: &Path) {
    let status =
        Command::new(program).args(args).current_dir(folder).stdout(Stdio::null()).status();
    assert!(status.unwrap().success());
}

/// A table's cell for the peak resident size in MiB, mapped input included. It needs GNU time.
pub fn peak_memory(command: &mut Command) -> String {
    let mut timed = Command::new("/usr/bin/time");
    timed.args(["-f", "%M"]).arg(command.get_program()).args(command.get_args());
    timed.current_dir(command.get_current_dir().unwrap_or(".".as_ref()));
    let report = timed.stdout(Stdio::null()).output().ok().map(|output| output.stderr);
    let peak = report.and_then(|text| String::from_utf8_lossy(&text).trim().parse::<f64>().ok());
    peak.map_or("-".into(), |kibibytes| format!("{:.1}", kibibytes / 1024.0))
}

/// In memory where possible: otherwise it is the disk that is measured.
pub fn scratch() -> tempfile::TempDir {
    tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap()
}

pub fn report(samples: &[Sample]) {
    let scratch = scratch();
    let folder = scratch.path();
    let plain: Vec<u8> = samples.iter().flat_map(|sample| &sample.plain).copied().collect();
    for name in ["small", "tree"] {
        fs::create_dir(folder.join(name)).unwrap();
    }
    let write = |name: String, plain: &[u8]| {
        fs::write(folder.join(name), YAZ0.encode(plain, Level::Default)).unwrap()
    };
    (0..200).for_each(|index| write(format!("small/{index}.szs"), &mixed(index, 8000, 256)));
    let pieces = plain.chunks(500_000).cycle().take(400);
    pieces.enumerate().for_each(|(index, piece)| write(format!("tree/{index}.szs"), piece));
    let large: Vec<u8> = plain.iter().copied().cycle().take(40_000_000).collect();
    fs::write(folder.join("large"), &large).unwrap();

    table(&["Whole process", "Ratio"]);
    let unyaz0 = tool("unyaz0");
    let find =
        |program: &str| run("find", &["small", "-type", "f", "-exec", program, "{}", ";"], folder);
    let [ours, cat] = race(1, [&|_| find(unyaz0.to_str().unwrap()), &|_| find("cat")]);
    row(&["`find -exec unyaz0`, time to that of `cat`", &speedup(cat, ours)]);
    fs::write(folder.join("large.szs"), YAZ0.encode(&large, Level::Default)).unwrap();
    let piped = |command: String| move |_| run("sh", &["-c", &format!("{command} | cat")], folder);
    let [ours, cat] =
        race(4, [&piped(format!("{} -c large.szs", unyaz0.display())), &piped("cat large".into())]);
    row(&["`unyaz0 -c` into a pipe, time to that of `cat` of its result", &speedup(cat, ours)]);

    table(&["Two cores to one", "Ratio", "Serial share"]);
    let on_cores = |name: &str, args: &[&str]| {
        let with = |jobs| move |_| run(tool(name), &[args, &["-j", jobs]].concat(), folder);
        // Several heats, since one core is more often left in peace than both are.
        let [one, two] = race(4, [&with("1"), &with("2")]);
        // By Amdahl's law, so it includes what two threads lose to each other.
        let serial = format!("{:.0}%", 100.0 * (2.0 * two / one - 1.0));
        row(&[&format!("`{name} {}`", args.join(" ")), &speedup(two, one), &serial]);
    };
    on_cores("unyaz0", &["-r", "tree", "-t"]);
    on_cores("unyaz0", &["-r", "tree", "-fO", "out"]);
    on_cores("yaz0", &["--fast", "large", "-fo", "out.szs"]);
    for level in ["--fast", "-c", "--original", "--best"] {
        on_cores("yaz0", &[level, "large"]);
        let with = |jobs| {
            Command::new(tool("yaz0")).args([level, "-j", jobs]).arg(folder.join("large")).output()
        };
        assert!(with("1").unwrap().stdout == with("2").unwrap().stdout, "the output depends on -j");
    }
    growth(folder, &large);
}

/// The same 4 MB once and ten times over.
fn growth(folder: &Path, plain: &[u8]) {
    table(&["Growth", "MB/s at 4 MB", "MB/s at 40 MB", "Peak MiB at 4 MB", "Peak MiB at 40 MB"]);
    let sizes = [4_000_000, 40_000_000];
    for size in sizes {
        let plain = plain[..sizes[0]].repeat(size / sizes[0]);
        fs::write(folder.join(format!("{size}.szs")), YAZ0.encode(&plain, Level::Default)).unwrap();
        fs::write(folder.join(format!("{size}.raw")), plain).unwrap();
    }
    for (name, flag, suffix) in
        [("unyaz0", "-c", "szs"), ("yaz0", "-c", "raw"), ("yaz0", "--best", "raw")]
    {
        let paths = sizes.map(|size| folder.join(format!("{size}.{suffix}")));
        let [small, large] = paths
            .each_ref()
            .map(|path| move |_| run(tool(name), &[flag, "-j1", path.to_str().unwrap()], folder));
        let [small, large] = race(1, [&small, &large]);
        let peaks = paths.map(|path| peak_memory(Command::new(tool(name)).arg(flag).arg(path)));
        let rates = [megabytes_per_second(sizes[0], small), megabytes_per_second(sizes[1], large)];
        row(&[&format!("`{name} {flag}`"), &rates[0], &rates[1], &peaks[0], &peaks[1]]);
    }
}
