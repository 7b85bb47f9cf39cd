//! `htdpc repl`. Each interaction extends one program, whose new steps are then compiled and run.

mod editor;
mod pipe;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use htdpc_front::interpret::Interpreter;
use htdpc_front::{Frontend, Options};
use htdpc_runtime::Runtime;
use htdpc_runtime::data::diagnostic::Renderer;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::data::{interrupt, reader};
use htdpc_runtime::harness::{self, Ending, Exit, limits, tell};

use super::compile;
use super::options::SourceOptions;
use super::surroundings::Surroundings;
use crate::incremental::{Incremental, Running};
use crate::interaction;
use crate::load::Disk;
use editor::Editor;

/// Evaluate expressions one by one, with a program's definitions loaded
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Repl {
    /// A program to run first
    file: Option<PathBuf>,

    #[command(flatten)]
    source: SourceOptions,

    /// Memory for the heap and the stack together
    #[arg(long, value_name = "MIB", value_parser = limits::parse_mebibytes)]
    #[arg(default_value_t = limits::RUN_MEMORY_MIB)]
    memory: usize,

    #[command(flatten)]
    surroundings: Surroundings,
}

const EXAMPLES: &str = "\
Examples:
  htdpc repl examples/library.rkt
  htdpc repl --language isl+
  echo '(titles SHELF)' | htdpc repl examples/library.rkt";

impl Repl {
    pub fn execute(self) -> io::Result<Exit> {
        let front = match self.expand() {
            Ok(front) => front,
            Err(exit) => return Ok(exit),
        };
        let program = front.program();
        let mut runtime = Runtime::new(program.tables.clone(), &limits::settings(self.memory))?;
        self.surroundings.set_up_for_person(&mut runtime, self.main_path());
        let engine = match Incremental::new(&mut runtime) {
            Some(native) => Evaluator::Native(Box::new(native)),
            None => Evaluator::Interpreter(Box::new(Interpreter::new(program))),
        };
        Interactions { front, engine, runtime, checks_run: 0 }.converse()
    }

    fn main_path(&self) -> &Path {
        self.file.as_deref().unwrap_or(Path::new("definitions"))
    }

    fn expand(&self) -> Result<Frontend, Exit> {
        let options = Options { guard_globals: true, ..self.source.for_front_end() };
        if let Some(file) = &self.file {
            return compile::load_with_sources(file, &options).map(|(front, _)| front);
        }
        let mut front = Frontend::new(Disk::default(), options);
        let expansion = front.expand_main(self.main_path(), b"");
        front.lower(expansion).expect("an empty program is well formed");
        Ok(front)
    }
}

enum Evaluator {
    Native(Box<Incremental>),
    /// For a system that forbids generated code.
    Interpreter(Box<Interpreter>),
}

struct Interactions {
    front: Frontend,
    engine: Evaluator,
    runtime: Runtime,
    checks_run: usize,
}

impl Interactions {
    /// Goes on until the input ends, or an interaction ends the conversation.
    fn converse(mut self) -> io::Result<Exit> {
        let language = self.runtime.tables.language;
        let syntax = reader::Options::of(language);
        let mut editor = io::stdin().is_terminal().then(|| Editor::new(syntax)).transpose()?;
        if editor.is_some() {
            let (version, language) = (env!("CARGO_PKG_VERSION"), language.short_name());
            tell(&format!("htdpc {version}, {language}. Tab completes a name; Ctrl-D leaves.\n"));
        }
        let mut exit = self.run_what_is_new();
        while exit.is_none() {
            let text = match &mut editor {
                Some(editor) => editor.next_interaction(self.front.visible_names())?,
                None => pipe::next_interaction(self.runtime.ports.input(), syntax)?,
            };
            let Some(text) = text else { break };
            exit = self.evaluate(&text);
        }
        Ok(exit.unwrap_or(Exit::SUCCESS))
    }

    fn evaluate(&mut self, text: &str) -> Option<Exit> {
        let expanded = interaction::add(&mut self.front, text);
        let program = self.front.program();
        if let Err(errors) = expanded {
            let renderer = Renderer::new(&program.tables.files, Style::of(&io::stderr()));
            errors.all().iter().for_each(|error| tell(&(renderer.error(error) + "\n")));
            return None;
        }
        self.runtime.tables.catch_up(&program.tables);
        self.runtime.load_constants();
        self.run_what_is_new()
    }

    /// Gives the code to end with, if the program called `exit` or its output cannot be written.
    fn run_what_is_new(&mut self) -> Option<Exit> {
        let checks = self.runtime.tables.checks[self.checks_run..].to_vec();
        self.checks_run += checks.len();
        let (runtime, program) = (&mut self.runtime, self.front.program_mut());
        let ending = match &mut self.engine {
            Evaluator::Native(engine) => {
                harness::run_and_tell(runtime, &mut Running { engine, program }, &checks)
            }
            Evaluator::Interpreter(interpreter) => {
                interpreter.extend(program);
                harness::run_and_tell(runtime, &mut **interpreter, &checks)
            }
        };
        interrupt::clear();
        match ending {
            Ending::Requested(exit) | Ending::Finished(exit @ Exit::TROUBLE) => Some(exit),
            Ending::Finished(_) => None,
        }
    }
}
