//! A class's download: its archives and the names in them. These modules are private to the
//! compiler and need nothing else of it, so they are built here without it.
#![no_main]
#![allow(dead_code)]

#[path = "../../compiler/src/grade/download/archive.rs"]
mod archive;
#[path = "../../compiler/src/grade/download/names.rs"]
mod names;

use std::path::{Component, Path};

use archive::{Archive, Member};
use names::Layout;

const LARGEST_FILE: usize = 4096;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    try_name(&String::from_utf8_lossy(bytes));
    try_archive(bytes.to_vec(), 2);
});

fn try_archive(bytes: Vec<u8>, nesting: usize) {
    let Ok(archive) = Archive::of_bytes(bytes) else { return };
    for (path, member) in archive.members(20).unwrap_or_default() {
        try_name(&path);
        let Member::File(packed) = member else { continue };
        let mut contents = Vec::new();
        let outcome = archive.read(packed, LARGEST_FILE, &mut contents);
        assert!(contents.len() <= LARGEST_FILE + 1);
        if outcome.is_ok() && nesting > 1 {
            try_archive(contents, nesting - 1);
        }
    }
}

/// Whatever is found safe, and whatever it is renamed to, must stay inside its folder.
fn try_name(path: &str) {
    let descends =
        |path: &str| Path::new(path).components().all(|it| matches!(it, Component::Normal(_)));
    for layout in [Layout::Canvas, Layout::Moodle, Layout::Folders] {
        let Some(claim) = layout.claim(&names::parts(path)) else { continue };
        assert!(!claim.student.contains('/'));
        let own = claim.parts.join("/");
        if names::is_safe(&names::parts(&own)) {
            assert!(descends(&own), "{own:?}");
            assert!(names::before_resubmission(&own).is_none_or(|it| descends(&it)), "{own:?}");
        }
    }
    names::tidy(path);
    names::is_clutter(path);
}
