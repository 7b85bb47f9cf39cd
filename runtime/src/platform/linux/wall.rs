//! Confinement that the kernel enforces: Landlock for files, and seccomp for everything else.

use std::collections::BTreeMap;
use std::io;
use std::os::fd::AsRawFd;
use std::path::Path;

use landlock::{
    ABI, Access, AccessFs, CompatLevel, Compatible, Ruleset, RulesetAttr, RulesetCreatedAttr,
    path_beneath_rules,
};
use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

use super::streams::BorrowedStream;
use super::{clock, context, shortcut};

/// The first version that governs truncation. An older kernel enforces the part that it knows.
const LANDLOCK: ABI = ABI::V3;

/// What a program needs for memory, files, time, signals and threads. It can make no process, no
/// link and no socket but a pair, and can signal nobody.
const SYSTEM_CALLS: &[libc::c_long] = {
    use libc::*;
    &[
        SYS_read,
        SYS_write,
        SYS_mmap,
        SYS_munmap,
        SYS_mprotect,
        SYS_madvise,
        SYS_mremap,
        SYS_brk,
        SYS_openat,
        SYS_close,
        SYS_readv,
        SYS_writev,
        SYS_pread64,
        SYS_lseek,
        SYS_fstat,
        SYS_newfstatat,
        SYS_statx,
        SYS_readlinkat,
        SYS_faccessat,
        SYS_getdents64,
        SYS_getcwd,
        SYS_mkdirat,
        SYS_unlinkat,
        SYS_renameat2,
        SYS_ftruncate,
        SYS_copy_file_range,
        SYS_fchmod,
        SYS_ppoll,
        SYS_socketpair,
        SYS_sendto,
        SYS_recvfrom,
        SYS_clock_gettime,
        SYS_gettimeofday,
        SYS_clock_nanosleep,
        SYS_nanosleep,
        SYS_getrusage,
        SYS_timer_create,
        SYS_timer_settime,
        SYS_timer_delete,
        SYS_rt_sigaction,
        SYS_rt_sigprocmask,
        SYS_rt_sigreturn,
        SYS_sigaltstack,
        SYS_restart_syscall,
        SYS_futex,
        SYS_set_robust_list,
        SYS_rseq,
        SYS_sched_getaffinity,
        SYS_sched_yield,
        SYS_membarrier,
        SYS_getpid,
        SYS_gettid,
        SYS_getrandom,
        SYS_prctl,
        SYS_exit,
        SYS_exit_group,
    ]
};

/// As much confinement as this kernel offers. It is prepared once, and raised in each child.
pub struct Wall {
    has_landlock: bool,
    filter: Option<BpfProgram>,
}

impl Wall {
    pub fn prepare() -> io::Result<Wall> {
        // The C library reads the time zone when it is first asked.
        clock::local_time(0);
        let strict = Ruleset::default().set_compatibility(CompatLevel::HardRequirement);
        let ruleset = strict.handle_access(AccessFs::from_all(ABI::V1)).and_then(Ruleset::create);
        let filter = has_seccomp().then(filter).transpose().map_err(io::Error::other)?;
        Ok(Wall { has_landlock: ruleset.is_ok(), filter })
    }

    /// The mechanisms that the kernel lacks.
    pub fn gaps(&self) -> Vec<&'static str> {
        let parts = [("Landlock", self.has_landlock), ("seccomp", self.filter.is_some())];
        parts.into_iter().filter(|(_, present)| !present).map(|(name, _)| name).collect()
    }

    /// Confines this process for good, to the files and folders given. It closes every file that
    /// is open, apart from the standard streams and `kept`.
    ///
    /// # Safety
    /// The process must have one thread, and must neither use nor drop the files that it had open.
    pub unsafe fn raise<'a>(
        &self,
        readable: impl IntoIterator<Item = &'a Path>,
        writable: &Path,
        kept: BorrowedStream,
    ) -> io::Result<()> {
        let kept = kept.as_raw_fd() as u32;
        for [first, last] in [[3, kept.saturating_sub(1)], [kept + 1, u32::MAX]] {
            // SAFETY: the caller has no more use for these. An empty range is refused, and a kernel
            // that is too old for this call has no Landlock either.
            unsafe { libc::syscall(libc::SYS_close_range, first, last, 0) };
        }
        if self.has_landlock {
            restrict_files(readable, writable).map_err(io::Error::other)?;
        }
        self.filter
            .iter()
            .try_for_each(|it| seccompiler::apply_filter(it).map_err(io::Error::other))
    }
}

fn restrict_files<'a>(
    readable: impl IntoIterator<Item = &'a Path>,
    writable: &Path,
) -> Result<(), landlock::RulesetError> {
    let read = AccessFs::ReadFile | AccessFs::ReadDir;
    let make = AccessFs::MakeReg | AccessFs::MakeDir | AccessFs::RemoveFile | AccessFs::RemoveDir;
    let write = AccessFs::WriteFile | AccessFs::Truncate | AccessFs::Refer;
    Ruleset::default()
        .handle_access(AccessFs::from_all(LANDLOCK))?
        .create()?
        .add_rules(path_beneath_rules(readable, read))?
        .add_rules(path_beneath_rules([writable], read | make | write))?
        .restrict_self()
        .map(drop)
}

