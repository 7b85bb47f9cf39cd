//! The names of version 0.1.0 that have since moved or been replaced. Nothing in htdpc uses them.
// The deprecated functions are safe by their signatures, and so must hide an `unsafe` call.
#![allow(unsafe_code)]

use std::io::Result as IoResult;

use crate::harness::isolate::Pool;
use crate::harness::record::{Record, Sink};

#[doc(hidden)]
pub use crate::data::{coverage, hash_table, interrupt, number, print, reader};
#[doc(hidden)]
pub use crate::data::{signatures, source, tables, terminal};
#[doc(hidden)]
pub use crate::execution::trace;
#[doc(hidden)]
pub use crate::library::teachpacks;
#[doc(hidden)]
pub use crate::memory::{error, heap, symbols};

#[doc(hidden)]
pub mod diagnostic {
    pub use crate::data::diagnostic::{Diagnostic, Location as Place, Phase, Renderer, Severity};
}

#[doc(hidden)]
pub mod driver {
    pub use crate::harness::{Ending, Exit, Scope, Session, Sink, isolate, limits, record, report};
    pub use crate::harness::{planned_checks, report_panics, run, run_and_tell, tell, test};

    pub mod executable {
        use std::ffi::OsString;
        use std::io;

        use crate::Runtime;
        use crate::data::tables::Tables;
        use crate::execution::engine::Engine;
        use crate::harness::{Exit, Scope, executable};

        #[deprecated(note = "forks, which is unsound beside other threads; use `harness::test`")]
        pub fn main(
            tables: Tables,
            scope: Scope,
            arguments: impl IntoIterator<Item = OsString>,
            make_engine: impl Fn(&mut Runtime) -> io::Result<Box<dyn Engine>>,
        ) -> Exit {
            // SAFETY: none is enforced, hence the deprecation.
            unsafe { executable::run_command_line(tables, scope, arguments, make_engine) }
        }
    }
}

#[doc(hidden)]
pub mod engine {
    pub use crate::execution::engine::{Engine, Stop};
    pub use crate::execution::trace::Trace;
}

#[doc(hidden)]
pub mod equality {
    pub use crate::data::equality::{Difference, Step};
    pub use crate::data::equivalence::Equivalence;
}

#[doc(hidden)]
pub mod io {
    pub use crate::data::io::{Files, InputPort, OutputPort, Ports, WriteMode};
    pub use crate::data::io::{confinement, path_of_url, worlds};
    pub use crate::memory::value::Gallery;
}

#[doc(hidden)]
pub mod native {
    pub use crate::execution::native::{Code, CodeId, Image, InlinedSite, Machine, Safepoint};
    pub use crate::execution::native::{REGISTER_ARGUMENTS, SPREAD, Slot, Start};
    pub use crate::harness::executable;
}

#[doc(hidden)]
pub mod primitive {
    pub use crate::data::arity::Arity;
    pub use crate::data::primitive::{Effect, Entry, Intrinsic, Libraries, Operands, Primitive};
    pub use crate::data::primitive::{Reply, Returns};
    pub use crate::library::declare::{Argument, Arguments, Outcome, Parameter, Position, Rest};
}

#[doc(hidden)]
pub mod primitives {
    pub use crate::library::GROUPS;
    pub use crate::library::primitives::*;
}

#[doc(hidden)]
pub mod system {
    use std::io;
    use std::process::ExitStatus;

    use crate::platform::{self, Process, StandardStream};
    pub use crate::platform::{exit_at_once, leave_ctrl_c_to_other_threads, limit_file_size};
    pub use crate::platform::{local_time, processor_time, run_only_when_idle, steady_time};
    pub use crate::platform::{survive_closed_pipes, terminal_width, wait_for_input};

    pub struct Child(Process);

    impl Child {
        #[deprecated(note = "unsound beside other threads; use `platform::Process::fork`")]
        pub fn fork(work: impl FnOnce()) -> io::Result<Child> {
            // SAFETY: none is enforced, hence the deprecation.
            unsafe { Process::fork(work) }.map(Child)
        }

        pub fn wait(self) -> ExitStatus {
            self.0.wait()
        }
    }

    /// Points one of the standard streams at `/dev/null`. Any other descriptor may have an owner.
    pub fn silence(stream: i32) -> io::Result<()> {
        platform::silence(match stream {
            0 => StandardStream::Input,
            1 => StandardStream::Output,
            2 => StandardStream::Error,
            _ => return Err(io::Error::new(io::ErrorKind::InvalidInput, "not a standard stream")),
        })
    }
}

#[doc(hidden)]
pub mod value {
    pub use crate::data::primitive::Callee;
    pub use crate::data::shape::Shape;
    #[allow(deprecated)]
    pub use crate::memory::value::{Characters, Closure, Digits, Foreign, Header, Keyword, Kind};
    pub use crate::memory::value::{List, Object, Pair, Text, Value, layout};
}

#[doc(hidden)]
impl heap::Heap {
    #[deprecated(note = "unsound if a value is not shown to the tracer; use `collect_garbage`")]
    pub fn collect(
        &mut self,
        stack_bytes: usize,
        roots: impl FnMut(&mut heap::Tracer),
    ) -> error::Result<()> {
        // SAFETY: none is enforced, hence the deprecation.
        unsafe { self.collect_garbage(stack_bytes, roots) }
    }
}

#[doc(hidden)]
impl Pool {
    #[deprecated(note = "forks, which is unsound beside other threads; use `run_apart`")]
    pub fn run(
        &self,
        files: &[impl ToString],
        work: impl Fn(usize, Sink),
        deliver: impl FnMut(usize, Record) -> IoResult<()>,
    ) -> IoResult<()> {
        // SAFETY: none is enforced, hence the deprecation.
        unsafe { self.run_apart(files, |_| (), work, deliver) }
    }
}
