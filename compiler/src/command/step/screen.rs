//! The stepper in a terminal. It reads keys until the reader asks for a step that has not been made
//! yet, and only then lets the program go on.

use std::io::{self, Write};
use std::ops::ControlFlow;

use console::{Key, Term};
use htdpc_runtime::data::interrupt;
use htdpc_runtime::data::source::SourceFile;
use htdpc_runtime::data::terminal::{Style, printable_line, shorten};
use htdpc_runtime::harness::Exit;

use crate::step::text::{self, Pane};
use crate::step::{Goal, History, Search, Step, Viewer};

const KEYS: &str = "→ next  ← back  o over  c call  l line  g first  G last  ↑↓ scroll  q quit";

/// Switches to the alternate screen, and turns off the cursor and the wrapping of long lines.
const OPEN: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const CLOSE: &str = "\x1b[?7h\x1b[?25h\x1b[?1049l";
/// The rows that are not the panes': the title, the source line, the footer and three gaps.
const OTHER_ROWS: usize = 6;

pub struct Screen {
    terminal: Term,
    source: Vec<String>,
    history: History,
    /// What the reader is waiting for.
    goal: Goal,
    /// What the reader last asked for calls of.
    last_name: String,
    /// How many rows the reader has scrolled from the highlights.
    scroll: isize,
    is_open: bool,
    /// How the reader left, once they have.
    parting: Option<io::Result<()>>,
}

impl Viewer for Screen {
    fn begin(&mut self, source: &SourceFile) -> ControlFlow<()> {
        self.source = source.text.lines().map(|line| printable_line(line.trim())).collect();
        // Ctrl-C must not leave the terminal on the alternate screen.
        interrupt::catch_ctrl_c();
        ControlFlow::Continue(())
    }

    fn show(&mut self, step: Step) -> ControlFlow<()> {
        self.history.push(step);
        self.converse().unwrap_or_else(|error| self.part(Err(error)))
    }
}

impl Screen {
    pub fn new() -> Screen {
        Screen {
            terminal: Term::stdout(),
            source: Vec::new(),
            history: History::default(),
            goal: Goal::First,
            last_name: String::new(),
            scroll: 0,
            is_open: false,
            parting: None,
        }
    }

    /// Lets the reader go on looking after the program has ended.
    pub fn finish(mut self) -> io::Result<Exit> {
        self.history.end();
        if self.history.current().is_none() {
            writeln!(io::stdout(), "{}", text::NO_STEPS)?;
        } else if self.parting.is_none() {
            _ = self.converse()?;
        }
        self.parting.take().unwrap_or(Ok(())).map(|()| Exit::SUCCESS)
    }

    fn part(&mut self, parting: io::Result<()>) -> ControlFlow<()> {
        self.parting = Some(parting);
        ControlFlow::Break(())
    }

    fn converse(&mut self) -> io::Result<ControlFlow<()>> {
        let mut search = self.history.resume(&self.goal);
        while search != Search::Waiting {
            self.scroll = 0;
            let Some(goal) = self.ask(&self.remark(search))? else { return Ok(self.part(Ok(()))) };
            search = self.history.seek(&goal);
            self.goal = goal;
        }
        Ok(ControlFlow::Continue(()))
    }

    fn remark(&self, search: Search) -> String {
        match (search, &self.goal) {
            (Search::Tired, _) => {
                "Not there yet, and the program may never end. Ask again to go on."
            }
            (Search::Missing, Goal::Previous) => "There is no earlier step.",
            (Search::Missing, Goal::Call(name)) => {
                return format!("{name} is not called after this.");
            }
            (Search::Missing, Goal::Line(line)) => {
                return format!("No step comes from line {line}.");
            }
            (Search::Missing, _) => "That was the last step. ← goes back, and q quits.",
            _ => KEYS,
        }
        .to_owned()
    }

