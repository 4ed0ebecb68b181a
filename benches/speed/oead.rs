//! The Yaz0 encoder beside oead's, which runs in Python and times itself.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use gamelz::Level;

use crate::decode::LARGE;
use crate::files::Sample;
use crate::measure::{megabytes_per_second, row, seconds, speedup, table};
use crate::support::codec::YAZ0;

const ROUNDS: usize = 7;

struct Oead {
    process: Child,
    requests: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Oead {
    /// `None` if Python or the module is missing.
    fn start() -> Option<Self> {
        Command::new("python3")
            .args(["-c", "import oead"])
            .output()
            .ok()
            .filter(|done| done.status.success())?;
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/time_oead.py");
        let mut command = Command::new("python3");
        let mut process =
            command.arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
        let (requests, answers) = (process.stdin.take()?, BufReader::new(process.stdout.take()?));
        Some(Self { process, requests, answers })
    }

    /// The seconds that it took, and the stream.
    fn encode(&mut self, plain: &[u8], level: u8) -> (f64, Vec<u8>) {
        writeln!(self.requests, "{level} {}", plain.len()).unwrap();
        self.requests.write_all(plain).unwrap();
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        let (seconds, size) = line.trim().split_once(' ').unwrap();
        let mut stream = vec![0; size.parse().unwrap()];
        self.answers.read_exact(&mut stream).unwrap();
        (seconds.parse().unwrap(), stream)
    }

    fn stop(self) {
        let Self { mut process, requests, .. } = self;
        drop(requests);
        assert!(process.wait().unwrap().success());
    }
}

/// Ours and then oead's: the best times, and the sizes.
#[derive(Default)]
struct Totals {
    bytes: usize,
    seconds: [f64; 2],
    sizes: [usize; 2],
}

impl Totals {
    fn add(&mut self, plain: &[u8], levels: (Level, u8), oead: &mut Oead) {
        let (mut best, mut streams) = ([f64::MAX; 2], [Vec::new(), Vec::new()]);
        for _ in 0..ROUNDS {
            let ours = seconds(|| streams[0] = YAZ0.encode(plain, levels.0));
            let theirs;
            (theirs, streams[1]) = oead.encode(plain, levels.1);
            best = [best[0].min(ours), best[1].min(theirs)];
        }
        self.bytes += plain.len();
        for (side, stream) in streams.iter().enumerate() {
            assert!(YAZ0.decode(stream).unwrap() == plain, "an encoder's output does not decode");
            self.seconds[side] += best[side];
            self.sizes[side] += stream.len();
        }
    }

    fn print(&self, files: &str, level: &str) {
        let excess = 100.0 * (self.sizes[0] as f64 / self.sizes[1] as f64 - 1.0);
        let [ours, theirs] = self.seconds;
        let rate = megabytes_per_second(self.bytes, ours);
        row(&[files, level, &rate, &speedup(ours, theirs), &format!("{excess:+.1}%")]);
    }
}

pub fn report(samples: &[Sample]) {
    let Some(mut oead) = Oead::start() else {
        return println!("\nLeft out: oead. Run this under scripts/with-python to have it.");
    };
    table(&["Yaz0 files", "Level", "MB/s", "Ratio to oead", "Size to oead's"]);
    let contents = samples.iter().filter(|sample| sample.format.name() == "yaz0");
    let (usual, large): (Vec<_>, Vec<_>) = contents
        .map(|sample| &sample.plain)
        .filter(|plain| plain.len() >= LARGE)
        .partition(|plain| plain.len() < 2_000_000);
    for (name, levels) in
        [("`--fast`, to its 6", (Level::Fast, 6)), ("default, to its 7", (Level::Default, 7))]
    {
        for (files, contents) in [("under 2 MB", &usual), ("larger", &large)] {
            let mut totals = Totals::default();
            contents.iter().for_each(|plain| totals.add(plain, levels, &mut oead));
            if !contents.is_empty() {
                totals.print(files, name);
            }
        }
    }
    oead.stop();
}
