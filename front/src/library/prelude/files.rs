//! The files of the prelude.

use htdpc_runtime::data::primitive::Libraries;

pub struct File {
    pub name: &'static str,
    /// Every library that the file exports a name to. It is not read until one of them is needed.
    pub libraries: Libraries,
    pub text: &'static str,
}

macro_rules! files {
    ($($name:literal: $($library:ident)|+,)*) => {
        &[$(File {
            name: $name,
            libraries: Libraries::empty()$(.union(Libraries::$library))+,
            text: include_str!(concat!("../../../prelude/", $name, ".rkt")),
        }),*]
    };
}

pub static FILES: &[File] = files! {
    "batch-io": BATCH_IO | WEB_IO,
    "constants": TEACHING | SCHEME | RACKET_LIST | RACKET_BOOL | RACKET_MATH,
    "control": ASL | SCHEME | RACKET,
    "sequences": ABSTRACTION,
    "dir": DIR,
    "itunes": ITUNES,
    "abstractions": FROM_ISL | SCHEME | RACKET_LIST,
    "functions": FROM_ISL | SCHEME | RACKET,
    "hash-tables": ASL | SCHEME,
    "list-library": RACKET_LIST,
    "list-slices": RACKET_LIST,
    "lists": TEACHING | SCHEME,
    "ports": ASL | SCHEME | RACKET | PICTURING,
    "searching": TEACHING | SCHEME,
    "sorting": FROM_ISL | SCHEME | RACKET,
    "vectors": ASL | SCHEME | RACKET,
    "signatures": TEACHING,
    "quick-tests": TEACHING,
    "properties": TEACHING,
    "srfi-1-lists": SRFI_1,
    "srfi-1-folds": SRFI_1,
    "srfi-1-search": SRFI_1,
    "comparators": SRFI_69 | SRFI_125 | SRFI_128,
    "srfi-tables": SRFI_69 | SRFI_125,
    "image": IMAGE,
    "world": UNIVERSE,
    "picturing": PICTURING,
    "picturing-pixels": PICTURING,
    "picturing-samples": PICTURING,
    "old-image": OLD_IMAGE,
    "old-image-pixels": OLD_IMAGE,
    "old-image-shapes": OLD_IMAGE,
    "matrix": COURSE,
    "teachpack-errors": COURSE,
    "spd": COURSE,
    "syntax": SCHEME | SYNTAX,
    "syntax-patterns": SYNTAX,
    "posn": TEACHING | POSN,
    "string-library": RACKET_STRING,
    "formatting": RACKET,
    "vector-library": RACKET,
    "sets": RACKET,
    "streams": SCHEME | RACKET,
    "dictionaries": SCHEME | RACKET | COURSE,
    "regexps": SCHEME,
    "mutable-pairs": SCHEME,
    "files": SCHEME | RACKET,
    "paths": SCHEME | RACKET,
    "byte-ports": SCHEME | RACKET,
    "arities": SCHEME | RACKET,
    "environment": SCHEME,
    "shorthands": SCHEME | RACKET | COURSE,
    "keywords": SCHEME,
    "iteration": SCHEME | RACKET,
    "handlers": SCHEME,
    "parameters": SCHEME,
    "exceptions": SCHEME | RACKET,
    "rackunit-checks": RACKUNIT,
    "rackunit-tests": RACKUNIT,
    "test-runners": COURSE,
    "contracts": RACKET,
    "mzscheme": MZSCHEME,
};
