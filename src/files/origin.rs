//! The input that a new file is made from.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::bytes::Mapping;

/// A large file is written this much at a time, so that its progress shows and it can be cancelled.
const STEP: usize = 8 << 20;

#[derive(Clone, Copy, Default)]
pub(crate) struct Origin<'a> {
    /// For the new file to take after.
    pub metadata: Option<&'a Metadata>,
    /// Bytes that lie in this are copied by the system, which may share them and copy nothing.
    pub mapping: Option<&'a Mapping>,
    /// Is told of the bytes as they are written.
    pub progress: Option<&'a (dyn Fn(u64) + Sync)>,
    /// Once this is set, writing fails.
    pub cancel: Option<&'a AtomicBool>,
}

impl<'a> Origin<'a> {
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
        if self.origin.cancel.is_some_and(|cancel| cancel.load(Relaxed)) {
            return Err(io::Error::other("cancelled"));
        }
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
    use crate::files::Bytes;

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
        let origin =
            Origin { mapping: bytes.mapping(), progress: Some(&progress), ..Origin::default() };
        let output = tempfile::NamedTempFile::new().unwrap();
        let parts = [&bytes[100..200], b"other", &bytes[..]];
        for part in parts {
            origin.writer(output.as_file()).write_all(part).unwrap();
        }
        assert!(std::fs::read(output.path()).unwrap() == parts.concat());
        assert_eq!(steps.into_inner().unwrap(), [100, 5, STEP as u64, 4993]);
    }

    #[test]
    fn a_long_write_ends_with_the_step_in_which_it_is_cancelled() {
        let cancel = AtomicBool::new(false);
        let progress = |_| cancel.store(true, Relaxed);
        let origin =
            Origin { progress: Some(&progress), cancel: Some(&cancel), ..Origin::default() };
        let output = tempfile::tempfile().unwrap();
        assert!(origin.writer(&output).write_all(&vec![7; 3 * STEP]).is_err());
        assert_eq!(output.metadata().unwrap().len(), STEP as u64);
    }
}
