//! The lines on which something never ran, in DrRacket's orange on black or else underlined.

use htdpc_runtime::data::terminal::{Style, printable_line, width};

use super::{Coverage, Line, Score};

const ORANGE_ON_BLACK: &str = "\x1b[38;5;208;48;5;16m";
const RESET: &str = "\x1b[0m";

pub fn terminal(files: &[Coverage], style: Style) -> String {
    let mut text = String::from("\n");
    for coverage in files {
        let mut lines = coverage.lines();
        lines.retain(Line::has_miss);
        let Some(last) = lines.last() else { continue };
        let gutter = last.number.to_string().len();
        text += &format!("{}: {}\n", printable_line(&coverage.file.name), coverage.score());
        text.extend(lines.iter().map(|line| excerpt(line, gutter, style)));
        text.push('\n');
    }
    text + &format!("Coverage: {}.\n", Score::of(files))
}

fn excerpt(line: &Line, gutter: usize, style: Style) -> String {
    let (mut source, mut marks) = (String::new(), String::new());
    for run in &line.runs {
        let text = printable_line(run.text);
        marks += &if run.missed { "^" } else { " " }.repeat(width(&text));
        let (before, after) =
            if run.missed && style.color { (ORANGE_ON_BLACK, RESET) } else { ("", "") };
        source.extend([before, &text, after]);
    }
    let source = format!(" {:gutter$} | {source}\n", line.number);
    if style.color { source } else { format!("{source} {:gutter$} | {}\n", "", marks.trim_end()) }
}
