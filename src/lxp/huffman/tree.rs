//! The tree as it is stored, and a walk through it one bit at a time.

/// Where in the stored tree the root node is. Byte 0 is the number of pairs.
pub(super) const ROOT: u16 = 1;

/// How far the bits so far have come towards the next output byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Walk {
    pub node: u16,
    /// With 4-bit symbols, the first of the byte's two.
    low_nibble: Option<u8>,
}

impl Walk {
    pub const START: Self = Self { node: ROOT, low_nibble: None };
}

/// Where a bit leads.
pub(super) enum Next {
    Walk(Walk),
    Byte(u8),
    /// The node's children lie outside the tree, or a 4-bit symbol is over 15.
    Broken,
}

pub(super) struct Tree {
    pub stored: Vec<u8>,
    pub symbol_bits: u32,
}

impl Tree {
    /// How many stored bytes are still to come.
    pub fn missing(&self) -> usize {
        self.stored.first().map_or(1, |&pairs| 2 * usize::from(pairs) + 2) - self.stored.len()
    }

    #[inline(always)]
    pub fn step(&self, walk: Walk, bit: bool) -> Next {
        let node = self.stored[usize::from(walk.node)];
        let child = first_child(walk.node, node) + u16::from(bit);
        let Some(&symbol) = self.stored.get(usize::from(child)) else { return Next::Broken };
        if node & (0x80 >> u8::from(bit)) == 0 {
            return Next::Walk(Walk { node: child, ..walk });
        }
        match (self.symbol_bits, walk.low_nibble) {
            (8, _) => Next::Byte(symbol),
            _ if symbol > 15 => Next::Broken,
            (_, None) => Next::Walk(Walk { node: ROOT, low_nibble: Some(symbol) }),
            (_, Some(low)) => Next::Byte(symbol << 4 | low),
        }
    }
}

#[inline(always)]
fn first_child(at: u16, node: u8) -> u16 {
    (at & !1) + 2 + 2 * u16::from(node & 0x3F)
}

/// Whether `payload` starts as an encoder would have it: most pairs are used, and none twice.
pub(in crate::lxp) fn starts_with_tree(payload: &[u8]) -> bool {
    let pairs = payload.first().map_or(0, |&pairs| usize::from(pairs));
    let Some(stored) = payload.get(..2 * pairs + 2) else { return false };
    let (mut is_used, mut open) = (vec![false; pairs + 1], vec![ROOT]);
    while let Some(at) = open.pop() {
        let node = stored[usize::from(at)];
        let child = first_child(at, node);
        let Some(is_used @ false) = is_used.get_mut(usize::from(child / 2)) else { return false };
        *is_used = true;
        open.extend(
            [0, 1].into_iter().filter(|bit| node & (0x80 >> bit) == 0).map(|bit| child + bit),
        );
    }
    // An encoder may reserve a full table for nibbles, whatever it needs.
    2 * is_used.iter().filter(|&&is_used| is_used).count() + 16 > pairs
}
