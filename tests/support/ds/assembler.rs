//! Assembles as much of GNU's ARM syntax as `demo.s` uses, so that no toolchain is needed.

use std::collections::HashMap;

const CONDITIONS: [(&str, u32); 6] =
    [("eq", 0), ("ne", 1), ("hs", 2), ("lo", 3), ("ls", 9), ("", 14)];
/// Each with its opcode, and the bit that has it set the flags.
const ARITHMETIC: [(&str, u32); 8] = [
    ("and", 0x00),
    ("sub", 0x04),
    ("subs", 0x05),
    ("add", 0x08),
    ("tst", 0x11),
    ("cmp", 0x15),
    ("orr", 0x18),
    ("mov", 0x1A),
];
const TRANSFERS: [(&str, u32); 4] = [("str", 0x40), ("ldr", 0x41), ("strb", 0x44), ("ldrb", 0x45)];
const OTHERS: [&str; 5] = ["b", "bl", "bx", "swi", "adr"];
const PC: u32 = 15;
/// The program counter runs this far ahead of the instruction that reads it.
const PREFETCH: usize = 8;

struct Assembler<'a> {
    code: Vec<u8>,
    labels: HashMap<&'a str, usize>,
    /// The values of `ldr r0, =VALUE`, which follow the code.
    constants: Vec<u32>,
    constants_start: usize,
}

pub fn assemble(source: &str) -> Vec<u8> {
    let mut assembler =
        Assembler { code: vec![], labels: HashMap::new(), constants: vec![], constants_start: 0 };
    // The first pass only finds where things are.
    for _ in 0..2 {
        assembler.code.clear();
        assembler.constants.clear();
        for line in source.lines() {
            assembler.add_line(line.split('@').next().unwrap().trim());
        }
        assembler.constants_start = assembler.code.len().next_multiple_of(4);
    }
    let Assembler { mut code, constants, constants_start, .. } = assembler;
    code.resize(constants_start, 0);
    code.extend(constants.into_iter().flat_map(u32::to_le_bytes));
    code
}

impl<'a> Assembler<'a> {
    fn add_line(&mut self, line: &'a str) {
        if let Some(label) = line.strip_suffix(':') {
            self.labels.insert(label, self.code.len());
            return;
        }
        let Some((mnemonic, operands)) = line.split_once(' ') else { return };
        match mnemonic {
            ".byte" => self.code.push(number(operands.trim()) as u8),
            ".ascii" => self.code.extend(operands.trim().trim_matches('"').bytes()),
            _ => {
                let (name, condition) = split_condition(mnemonic);
                let operands: Vec<_> = operands.split(',').map(str::trim).collect();
                let word = condition << 28 | self.encode(name, &operands);
                self.code.extend(word.to_le_bytes());
            }
        }
    }

    /// From the program counter to `position`.
    fn distance(&self, position: usize) -> u32 {
        position.wrapping_sub(self.code.len() + PREFETCH) as u32
    }

    fn distance_to_label(&self, label: &str) -> u32 {
        self.labels.get(label).map_or(0, |&position| self.distance(position))
    }

    fn encode(&mut self, name: &str, operands: &[&str]) -> u32 {
        let opcode =
            |table: &[(&str, u32)]| table.iter().find(|row| row.0 == name).unwrap().1 << 20;
        match (name, operands) {
            ("b", [label]) => 0x0A00_0000 | self.distance_to_label(label) >> 2 & 0xFF_FFFF,
            ("bl", [label]) => 0x0B00_0000 | self.distance_to_label(label) >> 2 & 0xFF_FFFF,
            ("bx", [target]) => 0x012F_FF10 | register(target),
            ("swi", [call]) => 0x0F00_0000 | number(call),
            ("adr", [to, label]) => {
                0x0080_0000
                    | PC << 16
                    | register(to) << 12
                    | immediate(self.distance_to_label(label))
            }
            ("ldr", [to, value]) if value.starts_with('=') => {
                let position = self.constants_start + 4 * self.constants.len();
                self.constants.push(number(value));
                0x0590_0000 | PC << 16 | register(to) << 12 | self.distance(position) & 0xFFF
            }
            (_, [data, base, offset @ ..]) if base.starts_with('[') => {
                let is_indexed_before = u32::from(!base.ends_with(']'));
                let offset = if offset[0].starts_with('#') {
                    number(offset[0])
                } else {
                    1 << 25 | shifted(offset)
                };
                let registers = register(base) << 16 | register(data) << 12;
                opcode(&TRANSFERS) | is_indexed_before << 24 | 1 << 23 | registers | offset
            }
            ("mov", [to, rest @ ..]) => opcode(&ARITHMETIC) | register(to) << 12 | operand(rest),
            ("cmp" | "tst", [first, rest @ ..]) => {
                opcode(&ARITHMETIC) | register(first) << 16 | operand(rest)
            }
            (_, [to, first, rest @ ..]) => {
                opcode(&ARITHMETIC) | register(first) << 16 | register(to) << 12 | operand(rest)
            }
            _ => panic!("cannot assemble {name} {operands:?}"),
        }
    }
}

fn split_condition(mnemonic: &str) -> (&str, u32) {
    let is_known = |name: &&str| {
        OTHERS.contains(name) || ARITHMETIC.iter().chain(&TRANSFERS).any(|row| row.0 == *name)
    };
    let split = |(suffix, code)| Some((mnemonic.strip_suffix(suffix).filter(is_known)?, code));
    CONDITIONS.into_iter().find_map(split).expect(mnemonic)
}

fn number(text: &str) -> u32 {
    let digits = text.trim_matches(['#', '=', ']']);
    digits
        .strip_prefix("0x")
        .map_or(digits.parse(), |hex| u32::from_str_radix(hex, 16))
        .expect(text)
}

fn register(text: &str) -> u32 {
    if text == "lr" { 14 } else { number(text.trim_start_matches(['[', 'r'])) }
}

fn operand(parts: &[&str]) -> u32 {
    if parts[0].starts_with('#') { immediate(number(parts[0])) } else { shifted(parts) }
}

/// A byte, and how far it is rotated to the right.
fn immediate(value: u32) -> u32 {
    let rotation = (0..16).find(|rotation| value.rotate_left(2 * rotation) < 256).unwrap();
    1 << 25 | rotation << 8 | value.rotate_left(2 * rotation)
}

/// A register, and perhaps `lsl` or `lsr` by a number or another register.
fn shifted(parts: &[&str]) -> u32 {
    let (kind, amount) = parts.get(1).unwrap_or(&"lsl #0").split_once(' ').unwrap();
    let amount =
        if amount.starts_with('#') { number(amount) << 7 } else { register(amount) << 8 | 1 << 4 };
    amount | u32::from(kind == "lsr") << 5 | register(parts[0])
}
