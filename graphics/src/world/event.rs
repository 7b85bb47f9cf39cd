//! What happens to a world or a universe.

use htdpc_runtime::data::reader::Datum;
use htdpc_runtime::library::primitives::input::to_value;
use htdpc_runtime::{Result, Runtime, Value};

/// Identifies a world that has joined a universe.
pub type PeerId = usize;

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Tick,
    Key(String),
    Release(String),
    Mouse {
        x: i32,
        y: i32,
        kind: &'static str,
    },
    /// A message from the universe.
    Receive(Datum),
    /// A world has registered under a name.
    New(PeerId, Datum),
    Message(PeerId, Datum),
    Disconnect(PeerId),
    /// The window was closed, or the time is up.
    Close,
}

impl Event {
    /// A list of a symbol for the kind of event, and then its details.
    pub fn to_value(&self, runtime: &mut Runtime) -> Result<Value> {
        let (kind, details) = match self {
            Event::Tick => ("tick", vec![]),
            Event::Key(name) => ("key", vec![runtime.heap.text(name)]),
            Event::Release(name) => ("release", vec![runtime.heap.text(name)]),
            Event::Mouse { x, y, kind } => {
                let [x, y] = [x, y].map(|&coordinate| runtime.heap.integer(coordinate.into()));
                ("mouse", vec![x, y, runtime.heap.text(kind)])
            }
            Event::Receive(message) => ("receive", vec![to_value(runtime, message)?]),
            Event::New(peer, name) => ("new", vec![Value::count(*peer), to_value(runtime, name)?]),
            Event::Message(peer, message) => {
                ("message", vec![Value::count(*peer), to_value(runtime, message)?])
            }
            Event::Disconnect(peer) => ("disconnect", vec![Value::count(*peer)]),
            Event::Close => ("close", vec![]),
        };
        let kind = runtime.symbol(kind);
        Ok(runtime.heap.list([kind].into_iter().chain(details)).value())
    }
}
