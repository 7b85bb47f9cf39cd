//! A class's download, as a course system makes it.
//!
//! The parent process only lists the download and sorts its files by student. Each child unpacks
//! one student's files into a private folder, and chooses the one to grade.

mod archive;
mod choice;
mod names;
mod ticket;
mod unpack;

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use archive::{Archive, Member, Packed};
pub use choice::{choose, stand_in};
use htdpc_runtime::harness::findings::Student;
use htdpc_runtime::platform::join_alike;
use names::Claim;
pub use names::Layout;
use rawzip::FileReader;
pub use ticket::Ticket;

use crate::files;

const MOST_ENTRIES: usize = 1_000_000;
const NOT_A_FILE: &str = "it is a link or a device";

pub struct Download {
    path: PathBuf,
    canonical: PathBuf,
    layout: Layout,
    archive: Option<Archive<FileReader>>,
    /// How many folders enclose the whole class.
    depth: usize,
    /// Each is some student's, and they are in the order of their students.
    entries: Vec<Entry>,
}

/// What one student handed in. Every fork copies the whole class, so this is only a view.
pub struct Handin {
    download: Rc<Download>,
    entries: Range<u32>,
    has_namesake: bool,
}

struct Upload<'a> {
    /// Among the student's files.
    path: String,
    version: u64,
    content: &'a Content,
}

/// A path in the download, and what is there.
type Entry = (String, Content);

enum Content {
    OnDisk(PathBuf),
    Packed(Packed),
    Folder,
    Refused(&'static str),
}

impl From<Member> for Content {
    fn from(member: Member) -> Content {
        match member {
            Member::File(packed) => Content::Packed(packed),
            Member::Folder => Content::Folder,
            Member::Refused(reason) => Content::Refused(reason),
        }
    }
}

impl Download {
    /// The students in order, and the files that are nobody's.
    pub fn open(
        path: &Path,
        layout: Layout,
        is_instructors: impl Fn(&Path) -> bool,
    ) -> io::Result<(Vec<Handin>, Vec<PathBuf>)> {
        let unreadable = |error| files::unreadable(path, error);
        let canonical = path.canonicalize().map_err(unreadable)?;
        let archive = (!path.is_dir()).then(|| File::open(path).and_then(Archive::of_file));
        let archive = archive.transpose().map_err(unreadable)?;
        let mut entries = match &archive {
            Some(archive) => {
                let members = archive.members(MOST_ENTRIES).map_err(unreadable)?;
                members.into_iter().map(|(path, member)| (path, member.into())).collect()
            }
            None => list_folder(path, is_instructors).map_err(unreadable)?,
        };
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        let depth = usize::from(
            layout == Layout::Folders && archive.is_some() && is_wrapped(&entries, path),
        );
        let mut download = Download {
            path: path.to_owned(),
            canonical,
            layout,
            archive,
            depth,
            entries: Vec::new(),
        };

        let mut strays = Vec::new();
        entries.retain(|entry| {
            let is_claimed = download.claim(entry).is_some();
            if !is_claimed && is_work(&entry.1, &names::parts(&entry.0)) {
                strays.push(join_alike(path, entry.0.trim_start_matches('/')));
            }
            is_claimed
        });
        if entries.is_empty() {
            let path = path.display();
            return Err(io::Error::other(format!(
                "found no student in {path}; is --layout right?"
            )));
        }
        entries.sort_by(|a, b| download.owner(a).cmp(&download.owner(b)));
        download.entries = entries;
        Ok((Rc::new(download).handins(), strays))
    }

    fn handins(self: Rc<Download>) -> Vec<Handin> {
        let (mut handins, mut start) = (Vec::with_capacity(self.entries.len()), 0);
        let share_a_name =
            |a: &Entry, b: &Entry| self.owner(a).unzip().0 == self.owner(b).unzip().0;
        for namesakes in self.entries.chunk_by(share_a_name) {
            for own in namesakes.chunk_by(|a, b| self.owner(a) == self.owner(b)) {
                let entries = start..start + own.len() as u32;
                start = entries.end;
                let has_namesake = own.len() < namesakes.len();
                handins.push(Handin { download: self.clone(), entries, has_namesake });
            }
        }
        handins
    }

    /// A student's name and id.
    fn owner<'a>(&self, entry: &'a Entry) -> Option<(&'a str, &'a str)> {
        self.claim(entry).map(|claim| (claim.student, claim.id))
    }

