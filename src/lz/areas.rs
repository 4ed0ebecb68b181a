use std::borrow::Cow;

/// What a split stream puts before its data bytes. Empty for the other layouts.
#[derive(Default)]
pub(crate) struct Areas<'a> {
    /// The flags, then the match words if they too are kept apart.
    pub bytes: Cow<'a, [u8]>,
    /// Where in `bytes` the next flag byte is.
    pub next_flags: usize,
    /// Where in `bytes` the next match word is.
    pub next_word: usize,
    /// How many flags are left, beyond those already fetched.
    pub flags_left: u64,
}
