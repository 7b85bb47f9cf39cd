//! From a name to its definition, and to its uses.

use std::path::PathBuf;
use std::rc::Rc;

use htdpc_runtime::data::source::Span;
use lsp_types::{DocumentHighlight, Location, Range};

use crate::lsp::analysis::{Analysis, MAIN, span};
use crate::lsp::names::{Occurrence, Symbol};
use crate::lsp::outline::Shape;
use crate::lsp::uri;
use crate::lsp::workspace::Workspace;

/// The place of a definition, in terms that hold from one analysis to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Site {
    pub path: PathBuf,
    pub offset: usize,
}

impl Site {
    pub fn of(analysis: &Analysis, span: Span) -> Site {
        Site { path: analysis.files[span.file].path.clone(), offset: span.start as usize }
    }

    pub fn is(&self, analysis: &Analysis, span: Span) -> bool {
        self.offset == span.start as usize && self.path == analysis.files[span.file].path
    }

    /// The analysis of each file that may use what is defined here.
    pub fn audience(&self, workspace: &mut Workspace, asker: &Analysis) -> Vec<Rc<Analysis>> {
        let mut paths = workspace.with_dependents(&self.path);
        paths.insert(asker.main().path.clone());
        paths.iter().map(|path| workspace.analysis(path)).collect()
    }
}

pub fn definition(analysis: &Analysis, offset: usize) -> Option<Location> {
    match analysis.names().at(offset) {
        Some(name) => analysis.location(name.symbol()?.home()),
        None => required_file(analysis, offset),
    }
}

fn required_file(analysis: &Analysis, offset: usize) -> Option<Location> {
    let main = analysis.main();
    let string = main.outline().path_to(offset).pop().filter(|it| it.shape == Shape::Literal)?;
    let name = main.spelling(string.range.clone()).trim_matches('"');
    let path = uri::canonical(&main.path.parent()?.join(name));
    let (_, file) = analysis.files.iter().find(|(_, file)| file.path == path)?;
    Some(Location::new(file.uri.clone(), Range::default()))
}

pub fn references(
    workspace: &mut Workspace,
    analysis: &Analysis,
    offset: usize,
    with_definition: bool,
) -> Option<Vec<Location>> {
    let name = analysis.names().at(offset)?;
    let Some(symbol) = name.symbol() else {
        let uses = uses_of_builtin(analysis, name);
        return uses.map(|it| analysis.location(span(MAIN, &it.range))).collect();
    };
    let (site, mut found) = (Site::of(analysis, symbol.home()), Vec::new());
    for user in site.audience(workspace, analysis) {
        let places = uses(&user, symbol, &site).map(|it| span(MAIN, &it.range));
        let wanted = places.filter(|&place| with_definition || !site.is(&user, place));
        found.extend(wanted.filter_map(|place| user.location(place)));
    }
    Some(found)
}

pub fn highlights(analysis: &Analysis, offset: usize) -> Option<Vec<DocumentHighlight>> {
    let name = analysis.names().at(offset)?;
    let highlight = |it: &Occurrence| DocumentHighlight {
        range: analysis.main().text.range(it.range.clone()),
        kind: None,
    };
    Some(match name.symbol() {
        Some(symbol) => {
            uses(analysis, symbol, &Site::of(analysis, symbol.home())).map(highlight).collect()
        }
        None => uses_of_builtin(analysis, name).map(highlight).collect(),
    })
}

/// The definition at `site` and its uses. Those of a structure type or a field include the names
/// that are derived from it.
fn uses<'a>(
    analysis: &'a Analysis,
    wanted: &Symbol,
    site: &Site,
) -> impl Iterator<Item = &'a Occurrence> {
    analysis.names().all().filter(move |name| {
        name.symbol().is_some_and(|symbol| {
            let is_kin = symbol.parts.iter().any(|part| site.is(analysis, part.source));
            let is_definition = site.is(analysis, span(MAIN, &name.range));
            is_kin && (wanted.is_written() || is_definition || symbol.name == wanted.name)
        })
    })
}

fn uses_of_builtin<'a>(
    analysis: &'a Analysis,
    name: &Occurrence,
) -> impl Iterator<Item = &'a Occurrence> {
    let spelling = |it: &Occurrence| analysis.main().spelling(it.range.clone());
    analysis.names().all().filter(move |it| it.symbol().is_none() && spelling(it) == spelling(name))
}
