//! What this process is allowed: address space, memory and executable pages.

use std::path::Path;
use std::sync::LazyLock;
use std::{fs, ptr};

use rustix::mm::{self, MapFlags, MprotectFlags, ProtFlags};
use rustix::process::{Resource, getrlimit};

use super::region::{HUGE_PAGE, page_size};

/// The most that can still be reserved in one piece, if `ulimit` restricts that.
pub fn spare_address_space() -> Option<usize> {
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    let limit = limits.into_iter().flatten().min()?;
    let (mut granted, mut refused) = (0, limit.min(1 << 46) as usize);
    while refused - granted > HUGE_PAGE {
        let size = granted.midpoint(refused);
        *if with_mapping(size, |_| true) { &mut granted } else { &mut refused } = size;
    }
    Some(granted)
}

/// Keeps the allocator from reserving 64 MiB for each thread.
pub fn conserve_address_space() {
    #[cfg(target_env = "gnu")]
    // SAFETY: this only changes the allocator's policy.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
}

/// Whether memory that has been written can then be run. Hardened systems forbid it.
pub fn allows_generated_code() -> bool {
    static ALLOWED: LazyLock<bool> = LazyLock::new(|| {
        let access = MprotectFlags::READ | MprotectFlags::EXEC;
        // SAFETY: nothing else uses the page.
        with_mapping(page_size(), |page| unsafe { mm::mprotect(page, page_size(), access) }.is_ok())
    });
    *ALLOWED
}

/// Whether `size` bytes can be had, and pass `test`.
fn with_mapping(size: usize, test: impl FnOnce(*mut libc::c_void) -> bool) -> bool {
    let (access, flags) =
        (ProtFlags::READ | ProtFlags::WRITE, MapFlags::PRIVATE | MapFlags::NORESERVE);
    // SAFETY: a new anonymous mapping overlaps nothing, and nothing uses it after the test.
    unsafe {
        let Ok(start) = mm::mmap_anonymous(ptr::null_mut(), size, access, flags) else {
            return false;
        };
        let passed = test(start);
        let _ = mm::munmap(start, size);
        passed
    }
}

/// The memory that this process and its children may use together, if a control group limits it.
pub fn memory_budget() -> Option<usize> {
    static BUDGET: LazyLock<Option<usize>> = LazyLock::new(|| {
        least_limit(&fs::read_to_string("/proc/self/cgroup").ok()?, Path::new("/sys/fs/cgroup"))
    });
    *BUDGET
}

/// A group is held to its ancestors' limits too. In a container, only the root may be visible.
fn least_limit(memberships: &str, mount: &Path) -> Option<usize> {
    let of_group = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => (mount.to_owned(), "memory.max"),
            "memory" => (mount.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        let read =
            |group| fs::read_to_string(root.join(group).join(file)).ok()?.trim().parse().ok();
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(read).min()
    };
    memberships.lines().filter_map(of_group).min()
}

#[test]
fn the_least_limit_of_a_group_and_its_ancestors_counts() {
    let mount = std::env::temp_dir().join(format!("htdpc-cgroup-{}", std::process::id()));
    for (file, limit) in [
        ("a/memory.max", "700\n"),
        ("a/b/memory.max", "max\n"),
        ("memory/memory.limit_in_bytes", "900\n"),
    ] {
        fs::create_dir_all(mount.join(file).parent().unwrap()).unwrap();
        fs::write(mount.join(file), limit).unwrap();
    }
    let found = ["0::/a/b", "4:memory:/hidden\n1:cpu:/a", "0::/"].map(|it| least_limit(it, &mount));
    fs::remove_dir_all(&mount).unwrap();
    assert_eq!(found, [Some(700), Some(900), None]);
}
