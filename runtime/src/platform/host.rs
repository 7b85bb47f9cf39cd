//! What the stubs need from the layer that runs generated code.

/// The layout of the state behind the pinned register, and the Rust functions that stubs call.
/// Every constant but `FAILED` is an offset in bytes, into that state unless it says otherwise.
///
/// # Safety
/// The stubs read and write at these offsets, and jump to the addresses that they are given.
pub unsafe trait Host {
    /// The state behind the pinned register.
    type Pinned;
    /// What a frame pointer points to: the caller's frame pointer, then the return address.
    type Frame;
    /// A primitive's result, in two words. The second is zero unless the primitive failed.
    type Reply;
    /// One word.
    type Value;

    const ARGUMENTS: usize;
    const HOST_STACK: usize;
    const NEXT: usize;
    const LIMIT: usize;
    const MARKS: usize;
    const MARK_COUNT: usize;
    /// The pointer that is every primitive's first argument.
    const RUNTIME: usize;
    /// Into a primitive: its entry point.
    const PRIMITIVE_ENTRY: usize;
    /// The value by which [`Host::finish_primitive`] asks to drop the generated frames.
    const FAILED: u64;

    /// Serves the stub of this name, when a primitive has failed or a collection is due.
    unsafe extern "C" fn finish_primitive(
        reply: Self::Reply,
        pinned: *mut Self::Pinned,
        frame: *mut Self::Frame,
    ) -> Self::Value;

    /// Serves `call_any`. It arranges the arguments, and returns the code to jump to.
    unsafe extern "C" fn prepare_call(pinned: *mut Self::Pinned, frame: *mut Self::Frame) -> usize;

    /// Serves `abandon`, with the address that generated code had reached.
    unsafe extern "C" fn record_interruption(
        reached: usize,
        pinned: *mut Self::Pinned,
        frame: *mut Self::Frame,
    );
}
