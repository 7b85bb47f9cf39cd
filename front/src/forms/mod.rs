//! The special forms, one file for each family.

mod abstraction;
mod apply;
mod bitmap;
mod checks;
mod comparators;
mod conditionals;
mod course;
mod definitions;
mod dots;
mod functions;
mod imperative;
mod local;
mod matching;
mod parts;
mod patterns;
mod quotation;
mod require;
pub mod scheme;
mod shared;
mod signatures;
pub mod structures;
mod template;
mod universe;

use std::sync::LazyLock;

use crate::expand::{Forms, SpecialForm};

pub static FORMS: LazyLock<Forms> = LazyLock::new(|| Forms::new(GROUPS));

static GROUPS: &[&[SpecialForm]] = &[
    abstraction::loops::ALL,
    abstraction::matching::ALL,
    abstraction::types::ALL,
    apply::ALL,
    bitmap::ALL,
    checks::ALL,
    comparators::ALL,
    conditionals::ALL,
    course::expose::ALL,
    course::implicit::ALL,
    course::primitives::ALL,
    course::tags::ALL,
    definitions::ALL,
    dots::ALL,
    functions::ALL,
    imperative::ALL,
    local::ALL,
    matching::ALL,
    matching::racket::ALL,
    quotation::ALL,
    require::ALL,
    scheme::binding::ALL,
    scheme::conditionals::ALL,
    scheme::contracts::ALL,
    scheme::definitions::ALL,
    scheme::functions::ALL,
    scheme::loops::ALL,
    scheme::macros::CLASSES,
    scheme::macros::definitions::ALL,
    scheme::macros::matching::ALL,
    scheme::macros::templates::ALL,
    scheme::modules::ALL,
    scheme::runtime_path::ALL,
    scheme::sequencing::ALL,
    scheme::structures::ALL,
    shared::ALL,
    signatures::ALL,
    structures::ALL,
    universe::ALL,
    universe::keywords::ALL,
];
