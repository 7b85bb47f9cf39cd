//! What the runtime must know about generated code. An executable carries it in serialised form.

use serde::{Deserialize, Serialize};

use crate::data::tables::{ConstantId, EntryId, FunctionId, SiteId, Table};

crate::ids! {
    /// One function of machine code.
    CodeId;
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Image {
    pub code: Table<CodeId, Code>,
    /// What goes in the heap's slots after the constants.
    pub slots: Vec<Slot>,
    /// The top level, in pieces that run in order.
    pub top_level: Vec<CodeId>,
    pub entries: Table<EntryId, Start>,
    /// The sites whose ids continue from the end of the program's table.
    pub inlined_sites: Vec<InlinedSite>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Code {
    pub size: u32,
    /// Where to report a limit that strikes between two calls.
    pub site: SiteId,
    pub safepoints: Vec<Safepoint>,
}

/// A call during which the collector may run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Safepoint {
    /// The offset of the return address in its function.
    pub offset: u32,
    pub site: SiteId,
    /// The live values, in bytes below the frame pointer.
    pub roots: Vec<u32>,
}

/// Addresses are even, so the collector passes over them as small integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Slot {
    Global,
    CodeAddress(CodeId),
    /// A function that captures nothing.
    Closure {
        code: CodeId,
        function: FunctionId,
        variant: u32,
    },
    PrimitiveAddress(usize),
    /// The primitive's index, and perhaps code for calls with this many arguments.
    PrimitiveClosure(usize, Option<(CodeId, u32)>),
}

/// How to evaluate an entry.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Start {
    Constant(ConstantId),
    Code(CodeId),
}

/// A site in a copy of a function's body, which lets a trace show the call that was inlined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct InlinedSite {
    /// A site of the program's own table.
    pub original: SiteId,
    /// The call that would be pending. It may be an inlined site itself.
    pub caller: SiteId,
}