fn has_seccomp() -> bool {
    let action = libc::SECCOMP_RET_ERRNO;
    // SAFETY: this only asks a question, and the pointer is to a local.
    unsafe { libc::syscall(libc::SYS_seccomp, libc::SECCOMP_GET_ACTION_AVAIL, 0, &action) == 0 }
}

/// Any other call seems not to exist, so the C library falls back on an older one if it can.
fn filter() -> Result<BpfProgram, seccompiler::BackendError> {
    let only_if = |argument, test, value| {
        let condition = SeccompCondition::new(argument, SeccompCmpArgLen::Dword, test, value)?;
        SeccompRule::new(vec![condition]).map(|rule| vec![rule])
    };
    let allowed = SYSTEM_CALLS.iter().chain(context::OLDER_SYSTEM_CALLS);
    let allowed = allowed.map(|&call| call as u32).collect();
    let mut rules = BTreeMap::new();
    let thread = libc::CLONE_THREAD as u64;
    rules.insert(libc::SYS_clone, only_if(0, SeccompCmpOp::MaskedEq(thread), thread)?);
    rules.insert(libc::SYS_ioctl, only_if(1, SeccompCmpOp::Eq, libc::FIONBIO as _)?);
    // The later commands include one that directs signals at another process.
    rules.insert(libc::SYS_fcntl, only_if(1, SeccompCmpOp::Le, libc::F_SETFL as _)?);
    // Process 0 is this one.
    rules.insert(libc::SYS_prlimit64, only_if(0, SeccompCmpOp::Eq, 0)?);
    let refusal = SeccompAction::Errno(libc::ENOSYS as u32);
    let architecture = std::env::consts::ARCH.try_into()?;
    let allow = SeccompAction::Allow;
    // Each of the two first checks that the call is one of this architecture's.
    let any = SeccompFilter::new(BTreeMap::new(), allow.clone(), refusal.clone(), architecture)?;
    let conditional = SeccompFilter::new(rules, refusal, allow, architecture)?;
    Ok(shortcut::either(&allowed, any.try_into()?, conditional.try_into()?))
}

#[cfg(test)]
mod tests {
    use std::fs::{self, File};
    use std::io::{Read, Write};
    use std::net::{TcpListener, TcpStream, UdpSocket};
    use std::os::fd::AsFd;
    use std::process::{self, Command};
    use std::{env, thread};

    use super::*;
    use crate::platform::Process;

    /// Stands for a program that has got past htdpc's own rules.
    #[test]
    fn a_probe_reaches_only_what_it_is_given() {
        let root = env::temp_dir().join(format!("htdpc-wall-{}", process::id()));
        let [own, other, scratch] = ["own", "other", "scratch"].map(|name| root.join(name));
        for folder in [&own, &other, &scratch] {
            fs::create_dir_all(folder).unwrap();
            fs::write(folder.join("file"), "text").unwrap();
        }
        let server = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = server.local_addr().unwrap();
        let inherited = File::open(other.join("file")).unwrap();
        let wall = Wall::prepare().unwrap();
        let (mut answers, pipe) = io::pipe().unwrap();
        let probe = || {
            // SAFETY: this is a fresh fork, and the one use of an old file is meant to fail.
            unsafe { wall.raise([&*own], &scratch, pipe.as_fd()) }.unwrap();
            let attempts = [
                (&inherited).read(&mut [0]).is_ok(),
                fs::read(own.join("file")).is_ok(),
                fs::write(scratch.join("new"), "").is_ok(),
                thread::Builder::new().spawn(|| ()).is_ok(),
                fs::read(other.join("file")).is_ok(),
                fs::read_dir(&other).is_ok(),
                fs::write(own.join("file"), "").is_ok(),
                fs::remove_file(other.join("file")).is_ok(),
                TcpStream::connect(address).is_ok(),
                UdpSocket::bind("127.0.0.1:0").is_ok(),
                Command::new("true").status().is_ok(),
            ];
            (&pipe).write_all(&attempts.map(u8::from)).unwrap();
        };
        // SAFETY: the child uses nothing that another test could be changing.
        let status = unsafe { Process::fork(probe) }.unwrap().wait();
        fs::remove_dir_all(&root).unwrap();
        assert!(status.success(), "{status}");
        let mut succeeded = [0; 11];
        answers.read_exact(&mut succeeded).unwrap();
        assert_eq!(succeeded[1..4], [1; 3]);
        if wall.has_landlock {
            assert_eq!((succeeded[0], &succeeded[4..8]), (0, &[0; 4][..]));
        }
        if wall.filter.is_some() {
            assert_eq!(succeeded[8..], [0; 3]);
        }
    }
}
