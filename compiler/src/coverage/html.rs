//! One page that needs nothing else: a table of the files, and then each file's text.

use htdpc_runtime::data::terminal::printable;

use super::{Coverage, Line, Score};

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Coverage</title>
<style>
:root { color-scheme: light dark; }
body { font-family: system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
th, td { padding: .2rem 1.5rem .2rem 0; text-align: left; }
h2 { font-size: 1.1rem; margin-top: 2rem; }
pre { padding: .75rem; overflow-x: auto; line-height: 1.4; background: #8881; border-radius: 4px; }
pre > span::before { content: attr(data-line); display: inline-block; width: 5ch; color: gray; }
mark { color: orange; background: black; }
</style>
</head>
<body>
<h1>Coverage</h1>
"#;

pub fn html(files: &[Coverage]) -> String {
    let rows: String = files.iter().enumerate().map(row).collect();
    let sections: String = files.iter().enumerate().map(section).collect();
    format!(
        "{HEAD}<p>{}. Those that never ran are <mark>marked</mark>.</p>\n\
         <table>\n{rows}</table>\n{sections}</body>\n</html>\n",
        Score::of(files)
    )
}

fn row((index, coverage): (usize, &Coverage)) -> String {
    let (name, score) = (escape(&coverage.file.name), coverage.score());
    let meter = format!(r#"<meter max="100" value="{}"></meter>"#, score.percent());
    format!(
        "<tr><th><a href=\"#file-{index}\">{name}</a></th><td>{meter}</td><td>{score}</td></tr>\n"
    )
}

fn section((index, coverage): (usize, &Coverage)) -> String {
    let lines: String = coverage.lines().iter().map(line).collect();
    format!("<h2 id=\"file-{index}\">{}</h2>\n<pre>{lines}</pre>\n", escape(&coverage.file.name))
}

fn line(line: &Line) -> String {
    let runs = line.runs.iter().map(|run| match escape(run.text) {
        text if run.missed => format!("<mark>{text}</mark>"),
        text => text,
    });
    format!("<span data-line=\"{}\">{}</span>\n", line.number, runs.collect::<String>())
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