    /// Gives nothing if the reader wants to quit.
    fn ask(&mut self, remark: &str) -> io::Result<Option<Goal>> {
        let mut footer = remark;
        loop {
            self.draw(footer)?;
            footer = KEYS;
            let goal = match self.terminal.read_key_raw()? {
                Key::ArrowRight | Key::Enter | Key::Char(' ' | 'n') => Some(Goal::Next),
                Key::ArrowLeft | Key::Backspace | Key::Char('b' | 'p') => Some(Goal::Previous),
                Key::Home | Key::Char('g') => Some(Goal::First),
                Key::End | Key::Char('G') => Some(Goal::Last),
                Key::Char('o') => Some(Goal::Over),
                Key::Char('c') => self.ask_for_function()?.map(Goal::Call),
                Key::Char('l') => {
                    self.prompt("Go to line: ")?.and_then(|it| it.parse().ok()).map(Goal::Line)
                }
                Key::Char('q' | '\x04') | Key::CtrlC => return Ok(None),
                key => {
                    self.scroll +=
                        isize::from(key == Key::ArrowDown) - isize::from(key == Key::ArrowUp);
                    None
                }
            };
            if goal.is_some() {
                return Ok(goal);
            }
        }
    }

    /// An empty answer means the function that is being called, or else the last answer.
    fn ask_for_function(&mut self) -> io::Result<Option<String>> {
        let callee = self.history.current().and_then(|(step, _)| step.callee.as_deref());
        let usual = callee.unwrap_or(&self.last_name).to_owned();
        let hint = if usual.is_empty() { String::new() } else { format!(" [{usual}]") };
        let Some(name) = self.prompt(&format!("Go to the next call of{hint}: "))? else {
            return Ok(None);
        };
        self.last_name = if name.is_empty() { usual } else { name };
        Ok(Some(self.last_name.clone()).filter(|name| !name.is_empty()))
    }

    fn prompt(&mut self, question: &str) -> io::Result<Option<String>> {
        let mut answer = String::new();
        loop {
            self.draw(&format!("{question}{answer}_"))?;
            match self.terminal.read_key_raw()? {
                Key::Enter => return Ok(Some(answer.trim().to_owned())),
                Key::Escape | Key::CtrlC => return Ok(None),
                Key::Backspace => _ = answer.pop(),
                Key::Char(character) => answer.push(character),
                _ => {}
            }
        }
    }

    fn draw(&mut self, footer: &str) -> io::Result<()> {
        let Some((step, number)) = self.history.current() else { return Ok(()) };
        let (height, style) = (usize::from(self.terminal.size().0), Style::of(&io::stdout()));
        let is_last = self.history.total() == Some(number);
        let title = printable_line(&step.title(number)) + if is_last { " (the last)" } else { "" };
        let source = step.line.and_then(|line| self.source.get(line - 1)).map_or("", |it| it);
        let mut rows = vec![title, faint(&shorten(source, style.width - 1), style), String::new()];

        let room = height.saturating_sub(OTHER_ROWS).max(2);
        let [before, after] = text::panes(step, style);
        let tallest = before.lines.len().max(after.lines.len()) as isize;
        self.scroll = self.scroll.clamp(-tallest, tallest);
        let upper = before.lines.len().min((room / 2).max(room.saturating_sub(after.lines.len())));
        rows.extend_from_slice(window(&before, upper, self.scroll));
        rows.push(String::new());
        rows.extend_from_slice(window(&after, room - upper, self.scroll));
        rows.resize(height.saturating_sub(1), String::new());
        rows.push(faint(&printable_line(footer), style));

        let opening = if std::mem::replace(&mut self.is_open, true) { "" } else { OPEN };
        write!(self.terminal, "{opening}\x1b[H\x1b[K{}", rows.join("\r\n\x1b[K"))?;
        self.terminal.flush()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if self.is_open {
            _ = self.terminal.write_all(CLOSE.as_bytes());
        }
    }
}

/// As much of a pane as fits in `height` rows, from a little above its highlight.
fn window(pane: &Pane, height: usize, scroll: isize) -> &[String] {
    let height = height.min(pane.lines.len());
    let last_start = pane.lines.len() - height;
    let start = pane.focus.saturating_sub(height / 4).min(last_start);
    &pane.lines[start.saturating_add_signed(scroll).min(last_start)..][..height]
}

fn faint(text: &str, style: Style) -> String {
    if style.color { format!("\x1b[2m{text}\x1b[0m") } else { text.to_owned() }
}
