//! The input that a new file is made from.

use std::fs::{File, Metadata};
use std::io::{self, Write};

use super::bytes::{Bytes, Mapping};

/// A large file is written this much at a time, so that its progress shows.
const STEP: usize = 8 << 20;

#[derive(Clone, Copy, Default)]
pub(crate) struct Origin<'a> {
    /// For the new file to take after.
    pub metadata: Option<&'a Metadata>,
    /// Bytes that lie in this are copied by the system, which may share them and copy nothing.
    pub mapping: Option<&'a Mapping>,
    /// Is told of the bytes as they are written.
    pub progress: Option<&'a (dyn Fn(u64) + Sync)>,
}

impl<'a> Origin<'a> {
    pub fn of(bytes: &'a Bytes, metadata: &'a Metadata) -> Self {
        Self { metadata: Some(metadata), mapping: bytes.mapping(), progress: None }
    }

    pub(super) fn writer(self, file: &'a File) -> impl Write {
        Writer { origin: self, file }
    }
}

struct Writer<'a> {
    origin: Origin<'a>,
    file: &'a File,
}

impl Write for Writer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let bytes = &bytes[..bytes.len().min(STEP)];
        let copied = self.origin.mapping.and_then(|mapping| mapping.copy(bytes, self.file));
        // If the copy has failed for a reason that matters, this fails too.
        let count = copied.map_or_else(|| self.file.write(bytes), Ok)?;
        if let Some(progress) = self.origin.progress {
            progress(count as u64);
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Seek, SeekFrom};
    use std::sync::Mutex;

    use super::*;

    #[test]
    fn ranges_of_a_mapping_and_other_bytes_are_written_in_order_and_in_steps() {
        let content: Vec<_> = (0..STEP + 5000).map(|index| (index % 251) as u8).collect();
        let mut input = tempfile::tempfile().unwrap();
        input.write_all(&content).unwrap();
        // As when standard input is a file of which some has been read.
        input.seek(SeekFrom::Start(7)).unwrap();
        let bytes = Bytes::of(&input, 7, content.len() as u64 - 7).unwrap().unwrap();
        assert!(bytes.mapping().is_some());

        let steps = Mutex::new(Vec::new());
        let progress = |count| steps.lock().unwrap().push(count);
        let origin = Origin { metadata: None, mapping: bytes.mapping(), progress: Some(&progress) };
        let output = tempfile::NamedTempFile::new().unwrap();
        let parts = [&bytes[100..200], b"other", &bytes[..]];
        for part in parts {
            origin.writer(output.as_file()).write_all(part).unwrap();
        }
        assert!(std::fs::read(output.path()).unwrap() == parts.concat());
        assert_eq!(steps.into_inner().unwrap(), [100, 5, STEP as u64, 4993]);
    }
}
