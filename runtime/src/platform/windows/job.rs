//! Job objects, by which the system holds a process to limits.

use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::{io, ptr};

use windows_sys::Win32::Foundation::HANDLE;
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation,
    SetInformationJobObject,
};

use super::{checked, opened};

/// Puts a process in a new job, for good. If `limits` counts processes, there is room for one.
pub fn enclose(process: HANDLE, limits: JOB_OBJECT_LIMIT) -> io::Result<OwnedHandle> {
    let mut rules = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    rules.BasicLimitInformation.LimitFlags = limits;
    rules.BasicLimitInformation.ActiveProcessLimit = 1;
    let (kind, size) = (JobObjectExtendedLimitInformation, size_of_val(&rules) as u32);
    // SAFETY: the job is new, and the pointer is to a local of that kind and size.
    unsafe {
        let job = opened(CreateJobObjectW(ptr::null(), ptr::null()))?;
        let handle = job.as_raw_handle();
        checked(SetInformationJobObject(handle, kind, (&raw const rules).cast(), size))?;
        checked(AssignProcessToJobObject(handle, process))?;
        Ok(job)
    }
}
