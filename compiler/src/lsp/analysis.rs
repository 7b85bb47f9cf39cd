//! All that the front end makes of one file, with the files that it requires.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use htdpc_front::tree::Item;
use htdpc_front::{Entry, Expansion, Frontend, Loader, Options, source};
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{FileId, Id, Table};
use lsp_types::{Location, Uri};

use super::names::Names;
use super::outline::Node;
use super::text::Text;
use super::uri;
use crate::{LoadOptions, files};

/// The file that an analysis is of.
pub const MAIN: FileId = FileId(0);

/// The texts that stand in for what is on the disk, by their canonical paths.
#[derive(Clone, Default)]
pub struct Overlay(pub BTreeMap<PathBuf, Draft>);

#[derive(Clone)]
pub struct Draft {
    /// As the editor spells it.
    pub uri: Uri,
    pub text: Rc<Text>,
}

impl Overlay {
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.0.get(&uri::canonical(path)) {
            Some(draft) => Ok(draft.text.as_str().into()),
            // A pipe or a device could keep the server waiting.
            None if !path.metadata()?.is_file() => Err(io::Error::other("it is not a plain file")),
            None => files::read(path),
        }
    }
}

/// An overlay as the front end sees it. Clones share their memory of what was asked for.
#[derive(Clone)]
pub struct View {
    overlay: Rc<Overlay>,
    asked: Rc<RefCell<Vec<PathBuf>>>,
}

impl View {
    pub fn new(overlay: Overlay) -> View {
        View { overlay: Rc::new(overlay), asked: Rc::default() }
    }
}

impl Loader for View {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.asked.borrow_mut().push(uri::canonical(path));
        self.overlay.read(path)
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        let identity = uri::canonical(path);
        self.asked.borrow_mut().push(identity.clone());
        if self.overlay.0.contains_key(&identity) { Ok(identity) } else { path.canonicalize() }
    }
}

pub struct Analysis {
    pub front: Frontend,
    pub expansion: Expansion,
    /// The main file is always there. It is empty if it could not be decoded.
    pub files: Table<FileId, File>,
    /// Every file that it was made from, or would have been if it existed.
    pub sources: Vec<PathBuf>,
    names: OnceCell<Names>,
}

pub struct File {
    pub path: PathBuf,
    pub uri: Uri,
    /// As the front end has it, which differs from an editor's only in its line endings.
    pub text: Text,
    /// An editor shows such a file's encoding, in which the places of its text mean nothing.
    pub is_wxme: bool,
    outline: OnceCell<Node>,
}

impl Analysis {
    /// `path` is canonical.
    pub fn new(path: &Path, overlay: &Overlay, options: &LoadOptions) -> Analysis {
        let view = View::new(overlay.clone());
        let options = Options { entry: Entry::Check, ..options.for_front_end() };
        let mut front = Frontend::new(view.clone(), options);
        let expansion = front.expand_main(path, &view.read(path).unwrap_or_default());
        let file = |path: &Path, text: &str| {
            let path = uri::canonical(path);
            File {
                uri: overlay
                    .0
                    .get(&path)
                    .map_or_else(|| uri::from_path(&path), |it| it.uri.clone()),
                text: Text::new(text.to_owned()),
                is_wxme: overlay.read(&path).is_ok_and(|bytes| source::is_wxme(&bytes)),
                outline: OnceCell::new(),
                path,
            }
        };
        let mut files = front.files().map(|source| file(source.name.as_ref(), &source.text));
        if files.is_empty() {
            files.push(file(path, ""));
        }
        Analysis { front, expansion, files, sources: view.asked.take(), names: OnceCell::new() }
    }

    pub fn main(&self) -> &File {
        &self.files[MAIN]
    }

    /// The main file's top level.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        let units = self.expansion.units.iter().filter(|unit| unit.file == MAIN);
        units.flat_map(|unit| &unit.items)
    }

    pub fn error_count(&self) -> usize {
        self.expansion.errors.as_ref().map_or(0, |errors| errors.all().len())
    }

    pub fn names(&self) -> &Names {
        self.names.get_or_init(|| Names::of(&self.front, &self.files, self.items()))
    }

    pub fn location(&self, span: Span) -> Option<Location> {
        let file = file_of(&self.files, span)?;
        let range = if file.is_wxme { 0..0 } else { bytes(span) };
        Some(Location::new(file.uri.clone(), file.text.range(range)))
    }
}

impl File {
    pub fn outline(&self) -> &Node {
        self.outline.get_or_init(|| Node::parse(self.text.as_str()))
    }

    pub fn spelling(&self, range: Range<usize>) -> &str {
        self.text.as_str().get(range).unwrap_or_default()
    }
}

/// The file of a span, unless it is in the prelude.
pub fn file_of(files: &Table<FileId, File>, span: Span) -> Option<&File> {
    files.values().get(span.file.index())
}

pub fn bytes(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

pub fn span(file: FileId, range: &Range<usize>) -> Span {
    Span { file, start: range.start as u32, end: range.end as u32 }
}
