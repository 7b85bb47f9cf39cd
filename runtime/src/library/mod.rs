//! The primitives and the teachpacks.

mod calls;
pub mod declare;
mod exception;
pub mod primitives;
pub mod teachpacks;

use crate::data::primitive::Primitive;

/// Every group. Only the compiler refers to this, so an executable links just what it calls.
pub static GROUPS: &[&[&Primitive]] = &[
    primitives::kernel::ALL,
    primitives::booleans::ALL,
    primitives::bytes::ALL,
    primitives::catching::ALL,
    primitives::characters::ALL,
    primitives::control::ALL,
    primitives::coverage::ALL,
    primitives::observation::ALL,
    primitives::errors::ALL,
    primitives::file_system::ALL,
    primitives::general::ALL,
    primitives::hash_makers::ALL,
    primitives::hash_tables::ALL,
    primitives::inheritance::ALL,
    primitives::input::ALL,
    primitives::inspection::ALL,
    primitives::keywords::ALL,
    primitives::letters::ALL,
    primitives::list_search::ALL,
    primitives::lists::ALL,
    primitives::mutable_strings::ALL,
    primitives::numbers::arithmetic::ALL,
    primitives::numbers::bitwise::ALL,
    primitives::numbers::comparison::ALL,
    primitives::numbers::complex::ALL,
    primitives::numbers::conversion::ALL,
    primitives::numbers::elementary::ALL,
    primitives::numbers::integers::ALL,
    primitives::numbers::kinds::ALL,
    primitives::numbers::numerals::ALL,
    primitives::numbers::random::ALL,
    primitives::output::ALL,
    primitives::pairs::ALL,
    primitives::paths::ALL,
    primitives::ports::ALL,
    primitives::promises::ALL,
    primitives::raising::ALL,
    primitives::regexps::ALL,
    primitives::selectors::ALL,
    primitives::separators::ALL,
    primitives::signatures::ALL,
    primitives::string_library::ALL,
    primitives::string_order::ALL,
    primitives::sorting::ALL,
    primitives::strings::ALL,
    primitives::symbols::ALL,
    primitives::syntax::ALL,
    primitives::system::ALL,
    primitives::timing::ALL,
    primitives::vectors::ALL,
    teachpacks::batch_io::ALL,
    teachpacks::checks::ALL,
    teachpacks::dir::ALL,
    teachpacks::itunes::ALL,
    teachpacks::rackunit::ALL,
    teachpacks::web::ALL,
];
