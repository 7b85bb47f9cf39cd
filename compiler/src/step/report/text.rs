//! Steps for a terminal or a pipe. Without colour, what changes is put between `«` and `»`.

use htdpc_runtime::data::terminal::{Color, Style, printable};

use crate::step::layout::{Content, Line, Run, lay_out};
use crate::step::sexp::PICTURE;
use crate::step::{Outcome, Scene, Step};

pub const NO_STEPS: &str = "There is nothing to step: the program has only definitions and values.";

const MARGIN: &str = "    ";
const ARROW: &str = " →  ";

/// One side of a step.
pub struct Pane {
    pub lines: Vec<String>,
    /// The first line with a highlight.
    pub focus: usize,
}

pub fn step(step: &Step, number: usize, style: Style) -> String {
    let [before, after] = panes(step, style).map(|pane| pane.lines.join("\n"));
    let gap = if number == 1 { "" } else { "\n" };
    format!("{gap}{}\n{before}\n{after}\n", printable(&step.title(number)))
}

/// What comes before the step, and what comes after it.
pub fn panes(step: &Step, style: Style) -> [Pane; 2] {
    let mut after = match &step.outcome {
        Outcome::Reduced(scene) => pane(scene, Color::Yellow, style),
        other => {
            let (color, label, message) = verdict(other);
            let text = format!("{}{}", style.paint(color, label), printable(message));
            Pane { lines: text.lines().map(|line| format!("{MARGIN}{line}")).collect(), focus: 0 }
        }
    };
    after.lines[0].replace_range(..MARGIN.len(), ARROW);
    [pane(&step.before, Color::Green, style), after]
}

/// The words for an outcome that is not a scene.
pub(super) fn verdict(outcome: &Outcome) -> (Color, &'static str, &str) {
    match outcome {
        Outcome::Failed(message) | Outcome::Caught(message) => (Color::Red, "error: ", message),
        Outcome::Checked(Err(message)) => (Color::Red, "the check fails: ", message),
        Outcome::Checked(Ok(())) | Outcome::Reduced(_) => (Color::Green, "the check passes", ""),
    }
}

fn pane(scene: &Scene, color: Color, style: Style) -> Pane {
    let fences = if style.color { ["", ""] } else { ["«", "»"] };
    let lines = lay_out(scene, style.width - MARGIN.len() - 2, fences);
    let paint = |run: &Run| {
        let text = if let Content::Text(text) = &run.content { text } else { PICTURE };
        if run.is_marked { style.paint(color, text) } else { text.to_owned() }
    };
    let write = |Line { indent, runs }: &Line| {
        format!("{MARGIN}{:indent$}{}", "", runs.iter().map(paint).collect::<String>())
    };
    let focus = lines.iter().position(|line| line.runs.iter().any(|run| run.is_marked));
    Pane { lines: lines.iter().map(write).collect(), focus: focus.unwrap_or(0) }
}
