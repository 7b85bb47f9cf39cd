//! `2htdp/batch-io`: reading and writing whole files.

use super::csv;
use super::markup::{Document, Spacing};
use super::values::{list_of, numeral};
use crate::library::declare::Position;
use crate::library::primitives::ports::FileName;
use crate::memory::value::{List, Text};
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// The text of a file, without its last newline. Here and in the other readers, 'stdin in
    /// place of a file's name means standard input.
    #[primitive("read-file", BATCH_IO, Impure)]
    #[example(r#"(simulate-file read-file "one" "two")"#, r#""one\ntwo""#)]
    fn read_file(runtime: &mut Runtime, file: Value) -> Result<Value> {
        let text = contents(runtime, "read-file", file)?;
        runtime.heap.ensure_room(text.len(), 4)?;
        Ok(runtime.heap.text(without_last_newline(&text)))
    }

    /// The characters of a file, each as a string, without the last newline.
    #[primitive("read-1strings", BATCH_IO, Impure)]
    #[example(r#"(simulate-file read-1strings "hi")"#, r#"(cons "h" (cons "i" '()))"#)]
    fn read_1strings(runtime: &mut Runtime, file: Value) -> Result<List> {
        let text = contents(runtime, "read-1strings", file)?;
        list_of(runtime, without_last_newline(&text).split_inclusive(|_| true), string)
    }

    /// The lines of a file.
    #[primitive("read-lines", BATCH_IO, Impure)]
    #[example(r#"(simulate-file read-lines "a b" "c")"#, r#"(cons "a b" (cons "c" '()))"#)]
    fn read_lines(runtime: &mut Runtime, file: Value) -> Result<List> {
        let text = contents(runtime, "read-lines", file)?;
        list_of(runtime, lines(&text), string)
    }

    /// The words of a file, which spaces and line endings separate.
    #[primitive("read-words", BATCH_IO, Impure)]
    #[example(r#"(length (simulate-file read-words "a b" "c"))"#, "3")]
    fn read_words(runtime: &mut Runtime, file: Value) -> Result<List> {
        let text = contents(runtime, "read-words", file)?;
        list_of(runtime, lines(&text).flat_map(words), string)
    }

    /// A list of words for each line of a file.
    #[primitive("read-words/line", BATCH_IO, Impure)]
    #[example(r#"(first (simulate-file read-words/line "a b"))"#, r#"(cons "a" (cons "b" '()))"#)]
    fn read_words_by_line(runtime: &mut Runtime, file: Value) -> Result<List> {
        words_by_line(runtime, "read-words/line", file, string)
    }

    /// A list of words for each line of a file, in which a numeral becomes a number.
    #[primitive("read-words-and-numbers/line", BATCH_IO, Impure)]
    #[example(
        r#"(first (simulate-file read-words-and-numbers/line "pears 3"))"#,
        r#"(cons "pears" (cons 3 '()))"#
    )]
    fn read_words_and_numbers_by_line(runtime: &mut Runtime, file: Value) -> Result<List> {
        words_by_line(runtime, "read-words-and-numbers/line", file, |runtime, word| {
            numeral(runtime, word).map_or_else(|| string(runtime, word), Ok)
        })
    }

    /// The rows of a file of comma-separated values, each as a list of strings.
    #[primitive("read-csv-file", BATCH_IO, Impure)]
    #[example(r#"(first (simulate-file read-csv-file "a, 1"))"#, r#"(cons "a" (cons "1" '()))"#)]
    fn read_csv_file(runtime: &mut Runtime, file: Value) -> Result<List> {
        csv_rows(runtime, "read-csv-file", file)
    }

    #[primitive("%read-csv-rows", INTERNAL, Impure)]
    fn read_csv_rows(runtime: &mut Runtime, file: Value) -> Result<List> {
        csv_rows(runtime, "read-csv-file/rows", file)
    }

    /// The first element of an XML or HTML file as an X-expression, or #false if it has none.
    #[primitive("read-xexpr", BATCH_IO, Impure)]
    #[example(r#"(third (simulate-file read-xexpr "<p>hello</p>"))"#, r#""hello""#)]
    fn read_xexpr(runtime: &mut Runtime, file: Value) -> Result<Value> {
        let text = contents(runtime, "read-xexpr", file)?;
        Document::from_html(&text, runtime)?.first_xexpr(runtime, Spacing::Kept)
    }

    /// Like read-xexpr, but drops the white space between elements, and allows no other text.
    #[primitive("read-plain-xexpr", BATCH_IO, Impure)]
    #[example(r#"(length (simulate-file read-plain-xexpr "<fsm> <state/> </fsm>"))"#, "3")]
    fn read_plain_xexpr(runtime: &mut Runtime, file: Value) -> Result<Value> {
        let text = contents(runtime, "read-plain-xexpr", file)?;
        Document::from_html(&text, runtime)?.first_xexpr(runtime, Spacing::Dropped)
    }

    /// Makes a string the whole contents of a file, or prints it if the file is 'stdout. Returns
    /// the file's name.
    #[primitive("write-file", BATCH_IO, Impure)]
    #[example(r#"(write-file 'stdout "hello ")"#, "hello 'stdout")]
    fn write_file(runtime: &mut Runtime, file: Value, text: Value) -> Result<Value> {
        let path = file_name(runtime, "write-file", file, ["stdout", "standard-out"])?;
        let position = Position { name: "write-file", number: 2 };
        let not_text = || position.expects(runtime, "a string", text);
        let text = text.as_text().ok_or_else(not_text)?.to_string();
        match path {
            None => runtime.ports.write(&text)?,
            Some(path) => runtime.files.write_in_text_mode(&path, text).map_err(|error| {
                Error::new(format!("write-file: cannot write {path:?}: {error}"))
            })?,
        }
        Ok(file)
    }

    /// Whether there is a file with this name. A folder is not one.
    #[primitive("file-exists?", BATCH_IO, Impure)]
    #[example(r#"(file-exists? "no-such-file.txt")"#, "#false")]
    fn file_exists(runtime: &mut Runtime, file: FileName) -> bool {
        runtime.files.is_file(&file.0)
    }

    /// The name of a file that holds `text`, and that exists only in memory.
    #[primitive("%simulate-file", INTERNAL, Impure)]
    fn simulate_file(runtime: &mut Runtime, text: Text) -> String {
        runtime.files.simulate(text.to_string()).to_owned()
    }
);

