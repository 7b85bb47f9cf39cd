//! Rewrites the core language into faster core language.
//!
//! No pass may change output, the order of effects, which error is raised or where it is reported.
//! The first three add these invariants to the core language's, and `verify` checks them all:
//! - A `Plain` or `Spread` call was a tail call where it was written; every other call is `Pending`.
//! - `LetRec` binds only functions.
//! - No local variable is assigned.

mod box_assignments;
mod build_in_place;
mod census;
mod copy;
mod expose_loops;
mod fold;
mod guard_strings;
mod inline;
mod mark_pending;
mod nesting;
mod order_definitions;
mod pool_variables;
mod share_environments;
mod sites;
mod trust_lists;
mod unit;
mod unroll;
mod verify;

pub use sites::Sites;
pub use unit::Unit;

use crate::passes::{Pass, Passes, Pipeline, verify_after};
use inline::Effort;
use verify::Stage;

pub fn optimize(unit: &mut Unit, passes: &Passes, dump: &mut String) {
    verify_after("the front end", unit, Stage::Expanded);
    let mut pipeline = Pipeline::new(unit, Stage::Expanded, passes, dump);
    pipeline.establish(Stage::CallsMarked, "mark-pending", mark_pending::run);
    pipeline.establish(Stage::DefinitionsOrdered, "order-definitions", order_definitions::run);
    pipeline.establish(Stage::AssignmentsBoxed, "box-assignments", box_assignments::run);
    pipeline.required("guard-strings", guard_strings::run);
    pipeline.optional(Pass::TrustLists, trust_lists::run);
    pipeline.optional(Pass::ExposeLoops, expose_loops::run);
    pipeline.optional(Pass::Inline, |unit| inline::run(unit, Effort::Full));
    pipeline.optional(Pass::BuildInPlace, build_in_place::run);
    pipeline.optional(Pass::Unroll, unroll::run);
    pipeline.optional(Pass::Inline, |unit| inline::run(unit, Effort::Tidy));
    pipeline.required("share-environments", share_environments::run);
    pipeline.required("pool-variables", pool_variables::run);
}
