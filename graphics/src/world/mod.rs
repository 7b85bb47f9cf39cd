//! World programs: `2htdp/universe`.
//!
//! The prelude's loop owns each world's state and calls its handlers. Everything else is here. The
//! `Stage` holds the running worlds and universes, and turns the clock, the windows,
//! the script and the network into one stream of events. It has no thread of its own: things happen
//! only while the loop is asking for the next event.

mod actor;
mod event;
pub mod names;
pub mod net;
pub mod primitives;
mod recording;
mod schedule;
mod screen;
pub mod script;
mod stage;
mod window;
