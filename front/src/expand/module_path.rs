//! The ways to name a module, and where each is found.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::platform::join_alike;

use super::files::Files;
use crate::library::{Library, library_named};
use crate::syntax::{Name, Result, Scopes, Syntax, SyntaxKind, blame, describe};

pub struct ModulePath {
    pub(super) target: Target,
    /// The way from there to a submodule.
    pub(super) steps: Vec<Step>,
    pub span: Span,
    /// The scopes of the names that it imports.
    pub scopes: Scopes,
}

pub(super) enum Step {
    Into(Name),
    /// `".."`.
    Out,
}

pub(super) enum Target {
    /// The module that names it.
    Here,
    /// Relative to the file that names it.
    File(String),
    /// A path such as `2htdp/image`, with no suffix.
    Library(String),
}

impl ModulePath {
    pub fn parse(syntax: &Syntax) -> Result<ModulePath> {
        ModulePath::parse_in(syntax.span, syntax)
    }

    /// `form` is blamed if a `lib` or a `planet` has the wrong number of parts.
    pub fn parse_in(form: Span, syntax: &Syntax) -> Result<ModulePath> {
        let items = syntax.as_list().and_then(<[Syntax]>::split_first);
        if let Some(path) = ModulePath::parse_submodule(syntax)? {
            return Ok(path);
        }
        let target = match (&syntax.kind, items.map(|(head, parts)| (head.as_symbol(), parts))) {
            (SyntaxKind::String(_), _) => Target::File(relative_path(syntax)?.to_owned()),
            (SyntaxKind::Symbol(name), _) if is_library_path(name) => {
                Target::Library(name.to_string())
            }
            (SyntaxKind::Symbol(name), _) => {
                return Err(error(syntax.span, format!("{name} cannot be the name of a library")));
            }
            (_, Some((Some("lib"), parts))) => Target::Library(lib(form, parts)?),
            (_, Some((Some("planet"), parts))) => Target::Library(planet(form, parts)?),
            (_, Some((Some("file"), [path]))) if path.as_string().is_some() => {
                Target::File(path.as_string().unwrap_or_default().to_owned())
            }
            _ => {
                let expected = "expected a file's name as a string, or the name of a library";
                return Err(error(
                    syntax.span,
                    format!("{expected}, but found {}", describe(syntax)),
                ));
            }
        };
        Ok(ModulePath { target, steps: Vec::new(), span: syntax.span, scopes: syntax.scopes })
    }

    /// `'name`, or `(submod module name ...)`.
    fn parse_submodule(syntax: &Syntax) -> Result<Option<ModulePath>> {
        let here = ModulePath {
            target: Target::Here,
            steps: Vec::new(),
            span: syntax.span,
            scopes: syntax.scopes,
        };
        let (start, steps) = match (syntax.head().as_symbol(), syntax.as_list()) {
            (Some("quote"), Some([_, name @ ..])) if name.len() == 1 => (here, name),
            (Some("submod"), Some([_, parts @ ..])) if let [root, steps @ ..] = parts => {
                match root.as_string() {
                    Some(".") => (here, steps),
                    Some("..") => (here, parts),
                    _ => (ModulePath::parse(root)?, steps),
                }
            }
            _ => return Ok(None),
        };
        let mut path = ModulePath { span: syntax.span, ..start };
        for step in steps {
            path.steps.push(match step.identifier() {
                Some(name) => Step::Into(name.name),
                None if step.as_string() == Some("..") => Step::Out,
                None => {
                    return Err(error(
                        step.span,
                        format!("expected a submodule's name, but found {}", describe(step)),
                    ));
                }
            });
        }
        Ok(Some(path))
    }

    pub fn builtin(&self) -> Option<Library> {
        let Target::Library(path) = &self.target else { return None };
        let path = path.strip_prefix("teachpack/").unwrap_or(path);
        library_named(path.strip_suffix("/main").unwrap_or(path))
    }

    /// The module's file, and the identity of that.
    pub fn locate(&self, files: &Files) -> Result<(PathBuf, PathBuf)> {
        let identify =
            |file: PathBuf| files.loader.identify(&file).map(|identity| (file, identity));
        match &self.target {
            Target::Here => unreachable!("a submodule has no file of its own"),
            Target::File(name) => {
                let file = files.sibling(name);
                let modern =
                    name.strip_suffix(".ss").map(|stem| files.sibling(&format!("{stem}.rkt")));
                let found = modern.and_then(|file| identify(file).ok());
                found
                    .map_or_else(|| identify(file.clone()), Ok)
                    .map_err(|cause| self.unreadable(&file, &cause))
            }
            Target::Library(path) => {
                let names = [".rkt", "/main.rkt", ".ss", ".scm"].map(|end| format!("{path}{end}"));
                let folders = files.library_path.iter();
                let mut candidates =
                    folders.flat_map(|folder| names.iter().map(|name| join_alike(folder, name)));
                candidates
                    .find_map(|file| identify(file).ok())
                    .ok_or_else(|| self.not_installed(path))
            }
        }
    }

