use std::path::{Path, PathBuf};

/// How an output is named after its input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// With `.raw` beside the input, and unchanged in a directory.
    Decoded,
    /// Beside the input, without `.raw` or else with this suffix. Unchanged in a directory.
    Encoded(&'static str),
    /// With this suffix everywhere.
    Converted(&'static str),
    /// A folder: with `.d` beside the input. A lone input fills a directory itself.
    Folder,
    /// The reverse: the input is a folder, and loses `.d` or else gains this suffix.
    Packed(&'static str),
}

impl Naming {
    pub fn takes_folders(self) -> bool {
        matches!(self, Self::Packed(_))
    }

    pub fn beside(self, input: &Path) -> PathBuf {
        let input = &*named(input);
        match self {
            Self::Encoded(_) if input.extension() == Some("raw".as_ref()) => {
                input.with_extension("")
            }
            Self::Packed(_) if input.extension() == Some("d".as_ref()) => input.with_extension(""),
            Self::Packed(suffix) => appended(input, suffix),
            Self::Encoded(suffix) | Self::Converted(suffix) => appended(input, suffix),
            Self::Decoded => appended(input, ".raw"),
            Self::Folder => appended(input, ".d"),
        }
    }

    pub fn under(self, directory: &Path, relative: &Path) -> PathBuf {
        match self {
            Self::Packed(_) => directory.join(self.beside(relative)),
            Self::Converted(suffix) => appended(&directory.join(relative), suffix),
            Self::Decoded | Self::Encoded(_) | Self::Folder => directory.join(relative),
        }
    }
}

/// `path`, ending in a name that a suffix can follow: `.`, `..` and a last `/` are none.
pub(super) fn named(path: &Path) -> PathBuf {
    match path.file_name() {
        Some(_) => path.components().as_path().into(),
        None => path.canonicalize().unwrap_or_else(|_| path.into()),
    }
}

fn appended(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
