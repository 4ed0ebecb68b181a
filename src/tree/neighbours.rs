//! How to pack a file that has no original: like the old files in its folder that have its
//! extension, if they agree.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::context::{FileContext, Place};
use super::survey::Game;
use crate::archive::{self, Archive, Layers};
use crate::files::{Kind, Location, Walk, with_slashes};
use crate::parallel::{self, ThreadBudget};
use crate::problem::{At, Cause, Closed, Opening, Problem};
use crate::{scan, zstd};

/// So many files in other folders are looked into, for a new one that has no neighbours.
const MAX_ELSEWHERE: usize = 16;
/// So many archives are compared in full with a new one, to find the one that it is a copy of.
const MAX_COMPARED: usize = 64;

/// The old files of a game, or of one archive. Only those that a new file asks about are opened.
pub(super) struct Neighbours<'a> {
    /// What their names count from, in messages.
    root: PathBuf,
    pub place: Place,
    files: Vec<OldFile<'a>>,
    groups: OnceLock<HashMap<Key, Group<'a>>>,
}

#[derive(Clone, Copy)]
pub(super) struct OldFile<'a> {
    pub name: &'a Path,
    location: Location<'a>,
}

#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// `None` for any.
    folder: Option<PathBuf>,
    extension: String,
}

#[derive(Default)]
struct Group<'a> {
    files: Vec<OldFile<'a>>,
    opened: OnceLock<Result<Opened<'a>, Problem>>,
}

/// What was seen in a group's files.
struct Opened<'a> {
    all: Vec<Neighbour<'a>>,
    /// The number of one whose streams are not those of the first.
    differing: Option<usize>,
    /// Whether all are archives of one kind.
    are_archives: bool,
}

/// What was seen in an old file.
pub(super) struct Neighbour<'a> {
    pub file: OldFile<'a>,
    pub streams: Streams,
    /// The most that a stream's header asks for.
    pub alignment: u32,
    pub content_crc32: u32,
    /// Its content's format, and whether that is big-endian.
    pub archive: Option<(archive::Format, bool)>,
    /// The CRC-32 of each member's path.
    member_names: Vec<u32>,
}

/// What the streams around a file have in common with those around others of its kind.
#[derive(PartialEq, Eq)]
pub(super) struct Streams {
    /// Each in words, the outermost first.
    kinds: Vec<String>,
    pub formats: Vec<&'static str>,
    /// Whether the last one stays closed, so that no other can be made like it.
    pub ends_closed: bool,
}

/// What the old files say of a new one.
pub(super) enum Precedent<'n, 'a> {
    None,
    /// There is at least one, and all have the same streams.
    Agreed {
        all: &'n [Neighbour<'a>],
        are_archives: bool,
    },
    Differ([&'n Neighbour<'a>; 2]),
    /// It has no neighbours, but this compressed file in another folder has its extension.
    Elsewhere(&'n Neighbour<'a>),
}

impl Precedent<'_, '_> {
    /// Whether a new file can be packed as its neighbours are.
    pub fn can_be_followed(&self) -> bool {
        matches!(self, Self::Agreed { all, .. } if !all[0].streams.ends_closed)
    }
}

impl<'a> Neighbours<'a> {
    pub fn in_game(game: &'a Game) -> Self {
        let files = game.files.iter().filter(|file| file.size > 0);
        let files =
            files.map(|file| OldFile { name: &file.name, location: Location::File(&file.path) });
        Self::new(game.root.clone(), Place::LOOSE, files.collect())
    }

    /// `folder` is the archive's in the tree.
    pub fn in_archive(folder: PathBuf, archive: Option<&'a Archive<'_>>, place: Place) -> Self {
        let members = archive.iter().flat_map(|archive| &archive.members);
        // A ROM's code says nothing of how its files are packed.
        let members = members.filter(|member| member.storage.is_none());
        let files = members.filter(|member| !member.data.is_empty()).map(|member| OldFile {
            name: member.name.as_ref(),
            location: Location::Memory(member.data),
        });
        Self::new(folder, place, files.collect())
    }

    fn new(root: PathBuf, place: Place, files: Vec<OldFile<'a>>) -> Self {
        Self { root, place, files, groups: OnceLock::new() }
    }

