//! Paths as values. Nothing here looks at the file system.

use std::path::Component;
use std::rc::Rc;

use super::ports::FileName;
use crate::data::path::FilePath;
use crate::library::declare::{Argument, Rest};
use crate::memory::value::Text;
use crate::{Error, Result, Runtime, Value, argument, outcome, primitives};

pub type Path = Rc<FilePath>;

argument!(Path, "a path", Value::as_foreign);
outcome!(FilePath, Anything, |path, runtime| runtime.heap.foreign(Rc::new(path)));

primitives!(
    /// Whether the value is a path, which names a file or a folder.
    #[primitive("path?", SCHEME, Pure)]
    #[example(r#"(path? "a.txt")"#, "#f")]
    fn is_path(_: &mut Runtime, value: Value) -> bool {
        Path::from_value(value).is_some()
    }

    /// The path that a string spells.
    #[primitive("string->path", SCHEME, Impure)]
    #[example(r#"(string->path "a.txt")"#, "#<path:a.txt>")]
    fn from_string(runtime: &mut Runtime, name: Text) -> Result<FilePath> {
        Ok(FilePath(FileName::convert(runtime, "string->path", name.value())?.0))
    }

    /// The string that spells a path.
    #[primitive("path->string", SCHEME, Impure)]
    #[example(r#"(path->string (build-path "a" "b"))"#, r#""a/b""#)]
    fn to_string(_: &mut Runtime, path: Path) -> String {
        path.0.clone()
    }

    /// Joins paths, strings, 'up and 'same into one path.
    #[primitive("build-path", SCHEME, Impure)]
    #[example(r#"(build-path 'up "data" "a.txt")"#, "#<path:../data/a.txt>")]
    fn build(runtime: &mut Runtime, parts: Rest<Value, 1>) -> Result<FilePath> {
        let mut path = String::new();
        for part in parts.iter() {
            let name = match part.as_symbol().map(|it| runtime.symbols.name(it)) {
                Some("up") => "..".to_owned(),
                Some("same") => ".".to_owned(),
                _ => FileName::convert(runtime, "build-path", part)?.0,
            };
            if !path.is_empty() && !split_root(&name).0.is_empty() {
                return Err(Error::new("build-path: absolute path cannot be added to a path")
                    .with_hint(format!("the path is {name}")));
            }
            path.extend((!path.is_empty() && !path.ends_with('/')).then_some('/'));
            path.push_str(&name);
            runtime.heap.ensure_room(path.len(), 1)?;
        }
        Ok(FilePath(path))
    }

    /// A path's text, with `/` for each of the system's separators.
    #[primitive("%path-spelling", INTERNAL, Impure)]
    fn spelling(_: &mut Runtime, path: FileName) -> String {
        FilePath::of(path.0.as_ref()).0
    }

    /// The beginning of a spelling that makes it absolute, or "".
    #[primitive("%path-root", INTERNAL, Impure)]
    fn root(_: &mut Runtime, path: FileName) -> String {
        split_root(&path.0).0.to_owned()
    }

    /// The path without `.`, `..` or doubled slashes, as far as its spelling shows.
    #[primitive("simplify-path", SCHEME, Impure)]
    #[example(r#"(simplify-path "a/./b/../c" #f)"#, "#<path:a/c>")]
    fn simplify(_: &mut Runtime, path: FileName, _use_file_system: Option<Value>) -> FilePath {
        let path = FilePath::of(path.0.as_ref());
        let ((root, rest), mut kept) = (split_root(&path.0), Vec::new());
        for part in rest.split('/') {
            match part {
                "" | "." => {}
                ".." if !root.is_empty() || kept.last().is_some_and(|it| *it != "..") => {
                    _ = kept.pop()
                }
                _ => kept.push(part),
            }
        }
        if kept.is_empty() && root.is_empty() {
            kept.push(".");
        }
        if matches!(path.0.rsplit('/').next(), Some("" | "." | "..")) {
            kept.push("");
        }
        FilePath(root.to_owned() + &kept.join("/"))
    }
);

/// The root is `/`, or on Windows may be a drive such as `C:/`. A relative path has none.
fn split_root(path: &str) -> (&str, &str) {
    let length = |part| match part {
        Component::Prefix(drive) => Some(drive.as_os_str().len()),
        Component::RootDir => Some(1),
        _ => None,
    };
    let length: usize = std::path::Path::new(path).components().map_while(length).sum();
    path.split_at(length.min(path.len()))
}
