//! The obvious decoders, as peers for the formats that have no crate.

fn word(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize
}

/// Sting's Cell variant, a byte at a time.
pub fn cell(input: &[u8]) -> Vec<u8> {
    let mut out = vec![0; word(input, 4)];
    let (mut data, mut end) = (word(input, 12), 0);
    for token in 0..word(input, 8) {
        if input[16 + token / 8] & (0x80 >> (token % 8)) == 0 {
            out[end] = input[data];
            (data, end) = (data + 1, end + 1);
            continue;
        }
        let distance = usize::from(input[data]);
        for _ in 0..usize::from(input[data + 1]) + 3 {
            out[end] = out[end - distance];
            end += 1;
        }
        data += 2;
    }
    out
}

/// Level-5's Huffman methods, a bit at a time.
pub fn huffman(input: &[u8]) -> Vec<u8> {
    let (size, nibbles) = (word(input, 0) >> 3, input[0] & 7 == 2);
    let (tree, bits) = input[4..].split_at(2 * usize::from(input[4]) + 2);
    let mut out = Vec::with_capacity(size);
    let (mut at, mut low) = (1, None);
    for start in (0..).step_by(4) {
        let word = word(bits, start);
        for bit in (0..32).rev().map(|shift| word >> shift & 1) {
            let node = tree[at];
            at = (at & !1) + 2 + 2 * usize::from(node & 0x3F) + bit;
            if node & (0x80 >> bit) == 0 {
                continue;
            }
            match low.take() {
                None if nibbles => low = Some(tree[at]),
                None => out.push(tree[at]),
                Some(low) => out.push(tree[at] << 4 | low),
            }
            if out.len() == size {
                return out;
            }
            at = 1;
        }
    }
    out
}

/// Nintendo's BLZ, a byte at a time, from the end backwards.
pub fn blz(input: &[u8]) -> Vec<u8> {
    let has_trailer = word(input, input.len() - 12) == 0xDEC0_0621;
    crate::support::plain::blz_in_place(&input[..input.len() - if has_trailer { 12 } else { 0 }])
}
