//! The state that generated code reaches through its pinned register.

use crate::Value;

/// The size of [`Calls::arguments`]. The compiler passes longer argument lists as lists.
pub const MAX_ARGUMENTS: usize = 256;

/// The heap's slots, which hold constants and global variables, follow this directly.
#[repr(C)]
pub struct Pinned {
    pub registers: Registers,
    pub calls: Calls,
}

/// The allocator's part.
#[repr(C)]
pub struct Registers {
    /// The next free address in the nursery.
    pub next: usize,
    /// A safepoint collects when `next` has passed this. Allocating beyond it is harmless.
    pub limit: usize,
    /// Addresses from here up are young.
    pub nursery: usize,
    /// The old slots that may hold newer values, as a chain of `[slot, next link]` cells. The cells
    /// are in the nursery, so a loop that only assigns still reaches a collection.
    pub remembered: usize,
}

/// The calling convention's part.
#[repr(C)]
pub struct Calls {
    /// The entry points into the runtime; see [`native`](crate::execution::native).
    pub call_primitive: usize,
    pub call_any: usize,
    /// The site of the latest call of a function value, which a tail call would otherwise lose.
    pub site: u64,
    /// The number of arguments for `call_any`.
    pub count: usize,
    /// What generated code needs in order to call a primitive by itself.
    #[doc(hidden)]
    pub runtime: *mut (),
    #[doc(hidden)]
    pub finish_primitive: usize,
    pub(crate) session: *mut (),
    pub(crate) host_stack: usize,
    pub(crate) marks: *const [usize; 2],
    pub(crate) mark_count: usize,
    /// Carries a primitive's arguments, and a function's beyond those in machine registers.
    pub arguments: [Value; MAX_ARGUMENTS],
}
