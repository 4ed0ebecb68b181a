//! Seeded data of the kinds that compressors meet.

/// A small generator, so that the same seed gives the same bytes everywhere.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        ((self.0 >> 16) % limit as u64) as usize
    }
}

pub fn noise(seed: u64, length: usize) -> Vec<u8> {
    let mut random = Random::new(seed);
    (0..length).map(|_| random.below(256) as u8).collect()
}

/// Literals, runs and copies, near and far and short and long, of bytes below `alphabet`.
pub fn mixed(seed: u64, length: usize, alphabet: usize) -> Vec<u8> {
    let mut random = Random::new(seed);
    let mut bytes = vec![0; random.below(2) * random.below(40)];
    while bytes.len() < length {
        let longest = [4, 20, 20, 70, 600][random.below(5)];
        let count = 1 + random.below(longest);
        if bytes.is_empty() || random.below(3) == 0 {
            bytes.extend((0..count.min(90)).map(|_| random.below(alphabet) as u8));
            continue;
        }
        let farthest = [2, 18, 40, 260, 4200][random.below(5)];
        let distance = 1 + random.below(farthest.min(bytes.len()));
        for _ in 0..count {
            bytes.push(bytes[bytes.len() - distance]);
        }
    }
    bytes.truncate(length);
    bytes
}
