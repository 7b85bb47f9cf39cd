//! LCOV's tracefile format. A line counts as run when every expression that begins on it has. One
//! that ran in part also has a branch for each of its expressions.

use htdpc_runtime::data::terminal::printable_line;
use htdpc_runtime::platform::plain_spelling;

use super::{Coverage, Line};

/// A file with no expressions has no record, since LCOV ignores or refuses an empty one.
pub fn lcov(files: &[Coverage]) -> String {
    files.iter().filter(|file| !file.counts.is_empty()).map(record).collect()
}

fn record(coverage: &Coverage) -> String {
    let lines = coverage.lines();
    let counts: Vec<_> = lines.iter().filter_map(|line| Some((line.number, line.count?))).collect();
    let data: String = counts.iter().map(|(line, count)| format!("DA:{line},{count}\n")).collect();
    let (found, hit) = (counts.len(), counts.iter().filter(|(_, count)| *count > 0).count());
    let path = printable_line(&plain_spelling(&coverage.path).to_string_lossy());
    let branches = branch_records(&lines);
    format!("TN:\nSF:{path}\n{branches}{data}LF:{found}\nLH:{hit}\nend_of_record\n")
}

fn branch_records(lines: &[Line]) -> String {
    let (mut text, mut found, mut hit) = (String::new(), 0, 0);
    for line in lines {
        for (branch, &count) in line.branches.iter().enumerate() {
            text += &format!("BRDA:{},0,{branch},{count}\n", line.number);
            (found, hit) = (found + 1, hit + usize::from(count > 0));
        }
    }
    if found == 0 { text } else { format!("{text}BRF:{found}\nBRH:{hit}\n") }
}
