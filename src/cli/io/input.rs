//! Opens an input: a regular file is mapped, and anything else is streamed.

use std::fs::{File, Metadata};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use super::failure::Failure;
use crate::files::{Bytes, Mapping, as_file};
use crate::{Error, stream};

const PIPE_BUFFER: usize = 128 << 10;

pub struct Input {
    /// The whole input, or as much of a pipe as has been looked at.
    bytes: Bytes,
    /// What has not been read, if anything.
    pipe: Option<BufReader<File>>,
    /// A regular file's, for outputs to take after.
    pub metadata: Option<Metadata>,
}

impl Input {
    /// What a tool that reads a folder is given.
    pub fn empty() -> Self {
        Self { bytes: Bytes::Held(Vec::new()), pipe: None, metadata: None }
    }

    /// Opens `path`, or standard input.
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let is_stdin = path.is_none();
        let mut file = path.map_or_else(|| as_file(io::stdin()), File::open)?;
        let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
        if let Some(size) = metadata.as_ref().map(Metadata::len) {
            let position = if is_stdin { file.stream_position()? } else { 0 };
            if let Some(bytes) = Bytes::of(&file, position, size.saturating_sub(position))? {
                if is_stdin {
                    // Whoever shares standard input expects it to have been read.
                    file.seek(SeekFrom::End(0))?;
                }
                return Ok(Self { bytes, pipe: None, metadata });
            }
        }
        let pipe = Some(BufReader::with_capacity(PIPE_BUFFER, file));
        Ok(Self { pipe, metadata, ..Self::empty() })
    }

    /// Whether [`Self::peek`] has the whole input.
    pub fn is_whole(&self) -> bool {
        self.pipe.is_none()
    }

    /// The bytes from the start: at least `least`, unless there are fewer.
    pub fn peek(&mut self, least: u64) -> io::Result<&[u8]> {
        while let (Bytes::Held(held), Some(pipe)) = (&mut self.bytes, &mut self.pipe)
            && (held.len() as u64) < least
        {
            let count = stream::append_buffered(pipe, held)?;
            if count == 0 {
                self.pipe = None;
            }
        }
        Ok(&self.bytes)
    }

    pub fn all(&mut self) -> io::Result<&[u8]> {
        self.peek(u64::MAX)
    }

    /// The whole input, and its mapping if it has one.
    pub fn all_mapped(&mut self) -> io::Result<(&[u8], Option<&Mapping>)> {
        self.all()?;
        Ok((&self.bytes, self.bytes.mapping()))
    }

    /// The whole input. A pipe is read no further than it takes to see that it is over `limit`.
    pub fn all_up_to(&mut self, limit: u64) -> Result<&[u8], Failure> {
        let bytes = self.peek(limit.saturating_add(1))?;
        Error::check_limit("the input", bytes.len() as u64, limit, "bytes")?;
        Ok(bytes)
    }

    /// What has been peeked at from `offset` on, and a reader of everything from there.
    pub fn read_from(&mut self, offset: u64) -> Result<(&[u8], impl BufRead + '_), Failure> {
        let held = &self.bytes[offset.min(self.bytes.len() as u64) as usize..];
        let mut rest: Box<dyn BufRead> = match &mut self.pipe {
            Some(pipe) => Box::new(pipe),
            None => Box::new(io::empty()),
        };
        let gap = offset.saturating_sub(self.bytes.len() as u64);
        let skipped = io::copy(&mut (&mut rest).take(gap), &mut io::sink())?;
        if skipped < gap {
            let end = self.bytes.len() as u64 + skipped;
            return Err(Failure::refused(format!(
                "input ends at {end:#x}, before offset {offset:#x}"
            )));
        }
        Ok((held, held.chain(rest)))
    }
}
