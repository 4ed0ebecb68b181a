//! The Level-5 files that hold containers, and where their headers put them.

use crate::error::Result;
use crate::view::View;

pub(super) struct Host {
    /// A fourth letter for the platform may follow.
    magic: &'static [u8],
    pub description: &'static str,
    /// The positions of the containers.
    pub containers: fn(View<'_>) -> Result<Vec<u64>>,
}

const HOSTS: [Host; 11] = [
    Host { magic: b"IMG", description: "a Level-5 image", containers: image },
    Host { magic: b"XMPR", description: "a Level-5 mesh", containers: mesh },
    Host { magic: b"XPVB", description: "a Level-5 vertex buffer", containers: vertices },
    Host { magic: b"XPVI", description: "a Level-5 index buffer", containers: indices },
    Host { magic: b"XQ32", description: "a Level-5 script", containers: script },
    Host { magic: b"XSEQ", description: "a Level-5 script", containers: script },
    Host {
        magic: b"XSCR",
        description: "a Level-5 script",
        containers: |file| Ok(vec![4 * file.u16(6)?, 4 * file.u32(12)?, 4 * file.u32(16)?]),
    },
    Host {
        magic: b"FNT",
        description: "a Level-5 font table",
        containers: |file| words(file, &[0x1C, 0x20, 0x24]),
    },
    Host { magic: b"ATR", description: "a Level-5 attribute file", containers: material },
    Host { magic: b"MTR", description: "a Level-5 material", containers: material },
    Host {
        magic: b"XMTN",
        description: "a Level-5 animation",
        containers: |file| Ok(vec![file.u32(0x10)?]),
    },
];

impl Host {
    pub fn of(bytes: &[u8]) -> Option<&'static Self> {
        let is_lettered = bytes.get(3).is_some_and(u8::is_ascii_alphanumeric);
        HOSTS.iter().find(|host| is_lettered && bytes.starts_with(host.magic))
    }
}

/// The positions that the 16-bit `fields` give in 4-byte words.
fn words(file: View<'_>, fields: &[u64]) -> Result<Vec<u64>> {
    fields.iter().map(|&field| Ok(4 * file.u16(field)?)).collect()
}

/// The tile table, unless its length is zero, and the pixels.
fn image(file: View<'_>) -> Result<Vec<u64>> {
    let (record, base) = (file.u16(0x18)?, file.u32(0x1C)?);
    let mut positions = Vec::new();
    for pair in file.records(record, 2, 8, "the image record")? {
        if pair.u32(4)? > 0 {
            positions.push(base + pair.u32(0)?);
        }
    }
    Ok(positions)
}

fn mesh(file: View<'_>) -> Result<Vec<u64>> {
    let primitive = file.rest(file.u32(4)?, "XPRM")?;
    let buffer = |field| primitive.rest(primitive.u32(field)?, "a buffer");
    Ok([vertices(buffer(4)?)?, indices(buffer(12)?)?].concat())
}

fn vertices(buffer: View<'_>) -> Result<Vec<u64>> {
    [4, 6, 8].into_iter().map(|field| Ok(buffer.offset + buffer.u16(field)?)).collect()
}

fn indices(buffer: View<'_>) -> Result<Vec<u64>> {
    Ok(vec![buffer.offset + buffer.u16(6)?])
}

/// Functions, jumps, instructions, arguments and strings.
fn script(file: View<'_>) -> Result<Vec<u64>> {
    words(file, &[6, 8, 12, 16, 22])
}

fn material(file: View<'_>) -> Result<Vec<u64>> {
    Ok(vec![file.u16(8)?])
}
