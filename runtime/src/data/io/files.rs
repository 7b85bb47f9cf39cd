//! The one way in which primitives reach the file system.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::confinement::Confinement;
use crate::platform::{self, LINE_ENDING};

/// The name of a file that exists only in memory.
const SIMULATED: &str = "<simulated file>";

/// Every method passes its path through `resolve`.
pub struct Files {
    /// Where relative paths begin. Empty for the process's working directory.
    pub directory: PathBuf,
    /// The rules for an untrusted program, which also gets no network.
    pub confinement: Option<Rc<Confinement>>,
    /// The size of the largest file that may be read.
    read_limit: u64,
    /// The contents of the file named [`SIMULATED`].
    simulated: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Access {
    Read,
    Write,
}

/// What writing does to a file that is already there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteMode {
    Refuse,
    Replace,
}

impl Files {
    pub fn new(memory_limit: usize) -> Files {
        Files {
            directory: PathBuf::new(),
            confinement: None,
            read_limit: memory_limit as u64 / 4,
            simulated: None,
        }
    }

    /// The file that a program means by `path`, if it may have this access to it.
    fn resolve(&self, path: &Path, access: Access) -> io::Result<PathBuf> {
        match (&self.confinement, access) {
            (None, _) => Ok(self.directory.join(path)),
            (Some(rules), Access::Read) => rules.path_to_read(path),
            (Some(rules), Access::Write) => rules.path_to_write(path),
        }
    }

    /// Makes `text` readable as a file, in place of the last such text, and returns its name.
    pub fn simulate(&mut self, text: String) -> &'static str {
        self.simulated = Some(text);
        SIMULATED
    }

    fn simulation(&self, path: &Path) -> Option<&str> {
        self.simulated.as_deref().filter(|_| path == SIMULATED)
    }

    pub fn read(&self, path: impl AsRef<Path>) -> io::Result<Vec<u8>> {
        if let Some(text) = self.simulation(path.as_ref()) {
            return Ok(text.into());
        }
        let file = File::open(self.resolve(path.as_ref(), Access::Read)?)?;
        let mut bytes = Vec::new();
        // A device may have no end, so its stated size is no guide.
        if file.take(self.read_limit + 1).read_to_end(&mut bytes)? as u64 > self.read_limit {
            let complaint = "the file is too large for the memory limit";
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, complaint));
        }
        Ok(bytes)
    }

    /// Reads a file as UTF-8, with a replacement character for each byte that is not.
    pub fn read_text(&self, path: impl AsRef<Path>) -> io::Result<String> {
        let text = String::from_utf8(self.read(path)?);
        Ok(text.unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
    }

    /// As [`Files::read_text`], with `\n` for each of the system's line endings.
    pub(crate) fn read_in_text_mode(&self, path: impl AsRef<Path>) -> io::Result<String> {
        self.read_text(path).map(|text| change_endings(text, LINE_ENDING, "\n"))
    }

    /// As [`Files::write`], with the system's line ending for each `\n`.
    pub(crate) fn write_in_text_mode(
        &self,
        path: impl AsRef<Path>,
        text: String,
    ) -> io::Result<()> {
        self.write(path, change_endings(text, "\n", LINE_ENDING).as_bytes())
    }

    pub fn create(&self, path: impl AsRef<Path>, mode: WriteMode) -> io::Result<File> {
        let mut options = OpenOptions::new();
        match mode {
            WriteMode::Refuse => options.write(true).create_new(true),
            WriteMode::Replace => options.write(true).create(true).truncate(true),
        };
        options.open(self.resolve(path.as_ref(), Access::Write)?)
    }

    /// Makes `bytes` the whole contents of a file.
    pub fn write(&self, path: impl AsRef<Path>, bytes: &[u8]) -> io::Result<()> {
        platform::write_to_file(&self.create(path, WriteMode::Replace)?, bytes)
    }

    pub fn delete(&self, path: impl AsRef<Path>) -> io::Result<()> {
        fs::remove_file(self.resolve(path.as_ref(), Access::Write)?)
    }

    /// Opens a file to add to it. A graded program adds to its own copy of one that it may only read.
    pub(crate) fn append(&self, path: impl AsRef<Path>) -> io::Result<File> {
        let target = self.resolve(path.as_ref(), Access::Write)?;
        if !target.exists()
            && let Ok(contents) = self.read(&path)
        {
            fs::write(&target, contents)?;
        }
        OpenOptions::new().append(true).create(true).open(target)
    }

    pub(crate) fn make_folder(&self, path: impl AsRef<Path>) -> io::Result<()> {
        fs::create_dir(self.resolve(path.as_ref(), Access::Write)?)
    }

    pub(crate) fn delete_folder(&self, path: impl AsRef<Path>) -> io::Result<()> {
        fs::remove_dir(self.resolve(path.as_ref(), Access::Write)?)
    }

    /// A graded program may write only by relative paths, so for it this is relative too.
    pub(crate) fn current_folder(&self) -> io::Result<PathBuf> {
        match self.confinement {
            Some(_) => Ok(PathBuf::from(".")),
            None => Path::new(".").join(&self.directory).canonicalize(),
        }
    }

    pub(crate) fn temporary_folder(&self) -> PathBuf {
        if self.confinement.is_some() { PathBuf::new() } else { std::env::temp_dir() }
    }

    /// Follows symbolic links.
    pub fn metadata(&self, path: impl AsRef<Path>) -> io::Result<Metadata> {
        fs::metadata(self.resolve(path.as_ref(), Access::Read)?)
    }

    /// Whether there is something at the path, and it is not a folder.
    pub fn is_file(&self, path: impl AsRef<Path>) -> bool {
        self.simulation(path.as_ref()).is_some() || self.metadata(path).is_ok_and(|it| !it.is_dir())
    }

    /// Only the folder is resolved, since a confined path is resolved through its links.
    pub fn is_link(&self, path: impl AsRef<Path>) -> bool {
        let path = path.as_ref();
        path.parent().zip(path.file_name()).is_some_and(|(folder, name)| {
            self.resolve(folder, Access::Read).is_ok_and(|folder| folder.join(name).is_symlink())
        })
    }

    /// The names in a folder, sorted.
    pub fn list(&self, path: impl AsRef<Path>) -> io::Result<Vec<PathBuf>> {
        let entries = fs::read_dir(self.resolve(path.as_ref(), Access::Read)?)?;
        let mut names: Vec<PathBuf> =
            entries.map(|entry| Ok(entry?.file_name().into())).collect::<io::Result<_>>()?;
        names.sort();
        Ok(names)
    }
}

fn change_endings(text: String, from: &str, to: &str) -> String {
    if from == to { text } else { text.replace(from, to) }
}
