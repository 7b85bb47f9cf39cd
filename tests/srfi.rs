//! The SRFI libraries and the standard procedures, by the programs in `tests/srfi`.

use std::fs;

use htdpc::reference;
use htdpc_runtime::data::primitive::Libraries;

use crate::support::{Folder, assert_all, repository};

const SUITES: [(&str, Libraries); 5] = [
    ("srfi-1", Libraries::SRFI_1),
    ("standard-procedures", Libraries::SRFI_2),
    ("srfi-69", Libraries::SRFI_69),
    ("srfi-125", Libraries::SRFI_125),
    ("srfi-128", Libraries::SRFI_128),
];

fn source(name: &str) -> String {
    fs::read_to_string(repository(&format!("tests/srfi/{name}.rkt"))).unwrap()
}

#[test]
fn every_suite_passes() {
    for name in SUITES.map(|(name, _)| name).into_iter().chain(["errors"]) {
        let folder = Folder::with_main(source(name)).with("check.rkt", source("check"));
        folder.on_both_engines(&["test", "main.rkt"]).exits(0);
    }
}

#[test]
fn every_name_is_in_its_suite() {
    let entries = reference::entries();
    for (suite, library) in SUITES {
        let text = source(suite);
        let words: Vec<_> = text.split([' ', '\n', '(', ')', '[', ']']).collect();
        let names: Vec<_> =
            entries.iter().filter(|entry| entry.libraries.contains(library)).collect();
        assert!(!names.is_empty());
        assert_all(&names, |entry| {
            if words.contains(&entry.name.as_str()) { Ok(()) } else { Err(entry.name.clone()) }
        });
    }
}
