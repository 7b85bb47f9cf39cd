//! The systems that htdpc runs on and compiles for.

use std::fmt;

/// A processor and an operating system. The default is the one that htdpc is running on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    X86_64Linux,
    Aarch64Linux,
    X86_64Windows,
}

impl Target {
    pub(crate) const ALL: [Target; 3] =
        [Target::X86_64Linux, Target::Aarch64Linux, Target::X86_64Windows];

    /// The name that `--target` takes.
    pub fn name(self) -> &'static str {
        match self {
            Target::X86_64Linux => "x86_64-linux",
            Target::Aarch64Linux => "aarch64-linux",
            Target::X86_64Windows => "x86_64-windows",
        }
    }

    pub(crate) fn triple(self) -> &'static str {
        match self {
            Target::X86_64Linux => "x86_64-unknown-linux-gnu",
            Target::Aarch64Linux => "aarch64-unknown-linux-gnu",
            Target::X86_64Windows => "x86_64-pc-windows-gnu",
        }
    }

    pub(crate) fn is_windows(self) -> bool {
        self == Target::X86_64Windows
    }
}

impl Default for Target {
    fn default() -> Target {
        let host = Target::ALL.into_iter().find(|target| target.name() == env!("HTDPC_HOST"));
        host.expect("the runtime builds only for these")
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