    fn claim<'a>(&self, (name, content): &'a Entry) -> Option<Claim<'a>> {
        let parts = names::parts(name);
        let parts = parts.get(self.depth..).unwrap_or_default();
        let mut claim = match (self.layout, content) {
            (Layout::Canvas, Content::Folder) => return None,
            (layout, _) => layout.claim(parts)?,
        };
        // A student whose folder holds only clutter still has a record.
        let above = &parts[..parts.len() - claim.parts.len()];
        if above.iter().copied().any(names::is_clutter) || claim.student.starts_with('.') {
            return None;
        }
        if let (Layout::Folders, &[name], Content::OnDisk(_) | Content::Packed(_)) =
            (self.layout, parts, content)
        {
            let is_whole = unpack::is_archive(name) || choice::is_source(name);
            claim.student = name.rsplit_once('.').filter(|_| is_whole)?.0;
            claim.parts.push(name);
        }
        Some(claim)
    }
}

impl Handin {
    /// Namesakes keep their ids.
    pub fn student(&self) -> Student {
        let (Claim { student, id, .. }, _) = self.claims().next().expect("a student has an entry");
        let name = if self.has_namesake { format!("{student}_{id}") } else { student.to_owned() };
        Student { name, late: self.claims().any(|(claim, _)| claim.late) }
    }

    /// What reports call the student's folder.
    pub fn label(&self) -> PathBuf {
        join_alike(&self.download.path, self.student().name)
    }

    /// The canonical path of the whole class's work.
    pub fn download(&self) -> &Path {
        &self.download.canonical
    }

    /// The latest comes first.
    fn uploads(&self) -> Vec<Upload<'_>> {
        let work = self.claims().filter(|(claim, content)| is_work(content, &claim.parts));
        let mut uploads = Vec::from_iter(work.map(|(Claim { parts, version, .. }, content)| {
            Upload { path: parts.join("/"), version, content }
        }));
        uploads.sort_by_key(|upload| Reverse(upload.version));
        uploads
    }

    fn claims(&self) -> impl Iterator<Item = (Claim<'_>, &Content)> {
        self.entries().iter().filter_map(|entry| Some((self.download.claim(entry)?, &entry.1)))
    }

    fn entries(&self) -> &[Entry] {
        &self.download.entries[self.entries.start as usize..self.entries.end as usize]
    }
}

/// Whether it is a file, and none that an operating system has added.
fn is_work(content: &Content, parts: &[&str]) -> bool {
    !matches!(content, Content::Folder) && !parts.iter().copied().any(names::is_clutter)
}

/// Whether an archive was made of the class's folder, and not of its contents.
fn is_wrapped(entries: &[Entry], archive: &Path) -> bool {
    let paths = || {
        let all = entries.iter().map(|(path, _)| names::parts(path));
        all.filter(|parts| !parts.is_empty() && !parts.iter().copied().any(names::is_clutter))
    };
    let Some(top) = paths().next().map(|parts| parts[0]) else { return false };
    let inner = || paths().filter_map(|parts| parts.get(1).copied());
    let has_several = inner().next().is_some_and(|first| inner().any(|other| other != first));
    let has_folders =
        paths().any(|parts| parts.len() > 2 || parts.iter().any(|it| unpack::is_archive(it)));
    let is_class =
        archive.file_stem().is_some_and(|stem| stem == top) || has_several && has_folders;
    paths().all(|parts| parts[0] == top) && is_class && inner().next().is_some()
}

/// Everything beneath a folder, with no link followed.
fn list_folder(root: &Path, is_instructors: impl Fn(&Path) -> bool) -> io::Result<Vec<Entry>> {
    let (mut entries, mut folders) = (Vec::new(), vec![(String::new(), root.to_owned())]);
    while let Some((above, folder)) = folders.pop() {
        let listing = match fs::read_dir(&folder) {
            Ok(listing) => listing,
            Err(error) if above.is_empty() => return Err(error),
            // The child will fail to read it too, which costs only this student's score.
            Err(_) => {
                entries.push((format!("{above}/unreadable"), Content::OnDisk(folder)));
                continue;
            }
        };
        for entry in listing {
            let entry = entry?;
            let (path, kind, name) = (entry.path(), entry.file_type()?, entry.file_name());
            let is_clutter = names::is_clutter(&name.to_string_lossy());
            let name = format!("{above}/{}", name.display());
            if is_instructors(&path) {
                continue;
            } else if kind.is_dir() && !is_clutter {
                folders.push((name.clone(), path));
                entries.push((name, Content::Folder));
            } else if kind.is_file() {
                entries.push((name, Content::OnDisk(path)));
            } else {
                entries.push((name, Content::Refused(NOT_A_FILE)));
            }
        }
    }
    Ok(entries)
}
