//! Rewrites the core language into faster core language.
//!
//! No pass may change output, the order of effects, which error is raised or where it is reported.
//! The last pass always runs. So do the first three, which add these invariants to the core
//! language's:
//! - A `Plain` or `Spread` call was a tail call where it was written; every other call is `Pending`.
//! - `LetRec` binds only functions.
//! - No local variable is assigned.

mod box_assignments;
mod build_in_place;
mod census;
mod copy;
mod expose_loops;
mod fold;
mod inline;
mod mark_pending;
mod order_definitions;
mod pool_variables;
mod sites;
mod trust_lists;
mod unit;
mod unroll;

pub use sites::Sites;
pub use unit::Unit;

use crate::passes::{Pass, Passes};
use inline::Effort;

pub fn optimize(unit: &mut Unit, passes: &Passes, dump: &mut String) {
    mark_pending::run(unit);
    order_definitions::run(unit);
    box_assignments::run(unit);
    passes.run(Pass::TrustLists, unit, dump, trust_lists::run);
    passes.run(Pass::ExposeLoops, unit, dump, expose_loops::run);
    passes.run(Pass::Inline, unit, dump, |unit| inline::run(unit, Effort::Full));
    passes.run(Pass::BuildInPlace, unit, dump, build_in_place::run);
    passes.run(Pass::Unroll, unit, dump, unroll::run);
    passes.run(Pass::Inline, unit, dump, |unit| inline::run(unit, Effort::Tidy));
    pool_variables::run(unit);
}
