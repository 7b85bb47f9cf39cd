//! Renaming a definition, with the names that are derived from it, in every file.
//!
//! No rule here says which new names are safe. The edited files are expanded again, and the
//! renaming is refused unless every name still means what it did.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use htdpc_front::signature_name;
use htdpc_runtime::data::reader::{self, Options};
use lsp_types::{PrepareRenameResponse, WorkspaceEdit};

use super::errors;
use super::navigation::Site;
use crate::lsp::analysis::{Analysis, Draft, File, MAIN, bytes};
use crate::lsp::names::{Occurrence, Part};
use crate::lsp::text::Text;
use crate::lsp::workspace::Workspace;

/// What to put in place of some parts of each file, in the order of its text.
#[derive(Default)]
struct Edits(BTreeMap<PathBuf, Vec<(Range<usize>, String)>>);

pub fn prepare(analysis: &Analysis, offset: usize) -> Result<PrepareRenameResponse, String> {
    let (name, part) = target(analysis, offset)?;
    let range = place_of(analysis.main(), name, part).unwrap_or(name.range.clone());
    let old = analysis.files[part.source.file].spelling(bytes(part.source));
    Ok(PrepareRenameResponse::RangeWithPlaceholder {
        range: analysis.main().text.range(range),
        placeholder: old.to_owned(),
    })
}

pub fn rename(
    workspace: &mut Workspace,
    analysis: &Analysis,
    offset: usize,
    given: &str,
) -> Result<WorkspaceEdit, String> {
    let (name, part) = target(analysis, offset)?;
    // Some editors ask for the whole of a name such as `ball-x`, and not just the part.
    let whole = name.symbol().map_or("", |symbol| &symbol.name);
    let (before, after) = (&whole[..part.range.start], &whole[part.range.end..]);
    let bare = given.strip_prefix(before).and_then(|it| it.strip_suffix(after));
    let new = bare.filter(|it| !it.is_empty()).unwrap_or(given);
    match reader::read_all(new, MAIN, Options::TEACHING).as_deref() {
        Ok([datum]) if datum.as_symbol() == Some(new) => {}
        _ => return Err(format!("`{new}` is not a name")),
    }

    let site = Site::of(analysis, part.source);
    let audience = site.audience(workspace, analysis);
    let mut edits = Edits::default();
    audience.iter().for_each(|user| edits.add(user, &site, new));
    let mut overlay = workspace.overlay().clone();
    for file in audience.iter().map(|user| user.main()).filter(|file| !file.is_wxme) {
        let text = Rc::new(Text::new(edits.applied_to(file)));
        overlay.0.insert(file.path.clone(), Draft { uri: file.uri.clone(), text });
    }
    for user in &audience {
        compare(user, &Analysis::new(&user.main().path, &overlay, &workspace.options), &edits)?;
    }
    let changes = audience.iter().map(|user| user.main()).filter_map(|file| {
        let each =
            edits.of(&file.path).iter().map(|(range, new)| file.text.edit(range.clone(), new));
        Some((file.uri.clone(), Vec::from_iter(each))).filter(|(_, edits)| !edits.is_empty())
    });
    Ok(WorkspaceEdit::new(changes.collect()))
}

/// The name at the cursor, and the part of it that the cursor is nearest to.
fn target(analysis: &Analysis, offset: usize) -> Result<(&Occurrence, &Part), String> {
    let main = analysis.main();
    let name = analysis.names().at(offset).ok_or("there is no defined name here")?;
    let spelling = main.spelling(name.range.clone());
    let symbol = name.symbol().ok_or(format!("{spelling} is built in, and cannot be renamed"))?;
    let has_begun = |part: &&Part| place_of(main, name, part).is_some_and(|it| it.start <= offset);
    let part = symbol.parts.iter().rfind(has_begun).unwrap_or(&symbol.parts[0]);
    if place_of(main, name, part).is_none() {
        return Err(format!("{spelling} is another name for {}; rename that instead", symbol.name));
    }
    if analysis.files[part.source.file].is_wxme {
        return Err(format!("{spelling} is defined in a file that is not plain text"));
    }
    Ok((name, part))
}

/// Where a part is in the text, unless the name was imported under quite another.
fn place_of(file: &File, name: &Occurrence, part: &Part) -> Option<Range<usize>> {
    let (spelling, own) = (file.spelling(name.range.clone()), &name.symbol()?.name);
    let (prefix, rest) = spelling.split_at_checked(spelling.len().checked_sub(own.len())?)?;
    let is_own = rest.eq_ignore_ascii_case(own) && (prefix.is_empty() || prefix.ends_with(':'));
    let start = name.range.start + prefix.len();
    is_own.then(|| start + part.range.start..start + part.range.end)
}

/// Fails if the edits have changed what a file means.
fn compare(before: &Analysis, after: &Analysis, edits: &Edits) -> Result<(), String> {
    let file = before.main();
    let file_name = file.path.file_name().unwrap_or_default().to_string_lossy();
    if errors::all(after).count() > errors::all(before).count() {
        let is_new = |message: &&String| errors::all(before).all(|old| old.message != **message);
        let messages = Vec::from_iter(errors::all(after).map(|error| &error.message));
        let message = messages.iter().copied().find(is_new).unwrap_or(messages[0]);
        return Err(format!("that would cause an error in {file_name}: {message}"));
    }
    let site = |analysis, name: &Occurrence| Some(Site::of(analysis, name.symbol()?.home()));
    for old in before.names().all() {
        let new = after.names().at(edits.moved(&file.path, old.range.start));
        let expected =
            site(before, old).map(|it| Site { offset: edits.moved(&it.path, it.offset), ..it });
        if new.map(|new| site(after, new)) != Some(expected) {
            let line = file.text.position(old.range.start).line + 1;
            let spelling = file.spelling(old.range.clone());
            return Err(format!("that would change what {spelling} means at {file_name}:{line}"));
        }
    }
    Ok(())
}

impl Edits {
    fn add(&mut self, analysis: &Analysis, site: &Site, new: &str) {
        let (file, mut edits) = (analysis.main(), Vec::new());
        for name in analysis.names().all() {
            let parts = name.symbol().into_iter().flat_map(|symbol| &symbol.parts);
            for part in parts.filter(|part| site.is(analysis, part.source)) {
                let new = if part.is_capitalised { signature_name(new) } else { new.to_owned() };
                edits.extend(place_of(file, name, part).map(|range| (range, new)));
            }
        }
        self.0.insert(file.path.clone(), edits);
    }

    fn of(&self, path: &Path) -> &[(Range<usize>, String)] {
        self.0.get(path).map_or(&[], Vec::as_slice)
    }

    fn applied_to(&self, file: &File) -> String {
        let (mut text, mut copied) = (String::new(), 0);
        for (range, new) in self.of(&file.path) {
            text.extend([file.spelling(copied..range.start), new]);
            copied = range.end;
        }
        text + &file.text.as_str()[copied..]
    }

    /// Where the start of a name will be.
    fn moved(&self, path: &Path, offset: usize) -> usize {
        let earlier = self.of(path).iter().take_while(|(range, _)| range.end <= offset);
        earlier.fold(offset, |offset, (range, new)| offset + new.len() - range.len())
    }
}
