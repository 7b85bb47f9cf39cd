//! Sets up the confinement of each submission, while it is compiled and while it runs.
//!
//! There are two walls. htdpc's own rules judge each path, and give a clear refusal. The kernel's
//! stand behind them, in case a program gets past htdpc.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use htdpc_front::Loader;
use htdpc_runtime::data::diagnostic::Phase;
use htdpc_runtime::data::io::confinement::{Confinement, Secrets, Shared};
use htdpc_runtime::harness::child;
use htdpc_runtime::harness::findings::Amendment;
use htdpc_runtime::harness::record::Fault;
use htdpc_runtime::platform::{self, Wall};
use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use super::GradeOptions;
use super::class::Submission;
use super::course_file::CourseFile;
use super::download::{self, Handin};
use crate::files::{self, locate};
use crate::load::Snapshot;

/// The size of the largest file that a submission may write.
const LARGEST_FILE: u64 = 16 << 20;

/// What is the same for every submission.
#[derive(Clone, Serialize, Deserialize)]
pub struct Plan {
    shared: Rc<Shared>,
    /// Holds a scratch folder for each child.
    scratch: PathBuf,
}

pub struct Sandbox {
    pub plan: Plan,
    /// The process that made the scratch folder removes it.
    _scratch: Option<TempDir>,
    wall: Wall,
    /// htdpc itself reads these to draw text.
    fonts: Vec<PathBuf>,
}

impl Sandbox {
    pub fn new(
        options: &GradeOptions,
        course_files: &[PathBuf],
        submissions: &[Submission],
    ) -> io::Result<Sandbox> {
        let real =
            |path: &PathBuf| path.canonicalize().map_err(|error| files::unreadable(path, error));
        let data = options.data.iter().chain(&options.load.library_path);
        let data = data.map(real).collect::<io::Result<_>>()?;
        let scratch = files::scratch_folder("htdpc-grade-")?;
        let mut secrets = Secrets::default();
        // The report may be on its way to a file among the submissions.
        let report = platform::standard_output_path();
        course_files.iter().chain(&report).for_each(|path| secrets.insert(path));
        secrets.insert(scratch.path());
        for submission in submissions {
            match submission {
                Submission::File(path) => {
                    let file = locate(path);
                    secrets.insert(files::folder_of(&file));
                    secrets.insert(&file);
                }
                Submission::Handin(handin) => secrets.insert(handin.download()),
            }
        }
        let shared = Rc::new(Shared { data, secrets });
        let plan = Plan { shared, scratch: scratch.path().to_owned() };
        let sandbox = Sandbox { _scratch: Some(scratch), ..Sandbox::following(plan)? };
        match sandbox.gap().filter(|_| options.require_confinement) {
            Some(gap) => Err(io::Error::other(format!("--require-confinement: {gap}"))),
            None => Ok(sandbox),
        }
    }

    pub fn following(plan: Plan) -> io::Result<Sandbox> {
        let mut fonts = htdpc_graphics::text::font_folders();
        fonts.retain(|folder| folder.is_dir());
        Ok(Sandbox { plan, _scratch: None, wall: Wall::prepare()?, fonts })
    }

    /// What is missing from the second wall, if anything.
    pub fn gap(&self) -> Option<String> {
        let gaps = self.wall.gaps();
        (!gaps.is_empty()).then(|| format!("this kernel does not offer {}", gaps.join(" or ")))
    }

