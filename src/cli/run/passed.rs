//! Counts the files that a walk passes over, and sums them up at the end.

use std::collections::BTreeMap;

use super::job::Job;
use super::work::Pass;
use crate::cli::io::console::{Importance, Message};
use crate::cli::io::input::Input;
use crate::scan;
use crate::words::files;

/// About this many files are identified, to say what most of them are.
const SAMPLE: usize = 1000;

#[derive(Default)]
pub struct PassedOver(BTreeMap<Pass, usize>);

impl PassedOver {
    pub fn add(&mut self, pass: Pass) {
        *self.0.entry(pass).or_default() += 1;
    }

    /// What to say at the end of a run of `jobs`.
    pub fn summary(&self, jobs: &[Job]) -> Vec<Message> {
        let mut messages = Vec::new();
        if self.0.get(&Pass::OtherKind).copied().unwrap_or(0) == jobs.len() {
            messages.push(Message::warning(nothing_taken(jobs)));
        }
        for (pass, &count) in &self.0 {
            if let Pass::Had(what) = pass {
                let text = format!("{} had {what}", files(count as u64));
                messages.push(Message { importance: Importance::Warning, text });
            }
        }
        messages
    }
}

/// What to say when a walk has passed over every file: what most of them are instead.
fn nothing_taken(jobs: &[Job]) -> String {
    if jobs.is_empty() {
        return "the walk found no files".into();
    }
    let mut counts = BTreeMap::<_, usize>::new();
    for job in jobs.iter().step_by(jobs.len() / SAMPLE + 1) {
        let Ok(mut input) = Input::open(job.path.as_deref()) else { continue };
        if let Ok(identity) = input.all().map(scan::identify)
            && identity.is_known()
        {
            *counts.entry(identity.with_advice()).or_default() += 1;
        }
    }
    let seen = match counts.into_iter().max_by_key(|&(_, count)| count) {
        Some((kind, _)) => format!("the commonest known kind is {kind}"),
        None => "none is of a known kind".into(),
    };
    format!("the walk took none of the {} it found; {seen}", files(jobs.len() as u64))
}
