//! An archive that has been opened. `gamelz.Archive` keeps the edits, and gives them back here.

use std::collections::HashSet;

use gamelz::archive::{self, Archive, Contents, Opened};
use gamelz::{Error, Level};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use self_cell::self_cell;

use crate::bytes::{self, Data};
use crate::decode::open_options;
use crate::errors::{self, parse};

self_cell!(
    /// A file, and what is inside its streams.
    struct File {
        owner: Data,
        #[covariant]
        dependent: Opened,
    }
);

self_cell!(
    /// The same, with the tables read.
    struct Listed {
        owner: File,
        #[covariant]
        dependent: Archive,
    }
);

/// What a new archive has under some name.
#[derive(FromPyObject)]
enum Content {
    /// The original's member at this index.
    Original(usize),
    Edited(Data),
}

#[pyclass(frozen, module = "gamelz._native")]
pub struct OpenedArchive {
    listed: Listed,
    level: Level,
}

#[pymethods]
impl OpenedArchive {
    #[new]
    fn new(
        py: Python<'_>,
        data: Data,
        level: &str,
        max_size: Option<u64>,
        dictionary: Option<Data>,
    ) -> PyResult<Self> {
        let level = parse(level)?;
        let open = || -> Result<_, Error> {
            let options = open_options(&data, max_size, dictionary)?;
            let file = File::try_new(data, |data| archive::open_with(data, &options))?;
            Listed::try_new(file, |file| file.borrow_dependent().archive())
        };
        let opened = Self { listed: py.detach(open).map_err(errors::of_data)?, level };
        errors::warn(py, &opened.warnings())?;
        Ok(opened)
    }

    fn format(&self) -> &'static str {
        self.archive().format.name()
    }

    fn names(&self) -> Vec<&str> {
        self.archive().members.iter().map(|member| member.name.as_str()).collect()
    }

    fn read<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Bound<'py, PyBytes>> {
        bytes::copied(py, self.archive().members[index].data)
    }

    fn rebuild<'py>(
        &self,
        py: Python<'py>,
        files: Vec<(String, Content)>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let archive = self.archive();
        let mut contents = Contents::default();
        contents.directories = archive.directories.clone();
        for (name, content) in &files {
            let bytes = match content {
                Content::Edited(data) => data,
                Content::Original(index) => archive.members[*index].data,
            };
            contents.files.push((name.clone(), bytes));
        }
        let built = py.detach(|| self.opened().rebuild(&contents, self.level));
        let built = built.map_err(errors::of_data)?;
        errors::warn(py, &built.warnings)?;
        bytes::moved(py, built.bytes)
    }
}

impl OpenedArchive {
    fn opened(&self) -> &Opened<'_> {
        self.listed.borrow_owner().borrow_dependent()
    }

    fn archive(&self) -> &Archive<'_> {
        self.listed.borrow_dependent()
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<_> = self.opened().warnings().map(String::from).collect();
        let mut names = HashSet::new();
        for member in &self.archive().members {
            let name = &member.name;
            if member.name_is_suspect {
                warnings.push(format!("the name {name} does not match its CRC-32"));
            }
            if !names.insert(name) {
                warnings.push(format!("two members are called {name}, and only the first is read"));
            }
        }
        warnings
    }
}
