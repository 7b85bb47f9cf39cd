//! Which files an untrusted program may reach. The compiler's loader obeys the same rules.
//!
//! A path is judged by where it really leads, once `..` and symbolic links are resolved. A program
//! can make no link, so that cannot change between the judging and the use.

use std::cell::Cell;
use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use serde::{Deserialize, Serialize};

use crate::platform;

/// How many files a program may make.
const MAX_FILES: usize = 64;
/// How deep in its scratch folder it may make them.
const MAX_DEPTH: usize = 4;

/// Every path here is canonical.
pub struct Confinement {
    /// The program's own file. It may read the folder that this is in.
    file: PathBuf,
    /// A further folder that it may read, with its own somewhere inside.
    root: Option<PathBuf>,
    /// Where everything that it writes goes. The folder is made on first use.
    scratch: PathBuf,
    shared: Rc<Shared>,
    files_made: Cell<usize>,
}

/// The rules that hold for every program in a batch.
#[derive(Serialize, Deserialize)]
pub struct Shared {
    /// Files and folders that any program may read.
    pub data: Vec<PathBuf>,
    pub secrets: Secrets,
}

/// Files and folders that stay closed even when they are inside a readable folder. A class may be
/// large, so only their hash codes are kept; a collision could close a file, but never open one.
#[derive(Default, Serialize, Deserialize)]
pub struct Secrets(HashSet<u64, SameInEveryProcess>);

type SameInEveryProcess = BuildHasherDefault<DefaultHasher>;

impl Secrets {
    pub fn insert(&mut self, path: &Path) {
        self.0.insert(self.0.hasher().hash_one(path));
    }

    fn contains(&self, path: &Path) -> bool {
        self.0.contains(&self.0.hasher().hash_one(path))
    }
}

impl Confinement {
    pub fn new(file: PathBuf, scratch: PathBuf, shared: Rc<Shared>) -> Confinement {
        Confinement { file, root: None, scratch, shared, files_made: Cell::new(0) }
    }

    /// Lets the program read all of a folder that holds its own.
    pub fn within(self, root: PathBuf) -> Confinement {
        Confinement { root: Some(root), ..self }
    }

    /// The files and folders outside of which the program may read nothing that it did not write.
    pub fn readable(&self) -> impl Iterator<Item = &Path> {
        let own = self.root.as_deref().unwrap_or(self.home());
        self.shared.data.iter().map(PathBuf::as_path).chain([own])
    }

    /// The file that a running program reads by `path`. A relative path is tried among what the
    /// program has written, then in its own folder, then in the data.
    pub fn path_to_read(&self, path: &Path) -> io::Result<PathBuf> {
        let written = self.admit(&self.scratch.join(path));
        written.or_else(|_| self.path_to_load(&self.home().join(path)))
    }

    /// The file that the compiler reads by `path`. If the program's folder lacks it, the data may
    /// stand in, as if they had been copied there.
    pub fn path_to_load(&self, path: &Path) -> io::Result<PathBuf> {
        self.vet_volume(path)?;
        self.admit(path).or_else(|refusal| {
            let within_home = path.ancestors().find_map(|above| {
                let folder = Path::new(".").join(above).canonicalize().ok()?;
                path.strip_prefix(above).ok().filter(|_| folder == self.home())
            });
            let copy = |name: &Path, data: &PathBuf| match data.file_name() {
                Some(own_name) if data.is_file() && own_name == name => data.clone(),
                _ => data.join(name),
            };
            let find =
                |name| self.shared.data.iter().find_map(|data| self.admit(&copy(name, data)).ok());
            within_home.and_then(find).ok_or(refusal)
        })
    }

    /// The file that a program writes by `path`, which is always in its scratch folder.
    pub fn path_to_write(&self, path: &Path) -> io::Result<PathBuf> {
        let descends = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        if !path.components().all(descends) || path.file_name().is_none() {
            return Err(refusal("a graded program may write only inside its own folder"));
        }
        let target = self.scratch.join(path);
        if !target.exists() {
            self.files_made.set(self.files_made.get() + 1);
            if self.files_made.get() > MAX_FILES || path.components().count() > MAX_DEPTH {
                return Err(refusal("a graded program may make only a few files and folders"));
            }
            fs::create_dir_all(target.parent().unwrap_or(&self.scratch))?;
        }
        Ok(target)
    }

    /// Where `path` really leads, if that may be read. The refusal is the same whether or not
    /// there is such a file.
    fn admit(&self, path: &Path) -> io::Result<PathBuf> {
        self.vet_volume(path)?;
        match path.canonicalize() {
            Ok(real) if self.is_readable(&real) && (real.is_file() || real.is_dir()) => Ok(real),
            Ok(_) => Err(closed()),
            Err(error) => {
                let nearest = path.ancestors().find(|above| above.symlink_metadata().is_ok());
                let real = nearest.unwrap_or(Path::new(".")).canonicalize();
                Err(if real.is_ok_and(|real| self.is_readable(&real)) { error } else { closed() })
            }
        }
    }

    /// On Windows a path may name a server or a device, which merely to look it up would reach.
    fn vet_volume(&self, path: &Path) -> io::Result<()> {
        let volume = platform::foreign_volume(path);
        let mut granted = self.readable().chain([&*self.scratch]).map(platform::foreign_volume);
        if volume.is_none() || granted.any(|it| it == volume) { Ok(()) } else { Err(closed()) }
    }

    /// Whether a canonical path is the course's, rather than the program's own.
    pub fn is_data(&self, real: &Path) -> bool {
        let is_data = |path: &Path| self.shared.data.iter().any(|data| data == path);
        real.ancestors().take_while(|&path| path != self.home()).any(is_data)
    }

    /// The innermost rule that covers a path decides, and a grant comes before a secret.
    fn is_readable(&self, real: &Path) -> bool {
        let own =
            [&*self.file, self.home(), &*self.scratch, self.root.as_ref().unwrap_or(&self.file)];
        let granted =
            |path: &Path| own.contains(&path) || self.shared.data.iter().any(|it| it == path);
        let rule =
            real.ancestors().find(|path| granted(path) || self.shared.secrets.contains(path));
        rule.is_some_and(granted)
    }

    fn home(&self) -> &Path {
        self.file.parent().unwrap_or(&self.file)
    }
}

fn closed() -> io::Error {
    refusal("a graded program may read only its own files and the course's data")
}

fn refusal(reason: &str) -> io::Error {
    io::Error::new(io::ErrorKind::PermissionDenied, reason)
}
