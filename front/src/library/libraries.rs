//! The built-in libraries, and the module paths that name them.

use htdpc_runtime::data::primitive::Libraries;

/// The libraries whose functions a Beginning level can only call, as it can only call its own.
pub const FIRST_ORDER_TEACHPACKS: Libraries = Libraries::IMAGE.union(Libraries::UNIVERSE);

/// The libraries that may be required beside others that have some of the same names. The later
/// import wins.
pub const OVERLAPPING_LIBRARIES: Libraries = Libraries::SRFI_125.union(Libraries::SRFI_128);

const FULL_RACKET: Libraries = Libraries::SCHEME
    .union(Libraries::RACKET)
    .union(Libraries::RACKET_LIST)
    .union(Libraries::RACKET_STRING)
    .union(Libraries::RACKET_MATH)
    .union(Libraries::RACKET_BOOL);

/// Every built-in module path. A library's usual name comes first.
pub const LIBRARIES: &[(&str, Libraries)] = &[
    ("htdp/bsl", Libraries::BSL),
    ("htdp/bsl+", Libraries::BSL_PLUS),
    ("htdp/isl", Libraries::ISL),
    ("htdp/isl+", Libraries::ISL_PLUS),
    ("htdp/asl", Libraries::ASL),
    ("2htdp/image", Libraries::IMAGE),
    ("2htdp/universe", Libraries::UNIVERSE),
    ("2htdp/abstraction", Libraries::ABSTRACTION),
    ("2htdp/batch-io", Libraries::BATCH_IO),
    ("2htdp/itunes", Libraries::ITUNES),
    ("2htdp/web-io", Libraries::WEB_IO),
    ("htdp/dir", Libraries::DIR),
    ("lang/posn", Libraries::POSN),
    ("racket/list", Libraries::RACKET_LIST),
    ("racket/string", Libraries::RACKET_STRING),
    ("racket/math", Libraries::RACKET_MATH),
    ("racket/bool", Libraries::RACKET_BOOL),
    ("srfi/1", Libraries::SRFI_1),
    ("srfi/2", Libraries::SRFI_2),
    ("srfi/69", Libraries::SRFI_69),
    ("srfi/125", Libraries::SRFI_125),
    ("srfi/128", Libraries::SRFI_128),
    ("racket/base", Libraries::SCHEME),
    ("racket", FULL_RACKET),
    ("lang/htdp-beginner", Libraries::BSL),
    ("lang/htdp-beginner-abbr", Libraries::BSL_PLUS),
    ("lang/htdp-intermediate", Libraries::ISL),
    ("lang/htdp-intermediate-lambda", Libraries::ISL_PLUS),
    ("lang/htdp-advanced", Libraries::ASL),
    ("scheme/base", Libraries::SCHEME),
    ("scheme/list", Libraries::RACKET_LIST),
    ("scheme/string", Libraries::RACKET_STRING),
    ("scheme/math", Libraries::RACKET_MATH),
    ("scheme/bool", Libraries::RACKET_BOOL),
    ("scheme", FULL_RACKET),
];

pub fn library_named(path: &str) -> Option<Libraries> {
    LIBRARIES.iter().find(|(name, _)| *name == path).map(|&(_, libraries)| libraries)
}

/// The name that `require` knows a single library by, such as `2htdp/image`.
pub fn library_name(library: Libraries) -> Option<&'static str> {
    LIBRARIES.iter().find(|(_, libraries)| libraries.contains(library)).map(|&(name, _)| name)
}
