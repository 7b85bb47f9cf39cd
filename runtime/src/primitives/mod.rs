//! The primitives, one file for each group.

pub mod arguments;
pub mod booleans;
pub mod characters;
pub mod control;
pub mod coverage;
pub mod errors;
pub mod general;
pub mod hash_makers;
pub mod hash_tables;
pub mod input;
pub mod kernel;
pub mod letters;
pub mod list_search;
pub mod lists;
pub mod numbers;
pub mod output;
pub mod pairs;
pub mod ports;
pub mod promises;
pub mod selectors;
pub mod signatures;
pub mod spine;
pub mod string_library;
pub mod string_order;
pub mod strings;
pub mod support;
pub mod symbols;
pub mod system;
pub mod text;
pub mod timing;
pub mod vectors;

use crate::primitive::Primitive;
use crate::teachpacks;

/// Every group. Only the compiler refers to this, so an executable links just what it calls.
pub static GROUPS: &[&[&Primitive]] = &[
    kernel::ALL,
    booleans::ALL,
    characters::ALL,
    control::ALL,
    coverage::ALL,
    errors::ALL,
    general::ALL,
    hash_makers::ALL,
    hash_tables::ALL,
    input::ALL,
    letters::ALL,
    list_search::ALL,
    lists::ALL,
    numbers::arithmetic::ALL,
    numbers::bitwise::ALL,
    numbers::comparison::ALL,
    numbers::complex::ALL,
    numbers::conversion::ALL,
    numbers::elementary::ALL,
    numbers::integers::ALL,
    numbers::kinds::ALL,
    numbers::numerals::ALL,
    numbers::random::ALL,
    output::ALL,
    pairs::ALL,
    ports::ALL,
    promises::ALL,
    selectors::ALL,
    signatures::ALL,
    string_library::ALL,
    string_order::ALL,
    strings::ALL,
    symbols::ALL,
    system::ALL,
    timing::ALL,
    vectors::ALL,
    teachpacks::batch_io::ALL,
    teachpacks::checks::ALL,
    teachpacks::dir::ALL,
    teachpacks::itunes::ALL,
    teachpacks::web::ALL,
];
