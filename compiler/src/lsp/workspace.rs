//! The documents that the editor has open, and the files around them.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{TextDocumentContentChangeEvent, Uri};

use super::analysis::{Analysis, Draft, Overlay};
use super::text::Text;
use super::uri;
use crate::{LoadOptions, files};

/// A search looks at no more files and folders than this, the nearest first.
const MAX_SEARCHED: usize = 20_000;

#[derive(Default)]
pub struct Workspace {
    pub options: LoadOptions,
    pub roots: Vec<PathBuf>,
    overlay: Overlay,
    versions: BTreeMap<PathBuf, i32>,
    /// Those of the open documents, as far as they are up to date.
    analyses: BTreeMap<PathBuf, Rc<Analysis>>,
    /// The documents whose errors may have changed since the editor was last told.
    stale: BTreeSet<PathBuf>,
}

impl Workspace {
    pub fn new(options: LoadOptions) -> Workspace {
        Workspace { options, ..Workspace::default() }
    }

    pub fn overlay(&self) -> &Overlay {
        &self.overlay
    }

    pub fn version(&self, path: &Path) -> Option<i32> {
        self.versions.get(path).copied()
    }

    pub fn open(&mut self, uri: Uri, version: i32, text: String) {
        let path = uri::to_path(&uri);
        self.overlay.0.insert(path.clone(), Draft { uri, text: Rc::new(Text::new(text)) });
        self.versions.insert(path.clone(), version);
        self.touch(&path);
    }

    pub fn edit(
        &mut self,
        path: &Path,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(draft) = self.overlay.0.get_mut(path) else { return };
        for change in changes {
            match change.range {
                Some(range) => Rc::make_mut(&mut draft.text).replace(range, &change.text),
                None => draft.text = Rc::new(Text::new(change.text)),
            }
        }
        self.versions.insert(path.to_owned(), version);
        self.touch(path);
    }

    pub fn close(&mut self, path: &Path) {
        self.overlay.0.remove(path);
        self.versions.remove(path);
        self.touch(path);
        self.stale.remove(path);
    }

    /// Discards whatever was made from a file that has changed.
    pub fn touch(&mut self, changed: &Path) {
        self.analyses.retain(|_, analysis| !analysis.sources.iter().any(|it| it == changed));
        let outdated = self.versions.keys().filter(|path| !self.analyses.contains_key(*path));
        self.stale.extend(outdated.cloned());
    }

    pub fn touch_all(&mut self) {
        self.analyses.clear();
        self.stale.extend(self.versions.keys().cloned());
    }

    pub fn stale(&self) -> impl Iterator<Item = &PathBuf> {
        self.stale.iter()
    }

    pub fn take_stale(&mut self) -> Option<PathBuf> {
        self.stale.pop_first()
    }

    /// That of any file. Only an open document's is kept.
    pub fn analysis(&mut self, path: &Path) -> Rc<Analysis> {
        if let Some(known) = self.analyses.get(path) {
            return known.clone();
        }
        let analysis = Rc::new(Analysis::new(path, &self.overlay, &self.options));
        if self.versions.contains_key(path) {
            self.analyses.insert(path.to_owned(), analysis.clone());
        }
        analysis
    }

    /// `module`, and the files nearby that mention its name, or that of another such file. Those
    /// that require it are among them.
    pub fn with_dependents(&self, module: &Path) -> BTreeSet<PathBuf> {
        let text_of = |path: &Path| {
            let bytes = self.overlay.read(path).ok()?;
            Some(htdpc_front::source::Source::decode("", &bytes).ok()?.file.text)
        };
        let exports = |text: &String| text.contains("provide");
        let mut found = BTreeSet::from([module.to_owned()]);
        if !text_of(module).as_ref().is_some_and(exports) {
            return found;
        }
        let nearby = self.files_near(module).into_iter();
        let texts = Vec::from_iter(nearby.filter_map(|path| Some((text_of(&path)?, path))));
        let mut pending = vec![module];
        while let Some(required) = pending.pop() {
            let stem = required.file_stem().unwrap_or_default().to_string_lossy();
            for (text, path) in &texts {
                if text.contains(&*stem) && found.insert(path.clone()) && exports(text) {
                    pending.push(path);
                }
            }
        }
        found
    }

    fn files_near(&self, file: &Path) -> BTreeSet<PathBuf> {
        let mut found = BTreeSet::from_iter(self.versions.keys().cloned());
        let own = file.parent().map(Path::to_owned);
        let mut folders = VecDeque::from_iter(own.into_iter().chain(self.roots.iter().cloned()));
        let (mut seen, mut budget) = (BTreeSet::new(), MAX_SEARCHED);
        while let Some(folder) = folders.pop_front() {
            if !seen.insert(folder.clone()) {
                continue;
            }
            for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(budget) {
                budget -= 1;
                if entry.file_name().as_encoded_bytes().starts_with(b".") {
                    continue;
                } else if entry.file_type().is_ok_and(|it| it.is_dir()) {
                    folders.push_back(entry.path());
                } else if files::has_source_extension(&entry.path()) {
                    found.insert(uri::canonical(&entry.path()));
                }
            }
        }
        found
    }
}
