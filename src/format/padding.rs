//! The padding after a stream, learned from one file and given to another.

use crate::stream::Trailer;

/// The largest multiple that a short gap is taken for. It covers the smaller ones.
const USUAL: u64 = 32;

/// A file is filled up with a byte, to a multiple and to a least size.
#[derive(Clone, Copy, Default)]
pub(crate) struct Padding {
    byte: u8,
    multiple: u64,
    least: u64,
    /// The original ended on `multiple` by itself, so it does not show whether its game pads.
    is_guess: bool,
}

/// So many of one byte.
#[derive(Clone, Copy)]
pub(crate) struct Filler {
    pub count: u64,
    pub byte: u8,
}

impl Padding {
    pub fn zeros(multiple: u64) -> Self {
        Self { multiple, ..Self::default() }
    }

    /// The rule that explains what follows the first `size` bytes of `file`.
    pub fn of(file: &[u8], size: usize) -> Self {
        let rest = &file[size..];
        let gap = rest.len() as u64;
        let length = file.len() as u64;
        // The largest power of two that divides the length.
        let divisor = 1 << length.trailing_zeros().min(30);
        let byte = if rest.iter().all(|&byte| byte == 0xFF) { 0xFF } else { 0 };
        let needed = (gap + 1).next_power_of_two().max(4);
        match gap {
            0 if divisor >= 4 => Self { is_guess: true, ..Self::zeros(divisor.min(USUAL)) },
            0 => Self::default(),
            // Stale bytes, such as follow Level-5's zlib, fill a slot of whole words.
            _ if !Trailer::of(rest).is_blank() => Self::zeros(if divisor >= 4 { 4 } else { 1 }),
            _ if needed <= divisor => Self { byte, ..Self::zeros(needed.max(divisor.min(USUAL))) },
            // Nintendo's spare flag byte, alone or before a whole multiple of padding.
            1 => Self::default(),
            _ if gap == divisor && divisor >= 4 => Self { byte, ..Self::zeros(divisor) },
            // No multiple explains it, so the file fills a slot.
            _ => Self { byte, least: length, ..Self::zeros(divisor.min(4)) },
        }
    }

    /// What follows a stream of `size` bytes. A guess is followed up to the multiple `most_guessed`.
    pub fn after(self, size: u64, most_guessed: u64) -> Filler {
        let multiple = if self.is_guess { self.multiple.min(most_guessed) } else { self.multiple };
        let padded = size.max(self.least).next_multiple_of(multiple.max(1));
        Filler { count: padded - size, byte: self.byte }
    }
}
