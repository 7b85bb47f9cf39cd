//! What a system's handlers ask of the layer above them.

use std::io;

/// Decides what a signal means for the generated code that a thread is running. Its methods run in
/// a handler, so they may neither allocate nor lock.
pub trait Watcher {
    /// Whether a fault at `address` was expected, and the access may now be tried again.
    fn absorb_fault(&self, address: usize) -> io::Result<bool>;

    /// Asks the code to stop. If it can stop at `reached`, gives the address to resume at instead.
    fn stop_soon(&self, reached: usize) -> Option<usize>;
}
