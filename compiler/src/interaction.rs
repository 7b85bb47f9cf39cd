//! What the REPL asks of the front end.

use htdpc_front::{Errors, Frontend, Terms, Unbound};
use htdpc_runtime::data::source::SourceFile;

/// Adds what was typed, in the main file's scope. The new steps, entries and checks follow the old
/// ones. After an error it has defined nothing, but there may be new steps for the modules that it
/// required.
///
/// A function may use a name that a later interaction defines. Without that, two functions that
/// call each other could not be entered one after the other.
pub fn add(front: &mut Frontend, text: &str) -> Result<(), Errors> {
    let text = SourceFile { name: "interactions".to_owned(), text: text.to_owned() };
    let expansion = front.extend_main(text, Terms { unbound: Unbound::Await, ..Terms::default() });
    front.lower(expansion).map(drop)
}
