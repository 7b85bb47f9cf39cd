//! Why a program stops before its end.

pub type Result<T> = std::result::Result<T, Error>;

/// A run-time error or a limit. It is one word, so that a primitive's result fits in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The only kind that `check-error` catches.
    Program,
    /// An instructor's suite used a name that the submission does not define.
    Missing,
    /// The system has failed the program, as when standard output cannot be written.
    Machine,
    Limit(Limit),
    /// The program called `exit` with this code.
    Exit(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Recursion,
    Memory,
    Time,
    Output,
    /// The user pressed Ctrl-C.
    Interrupt,
}

impl Error {
    /// An error whose message is exactly what `check-error` sees.
    #[cold]
    pub fn new(message: impl Into<String>) -> Error {
        Error::of_kind(ErrorKind::Program, message)
    }

    #[cold]
    pub fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error(Box::new(Details { kind, message: message.into(), hint: None }))
    }

    #[cold]
    pub fn limit(limit: Limit, message: impl Into<String>) -> Error {
        Error::of_kind(ErrorKind::Limit(limit), message)
    }

    #[cold]
    pub fn out_of_memory(limit: usize) -> Error {
        let message = format!("ran out of memory (the limit is {} MiB)", limit >> 20);
        Error::limit(Limit::Memory, message)
            .with_hint("look for a function that builds data without end, or raise --memory")
    }

    #[cold]
    pub fn too_deep(limit: usize) -> Error {
        let message = format!("recursion ran out of memory (the limit is {} MiB)", limit >> 20);
        Error::limit(Limit::Recursion, message)
            .with_hint("check that every recursive call moves toward a base case")
    }

    /// Adds advice, which is shown to the user and kept from `check-error`.
    pub fn with_hint(mut self, hint: impl Into<String>) -> Error {
        self.0.hint = Some(hint.into());
        self
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }
}
