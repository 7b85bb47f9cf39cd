//! What this process is allowed: address space, memory and executable pages.

use std::ptr;
use std::sync::LazyLock;

use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_EXECUTE_READ, VirtualAlloc, VirtualFree,
};

/// Windows does not ration address space.
pub fn spare_address_space() -> Option<usize> {
    None
}

pub fn conserve_address_space() {}

/// Whether the process may make executable memory. Exploit protection can forbid it.
pub fn allows_generated_code() -> bool {
    // SAFETY: a new page overlaps nothing, and nothing uses it.
    static ALLOWED: LazyLock<bool> = LazyLock::new(|| unsafe {
        let page = VirtualAlloc(ptr::null(), 1, MEM_RESERVE | MEM_COMMIT, PAGE_EXECUTE_READ);
        !page.is_null() && VirtualFree(page, 0, MEM_RELEASE) != 0
    });
    *ALLOWED
}

/// Windows has no control groups.
pub fn memory_budget() -> Option<usize> {
    None
}
