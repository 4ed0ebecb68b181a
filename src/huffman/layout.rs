//! Numbers a tree's pairs so that every node's children lie within its 6-bit reach.
//!
//! This is Level-5's schedule, so the result is also what `Level::Original` needs.

use std::collections::VecDeque;

/// How many pairs ahead of its own a node's children can be.
const REACH: usize = 64;

#[derive(Clone, Copy)]
pub(super) enum Child {
    Symbol(u8),
    /// An index into the inner nodes.
    Inner(usize),
}

/// An inner node whose children have no pair yet.
#[derive(Clone, Copy)]
struct Waiting {
    node: usize,
    /// Where its own byte is in the stored tree.
    at: usize,
}

impl Waiting {
    /// The last pair that it can reach. Pairs count from 1, and the root is in pair 0.
    fn due(self) -> usize {
        self.at / 2 + REACH
    }
}

struct Layout<'a> {
    inner: &'a [[Child; 2]],
    stored: Vec<u8>,
}

impl Layout<'_> {
    fn next_pair(&self) -> usize {
        self.stored.len() / 2
    }

    /// Gives `parent`'s children the next pair, and adds the inner ones to `waiting`.
    fn place(&mut self, parent: Waiting, waiting: &mut VecDeque<Waiting>) -> Option<()> {
        if self.next_pair() > parent.due() {
            return None;
        }
        self.stored[parent.at] = (self.next_pair() - parent.at / 2 - 1) as u8;
        for (child, symbol_flag) in self.inner[parent.node].into_iter().zip([0x80, 0x40]) {
            match child {
                Child::Symbol(symbol) => {
                    self.stored[parent.at] |= symbol_flag;
                    self.stored.push(symbol);
                }
                Child::Inner(node) => {
                    waiting.push_back(Waiting { node, at: self.stored.len() });
                    self.stored.push(0);
                }
            }
        }
        Some(())
    }

    fn place_breadth_first(&mut self, top: Waiting) -> Option<()> {
        let mut queue = VecDeque::from([top]);
        while let Some(parent) = queue.pop_front() {
            self.place(parent, &mut queue)?;
        }
        Some(())
    }

    /// Places whole subtrees while nothing else is pressed, and otherwise the most urgent node.
    fn place_by_schedule(&mut self, root: Waiting) -> Option<()> {
        let mut sizes: Vec<usize> = Vec::new();
        for children in self.inner {
            let size = |child| if let Child::Inner(node) = child { sizes[node] } else { 0 };
            sizes.push(1 + size(children[0]) + size(children[1]));
        }
        let mut waiting = VecDeque::new();
        self.place(root, &mut waiting)?;
        while !waiting.is_empty() {
            // Nodes wait in the order they were placed, which is the order they fall due.
            let slack =
                waiting.iter().enumerate().map(|(ahead, node)| node.due().saturating_sub(ahead));
            let limit = slack.min()?;
            let fits = |top: &Waiting| self.next_pair() + sizes[top.node] <= limit;
            if let Some(newest) = waiting.iter().rposition(fits) {
                self.place_breadth_first(waiting.remove(newest)?)?;
            } else {
                let urgency = |&index: &usize| {
                    (waiting[index].due(), std::cmp::Reverse(sizes[waiting[index].node]))
                };
                let soonest = (0..waiting.len()).min_by_key(urgency)?;
                self.place(waiting.remove(soonest)?, &mut waiting)?;
            }
        }
        Some(())
    }
}

/// The stored form of a tree whose inner nodes come after their children, the root last.
///
/// `None` when the schedule leaves some node out of reach.
pub(super) fn store(inner: &[[Child; 2]]) -> Option<Vec<u8>> {
    let mut layout = Layout { inner, stored: vec![0; 2] };
    let root = Waiting { node: inner.len() - 1, at: 1 };
    if inner.len() <= REACH + 1 {
        layout.place_breadth_first(root)?;
    } else {
        layout.place_by_schedule(root)?;
    }
    let mut stored = layout.stored;
    // The games read the bits after the tree as aligned words.
    stored.resize(stored.len().next_multiple_of(4), 0);
    stored[0] = (stored.len() / 2 - 1) as u8;
    Some(stored)
}
