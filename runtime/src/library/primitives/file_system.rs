//! Folders, and files as wholes. `Files` holds each operation to a graded program's rules.

use std::io;
use std::rc::Rc;

use super::output::Output;
use super::ports::FileName;
use crate::data::bytes::Bytes;
use crate::data::io::{OutputPort, WriteMode};
use crate::data::path::FilePath;
use crate::memory::heap::ListBuilder;
use crate::memory::symbols::Symbol;
use crate::memory::value::List;
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// Opens a file as `#:exists` says.
    #[primitive("%open-output-file", INTERNAL, Impure)]
    fn open_output(runtime: &mut Runtime, file: FileName, exists: Symbol) -> Result<Output> {
        let files = &runtime.files;
        let opened = match runtime.symbols.name(exists) {
            "error" => return super::ports::open_output_file(runtime, file),
            "append" => files.append(&file.0),
            "must-truncate" if !files.is_file(&file.0) => Err(io::ErrorKind::NotFound.into()),
            "replace" | "truncate" | "must-truncate" | "truncate/replace" => {
                files.create(&file.0, WriteMode::Replace)
            }
            _ => {
                let modes =
                    "'error, 'append, 'replace, 'truncate, 'must-truncate or 'truncate/replace";
                return Err(runtime.expects("open-output-file", modes, Value::symbol(exists)));
            }
        };
        let opened = opened
            .map_err(|cause| file.failure("open-output-file: cannot open output file", &cause))?;
        Ok(Rc::new(OutputPort::file(opened)))
    }

    #[primitive("%file->bytes", INTERNAL, Impure)]
    fn contents(runtime: &mut Runtime, file: FileName) -> Result<Bytes> {
        let contents = runtime.files.read(&file.0).map(Bytes::mutable);
        contents.map_err(|cause| file.failure("open-input-file: cannot open input file", &cause))
    }

    /// The number of bytes in a file.
    #[primitive("file-size", SCHEME, Impure)]
    #[example(r#"(and (file-exists? "data.txt") (file-size "data.txt"))"#, "#f")]
    fn size(runtime: &mut Runtime, file: FileName) -> Result<usize> {
        let size = runtime.files.metadata(&file.0).map(|it| it.len() as usize);
        size.map_err(|cause| file.failure("file-size: cannot get size", &cause))
    }

    /// Copies a file. The copy must be new, unless the third argument is true.
    #[primitive("copy-file", SCHEME, Impure)]
    #[example(r#"(and (file-exists? "data.txt") (copy-file "data.txt" "copy.txt"))"#, "#f")]
    fn copy(
        runtime: &mut Runtime,
        from: FileName,
        to: FileName,
        replace: Option<Value>,
    ) -> Result<()> {
        let contents = runtime.files.read(&from.0);
        let contents =
            contents.map_err(|cause| from.failure("copy-file: cannot open source file", &cause))?;
        let mode = if replace.is_some_and(|it| it != Value::FALSE) {
            WriteMode::Replace
        } else {
            WriteMode::Refuse
        };
        let copied = runtime
            .files
            .create(&to.0, mode)
            .and_then(|file| crate::platform::write_to_file(&file, &contents));
        copied.map_err(|cause| to.failure("copy-file: cannot open destination file", &cause))
    }

    /// Whether there is a folder with this name.
    #[primitive("directory-exists?", SCHEME, Impure)]
    #[example(r#"(directory-exists? "absent")"#, "#f")]
    fn is_directory(runtime: &mut Runtime, folder: FileName) -> bool {
        runtime.files.metadata(&folder.0).is_ok_and(|it| it.is_dir())
    }

    #[primitive("%directory-list", INTERNAL, Impure)]
    fn list(runtime: &mut Runtime, folder: FileName) -> Result<List> {
        let names = runtime.files.list(&folder.0);
        let mut paths = ListBuilder::new();
        for name in names
            .map_err(|cause| folder.failure("directory-list: could not open directory", &cause))?
        {
            let path = runtime.heap.foreign(Rc::new(FilePath(name.to_string_lossy().into_owned())));
            paths.push(&mut runtime.heap, path);
        }
        Ok(paths.finish())
    }

    /// Makes a new folder.
    #[primitive("make-directory", SCHEME, Impure)]
    #[example(r#"(and #f (make-directory "new"))"#, "#f")]
    fn make_directory(runtime: &mut Runtime, folder: FileName) -> Result<()> {
        runtime.files.make_folder(&folder.0).map_err(|cause| match cause.kind() {
            io::ErrorKind::AlreadyExists => {
                folder.failure("make-directory: cannot make directory;", &cause)
            }
            _ => folder.failure("make-directory: cannot make directory", &cause),
        })
    }

    /// Deletes an empty folder.
    #[primitive("delete-directory", SCHEME, Impure)]
    #[example(r#"(and (directory-exists? "absent") (delete-directory "absent"))"#, "#f")]
    fn delete_directory(runtime: &mut Runtime, folder: FileName) -> Result<()> {
        let outcome = runtime.files.delete_folder(&folder.0);
        outcome.map_err(|cause| folder.failure("delete-directory: cannot delete directory", &cause))
    }

    /// The folder at which relative paths begin. A graded program sees it as `./`.
    #[primitive("current-directory", SCHEME, Impure)]
    #[example("(directory-exists? (current-directory))", "#t")]
    fn current_directory(runtime: &mut Runtime) -> Result<FilePath> {
        let folder = runtime.files.current_folder();
        let folder = folder.map_err(|cause| Error::new(format!("current-directory: {cause}")))?;
        Ok(FilePath::of(&folder.join("")))
    }

    /// A path in the folder for temporary files, at which there is very likely no file.
    #[primitive("%temporary-path", INTERNAL, Impure)]
    fn temporary_path(runtime: &mut Runtime) -> FilePath {
        let name = format!("rkttmp{}", fastrand::u64(..));
        FilePath::of(&runtime.files.temporary_folder().join(name))
    }

    /// A port that discards what is written to it.
    #[primitive("open-output-nowhere", RACKET, Impure)]
    #[example(r#"(write-string "lost" (open-output-nowhere))"#, "4")]
    fn open_output_nowhere(_: &mut Runtime) -> Output {
        Rc::new(OutputPort::nowhere())
    }
);
