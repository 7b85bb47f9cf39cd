//! How DrRacket's default preferences indent each form.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// The parts line up with the first argument.
    Call,
    /// Like a call, but parts that start below the keyword are indented by two.
    Begin,
    /// Every part is indented by two.
    Define,
    /// Like a definition, but a first part below the keyword is indented by four.
    Lambda,
    /// Like a definition, but the second part lines up with the first.
    Fold,
}

const BEGIN: &str = "case-lambda case-lambda: compound-unit cond delay inherit match-lambda \
    match-lambda* override pcase-lambda: private public require syntax-parser unit \
    with-module-reading-parameterization with-output-to-bytes with-output-to-string";

const DEFINE: &str = "local match-define match-define-values pattern pdefine: struct struct:";

const LAMBDA: &str = "big-bang call-with-input-file call-with-input-file* call-with-output-file \
    case cases class class* datum-case define-record do do: fluid-let for for* for-all instantiate \
    interface kernel-syntax-case lambda lambda/kw lambda: let let* let*-values let*-values: let*: \
    let-struct let-syntax let-values let-values: let/cc let/cc: let/ec let/ec: let: letrec \
    letrec-syntax letrec-syntaxes+values letrec-values letrec-values: letrec: make-object match \
    match* match-let match-let* match-letrec mixin module module* module+ opt-lambda opt-lambda: \
    parameterize parameterize* plambda: popt-lambda: quasisyntax/loc rec recur send* shared \
    splicing-let splicing-let-syntax splicing-let-syntaxes splicing-let-values splicing-letrec \
    splicing-letrec-syntax splicing-letrec-syntaxes splicing-letrec-syntaxes+values \
    splicing-letrec-values splicing-local splicing-parameterize splicing-syntax-parameterize \
    super-instantiate syntax-case syntax-case* syntax-id-rules syntax-parameterize syntax-parse \
    syntax-rules syntax/loc type-case unless when λ λ:";

const FOLD: &str =
    "for*/fold for*/fold: for*/lists for*/lists: for/fold for/fold: for/lists for/lists:";

static BY_NAME: LazyLock<FxHashMap<&str, Style>> = LazyLock::new(|| {
    let lists = [
        (BEGIN, Style::Begin),
        (DEFINE, Style::Define),
        (LAMBDA, Style::Lambda),
        (FOLD, Style::Fold),
    ];
    let each = |(names, style): (&'static str, _)| names.split(' ').map(move |name| (name, style));
    lists.into_iter().flat_map(each).collect()
});

/// These go for the names that are not listed.
const BY_PREFIX: [(&str, Style); 5] = [
    ("begin", Style::Begin),
    ("def", Style::Define),
    ("for/", Style::Lambda),
    ("for*/", Style::Lambda),
    ("with-", Style::Lambda),
];

impl Style {
    /// The style of a list that begins with this word.
    pub fn of(word: &str) -> Style {
        let by_prefix = || BY_PREFIX.iter().find(|it| word.starts_with(it.0)).map(|it| it.1);
        BY_NAME.get(word).copied().or_else(by_prefix).unwrap_or(Style::Call)
    }
}
