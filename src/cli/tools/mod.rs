//! The tools. A format's decoder and encoder share a file, and all formats share the work.

mod cell;
mod lxp;
mod lz77;
mod lzrepack;
mod lzscan;
mod lzss;
mod lzunpack;
mod mkarc;
mod nlz;
mod unarc;
mod yaz0;

pub use self::cell::*;
pub use self::lxp::{LXP, UNLXP};
pub use self::lz77::{LZ77, UNLZ77};
pub use self::lzrepack::LZREPACK;
pub use self::lzscan::LZSCAN;
pub use self::lzss::{LZSS, UNLZSS};
pub use self::lzunpack::LZUNPACK;
pub use self::mkarc::MKARC;
pub use self::nlz::{NLZ, UNNLZ};
pub use self::unarc::UNARC;
pub use self::yaz0::{UNYAZ0, YAZ0};

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::cli::command::flags::Flag;

    #[test]
    fn no_tool_declares_a_flag_twice() {
        let codecs = [&LZ77, &UNLZ77, &YAZ0, &UNYAZ0, &LZSS, &UNLZSS, &LXP, &UNLXP, &NLZ, &UNNLZ];
        for tool in codecs.into_iter().chain([
            &CELLINFO,
            &CELLEXPORT,
            &CELLPACK,
            &CELLRENDER,
            &LZSCAN,
            &UNARC,
            &MKARC,
            &LZUNPACK,
            &LZREPACK,
        ]) {
            let mut seen = HashSet::new();
            for spelling in tool.all_flags().flat_map(Flag::spellings) {
                assert!(seen.insert(spelling.clone()), "{} has {spelling} twice", tool.name);
            }
        }
    }
}