/// The name of a file, or `None` for one of the names of a standard port.
fn file_name(
    runtime: &Runtime,
    name: &str,
    file: Value,
    [short, long]: [&str; 2],
) -> Result<Option<String>> {
    if file.as_symbol().is_some_and(|symbol| [short, long].contains(&runtime.symbols.name(symbol)))
    {
        return Ok(None);
    }
    file.as_text().map(|path| Some(path.to_string())).ok_or_else(|| {
        let expected = format!("a string or one of: '{short}, '{long}");
        Position { name, number: 1 }.expects(runtime, &expected, file)
    })
}

fn contents(runtime: &Runtime, name: &str, file: Value) -> Result<String> {
    let Some(path) = file_name(runtime, name, file, ["stdin", "standard-in"])? else {
        return rest_of_input(runtime);
    };
    runtime.files.read_in_text_mode(&path).map_err(|error| {
        Error::new(if error.kind() == std::io::ErrorKind::NotFound {
            let folder = std::path::absolute(runtime.files.directory.join(".")).unwrap_or_default();
            let folder = folder.join("");
            format!("{name}: file {path:?} not found in {folder:?} [the program's folder]")
        } else {
            format!("{name}: cannot read {path:?}: {error}")
        })
    })
}

fn rest_of_input(runtime: &Runtime) -> Result<String> {
    let port = runtime.ports.input();
    runtime.ports.flush()?;
    while !port.is_complete() {
        port.wait()?;
        runtime.heap.ensure_room(port.pending().len(), 4)?;
    }
    let text = port.pending().to_owned();
    port.consume(text.len());
    Ok(text)
}

fn csv_rows(runtime: &mut Runtime, name: &str, file: Value) -> Result<List> {
    let text = contents(runtime, name, file)?;
    list_of(runtime, csv::rows(&text), |runtime, row| {
        Ok(list_of(runtime, row?.iter().map(String::as_str), string)?.value())
    })
}

fn words_by_line(
    runtime: &mut Runtime,
    name: &str,
    file: Value,
    convert: fn(&mut Runtime, &str) -> Result<Value>,
) -> Result<List> {
    let text = contents(runtime, name, file)?;
    list_of(runtime, lines(&text), |runtime, line| {
        Ok(list_of(runtime, words(line), convert)?.value())
    })
}

fn string(runtime: &mut Runtime, text: &str) -> Result<Value> {
    Ok(runtime.heap.text(text))
}

fn without_last_newline(text: &str) -> &str {
    text.strip_suffix('\n').unwrap_or(text)
}

/// Splits at LF, CR and CRLF.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split_terminator('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

/// As in Racket, a tab separates nothing, and is dropped only at the start of a line.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.trim_start().split(' ').filter(|word| !word.is_empty())
}