    /// For a new file, whose `name` is its path in the game or archive.
    pub fn precedent(
        &self,
        name: &Path,
        context: &FileContext<'_>,
    ) -> Result<Precedent<'_, 'a>, Problem> {
        Ok(match self.opened(&Key::beside(name), context)? {
            Some(Opened { all, differing: Some(other), .. }) => {
                Precedent::Differ([&all[0], &all[*other]])
            }
            Some(Opened { all, are_archives, .. }) => {
                Precedent::Agreed { all, are_archives: *are_archives }
            }
            None => {
                let elsewhere = self.opened(&Key::anywhere(name), context)?;
                let mut all = elsewhere.into_iter().flat_map(|opened| &opened.all);
                all.find(|other| !other.streams.is_empty())
                    .map_or(Precedent::None, Precedent::Elsewhere)
            }
        })
    }

    /// Whether the new directory `name` under `root` stands for an archive. If the neighbours
    /// cannot say, it does, so that packing it reports why.
    pub fn is_archive(&self, name: &Path, root: &Path, context: &FileContext<'_>) -> bool {
        self.archives_like(name, &root.join(name), context).map_or(true, |like| !like.is_empty())
    }

    /// The archives that the new directory `name`, at `path`, may be packed like: those with the
    /// most of its names first. There are none unless all of its neighbours are archives of one kind.
    pub fn archives_like(
        &self,
        name: &Path,
        path: &Path,
        context: &FileContext<'_>,
    ) -> Result<Vec<&Neighbour<'a>>, Problem> {
        let Some(Opened { all, differing: None, are_archives: true }) =
            self.opened(&Key::beside(name), context)?
        else {
            return Ok(Vec::new());
        };
        let entries: Vec<_> = Walk::new(path).at(path)?.flatten().collect();
        let names: HashSet<_> = entries
            .iter()
            .map(|entry| hash_of(&with_slashes(entry.name()), all[0].archive))
            .collect();
        let shared = |archive: &Neighbour<'_>| {
            archive.member_names.iter().filter(|name| names.contains(name)).count()
        };
        let has_file = entries.iter().any(|entry| entry.kind() != Ok(Kind::Directory));
        // Any directory may be without an extension, so that alone does not make it an archive.
        let is_named_like_one = name.extension().is_some() || all.iter().any(|one| shared(one) > 0);
        if !has_file || !is_named_like_one {
            return Ok(Vec::new());
        }
        let mut archives: Vec<_> = all.iter().collect();
        archives.sort_by_cached_key(|one| one.member_names.len() as i64 - 2 * shared(one) as i64);
        archives.truncate(MAX_COMPARED);
        Ok(archives)
    }

    /// Runs `work` on the bytes of `file`, with a limit of its own.
    pub fn with_bytes<T>(
        &self,
        file: OldFile<'_>,
        context: &FileContext<'_>,
        work: impl FnOnce(&[u8], &FileContext<'_>) -> Result<T, Problem>,
    ) -> Result<T, Problem> {
        let path = self.path_of(file);
        let on_disk = if self.place.is_member() { context.path } else { &path };
        let in_own_context = |bytes: &[u8]| {
            let own = context.shared.for_look_at(on_disk, bytes.len() as u64);
            own.conclude(&path, work(bytes, &own))
        };
        file.location.with_bytes(in_own_context).at(&path)?
    }

    pub fn path_of(&self, file: OldFile<'_>) -> PathBuf {
        self.root.join(file.name)
    }

    /// `None` if no old file has this `key`.
    fn opened(&self, key: &Key, context: &FileContext<'_>) -> Result<Option<&Opened<'a>>, Problem> {
        let Some(group) = self.groups.get_or_init(|| self.grouped()).get(key) else {
            return Ok(None);
        };
        let open = |&file: &OldFile<'a>| {
            self.with_bytes(file, context, |bytes, own| {
                // An archive's members share its limit, however many they are.
                let context = if self.place.is_member() { context } else { own };
                Neighbour::of(file, bytes, self.place, context).at(&self.path_of(file))
            })
        };
        let open_all = || {
            let all = parallel::map(context.shared.run.threads, &group.files, open);
            all.into_iter().collect::<Result<_, _>>().map(Opened::of)
        };
        group.opened.get_or_init(open_all).as_ref().map(Some).map_err(Problem::clone)
    }

    fn grouped(&self) -> HashMap<Key, Group<'a>> {
        let mut groups = HashMap::<_, Group<'_>>::new();
        for &file in &self.files {
            groups.entry(Key::beside(file.name)).or_default().files.push(file);
            if file.name.extension().is_some() {
                let anywhere = &mut groups.entry(Key::anywhere(file.name)).or_default().files;
                if anywhere.len() < MAX_ELSEWHERE {
                    anywhere.push(file);
                }
            }
        }
        groups
    }
}

