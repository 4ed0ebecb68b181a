//! Nintendo's run lengths: a control byte, then up to 128 literals or one byte to repeat up to 130 times.

use std::collections::VecDeque;

use crate::error::Result;
use crate::level::Level;
use crate::memory;
use crate::stream::{Codec, Input, Status, Window};

const MAX_LITERALS: usize = 128;
const MIN_RUN: usize = 3;
const MAX_RUN: usize = 130;

/// A packet's control byte.
#[derive(Clone, Copy)]
struct Packet(u8);

impl Packet {
    fn literals(length: usize) -> Self {
        Self((length - 1) as u8)
    }

    fn run(length: usize) -> Self {
        Self(0x80 | (length - MIN_RUN) as u8)
    }

    fn is_run(self) -> bool {
        self.0 >= 0x80
    }

    fn length(self) -> usize {
        usize::from(self.0 & 0x7F) + if self.is_run() { MIN_RUN } else { 1 }
    }
}

#[derive(Default)]
pub(crate) struct Rle {
    is_run: bool,
    /// How much of the current packet is still to be written.
    left: u64,
}

impl Codec for Rle {
    fn decode(&mut self, input: &mut Input<'_>, out: &mut Window) -> Result<Status> {
        while out.room() > 0 && !input.rest.is_empty() {
            if self.left == 0 {
                let packet = Packet(input.take(1)[0]);
                (self.is_run, self.left) = (packet.is_run(), out.cut(packet.length() as u64));
            } else if self.is_run {
                out.bytes.resize(out.bytes.len() + self.left as usize, input.take(1)[0]);
                self.left = 0;
            } else {
                let literals = input.take(self.left);
                out.bytes.extend_from_slice(literals);
                self.left -= literals.len() as u64;
            }
        }
        Ok(out.status())
    }
}

/// How much of `payload` gives `size` bytes, by the control bytes alone.
pub(crate) fn payload_size(payload: &[u8], mut size: usize) -> Option<usize> {
    let mut at = 0;
    while size > 0 && size / MAX_RUN <= payload.len() {
        let packet = Packet(*payload.get(at)?);
        let length = packet.length().min(size);
        at += 1 + std::hint::select_unpredictable(packet.is_run(), 1, length);
        size -= length;
    }
    (size == 0).then_some(at)
}

/// Passes the payload to `emit`, piece by piece.
pub(crate) fn encode(
    input: &[u8],
    level: Level,
    mut emit: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let cheapest = (level == Level::Best).then(|| cheapest_packets(input)).transpose()?;
    let mut position = 0;
    while position < input.len() {
        let rest = &input[position..];
        let packet = cheapest.as_ref().map_or_else(|| greedy_packet(rest), |all| all[position]);
        emit(&[packet.0])?;
        emit(&rest[..if packet.is_run() { 1 } else { packet.length() }])?;
        position += packet.length();
    }
    Ok(())
}

/// Level-5's rule: every run of three or more is taken.
fn greedy_packet(rest: &[u8]) -> Packet {
    let is_run = |three: &[u8]| (three[0] == three[1]) & (three[1] == three[2]);
    match rest.windows(MIN_RUN).take(MAX_LITERALS).position(is_run) {
        Some(0) => Packet::run(rest.iter().take(MAX_RUN).take_while(|&&b| b == rest[0]).count()),
        run_at => Packet::literals(run_at.unwrap_or(rest.len().min(MAX_LITERALS))),
    }
}

/// For each position, the first packet of the shortest payload from there to the end.
fn cheapest_packets(input: &[u8]) -> Result<Vec<Packet>> {
    let mut packets = memory::filled(input.len(), Packet(0))?;
    let mut costs = [0; 256];
    // Where a packet of literals might end, as (end + cost from there, end); cheapest first.
    let mut ends = VecDeque::new();
    let mut run = 0;
    for position in (0..input.len()).rev() {
        let next = position + 1;
        let weight = next + costs[next % 256];
        while ends.back().is_some_and(|&(other, _)| other >= weight) {
            ends.pop_back();
        }
        ends.push_back((weight, next));
        if ends[0].1 > position + MAX_LITERALS {
            ends.pop_front();
        }
        let (weight, end) = ends[0];
        let mut best = (1 + weight - position, Packet::literals(end - position));

        run = if input.get(next) == Some(&input[position]) { MAX_RUN.min(run + 1) } else { 1 };
        // As with matches, only leaving two bytes over can make a longer run the worse one.
        for length in [run - 1, run].into_iter().filter(|&length| length >= MIN_RUN) {
            let cost = 2 + costs[(position + length) % 256];
            if cost <= best.0 {
                best = (cost, Packet::run(length));
            }
        }
        (costs[position % 256], packets[position]) = best;
    }
    Ok(packets)
}
