//! Opening, closing and redirecting ports, and the files behind them.

use std::io;
use std::rc::Rc;

use super::input::Input;
use super::output::Output;
use crate::data::io::{InputPort, OutputPort, WriteMode};
use crate::data::path::FilePath;
use crate::library::declare::Argument;
use crate::memory::value::Text;
use crate::{Error, Result, Runtime, Value, argument, primitives};

pub struct FileName(pub(crate) String);

argument!(FileName, "a path-string", |value| {
    let path = || Some(value.as_foreign::<FilePath>()?.0.clone());
    let name = value.as_text().map(|text| text.to_string()).or_else(path)?;
    (!name.is_empty() && !name.contains('\0')).then_some(FileName(name))
});

impl FileName {
    pub(super) fn failure(&self, message: &str, cause: &io::Error) -> Error {
        Error::new(message).with_hint(format!("{}: {cause}", self.0))
    }
}

primitives!(
    #[primitive("%input-port", INTERNAL, Impure)]
    fn current_input_port(runtime: &mut Runtime) -> Input {
        runtime.ports.input().clone()
    }

    #[primitive("%output-port", INTERNAL, Impure)]
    fn current_output_port(runtime: &mut Runtime) -> Output {
        runtime.ports.output().clone()
    }

    #[primitive("%error-port", INTERNAL, Impure)]
    fn current_error_port(runtime: &mut Runtime) -> Result<Output> {
        runtime.ports.flush()?;
        Ok(runtime.ports.stderr().clone())
    }

    /// Whether the value is a port that can be read.
    #[primitive("input-port?", SCHEME, Pure)]
    #[example(r#"(input-port? "a")"#, "#f")]
    fn is_input_port(_: &mut Runtime, value: Value) -> bool {
        value.as_foreign::<InputPort>().is_some()
    }

    /// Whether the value is a port that can be written.
    #[primitive("output-port?", SCHEME, Pure)]
    #[example("(output-port? (open-output-string))", "#t")]
    fn is_output_port(_: &mut Runtime, value: Value) -> bool {
        value.as_foreign::<OutputPort>().is_some()
    }

    /// A port that reads a string.
    #[primitive("open-input-string", SCHEME, Impure)]
    #[example(r#"(read (open-input-string "12"))"#, "12")]
    fn open_input_string(_: &mut Runtime, string: Text) -> Input {
        Rc::new(InputPort::from_text("string", string.to_string()))
    }

    /// A port that gathers what is written to it, for get-output-string.
    #[primitive("open-output-string", SCHEME, Impure)]
    #[example("(get-output-string (open-output-string))", r#""""#)]
    fn open_output_string(runtime: &mut Runtime) -> Output {
        Rc::new(OutputPort::string(runtime.heap.memory_limit()))
    }

    /// All that has been written to a port from open-output-string.
    #[primitive("get-output-string", SCHEME, Impure)]
    #[example(
        "(let ([out (open-output-string)]) (write 'a out) (get-output-string out))",
        r#""a""#
    )]
    fn get_output_string(_: &mut Runtime, port: Output) -> Result<String> {
        port.gathered().ok_or_else(|| Error::new("get-output-string: expects a string port"))
    }

    /// A port that reads a file.
    #[primitive("%open-input-file", INTERNAL, Impure)]
    fn open_input_file(runtime: &mut Runtime, file: FileName) -> Result<Input> {
        input_from(&file, runtime.files.read_text(&file.0))
    }

    /// A port that reads a file, with a newline for each of the system's line endings.
    #[primitive("%open-text-file", INTERNAL, Impure)]
    fn open_text_file(runtime: &mut Runtime, file: FileName) -> Result<Input> {
        input_from(&file, runtime.files.read_in_text_mode(&file.0))
    }

    /// A port that writes a new file. It is an error if the file is there already.
    #[primitive("%open-new-file", INTERNAL, Impure)]
    fn open_output_file(runtime: &mut Runtime, file: FileName) -> Result<Output> {
        match runtime.files.create(&file.0, WriteMode::Refuse) {
            Ok(created) => Ok(Rc::new(OutputPort::file(created))),
            Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {
                Err(file.failure("open-output-file: file exists", &cause))
            }
            Err(cause) => Err(file.failure("open-output-file: cannot open output file", &cause)),
        }
    }

    /// Ends the use of an input port.
    #[primitive("close-input-port", SCHEME, Impure)]
    #[example(r#"(void? (close-input-port (open-input-string "")))"#, "#t")]
    fn close_input_port(_: &mut Runtime, port: Input) {
        port.close();
    }

    /// Ends the use of an output port, and finishes its file.
    #[primitive("close-output-port", SCHEME, Impure)]
    #[example("(void? (close-output-port (open-output-string)))", "#t")]
    fn close_output_port(_: &mut Runtime, port: Output) -> Result<()> {
        port.close()
    }

    /// Whether the value is a path, or a string that could name a file.
    #[primitive("path-string?", SCHEME, Pure)]
    #[example(r#"(path-string? "")"#, "#f")]
    fn is_path_string(_: &mut Runtime, value: Value) -> bool {
        FileName::from_value(value).is_some()
    }

    /// Whether there is a file with this name.
    #[primitive("file-exists?", SCHEME, Impure)]
    #[example(r#"(file-exists? "absent.txt")"#, "#f")]
    fn file_exists(runtime: &mut Runtime, file: FileName) -> bool {
        runtime.files.is_file(&file.0)
    }

    /// Deletes a file.
    #[primitive("delete-file", SCHEME, Impure)]
    #[example(r#"(and (file-exists? "absent.txt") (delete-file "absent.txt"))"#, "#f")]
    fn delete_file(runtime: &mut Runtime, file: FileName) -> Result<()> {
        let outcome = runtime.files.delete(&file.0);
        outcome.map_err(|cause| file.failure("delete-file: cannot delete file", &cause))
    }

    #[primitive("%redirect-input", INTERNAL, Impure)]
    fn redirect_input(runtime: &mut Runtime, port: Input) {
        runtime.ports.redirect_input(port);
    }

    #[primitive("%restore-input", INTERNAL, Impure)]
    fn restore_input(runtime: &mut Runtime) {
        runtime.ports.restore_input();
    }

    #[primitive("%redirect-output", INTERNAL, Impure)]
    fn redirect_output(runtime: &mut Runtime, port: Output) {
        runtime.ports.redirect_output(port);
    }

    #[primitive("%restore-output", INTERNAL, Impure)]
    fn restore_output(runtime: &mut Runtime) {
        runtime.ports.restore_output();
    }

    #[primitive("%redirect-errors", INTERNAL, Impure)]
    fn redirect_errors(runtime: &mut Runtime, port: Output) {
        runtime.ports.redirect_errors(port);
    }

    #[primitive("%restore-errors", INTERNAL, Impure)]
    fn restore_errors(runtime: &mut Runtime) {
        runtime.ports.restore_errors();
    }
);

fn input_from(file: &FileName, text: io::Result<String>) -> Result<Input> {
    let text =
        text.map_err(|cause| file.failure("open-input-file: cannot open input file", &cause));
    Ok(Rc::new(InputPort::from_text(&file.0, text?)))
}
