//! A class's download, as a course system makes it.
//!
//! The parent process only lists the download and sorts its files by student. Each child unpacks
//! one student's files into a private folder, and chooses the one to grade.

mod archive;
mod choice;
mod names;
mod ticket;
mod unpack;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use archive::{Archive, Member, Packed};
pub use choice::{choose, stand_in};
use htdpc_runtime::harness::findings::Student;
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
}

/// What one student handed in.
pub struct Handin {
    pub student: Student,
    download: Rc<Download>,
    /// The latest comes first.
    uploads: Vec<Upload>,
}

struct Upload {
    /// Among the student's files.
    path: Box<str>,
    version: u64,
    content: Content,
}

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
        let download = Rc::new(Download { path: path.to_owned(), canonical, layout, archive });

        let (mut handins, mut strays) = (BTreeMap::new(), Vec::new());
        for (name, content) in entries {
            let parts = names::parts(&name);
            let Some(Claim { student, id, late, version, parts }) =
                download.claim(parts.get(depth..).unwrap_or_default(), &content)
            else {
                if !matches!(content, Content::Folder) && !parts.into_iter().any(names::is_clutter)
                {
                    strays.push(path.join(name.trim_start_matches('/')));
                }
                continue;
            };
            let handin = handins.entry((student.to_owned(), id.to_owned())).or_insert_with(|| {
                let student = Student { name: student.to_owned(), late };
                Handin { student, download: download.clone(), uploads: Vec::with_capacity(1) }
            });
            handin.student.late |= late;
            if !matches!(content, Content::Folder) && !parts.iter().copied().any(names::is_clutter)
            {
                handin.uploads.push(Upload { path: parts.join("/").into(), version, content });
            }
        }
        if handins.is_empty() {
            let path = path.display();
            return Err(io::Error::other(format!(
                "found no student in {path}; is --layout right?"
            )));
        }
        Ok((with_distinct_names(handins), strays))
    }

    fn claim<'a>(&self, parts: &[&'a str], content: &Content) -> Option<Claim<'a>> {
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
            let is_work = unpack::is_archive(name) || choice::is_source(name);
            claim.student = name.rsplit_once('.').filter(|_| is_work)?.0;
            claim.parts.push(name);
        }
        Some(claim)
    }
}

impl Handin {
    /// What reports call the student's folder.
    pub fn label(&self) -> PathBuf {
        self.download.path.join(&self.student.name)
    }

    /// The canonical path of the whole class's work.
    pub fn download(&self) -> &Path {
        &self.download.canonical
    }
}

/// Namesakes keep their ids.
fn with_distinct_names(handins: BTreeMap<(String, String), Handin>) -> Vec<Handin> {
    let mut rest = handins.into_iter().peekable();
    let (mut finished, mut previous) = (Vec::with_capacity(rest.len()), None);
    while let Some(((name, id), mut handin)) = rest.next() {
        if previous.as_ref() == Some(&name) || rest.peek().is_some_and(|(next, _)| next.0 == name) {
            handin.student.name = format!("{name}_{id}");
        }
        handin.uploads.sort_by_key(|upload| std::cmp::Reverse(upload.version));
        finished.push(handin);
        previous = Some(name);
    }
    finished
}

/// Whether an archive was made of the class's folder, and not of its contents.
fn is_wrapped(entries: &[(String, Content)], archive: &Path) -> bool {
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
fn list_folder(
    root: &Path,
    is_instructors: impl Fn(&Path) -> bool,
) -> io::Result<Vec<(String, Content)>> {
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
