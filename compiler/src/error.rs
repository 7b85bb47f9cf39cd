//! The error type of the library's interface.

use std::{fmt, io};

use htdpc_runtime::harness::Exit;
use htdpc_runtime::harness::record::{Fault, Record};

/// Why a program or a suite cannot be used.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// It has these read or syntax errors, in source order. There is at least one.
    Source(Vec<Fault>),
    /// The call or the machine is at fault, as when a file is missing.
    Io(io::Error),
}

impl Error {
    /// Why the program of this record did not load.
    pub(crate) fn from_record(record: Record) -> Error {
        match &record.error {
            Some(fault) if fault.exit == Exit::TROUBLE => io::Error::other(&*fault.message).into(),
            _ => Error::Source(record.compile_errors().into_iter().cloned().collect()),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Error {
        Error::Io(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Source(faults) => faults.iter().try_for_each(|it| f.write_str(&it.explanation)),
            Error::Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
