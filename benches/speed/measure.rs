//! Timing, and the tables that the figures are printed in.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// A way to do the job being measured, on input number `usize`.
pub type Contender<'a, T> = &'a dyn Fn(usize) -> T;

/// For each contender, the sum over `inputs` inputs of its best time in seconds.
///
/// The contenders take turns, so that a slow spell of the machine falls on all of them.
pub fn race<T, const N: usize>(inputs: usize, contenders: [Contender<T>; N]) -> [f64; N] {
    let mut totals = [0.0; N];
    for input in 0..inputs {
        let mut best = [f64::MAX; N];
        let started = Instant::now();
        for round in 0..200 {
            if round >= 5 && started.elapsed() > Duration::from_millis(100) {
                break;
            }
            for (best, contender) in best.iter_mut().zip(contenders) {
                *best = best.min(seconds(|| drop(black_box(contender(black_box(input))))));
            }
        }
        totals.iter_mut().zip(best).for_each(|(total, best)| *total += best);
    }
    totals
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

pub fn megabytes_per_second(bytes: usize, seconds: f64) -> String {
    format!("{:.0}", bytes as f64 / seconds / 1e6)
}

/// How many times as fast `ours` is as `theirs`.
pub fn speedup(ours: f64, theirs: f64) -> String {
    format!("{:.2}x", theirs / ours)
}

/// Starts a Markdown table.
pub fn table(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub fn row(cells: &[&str]) {
    println!("| {} |", cells.join(" | "));
}