    /// Confines the calling process to one submission, which it first unpacks if need be.
    ///
    /// # Safety
    /// The process must be a child with one thread, and must use no file that it had open.
    #[expect(unsafe_code)]
    pub unsafe fn enter(
        &self,
        index: usize,
        submission: &Submission,
        options: &GradeOptions,
    ) -> Result<ConfinedDisk, Box<Fault>> {
        let scratch = self.scratch_of(index);
        // An earlier attempt may have left one.
        self.clear_scratch(index);
        fs::create_dir(&scratch).map_err(|error| trouble("make a scratch folder", error))?;
        let confine =
            |file| Confinement::new(file, scratch.join("written"), self.plan.shared.clone());
        let (path, rules, alias) = match submission {
            Submission::File(path) => (path.clone(), confine(locate(path)), None),
            Submission::Handin(handin) => {
                let (label, root) = (handin.label(), scratch.join("files"));
                let chosen = unpack(handin, &root, options)?;
                let path = platform::join_alike(&label, &chosen);
                child::amend(Amendment::File(path.display().to_string()));
                let rules = confine(root.join(&chosen)).within(root.clone());
                (path, rules, Some((label, root)))
            }
        };
        // The student is to blame for a link that leads out of bounds.
        if alias.is_none()
            && path.is_symlink()
            && let Err(refusal) = rules.path_to_load(&path)
        {
            let message = files::unreadable(&path, refusal).to_string();
            return Err(Box::new(Fault::without_place(Phase::Read, message)));
        }
        // Under `perf`, Cranelift would write a map of the code, and panic when that is refused.
        // SAFETY: the process has one thread.
        unsafe { std::env::remove_var("PERF_BUILDID_DIR") };
        platform::limit_file_size(LARGEST_FILE);
        let readable = rules.readable().chain(self.fonts.iter().map(PathBuf::as_path));
        let pipe = child::pipe().expect("this is a child process");
        // SAFETY: the caller vouches for the process.
        unsafe { self.wall.raise(readable, &scratch, pipe) }
            .map_err(|error| trouble("confine the submission", error))?;
        Ok(ConfinedDisk(Rc::new(View {
            path,
            rules: Rc::new(rules),
            alias,
            shown: RefCell::default(),
        })))
    }

    pub fn clear_scratch(&self, index: usize) {
        // What is left goes with the whole folder.
        let _ = fs::remove_dir_all(self.scratch_of(index));
    }

    fn scratch_of(&self, index: usize) -> PathBuf {
        self.plan.scratch.join(index.to_string())
    }
}

/// Gives the path, within `root`, of the file to grade.
fn unpack(handin: &Handin, root: &Path, options: &GradeOptions) -> Result<PathBuf, Box<Fault>> {
    let note = &mut |text| child::amend(Amendment::Note(text));
    let files = handin.unpack(root, note).map_err(|error| trouble("unpack the files", error))?;
    download::choose(root, &files, options, note)
        .map_err(|reason| Box::new(Fault::without_place(Phase::Read, reason)))
}

fn trouble(task: &str, cause: io::Error) -> Box<Fault> {
    Box::new(Fault::trouble(Phase::Read, format!("cannot {task}: {cause}")))
}

/// What the front end sees of the file system. Clones share their state.
#[derive(Clone)]
pub struct ConfinedDisk(Rc<View>);

struct View {
    /// The student's main file, as reports name it.
    path: PathBuf,
    rules: Rc<Confinement>,
    /// What reports call a student's private folder, and where it really is.
    alias: Option<(PathBuf, PathBuf)>,
    /// While there are any, these files are all that there is.
    shown: RefCell<Option<Rc<Snapshot>>>,
}

impl ConfinedDisk {
    pub fn submission(&self) -> &Path {
        &self.0.path
    }

    pub fn rules(&self) -> Rc<Confinement> {
        self.0.rules.clone()
    }

    /// Does `work` with the files that one of the instructor's requires, in place of the student's.
    pub fn showing<T>(&self, file: &CourseFile, work: impl FnOnce() -> T) -> T {
        self.0.shown.replace(Some(file.requires.clone()));
        let result = work();
        self.0.shown.replace(None);
        result
    }

    /// Whether a file is the course's, and not the student's.
    pub fn is_data(&self, path: &Path) -> bool {
        self.resolve(path).is_ok_and(|real| self.0.rules.is_data(&real))
    }

    /// The canonical path of a file that the student may read.
    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let View { rules, alias, .. } = &*self.0;
        let Some(real) = alias
            .as_ref()
            .and_then(|(label, root)| Some(root.join(path.strip_prefix(label).ok()?)))
        else {
            return rules.path_to_load(path);
        };
        rules.path_to_load(&real).or_else(|error| {
            let folder = rules.path_to_load(files::folder_of(&real)).ok();
            let other = folder.and_then(|folder| download::stand_in(&folder, real.file_name()?));
            rules.path_to_load(&other.ok_or(error)?)
        })
    }
}

impl Loader for ConfinedDisk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match &*self.0.shown.borrow() {
            Some(files) => files.read(path),
            None => files::read(&self.resolve(path)?),
        }
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        match &*self.0.shown.borrow() {
            Some(files) => files.identify(path),
            None => self.resolve(path),
        }
    }
}
