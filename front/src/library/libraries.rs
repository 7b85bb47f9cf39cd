//! The built-in libraries, and the module paths that name them.

use htdpc_runtime::data::primitive::Libraries;

use super::levels::is_listed;

/// Whether a Beginning level can only call this function of `libraries`, as it can only call its own.
pub fn is_first_order_import(name: &str, libraries: Libraries) -> bool {
    let is_one_of = |library, names| libraries.contains(library) && is_listed(names, name);
    libraries.intersects(Libraries::IMAGE | Libraries::UNIVERSE | Libraries::OLD_IMAGE)
        && !is_one_of(Libraries::OLD_IMAGE, "nw:rectangle place-image empty-scene scene+line")
        || is_one_of(Libraries::PICTURING, "real->int name->color colorize get-pixel-color color=?")
        || libraries.contains(Libraries::PICTURING) && name.contains("-image")
}

/// The libraries that may be required beside others that have some of the same names. The later
/// import wins.
pub const OVERLAPPING_LIBRARIES: Libraries = Libraries::SRFI_125.union(Libraries::SRFI_128);

const FULL_RACKET: Libraries = Libraries::SCHEME
    .union(Libraries::RACKET)
    .union(Libraries::RACKET_LIST)
    .union(Libraries::RACKET_STRING)
    .union(Libraries::RACKET_MATH)
    .union(Libraries::RACKET_BOOL);

const PRETTY_BIG: Libraries = FULL_RACKET.union(Libraries::POSN).union(Libraries::MZSCHEME);

const PICTURING_PROGRAMS: Libraries =
    Libraries::PICTURING.union(Libraries::IMAGE).union(Libraries::UNIVERSE);

/// The module paths that export whole libraries. A library's usual name comes first.
const LIBRARIES: &[(&str, Libraries)] = &[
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
    ("htdp/image", Libraries::OLD_IMAGE),
    ("picturing-programs", PICTURING_PROGRAMS),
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
    ("rackunit", Libraries::RACKUNIT),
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
    ("installed-teachpacks/picturing-programs", PICTURING_PROGRAMS),
    ("planet/sbloch/picturing-programs", PICTURING_PROGRAMS),
    ("mzscheme", Libraries::SCHEME.union(Libraries::MZSCHEME)),
    ("lang/plt-pretty-big", PRETTY_BIG),
    ("lang/plt-pretty-big-text", PRETTY_BIG),
];

