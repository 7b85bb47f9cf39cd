//! Interactions from a terminal, with line editing, history and completion.

use std::borrow::Cow;
use std::path::PathBuf;
use std::{fs, io};

use htdpc_runtime::data::reader::{self, Options};
use htdpc_runtime::data::tables::FileId;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::platform;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter, MatchingBracketHighlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Helper};

const HISTORY_LENGTH: usize = 1000;

pub struct Editor {
    lines: rustyline::Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new(syntax: Options) -> io::Result<Editor> {
        let color = Style::of(&io::stdout()).color;
        let config = Config::builder()
            .max_history_size(HISTORY_LENGTH)
            .map_err(io::Error::other)?
            .auto_add_history(true)
            .completion_type(CompletionType::List)
            .color_mode(if color { ColorMode::Enabled } else { ColorMode::Disabled })
            // Keeps the prompt from erasing output that did not end its line.
            .check_cursor_position(true)
            .build();
        let mut lines = rustyline::Editor::with_config(config).map_err(io::Error::other)?;
        let brackets = MatchingBracketHighlighter::new();
        lines.set_helper(Some(Assistant { syntax, names: Vec::new(), brackets }));
        // History is a convenience, so a file that cannot be read or written goes unmentioned.
        let history = history_path();
        if let Some(path) = &history {
            let _ = lines.load_history(path);
        }
        Ok(Editor { lines, history })
    }

    /// Ctrl-C abandons the text so far, and Ctrl-D ends the input.
    pub fn next_interaction(&mut self, names: Vec<String>) -> io::Result<Option<String>> {
        if let Some(assistant) = self.lines.helper_mut() {
            assistant.names = names;
        }
        let text = match self.lines.readline("> ") {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => String::new(),
            Err(ReadlineError::Eof) => return Ok(None),
            Err(error) => return Err(io::Error::other(error)),
        };
        if let Some(path) = &self.history {
            let _ = self.lines.append_history(path);
        }
        Ok(Some(text))
    }
}

fn history_path() -> Option<PathBuf> {
    let folder = platform::state_folder()?.join("htdpc");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

struct Assistant {
    syntax: Options,
    names: Vec<String>,
    brackets: MatchingBracketHighlighter,
}

impl Helper for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

/// Enter starts another line while a form is unfinished.
impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match reader::read_all(context.input(), FileId(0), self.syntax) {
            Err(error) if error.incomplete => ValidationResult::Incomplete,
            _ => ValidationResult::Valid(None),
        })
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(completions(&line[..cursor], &self.names))
    }
}

/// Where the last word begins, and what could replace it. Between words, Tab indents.
fn completions(typed: &str, names: &[String]) -> (usize, Vec<String>) {
    let is_delimiter = |c: char| c.is_whitespace() || "()[]{}\"'`,;".contains(c);
    let word = typed.rsplit(is_delimiter).next().unwrap_or_default();
    let mut found: Vec<String> = match word {
        "" => vec!["  ".to_owned()],
        _ => names.iter().filter(|name| name.starts_with(word)).cloned().collect(),
    };
    found.sort();
    found.dedup();
    (typed.len() - word.len(), found)
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        self.brackets.highlight(line, cursor)
    }

    fn highlight_char(&self, line: &str, cursor: usize, kind: CmdKind) -> bool {
        self.brackets.highlight_char(line, cursor, kind)
    }
}

#[test]
fn completion_replaces_the_last_word() {
    let names = ["string?", "sqr", "string-append", "λ"].map(String::from);
    assert_eq!(completions("(λ (s) (stri", &names), (9, vec![names[2].clone(), names[0].clone()]));
    assert_eq!(completions("(zz", &names), (1, Vec::new()));
    assert_eq!(completions("(cond\n", &names), (6, vec!["  ".to_owned()]));
}
