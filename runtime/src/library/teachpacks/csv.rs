//! Comma-separated values, as leniently as `read-csv-file` takes them.

use crate::{Error, Result};

/// Spaces around a field are dropped, and a quotation may run to the end of the text.
pub fn rows(mut text: &str) -> impl Iterator<Item = Result<Vec<String>>> {
    std::iter::from_fn(move || (!text.trim_start_matches(' ').is_empty()).then(|| row(&mut text)))
}

fn row(text: &mut &str) -> Result<Vec<String>> {
    let mut fields = Vec::new();
    loop {
        fields.push(field(text));
        let mut rest = text.chars();
        let separator = rest.next();
        *text = text.strip_prefix("\r\n").unwrap_or(rest.as_str());
        match separator {
            Some(',') => {}
            None | Some('\n' | '\r') => return Ok(fields),
            Some(junk) => {
                return Err(Error::new(format!(
                    "read-csv-file: expected a comma after a quoted field, but found {junk}"
                )));
            }
        }
    }
}

fn field(text: &mut &str) -> String {
    *text = text.trim_start_matches(' ');
    let Some(mut rest) = text.strip_prefix('"') else {
        let field;
        (field, *text) = text.split_at(text.find([',', '\n', '\r']).unwrap_or(text.len()));
        return field.trim_end_matches(' ').to_owned();
    };
    let mut field = String::new();
    loop {
        let (piece, after) = rest.split_once('"').unwrap_or((rest, ""));
        field += piece;
        let Some(more) = after.strip_prefix('"') else {
            *text = after.trim_start_matches(' ');
            return field;
        };
        field.push('"');
        rest = more;
    }
}
