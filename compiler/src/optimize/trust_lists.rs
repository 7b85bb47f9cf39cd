//! Drops the library's tests for cyclic lists from a program that cannot make one.
//!
//! `map` and its kin refuse a list with no end, which takes a call to find out. Only `%fill-rest!`
//! ties such a list, so without it the tag of the first pair says all there is to say.

use htdpc_front::core::Expr;
use htdpc_runtime::library::primitives::{control, kernel, pairs};

use super::Unit;

pub fn run(unit: &mut Unit) {
    let mut ties_cycles = false;
    for root in unit.roots() {
        root.walk(&mut |expr| {
            ties_cycles |=
                matches!(expr, Expr::Primitive(it) if **it == control::fill_rest::PRIMITIVE);
        });
    }
    if ties_cycles {
        return;
    }
    unit.rewrite_roots(|_, root| {
        root.rewrite(&mut |expr| {
            if let Expr::Primitive(test) = expr
                && **test == pairs::is_finite_list::PRIMITIVE
            {
                *test = &kernel::is_list_or_cycle::PRIMITIVE;
            }
        });
    });
}
