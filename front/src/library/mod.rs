//! What comes with htdpc: the levels, the libraries, and the values that they export. A value is a
//! primitive, which the runtime defines in Rust, or a definition in the prelude.

mod builtin;
mod levels;
mod libraries;
pub(crate) mod prelude;

pub use builtin::{Builtin, index_library};
pub(crate) use builtin::{Interface, Unqualified, exports, find, find_internal};
pub(crate) use levels::is_listed;
pub use levels::{Level, Operators, TEACHING_LEVELS};
pub(crate) use libraries::{
    Library, OVERLAPPING_LIBRARIES, all_libraries, is_first_order_import, library_named,
};
pub use libraries::{library_name, part_with};
