//! LCOV's tracefile format, which knows only lines. A line counts as run when every expression
//! that begins on it has.

use htdpc_runtime::data::terminal::printable_line;

use super::Coverage;

/// A file with no expressions has no record, since LCOV ignores or refuses an empty one.
pub fn lcov(files: &[Coverage]) -> String {
    files.iter().filter(|file| !file.counts.is_empty()).map(record).collect()
}

fn record(coverage: &Coverage) -> String {
    let lines = coverage.lines();
    let counts: Vec<_> = lines.iter().filter_map(|line| Some((line.number, line.count?))).collect();
    let data: String = counts.iter().map(|(line, count)| format!("DA:{line},{count}\n")).collect();
    let (found, hit) = (counts.len(), counts.iter().filter(|(_, count)| *count > 0).count());
    let path = printable_line(&coverage.path.to_string_lossy());
    format!("TN:\nSF:{path}\n{data}LF:{found}\nLH:{hit}\nend_of_record\n")
}
