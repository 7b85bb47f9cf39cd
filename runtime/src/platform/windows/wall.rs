//! Confinement that the kernel enforces. Here that is only a job, in which no process can start.

use std::path::Path;
use std::{io, mem};

use windows_sys::Win32::System::JobObjects::JOB_OBJECT_LIMIT_ACTIVE_PROCESS;
use windows_sys::Win32::System::Threading::GetCurrentProcess;

use super::job;
use super::streams::BorrowedStream;

pub struct Wall(());

impl Wall {
    pub fn prepare() -> io::Result<Wall> {
        Ok(Wall(()))
    }

    /// The mechanisms that the kernel lacks.
    pub fn gaps(&self) -> Vec<&'static str> {
        vec!["confinement of files", "of the network"]
    }

    /// Keeps this process, for good, from starting another. A child inherits no files to close.
    ///
    /// # Safety
    /// Nothing is asked here. It is unsafe on other systems.
    pub unsafe fn raise<'a>(
        &self,
        _readable: impl IntoIterator<Item = &'a Path>,
        _writable: &Path,
        _kept: BorrowedStream,
    ) -> io::Result<()> {
        // SAFETY: this has no preconditions.
        let process = unsafe { GetCurrentProcess() };
        job::enclose(process, JOB_OBJECT_LIMIT_ACTIVE_PROCESS).map(mem::forget)
    }
}
