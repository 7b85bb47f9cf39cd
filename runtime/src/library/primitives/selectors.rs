//! `car`, `cdr` and their compositions, whose names spell out what they do from right to left.

use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// The first of a list.
    #[primitive("car", TEACHING | SCHEME, Pure, Select("a"))]
    #[example("(car (list 1))", "1")]
    fn car(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "car", list)
    }

    /// The rest of a list.
    #[primitive("cdr", TEACHING | SCHEME, Pure, Select("d"))]
    #[example("(cdr (list 0))", "'()")]
    fn cdr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cdr", list)
    }

    /// The first of the first of a list.
    #[primitive("caar", TEACHING | SCHEME, Pure, Select("aa"))]
    #[example("(caar (list (list 1)))", "1")]
    fn caar(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "caar", list)
    }

    /// The first of the rest of a list.
    #[primitive("cadr", TEACHING | SCHEME, Pure, Select("da"))]
    #[example("(cadr (list 0 1))", "1")]
    fn cadr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cadr", list)
    }

    /// The rest of the first of a list.
    #[primitive("cdar", TEACHING | SCHEME, Pure, Select("ad"))]
    #[example("(cdar (list (list 0)))", "'()")]
    fn cdar(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cdar", list)
    }

    /// The rest of the rest of a list.
    #[primitive("cddr", TEACHING | SCHEME, Pure, Select("dd"))]
    #[example("(cddr (list 0 0))", "'()")]
    fn cddr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cddr", list)
    }

    /// The first of the first of the first of a list.
    #[primitive("caaar", TEACHING | SCHEME, Pure, Select("aaa"))]
    #[example("(caaar (list (list (list 1))))", "1")]
    fn caaar(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "caaar", list)
    }

    /// The first of the first of the rest of a list.
    #[primitive("caadr", TEACHING | SCHEME, Pure, Select("daa"))]
    #[example("(caadr (list 0 (list 1)))", "1")]
    fn caadr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "caadr", list)
    }

    /// The first of the rest of the first of a list.
    #[primitive("cadar", TEACHING | SCHEME, Pure, Select("ada"))]
    #[example("(cadar (list (list 0 1)))", "1")]
    fn cadar(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cadar", list)
    }

    /// The first of the rest of the rest of a list.
    #[primitive("caddr", TEACHING | SCHEME, Pure, Select("dda"))]
    #[example("(caddr (list 0 0 1))", "1")]
    fn caddr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "caddr", list)
    }

    /// The rest of the first of the first of a list.
    #[primitive("cdaar", TEACHING | SCHEME, Pure, Select("aad"))]
    #[example("(cdaar (list (list (list 0))))", "'()")]
    fn cdaar(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cdaar", list)
    }

    /// The rest of the first of the rest of a list.
    #[primitive("cdadr", TEACHING | SCHEME, Pure, Select("dad"))]
    #[example("(cdadr (list 0 (list 0)))", "'()")]
    fn cdadr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cdadr", list)
    }

    /// The rest of the rest of the first of a list.
    #[primitive("cddar", TEACHING | SCHEME, Pure, Select("add"))]
    #[example("(cddar (list (list 0 0)))", "'()")]
    fn cddar(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cddar", list)
    }

    /// The rest of the rest of the rest of a list.
    #[primitive("cdddr", TEACHING | SCHEME, Pure, Select("ddd"))]
    #[example("(cdddr (list 0 0 0))", "'()")]
    fn cdddr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cdddr", list)
    }

    /// The first of the rest of the rest of the rest of a list.
    #[primitive("cadddr", TEACHING | SCHEME, Pure, Select("ddda"))]
    #[example("(cadddr (list 0 0 0 1))", "1")]
    fn cadddr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cadddr", list)
    }

    /// The rest of the rest of the rest of the rest of a list.
    #[primitive("cddddr", SCHEME, Pure, Select("dddd"))]
    #[example("(cddddr (list 0 0 0 0))", "'()")]
    fn cddddr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cddddr", list)
    }

    /// The first of the first of the rest of the rest of a list.
    #[primitive("caaddr", SCHEME, Pure, Select("ddaa"))]
    #[example("(caaddr (list 0 0 (list 1)))", "1")]
    fn caaddr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "caaddr", list)
    }

    /// The first of the rest of the first of the rest of a list.
    #[primitive("cadadr", SCHEME, Pure, Select("dada"))]
    #[example("(cadadr (list 0 (list 0 1)))", "1")]
    fn cadadr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cadadr", list)
    }

    /// The first of the rest of the rest of the first of a list.
    #[primitive("caddar", SCHEME, Pure, Select("adda"))]
    #[example("(caddar (list (list 0 0 1)))", "1")]
    fn caddar(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "caddar", list)
    }

    /// The rest of the first of the rest of the rest of a list.
    #[primitive("cdaddr", SCHEME, Pure, Select("ddad"))]
    #[example("(cdaddr (list 0 0 (list 0)))", "'()")]
    fn cdaddr(runtime: &mut Runtime, list: Value) -> Result<Value> {
        select(runtime, "cdaddr", list)
    }
);

/// The letters between the `c` and the `r`, in the order in which they apply.
#[inline]
fn steps(name: &str) -> impl Iterator<Item = u8> {
    name[1..name.len() - 1].bytes().rev()
}

#[inline]
fn select(runtime: &Runtime, name: &str, list: Value) -> Result<Value> {
    let part = steps(name).try_fold(list, |value, step| {
        value.as_pair().map(|pair| if step == b'a' { pair.first() } else { pair.rest() })
    });
    part.ok_or_else(|| complaint(runtime, name, list))
}

/// Such as `cadr: expects a pair whose rest is a pair`.
#[cold]
fn complaint(runtime: &Runtime, name: &str, given: Value) -> Error {
    let clause =
        |step| if step == b'a' { " whose first is a pair" } else { " whose rest is a pair" };
    let clauses: String = steps(name).take(name.len() - "car".len()).map(clause).collect();
    runtime.expects(name, &format!("a pair{clauses}"), given)
}
