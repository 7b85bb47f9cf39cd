//! Giving one student's files their own names, in a private folder.
//!
//! A file that breaks a bound is left out with a note, and the others are still unpacked. Source
//! files go first, so that a folder of holiday photographs costs no marks.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use super::archive::{Archive, Member};
use super::{Content, Handin, Layout, choice, names};

const MOST_FILES: usize = 1000;
const MOST_BYTES: usize = 128 << 20;
const LARGEST_FILE: usize = 32 << 20;
/// How many of a student's zip files may enclose a file.
const MOST_NESTING: usize = 2;
const MOST_ENTRIES: usize = 20_000;
const MOST_NOTES: usize = 20;

/// A file in the private folder.
pub struct Unpacked {
    pub path: String,
    /// Whether it only keeps a name that may have been the student's own after all, like `lab-1.rkt`.
    pub is_spare: bool,
}

struct Unpacker<'a> {
    root: &'a Path,
    note: &'a mut dyn FnMut(String),
    files: Vec<Unpacked>,
    files_left: usize,
    bytes_left: usize,
    left_out: usize,
}

impl Handin {
    /// Fails only if the machine does, or the download itself is damaged.
    pub fn unpack(&self, root: &Path, note: &mut dyn FnMut(String)) -> io::Result<Vec<Unpacked>> {
        fs::create_dir(root)?;
        let (files, files_left, bytes_left) = (Vec::new(), MOST_FILES, MOST_BYTES);
        let mut unpacker = Unpacker { root, note, files, files_left, bytes_left, left_out: 0 };
        let mut uploads = self.uploads();
        uploads.sort_by_key(|upload| urgency(&upload.path));
        for upload in uploads {
            let path = &*upload.path;
            let read = |most, bytes: &mut Vec<u8>| self.read(upload.content, most, bytes);
            if let Content::Refused(reason) = upload.content {
                unpacker.leave_out(path, reason);
            } else if let Some(bytes) = unpacker.take(path, read)? {
                let is_canvas = self.download.layout == Layout::Canvas;
                match names::before_resubmission(path).filter(|_| is_canvas) {
                    Some(own) => unpacker.restore(path, &own, bytes)?,
                    None if is_canvas && root.join(path).exists() => {
                        unpacker.leave_out(path, "a later upload replaces it")
                    }
                    None => unpacker.add(path, bytes, 0)?,
                }
            }
        }
        if let Some(more @ 1..) = unpacker.left_out.checked_sub(MOST_NOTES) {
            (unpacker.note)(format!("left out {more} more"));
        }
        unpacker.files.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(unpacker.files)
    }

    fn read(&self, content: &Content, most: usize, bytes: &mut Vec<u8>) -> io::Result<()> {
        match (content, &self.download.archive) {
            (Content::Packed(packed), Some(archive)) => archive.read(*packed, most, bytes),
            (Content::OnDisk(path), _) => {
                File::open(path)?.take(most as u64 + 1).read_to_end(bytes).map(drop)
            }
            _ => Ok(()),
        }
    }
}

impl Unpacker<'_> {
    /// Reads a file, if the bounds allow it. `read` is told how much may be had.
    fn take(
        &mut self,
        path: &str,
        read: impl FnOnce(usize, &mut Vec<u8>) -> io::Result<()>,
    ) -> io::Result<Option<Vec<u8>>> {
        let reason = if !names::is_safe(&names::parts(path)) {
            "its path leaves the folder, or is too long"
        } else if self.files_left == 0 {
            "there are too many files"
        } else {
            let (most, mut bytes) = (self.bytes_left.min(LARGEST_FILE), Vec::new());
            let outcome = read(most, &mut bytes);
            self.files_left -= 1;
            self.bytes_left = self.bytes_left.saturating_sub(bytes.len());
            outcome.map_err(|error| io::Error::other(format!("{path}: {error}")))?;
            if bytes.len() <= most {
                return Ok(Some(bytes));
            }
            "it is too large"
        };
        self.leave_out(path, reason);
        Ok(None)
    }

    /// Adds an upload under the name that it had before Canvas numbered it.
    fn restore(&mut self, path: &str, own: &str, bytes: Vec<u8>) -> io::Result<()> {
        if !is_archive(path) {
            self.write(path, &bytes, true)?;
        }
        if self.root.join(own).exists() {
            (self.note)(format!("took {path} for an earlier upload of {own}"));
            return Ok(());
        }
        (self.note)(format!("took {path} for {own}"));
        self.add(own, bytes, 0)
    }

    /// A zip file becomes a folder of the same name.
    fn add(&mut self, path: &str, bytes: Vec<u8>, nesting: usize) -> io::Result<()> {
        if !is_archive(path) {
            return self.write(path, &bytes, false);
        } else if nesting == MOST_NESTING {
            self.leave_out(path, "it is inside too many zip files");
            return Ok(());
        }
        let opened = Archive::of_bytes(bytes).and_then(|it| Ok((it.members(MOST_ENTRIES)?, it)));
        let Ok((mut members, archive)) = opened.map_err(|it| self.leave_out(path, &it.to_string()))
        else {
            return Ok(());
        };
        members.retain(|(name, _)| !names::parts(name).into_iter().any(names::is_clutter));
        members.sort_by_key(|(name, _)| urgency(name));
        for (name, member) in members {
            let inner = format!("{path}/{}", names::parts(&name).join("/"));
            match member {
                Member::Folder => {}
                Member::Refused(reason) => self.leave_out(&inner, reason),
                Member::File(packed) => {
                    match self.take(&inner, |most, to| archive.read(packed, most, to)) {
                        Ok(Some(bytes)) => self.add(&inner, bytes, nesting + 1)?,
                        Ok(None) => {}
                        Err(_) => self.leave_out(&inner, "it is damaged"),
                    }
                }
            }
        }
        Ok(())
    }

    fn write(&mut self, path: &str, bytes: &[u8], is_spare: bool) -> io::Result<()> {
        let target = self.root.join(path);
        let folder = target.parent().filter(|&folder| folder != self.root);
        let made =
            folder.map_or(Ok(()), fs::create_dir_all).and_then(|()| File::create_new(&target));
        match made.and_then(|mut file| file.write_all(bytes)) {
            Ok(()) => self.files.push(Unpacked { path: path.to_owned(), is_spare }),
            Err(error) => match error.kind() {
                ErrorKind::AlreadyExists | ErrorKind::NotADirectory | ErrorKind::IsADirectory => {
                    self.leave_out(path, "another file has its name")
                }
                ErrorKind::InvalidFilename => {
                    self.leave_out(path, "its path is too long, or is not legal on this system")
                }
                _ => return Err(error),
            },
        }
        Ok(())
    }

    fn leave_out(&mut self, path: &str, reason: &str) {
        self.left_out += 1;
        if self.left_out <= MOST_NOTES {
            let path = &path[..path.floor_char_boundary(200)];
            (self.note)(format!(
                "left out {}: {reason}",
                if path.is_empty() { "the folder" } else { path }
            ));
        }
    }
}

pub fn is_archive(path: &str) -> bool {
    Path::new(path).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"))
}

/// Source files, then zip files, then the rest, and the shallowest of each first.
fn urgency(path: &str) -> impl Ord + use<> {
    (!choice::is_source(path), !is_archive(path), path.matches('/').count())
}