/// The module paths that export only some of the names of these libraries, and those names.
const PARTS: &[(&str, Libraries, &str)] = &[
    ("racket/bytes", Libraries::RACKET, "bytes-append* bytes-join"),
    (
        "racket/dict",
        Libraries::RACKET,
        "dict->list dict-can-functional-set? dict-can-remove-keys? dict-clear dict-clear! \
         dict-copy dict-count dict-empty? dict-for-each dict-has-key? dict-keys dict-map \
         dict-mutable? dict-ref dict-ref! dict-remove dict-remove! dict-set dict-set! dict-set* \
         dict-set*! dict-update dict-update! dict-values dict? in-dict in-dict-keys \
         in-dict-pairs in-dict-values",
    ),
    (
        "racket/file",
        Libraries::RACKET,
        "display-lines-to-file display-to-file file->bytes file->lines file->list file->string \
         file->value make-directory* make-parent-directory* make-temporary-file write-to-file",
    ),
    ("racket/format", Libraries::RACKET, "~.a ~.s ~.v ~a ~e ~r ~s ~v"),
    (
        "racket/function",
        Libraries::RACKET,
        "arity-includes? arity=? conjoin const curry curryr disjoin identity negate thunk \
         thunk*",
    ),
    ("racket/hash", Libraries::COURSE, "hash-intersect hash-union hash-union!"),
    (
        "racket/path",
        Libraries::RACKET,
        "file-name-from-path find-relative-path path-get-extension path-has-extension? path-only \
         simple-form-path",
    ),
    (
        "racket/port",
        Libraries::RACKET,
        "call-with-input-string call-with-output-bytes call-with-output-string copy-port \
         display-lines open-output-nowhere port->bytes port->lines port->list port->string \
         with-input-from-string with-output-to-bytes with-output-to-string with-input-from-bytes \
         call-with-input-bytes",
    ),
    ("racket/keyword", Libraries::COURSE, "keyword->immutable-string"),
    ("racket/random", Libraries::COURSE, "random-ref random-sample"),
    ("racket/runtime-path", Libraries::COURSE, "define-runtime-path"),
    ("racket/symbol", Libraries::COURSE, "symbol->immutable-string"),
    ("racket/pretty", Libraries::RACKET, "pretty-display pretty-format pretty-print pretty-write"),
    ("racket/promise", Libraries::RACKET, "delay force lazy promise?"),
    (
        "racket/set",
        Libraries::RACKET,
        "generic-set? list->mutable-set list->mutable-seteq list->mutable-seteqv list->set \
         list->seteq list->seteqv mutable-set mutable-seteq mutable-seteqv proper-subset? set \
         set->list set->stream set-add set-add! set-clear set-clear! set-copy set-copy-clear \
         set-count set-empty? set-eq? set-equal? set-eqv? set-first set-for-each set-intersect \
         set-intersect! set-map set-member? set-mutable? set-remove set-remove! set-rest \
         set-subtract set-subtract! set-symmetric-difference set-symmetric-difference! \
         set-union set-union! set=? set? seteq seteqv subset? in-set in-immutable-set \
         in-mutable-set for/set for*/set for/seteq for*/seteq for/seteqv for*/seteqv \
         for/mutable-set for*/mutable-set for/mutable-seteq for*/mutable-seteq \
         for/mutable-seteqv for*/mutable-seteqv",
    ),
    (
        "racket/stream",
        Libraries::RACKET,
        "empty-stream stream stream* stream->list stream-add-between stream-andmap \
         stream-append stream-cons stream-count stream-empty? stream-filter stream-first \
         stream-fold stream-for-each stream-force stream-lazy stream-length stream-map \
         stream-ormap stream-ref stream-rest stream-tail stream-take stream? in-stream \
         for/stream for*/stream",
    ),
    (
        "racket/vector",
        Libraries::RACKET,
        "vector-append vector-argmax vector-argmin vector-copy vector-count vector-drop \
         vector-drop-right vector-empty? vector-filter vector-filter-not vector-map vector-map! \
         vector-member vector-memq vector-memv vector-set*! vector-sort vector-sort! \
         vector-split-at vector-split-at-right vector-take vector-take-right",
    ),
    ("racket/local", Libraries::RACKET, "local"),
    ("rackunit/text-ui", Libraries::COURSE, "run-tests"),
    ("rackunit/log", Libraries::COURSE, "test-log test-log! test-log-enabled?"),
    (
        "test-engine/racket-tests",
        Libraries::BSL.union(Libraries::COURSE),
        "test check-expect check-within check-error check-member-of check-range check-random \
         check-satisfied",
    ),
    (
        "htdp/testing",
        Libraries::BSL.union(Libraries::COURSE),
        "generate-report test check-expect check-within check-error check-member-of check-range \
         check-random check-satisfied",
    ),
    ("racket/syntax", Libraries::SYNTAX, "format-id format-symbol generate-temporary with-syntax*"),
    (
        "syntax/stx",
        Libraries::SYNTAX,
        "stx-null? stx-pair? stx-list? stx->list stx-car stx-cdr stx-map",
    ),
    (
        "syntax/parse",
        Libraries::SYNTAX,
        "syntax-parse syntax-parser attribute define-syntax-class define-splicing-syntax-class",
    ),
    (
        "syntax/parse/define",
        Libraries::SYNTAX,
        "define-syntax-parser define-syntax-parse-rule define-simple-macro",
    ),
    ("racket/contract", Libraries::RACKET, CONTRACT),
    ("racket/contract/base", Libraries::RACKET, CONTRACT),
    ("scheme/contract", Libraries::RACKET, CONTRACT),
    ("racket/match", Libraries::RACKET, MATCH),
    ("scheme/match", Libraries::RACKET, MATCH),
    (
        "racket/sequence",
        Libraries::RACKET,
        "empty-sequence in-slice sequence->list sequence-andmap sequence-append sequence-count \
         sequence-filter sequence-fold sequence-for-each sequence-length sequence-map \
         sequence-ormap sequence-ref",
    ),
];