    pub fn unreadable(&self, file: &Path, cause: &io::Error) -> Diagnostic {
        let cause = match cause.kind() {
            io::ErrorKind::NotFound => "there is no such file".to_owned(),
            _ => cause.to_string(),
        };
        error(self.span, format!("cannot open {}: {cause}", file.display()))
    }

    fn not_installed(&self, path: &str) -> Diagnostic {
        let file =
            if path.contains('/') { format!("{path}.rkt") } else { format!("{path}/main.rkt") };
        let complaint = format!(
            "the library {self} is not built in; put it at DIR/{file} and pass --library-path DIR"
        );
        error(self.span, complaint).with_hint("htdpc downloads nothing")
    }
}

impl fmt::Display for ModulePath {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (Target::File(path) | Target::Library(path)) = &self.target else {
            return f.write_str(".");
        };
        f.write_str(path.strip_prefix("teachpack/").unwrap_or(path))
    }
}

fn error(span: Span, complaint: impl fmt::Display) -> Diagnostic {
    blame("require", span, complaint)
}

fn is_library_path(path: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '+' | '_' | '%');
    path.split('/').all(|part| !part.is_empty() && part.chars().all(is_allowed))
}

fn relative_path(syntax: &Syntax) -> Result<&str> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "-_. /".contains(c);
    let complaint = match syntax.as_string() {
        None => format!("expected a string, but found {}", describe(syntax)),
        Some("") => "the name of a file cannot be empty".to_owned(),
        Some(path) if path.starts_with('/') || path.ends_with('/') => {
            "the name of a file cannot begin or end with a slash".to_owned()
        }
        Some(path) => match path.chars().find(|&c| !is_allowed(c)) {
            Some(c) => format!("the name of a required file cannot contain {c:?}"),
            None => return Ok(path),
        },
    };
    Err(error(syntax.span, complaint))
}

/// A path within a library folder, which it cannot leave.
fn inner_path(syntax: &Syntax) -> Result<&str> {
    let path = relative_path(syntax)?;
    if path.split('/').any(|part| part == "..") {
        return Err(error(syntax.span, "the name of a library cannot contain .."));
    }
    Ok(path)
}

fn without_suffix(path: &str) -> &str {
    [".rkt", ".ss", ".scm", ".plt"]
        .iter()
        .find_map(|suffix| path.strip_suffix(suffix))
        .unwrap_or(path)
}

/// `(lib "image.rkt" "teachpack" "2htdp")` names the file first and then the folders.
fn lib(form: Span, parts: &[Syntax]) -> Result<String> {
    let mut names = parts.iter().map(inner_path).collect::<Result<Vec<_>>>()?;
    let Some(file) = names.first_mut() else {
        return Err(error(form, "expected at least one string after lib, but found nothing"));
    };
    *file = without_suffix(file);
    // A file alone is in the folder that was once the only one.
    let in_mzlib = format!("mzlib/{file}");
    if parts.len() == 1 && library_named(&in_mzlib).is_some() {
        return Ok(in_mzlib);
    }
    names.rotate_left(1);
    Ok(names.join("/"))
}

/// Every version of a package is looked for under `planet/OWNER/PACKAGE`.
fn planet(form: Span, parts: &[Syntax]) -> Result<String> {
    let is_version =
        |syntax: &Syntax| matches!(&syntax.kind, SyntaxKind::Number(n) if n.as_i64() >= Some(0));
    let path = match parts {
        [file, package] => match package.as_list() {
            Some([owner, name, major, minor])
                if [file, owner, name].iter().all(|part| part.as_string().is_some())
                    && is_version(major)
                    && is_version(minor) =>
            {
                let [file, owner, name] =
                    [inner_path(file)?, inner_path(owner)?, inner_path(name)?];
                Some(format!("{owner}/{}/{}", without_suffix(name), without_suffix(file)))
            }
            _ => None,
        },
        [short] => short.as_symbol().or(short.as_string()).and_then(short_planet_path),
        _ => None,
    };
    let usage =
        r#"write (planet owner/package/file) or (planet "file.rkt" ("owner" "package.plt" 1 0))"#;
    let path =
        path.ok_or_else(|| error(form, "this is not a valid planet path").with_hint(usage))?;
    Ok(format!("planet/{path}"))
}

/// `owner/package:1:0/file`, without the version.
fn short_planet_path(path: &str) -> Option<String> {
    let parts = path.split('/').map(|part| without_suffix(part.split(':').next().unwrap_or(part)));
    let mut parts: Vec<_> = parts.collect();
    if parts.len() == 2 {
        parts.push("main");
    }
    Some(parts.join("/")).filter(|path| parts.len() > 2 && is_library_path(path))
}
