//! Racket's `for` loops.

mod clauses;
mod cursor;
mod fold;
mod nest;

use crate::expand::{Expander, Use, forms};
use crate::syntax::Result;
use crate::tree::Kind;
use clauses::Nesting;
use fold::Fold;

forms!(
    /// Runs the body for each item, for its effects. The sequences advance together, and those after a
    /// `#:when`, `#:unless`, `#:do`, `#:break` or `#:final` are gone through in each round.
    #[form("for", SCHEME, Expression)]
    #[usage("(for (clause ...) body ...)")]
    #[example("(for ([i 3] [s \"abc\"] #:unless (= i 1)) (display s))", "ac")]
    fn for_(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Effect)
    }

    /// Like `for`, but each sequence is gone through for every item of those before it.
    #[form("for*", SCHEME, Expression)]
    #[usage("(for* (clause ...) body ...)")]
    #[example("(for* ([i 2] [j 2]) (display j))", "0101")]
    fn for_star(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Effect)
    }

    /// Collects the body's values in a list.
    #[form("for/list", SCHEME, Expression)]
    #[usage("(for/list (clause ...) body ...)")]
    #[example("(for/list ([i 3]) (* i i))", "'(0 1 4)")]
    fn for_list(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::List)
    }

    /// Like `for/list`, but each sequence is gone through for every item of those before it.
    #[form("for*/list", SCHEME, Expression)]
    #[usage("(for*/list (clause ...) body ...)")]
    #[example("(for*/list ([i 3] [j i]) j)", "'(0 0 1)")]
    fn for_star_list(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::List)
    }

    /// Collects the body's values in a vector.
    #[form("for/vector", SCHEME, Expression)]
    #[usage("(for/vector (clause ...) body ...)")]
    #[usage("(for/vector #:length expression #:fill expression (clause ...) body ...)")]
    #[example("(for/vector ([i 2]) i)", "'#(0 1)")]
    fn for_vector(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Vector)
    }

    /// Like `for/vector`, but each sequence is gone through for every item of those before it.
    #[form("for*/vector", SCHEME, Expression)]
    #[usage("(for*/vector (clause ...) body ...)")]
    #[usage("(for*/vector #:length expression #:fill expression (clause ...) body ...)")]
    #[example("(for*/vector #:length 2 ([i 9] [j i]) i)", "'#(1 2)")]
    fn for_star_vector(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Vector)
    }

    /// Makes an immutable table of the keys and values that the body returns.
    #[form("for/hash", SCHEME, Expression)]
    #[usage("(for/hash (clause ...) body ...)")]
    #[example("(for/hash ([i 1]) (values i 'a))", "'#hash((0 . a))")]
    fn for_hash(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Table("hash"))
    }

    /// Like `for/hash`, but each sequence is gone through for every item of those before it.
    #[form("for*/hash", SCHEME, Expression)]
    #[usage("(for*/hash (clause ...) body ...)")]
    #[example("(hash-count (for*/hash ([i 2] [j 2]) (values j i)))", "2")]
    fn for_star_hash(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Table("hash"))
    }

    /// Like `for/hash`, for keys that are compared with `eq?`.
    #[form("for/hasheq", SCHEME, Expression)]
    #[usage("(for/hasheq (clause ...) body ...)")]
    #[example("(for/hasheq ([i 1]) (values i 'a))", "'#hasheq((0 . a))")]
    fn for_hasheq(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Table("hasheq"))
    }

    /// Like `for/hasheq`, but each sequence is gone through for every item of those before it.
    #[form("for*/hasheq", SCHEME, Expression)]
    #[usage("(for*/hasheq (clause ...) body ...)")]
    #[example("(hash-count (for*/hasheq ([i 2] [j 2]) (values j i)))", "2")]
    fn for_star_hasheq(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Table("hasheq"))
    }

    /// Like `for/hash`, for keys that are compared with `eqv?`.
    #[form("for/hasheqv", SCHEME, Expression)]
    #[usage("(for/hasheqv (clause ...) body ...)")]
    #[example("(for/hasheqv ([i 1]) (values i 'a))", "'#hasheqv((0 . a))")]
    fn for_hasheqv(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Table("hasheqv"))
    }

    /// Like `for/hasheqv`, but each sequence is gone through for every item of those before it.
    #[form("for*/hasheqv", SCHEME, Expression)]
    #[usage("(for*/hasheqv (clause ...) body ...)")]
    #[example("(hash-count (for*/hasheqv ([i 2] [j 2]) (values j i)))", "2")]
    fn for_star_hasheqv(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Table("hasheqv"))
    }

    /// Gives false as soon as the body does, or else its last value.
    #[form("for/and", SCHEME, Expression)]
    #[usage("(for/and (clause ...) body ...)")]
    #[example("(for/and ([i 3]) (< i 2))", "#f")]
    fn for_and(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::And)
    }

    /// Like `for/and`, but each sequence is gone through for every item of those before it.
    #[form("for*/and", SCHEME, Expression)]
    #[usage("(for*/and (clause ...) body ...)")]
    #[example("(for*/and ([i 3] [j i]) j)", "1")]
    fn for_star_and(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::And)
    }

    /// Gives the first value of the body that is not false.
    #[form("for/or", SCHEME, Expression)]
    #[usage("(for/or (clause ...) body ...)")]
    #[example("(for/or ([i 9]) (and (> i 2) i))", "3")]
    fn for_or(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Or)
    }

    /// Like `for/or`, but each sequence is gone through for every item of those before it.
    #[form("for*/or", SCHEME, Expression)]
    #[usage("(for*/or (clause ...) body ...)")]
    #[example("(for*/or ([i 3] [j i]) (list i j))", "'(1 0)")]
    fn for_star_or(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Or)
    }

    /// Adds up the body's values.
    #[form("for/sum", SCHEME, Expression)]
    #[usage("(for/sum (clause ...) body ...)")]
    #[example("(for/sum ([i 4]) i)", "6")]
    fn for_sum(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Sum)
    }

    /// Like `for/sum`, but each sequence is gone through for every item of those before it.
    #[form("for*/sum", SCHEME, Expression)]
    #[usage("(for*/sum (clause ...) body ...)")]
    #[example("(for*/sum ([i 3] [j 2]) i)", "6")]
    fn for_star_sum(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Sum)
    }

    /// Multiplies the body's values.
    #[form("for/product", SCHEME, Expression)]
    #[usage("(for/product (clause ...) body ...)")]
    #[example("(for/product ([i '(2 3)]) i)", "6")]
    fn for_product(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Product)
    }

    /// Like `for/product`, but each sequence is gone through for every item of those before it.
    #[form("for*/product", SCHEME, Expression)]
    #[usage("(for*/product (clause ...) body ...)")]
    #[example("(for*/product ([i '(2 3)] [j 2]) i)", "36")]
    fn for_star_product(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Product)
    }

    /// Gives the body's first value, or false if it never runs.
    #[form("for/first", SCHEME, Expression)]
    #[usage("(for/first (clause ...) body ...)")]
    #[example("(for/first ([i 9] #:when (odd? i)) i)", "1")]
    fn for_first(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::First)
    }

    /// Like `for/first`, but each sequence is gone through for every item of those before it.
    #[form("for*/first", SCHEME, Expression)]
    #[usage("(for*/first (clause ...) body ...)")]
    #[example("(for*/first ([i 9] [j i]) i)", "1")]
    fn for_star_first(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::First)
    }

    /// Gives the body's last value, or false if it never runs.
    #[form("for/last", SCHEME, Expression)]
    #[usage("(for/last (clause ...) body ...)")]
    #[example("(for/last ([i 9]) i)", "8")]
    fn for_last(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Last)
    }

    /// Like `for/last`, but each sequence is gone through for every item of those before it.
    #[form("for*/last", SCHEME, Expression)]
    #[usage("(for*/last (clause ...) body ...)")]
    #[example("(for*/last ([i 9] [j i]) j)", "7")]
    fn for_star_last(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Last)
    }

    /// Gives the accumulators the body's values in each round, and returns the last ones.
    #[form("for/fold", SCHEME, Expression)]
    #[usage("(for/fold ([name start] ... #:result expression) (clause ...) body ...)")]
    #[example("(for/fold ([l '()]) ([i 3]) (cons i l))", "'(2 1 0)")]
    fn for_fold(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Left)
    }

    /// Like `for/fold`, but each sequence is gone through for every item of those before it.
    #[form("for*/fold", SCHEME, Expression)]
    #[usage("(for*/fold ([name start] ... #:result expression) (clause ...) body ...)")]
    #[example("(for*/fold ([n 0] #:result (- n)) ([i 3] [j i]) (+ n 1))", "-3")]
    fn for_star_fold(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Left)
    }

    /// Like `for/fold`, but the body runs for the last round first.
    #[form("for/foldr", SCHEME, Expression)]
    #[usage("(for/foldr ([name start] ... #:result expression) (clause ...) body ...)")]
    #[example("(for/foldr ([l '()]) ([i 3]) (cons i l))", "'(0 1 2)")]
    fn for_foldr(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Right)
    }

    /// Like `for/foldr`, but each sequence is gone through for every item of those before it.
    #[form("for*/foldr", SCHEME, Expression)]
    #[usage("(for*/foldr ([name start] ... #:result expression) (clause ...) body ...)")]
    #[example("(for*/foldr ([l '()]) ([i 3] [j i]) (cons j l))", "'(0 0 1)")]
    fn for_star_foldr(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Right)
    }

    /// Collects each of the body's values in a list of its own.
    #[form("for/lists", SCHEME, Expression)]
    #[usage("(for/lists (name ... #:result expression) (clause ...) body ...)")]
    #[example("(for/lists (a b #:result (list a b)) ([i 2]) (values i 'x))", "'((0 1) (x x))")]
    fn for_lists(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Together, Fold::Lists)
    }

    /// Like `for/lists`, but each sequence is gone through for every item of those before it.
    #[form("for*/lists", SCHEME, Expression)]
    #[usage("(for*/lists (name ... #:result expression) (clause ...) body ...)")]
    #[example("(for*/lists (a) ([i 3] [j i]) j)", "'(0 0 1)")]
    fn for_star_lists(cx: &mut Expander, form: Use) -> Result<Kind> {
        nest::expand(cx, form, Nesting::Nested, Fold::Lists)
    }
);