const CONTRACT: &str = "\
    -> ->* ->i </c <=/c =/c >/c >=/c and/c any any/c between/c box/c case-> char-in cons/c \
    contract contract-first-order-passes? contract-name contract-out contract? \
    define-struct/contract define/contract false/c first-or/c flat-contract \
    flat-contract-predicate flat-contract? flat-named-contract flat-rec-contract hash/c \
    integer-in list/c listof natural-number/c non-empty-listof none/c not/c one-of/c or/c \
    predicate/c procedure-arity-includes/c provide/contract real-in recursive-contract \
    string-len/c struct/c struct/contract symbols vector/c vectorof";

const MATCH: &str = "match match* match/values match-lambda match-lambda* match-lambda** match-λ \
    match-λ* match-λ** match-let match-let* match-let-values match-let*-values match-letrec \
    match-define match-define-values define/match define-match-expander";

/// Like [`PARTS`], for the libraries that courses and their older helper files use.
const COURSE_PARTS: &[(&str, Libraries, &str)] = &[
    (
        "spd/tags",
        Libraries::COURSE,
        "@assignment @cwl @problem @htdw @htdd @htdf @signature @dd-template-rules \
         @template-origin @template @Problem @HtDW @HtDD @HtDF local take-while drop-while",
    ),
    (
        "htdp/matrix",
        Libraries::COURSE,
        "matrix? matrix-rows matrix-cols rectangle->matrix matrix->rectangle make-matrix \
         build-matrix matrix-ref matrix-set matrix-where? matrix-render matrix-minor",
    ),
    (
        "htdp/error",
        Libraries::COURSE,
        "check-arg check-list-list check-arity check-proc check-result check-fun-res check-color \
         check-dependencies natural? number->ord find-non tp-exn? tp-error",
    ),
    (
        "lang/prim",
        Libraries::COURSE,
        "define-primitive define-higher-order-primitive provide-primitive provide-primitives \
         provide-higher-order-primitive first-order->higher-order",
    ),
    (
        "mzlib/list",
        FULL_RACKET,
        "first second third fourth fifth sixth seventh eighth rest cons? empty empty? foldl foldr \
         last-pair remv remq remove remv* remq* remove* memf assf findf filter sort",
    ),
    (
        "mzlib/etc",
        FULL_RACKET,
        "true false boolean=? symbol=? identity compose build-list build-string build-vector local",
    ),
    ("mzlib/math", FULL_RACKET, "pi sqr sgn conjugate sinh cosh"),
];

fn parts() -> impl Iterator<Item = &'static (&'static str, Libraries, &'static str)> {
    PARTS.iter().chain(COURSE_PARTS)
}

/// What a built-in module path exports.
#[derive(Clone, Copy)]
pub struct Library {
    pub flags: Libraries,
    only: Option<&'static str>,
}

impl Library {
    /// Whether it exports `name`, given that its flags do.
    pub fn admits(self, name: &str) -> bool {
        self.only.is_none_or(|names| is_listed(names, name))
    }
}

/// Every built-in module path, the whole libraries first.
pub fn all_libraries() -> impl Iterator<Item = (&'static str, Library)> {
    let whole = LIBRARIES.iter().map(|&(path, flags)| (path, Library { flags, only: None }));
    whole.chain(parts().map(|&(path, flags, names)| (path, Library { flags, only: Some(names) })))
}

pub fn library_named(path: &str) -> Option<Library> {
    all_libraries().find(|(name, _)| *name == path).map(|(_, library)| library)
}

/// The first module path, if any, that exports `name` as one of a few names of `library`.
pub fn part_with(name: &str, library: Libraries) -> Option<&'static str> {
    let has_name = |(_, flags, names): &&(&str, Libraries, &str)| {
        flags.intersects(library) && is_listed(names, name)
    };
    parts().filter(|(path, ..)| !path.starts_with("mzlib/")).find(has_name).map(|&(path, ..)| path)
}

/// The name that `require` knows a single library by, such as `2htdp/image`.
pub fn library_name(library: Libraries) -> Option<&'static str> {
    LIBRARIES.iter().find(|(_, libraries)| libraries.contains(library)).map(|&(name, _)| name)
}
