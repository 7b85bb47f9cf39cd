//! How a child that is no fork finds its student's files.

use std::io;
use std::path::PathBuf;
use std::rc::Rc;

use htdpc_runtime::harness::findings::Student;
use serde::{Deserialize, Serialize};

use super::{Content, Download, Entry, Handin, Layout, NOT_A_FILE};

#[derive(Serialize, Deserialize)]
pub struct Ticket {
    download: PathBuf,
    student: Student,
    has_namesake: bool,
    /// The student's entries, if the download is a folder. That would be slow to list again, unlike
    /// a zip file.
    on_disk: Option<Vec<(String, OnDisk)>>,
}

#[derive(Serialize, Deserialize)]
enum OnDisk {
    File(PathBuf),
    Folder,
    Other,
}

impl Handin {
    pub fn ticket(&self) -> Ticket {
        let describe = |(name, content): &Entry| match content {
            Content::OnDisk(file) => (name.clone(), OnDisk::File(file.clone())),
            Content::Folder => (name.clone(), OnDisk::Folder),
            Content::Packed(_) | Content::Refused(_) => (name.clone(), OnDisk::Other),
        };
        let is_folder = self.download.archive.is_none();
        Ticket {
            download: self.download.path.clone(),
            student: self.student(),
            has_namesake: self.has_namesake,
            on_disk: is_folder.then(|| self.entries().iter().map(describe).collect()),
        }
    }
}

impl Ticket {
    pub fn redeem(self, layout: Layout) -> io::Result<Handin> {
        let Ticket { download: path, student, has_namesake, on_disk } = self;
        let Some(on_disk) = on_disk else {
            let (handins, _) = Download::open(&path, layout, |_| false)?;
            let found = handins.into_iter().find(|handin| handin.student() == student);
            return found.ok_or_else(|| io::Error::other("the download has changed"));
        };
        let restore = |(name, kind)| match kind {
            OnDisk::File(file) => (name, Content::OnDisk(file)),
            OnDisk::Folder => (name, Content::Folder),
            OnDisk::Other => (name, Content::Refused(NOT_A_FILE)),
        };
        let entries = Vec::from_iter(on_disk.into_iter().map(restore));
        let (all, canonical) = (0..entries.len() as u32, path.canonicalize()?);
        let download = Download { canonical, path, layout, archive: None, depth: 0, entries };
        Ok(Handin { download: Rc::new(download), entries: all, has_namesake })
    }
}
