//! How a child that is no fork finds its student's files.

use std::io;
use std::path::PathBuf;
use std::rc::Rc;

use htdpc_runtime::harness::findings::Student;
use serde::{Deserialize, Serialize};

use super::{Content, Download, Handin, Layout, NOT_A_FILE, Upload};

#[derive(Serialize, Deserialize)]
pub struct Ticket {
    download: PathBuf,
    student: Student,
    /// The uploads, if the download is a folder. That would be slow to list again, unlike a zip file.
    on_disk: Option<Vec<OnDisk>>,
}

#[derive(Serialize, Deserialize)]
struct OnDisk {
    path: Box<str>,
    version: u64,
    file: Option<PathBuf>,
}

impl Handin {
    pub fn ticket(&self) -> Ticket {
        let describe = |Upload { path, version, content }: &Upload| {
            let file = if let Content::OnDisk(file) = content { Some(file.clone()) } else { None };
            OnDisk { path: path.clone(), version: *version, file }
        };
        let is_folder = self.download.archive.is_none();
        Ticket {
            download: self.download.path.clone(),
            student: self.student.clone(),
            on_disk: is_folder.then(|| self.uploads.iter().map(describe).collect()),
        }
    }
}

impl Ticket {
    pub fn redeem(self, layout: Layout) -> io::Result<Handin> {
        let Ticket { download: path, student, on_disk } = self;
        let Some(on_disk) = on_disk else {
            let (handins, _) = Download::open(&path, layout, |_| false)?;
            let found = handins.into_iter().find(|handin| handin.student == student);
            return found.ok_or_else(|| io::Error::other("the download has changed"));
        };
        let restore = |OnDisk { path, version, file }| {
            let content = file.map_or(Content::Refused(NOT_A_FILE), Content::OnDisk);
            Upload { path, version, content }
        };
        let download = Download { canonical: path.canonicalize()?, path, layout, archive: None };
        let uploads = on_disk.into_iter().map(restore).collect();
        Ok(Handin { student, download: Rc::new(download), uploads })
    }
}