impl<'a> Opened<'a> {
    fn of(all: Vec<Neighbour<'a>>) -> Self {
        let first = &all[0];
        Self {
            differing: all.iter().position(|other| other.streams != first.streams),
            are_archives: first.archive.is_some()
                && all.iter().all(|other| other.archive == first.archive),
            all,
        }
    }
}

impl Key {
    fn anywhere(name: &Path) -> Self {
        Self { folder: None, extension: extension_of(name) }
    }

    fn beside(name: &Path) -> Self {
        Self { folder: name.parent().map(Path::to_path_buf), ..Self::anywhere(name) }
    }
}

/// In small letters. `.zs` comes after a file's own, and only both say what kind of file it is.
fn extension_of(name: &Path) -> String {
    let name = name.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let inner = zstd::without_suffix(&name);
    let own = Path::new(inner).extension().unwrap_or_default();
    format!("{}{}", own.display(), &name[inner.len()..])
}

/// For a member's path in such an `archive`. A root that is named after the archive does not count.
fn hash_of(name: &str, archive: Option<(archive::Format, bool)>) -> u32 {
    let has_named_root = archive.is_some_and(|(format, _)| format.layout().has_named_root);
    let below_root = name.split_once('/').filter(|_| has_named_root).map(|(_, rest)| rest);
    crc32fast::hash(below_root.unwrap_or(name).as_bytes())
}

impl<'a> Neighbour<'a> {
    fn of(
        file: OldFile<'a>,
        bytes: &[u8],
        place: Place,
        context: &FileContext<'_>,
    ) -> Result<Self, Cause> {
        let layers = context.open_original(bytes, place)?;
        let threads = context.shared.run.threads;
        let fields = layers.encodings(threads).into_iter();
        let fields = fields.filter_map(|mut settings| settings.encoding.alignment_field().copied());
        let archive = match layers.archive()? {
            Opening::Opened(archive) => Some(archive),
            Opening::Plain | Opening::Closed(_) => None,
        };
        let members = archive.iter().flat_map(|archive| &archive.members);
        let kind = archive.as_ref().map(|archive| (archive.format, archive.is_big_endian));
        let is_compressed = layers.stream_count() > 0;
        Ok(Self {
            file,
            streams: Streams::of(&layers, threads),
            alignment: fields.max().unwrap_or(0),
            content_crc32: if is_compressed { crc32fast::hash(layers.content()) } else { 0 },
            member_names: members.map(|member| hash_of(&member.name, kind)).collect(),
            archive: kind,
        })
    }
}

impl Streams {
    pub fn of(layers: &Layers<'_>, threads: &ThreadBudget) -> Self {
        let encodings = layers.encodings(threads);
        let mut kinds: Vec<_> = encodings.iter().map(|one| one.encoding.describe_kind()).collect();
        let closed = match (layers.closed_format(), scan::unsupported(layers.content())) {
            (Some(format), _) => Some(format!("{} that does not open", format.name())),
            (None, Some(Closed::Unsupported { kind, .. })) => Some(kind.into()),
            (None, _) => None,
        };
        let ends_closed = closed.is_some();
        kinds.extend(closed);
        Self { kinds, formats: layers.format_names().collect(), ends_closed }
    }

    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }
}

impl std::fmt::Display for Streams {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.is_empty() {
            return f.write_str("not compressed");
        }
        f.write_str(&self.kinds.join(" around "))
    }
}
