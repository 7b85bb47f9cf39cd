//! Vectored exception handlers. They come before any search of the stack, which Windows could not
//! make through generated code.

use std::io;
use std::sync::OnceLock;

use windows_sys::Win32::System::Diagnostics::Debug::{
    AddVectoredExceptionHandler, EXCEPTION_POINTERS,
};

type Function = unsafe extern "system" fn(*mut EXCEPTION_POINTERS) -> i32;

pub struct Handler {
    function: Function,
    is_installed: OnceLock<bool>,
}

impl Handler {
    pub const fn new(function: Function) -> Handler {
        Handler { function, is_installed: OnceLock::new() }
    }

    /// Puts it ahead of the standard library's, for the life of the process.
    pub fn install(&self) -> io::Result<()> {
        // SAFETY: the function passes on every exception that is not its own.
        let add = || !unsafe { AddVectoredExceptionHandler(1, Some(self.function)) }.is_null();
        let is_installed = *self.is_installed.get_or_init(add);
        is_installed.then_some(()).ok_or_else(|| io::Error::other("cannot handle exceptions"))
    }
}
