//! Between byte offsets and the protocol's positions, whose columns count UTF-16 code units.

use std::ops;

use htdpc_runtime::data::diagnostic::Location;
use htdpc_runtime::data::source::column_after;
use lsp_types::{Position, Range, TextEdit};

#[derive(Clone, Debug)]
pub struct Text {
    contents: String,
    line_starts: Vec<usize>,
}

impl Text {
    pub fn new(contents: String) -> Text {
        let bytes = contents.as_bytes();
        let ends_line = |at: usize| {
            bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
        };
        let later = (0..bytes.len()).filter(|&at| ends_line(at)).map(|at| at + 1);
        let line_starts = [0].into_iter().chain(later).collect();
        Text { contents, line_starts }
    }

    pub fn as_str(&self) -> &str {
        &self.contents
    }

    /// A position beyond the end of its line, or of the text, stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let units = |column, character: char| column + character.len_utf16();
        self.find(position.line as usize, position.character as usize, units)
    }

    /// The offset of a place in a report.
    pub fn offset_of(&self, place: &Location) -> usize {
        self.find(place.line.saturating_sub(1), place.column.saturating_sub(1), column_after)
    }

    fn find(&self, line: usize, wanted: usize, advance: impl Fn(usize, char) -> usize) -> usize {
        let line = self.line(line);
        let mut column = 0;
        let beyond = self.contents[line.clone()].find(|character| {
            column = advance(column, character);
            column > wanted
        });
        beyond.map_or(line.end, |at| line.start + at)
    }

    /// Without its ending.
    pub fn line(&self, number: usize) -> ops::Range<usize> {
        let start_of = |line| self.line_starts.get(line).copied().unwrap_or(self.contents.len());
        let start = start_of(number);
        let whole = &self.contents[start..start_of(number.saturating_add(1))];
        start..start + whole.trim_end_matches(['\n', '\r']).len()
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.contents.floor_char_boundary(offset);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let column = self.contents[self.line_starts[line]..offset].encode_utf16().count();
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, bytes: ops::Range<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    pub fn edit(&self, bytes: ops::Range<usize>, replacement: impl Into<String>) -> TextEdit {
        TextEdit::new(self.range(bytes), replacement.into())
    }

    pub fn replace(&mut self, range: Range, replacement: &str) {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        self.contents.replace_range(start.min(end)..start.max(end), replacement);
        *self = Text::new(std::mem::take(&mut self.contents));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_units_on_lines_of_every_ending() {
        let text = Text::new("a\r\n😀λx\ry\n".to_owned());
        for (offset, line, column) in [(1, 0, 1), (3, 1, 0), (7, 1, 2), (9, 1, 3), (11, 2, 0)] {
            assert_eq!(text.position(offset), Position::new(line, column));
            assert_eq!(text.offset(Position::new(line, column)), offset);
        }
        let odd = [(0, 9), (1, 1), (9, 0)].map(|it| text.offset(Position::new(it.0, it.1)));
        assert_eq!(odd, [1, 3, 13]);
    }
}
