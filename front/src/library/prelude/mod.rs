//! The library functions that are written in Scheme. A definition is read when a program first
//! refers to it. The text is part of htdpc and a test reads it all, so a fault in it is a panic.

mod entry;
mod files;
mod index;

pub use entry::{Content, Entry};
#[cfg(test)]
pub use files::FILES;
#[cfg(test)]
pub use index::definitions_in;
pub use index::{Definition, Kind, exports, find, find_in_file, find_member};
