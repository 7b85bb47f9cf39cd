//! Interactions from a pipe or a file, one form at a time.

use std::io;

use htdpc_runtime::data::io::InputPort;
use htdpc_runtime::data::reader::{Options, Reader};
use htdpc_runtime::data::tables::FileId;

/// The port is the program's own, so `(read)` takes what follows it.
pub fn next_interaction(port: &InputPort, syntax: Options) -> io::Result<Option<String>> {
    loop {
        let length = first_form(&port.pending(), port.is_complete(), syntax);
        if let Some(length) = length {
            let text = port.pending()[..length].trim_start().to_owned();
            port.consume(length);
            return Ok(Some(text));
        }
        if port.is_complete() {
            return Ok(None);
        }
        port.wait().map_err(|error| io::Error::other(error.message()))?;
    }
}

/// The length of the first form, once it is all there. A form that cannot be read takes the rest of
/// its line with it.
fn first_form(pending: &str, is_all: bool, syntax: Options) -> Option<usize> {
    // An unfinished line may stop in the middle of a name.
    let text = if is_all { pending } else { &pending[..=pending.rfind('\n')?] };
    let mut reader = Reader::new(text, FileId(0), syntax);
    match reader.read() {
        Ok(datum) => datum.map(|_| reader.offset()),
        Err(error) if error.incomplete => is_all.then_some(text.len()),
        Err(error) => {
            let fault = error.diagnostic.span.map_or(0, |span| span.end as usize);
            let reached = reader.offset().max(fault);
            Some(text[reached..].find('\n').map_or(text.len(), |newline| reached + newline + 1))
        }
    }
}
