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
    cause: Cause,
    /// The lines that follow the message in Racket. A report shows the hint instead.
    fields: String,
    /// Racket's message before the teaching languages reword it.
    original: Option<String>,
}

/// What a handler makes of an error of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The library complains, in words that tell the exception's type.
    Library,
    /// An exception of the type with this name.
    Stated(&'static str),
    /// The program raised a value, which the prelude holds.
    Raise,
    /// No error at all, but a jump to the catcher with this serial number.
    Escape(usize),
    /// Racket would have gone on, so no handler may hide it.
    Unsupported,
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
        let (message, cause, fields) = (message.into(), Cause::Library, String::new());
        Error(Box::new(Details { kind, message, hint: None, cause, fields, original: None }))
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

    /// Adds one of the labelled lines that follow the message in Racket.
    pub fn with_field(mut self, label: &str, contents: impl std::fmt::Display) -> Error {
        self.0.fields += &format!("\n  {label}: {contents}");
        self
    }

    pub(crate) fn with_cause(mut self, cause: Cause) -> Error {
        self.0.cause = cause;
        self
    }

    pub(crate) fn with_original(mut self, message: String) -> Error {
        self.0.original = Some(message);
        self
    }

    /// The message and its fields, which is what `check-error` compares.
    pub fn whole_message(&self) -> String {
        format!("{}{}", self.0.message, self.0.fields)
    }

    pub(crate) fn cause(&self) -> Cause {
        self.0.cause
    }

    pub(crate) fn original(&self) -> Option<&str> {
        self.0.original.as_deref()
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
