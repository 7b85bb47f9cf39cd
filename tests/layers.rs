//! Which module may import which. The tables are the rules; `imports` reads the source.

mod imports;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use imports::{Project, is_within};

/// Each crate, and its root file.
const CRATES: &[(&str, &str)] = &[
    ("htdpc", "compiler/src/lib.rs"),
    ("htdpc_front", "front/src/lib.rs"),
    ("htdpc_graphics", "graphics/src/lib.rs"),
    ("htdpc_runtime", "runtime/src/lib.rs"),
];

/// A module, and all its children. Each child imports only from those before it.
const LAYERS: &[(&str, &str)] = &[
    ("htdpc_runtime", "platform memory data library execution harness"),
    (
        "htdpc_front",
        "source syntax macros entity library tree mutate core lower interpret names errors expand forms \
         documentation frontend",
    ),
    (
        "htdpc_graphics",
        "ledger geometry color bitmap text image render saved show primitives world",
    ),
];

/// The children of each of these import one another in no cycle.
const ACYCLIC: &[&str] = &[
    "htdpc",
    "htdpc_front::forms",
    "htdpc_front::library",
    "htdpc_front::names",
    "htdpc_runtime::platform",
    "htdpc_runtime::memory",
    "htdpc_runtime::data",
    "htdpc_runtime::library",
    "htdpc_runtime::execution",
    "htdpc_runtime::harness",
];

/// Paths, and the only modules that may name them. `cfg::target` stands for any condition on the
/// target. The assembly macros are in `arch`.
const CONFINED: &[(&str, &str)] = &[
    ("libc rustix windows_sys std::os std::arch core::arch", "htdpc_runtime::platform"),
    ("cfg::target", "htdpc_runtime::platform htdpc_graphics::world::window"),
    ("clap clap_complete clap_mangen", "htdpc::command"),
    (
        "cranelift_codegen cranelift_frontend cranelift_jit cranelift_module cranelift_object",
        "htdpc::codegen htdpc::native",
    ),
    // The front end asks its caller for files.
    ("std::fs std::env std::process std::net", "htdpc htdpc_graphics htdpc_runtime"),
];

/// These name nothing by a path that only a `released` module provides.
const UP_TO_DATE: &[&str] = &["htdpc", "htdpc_front", "htdpc_graphics", "htdpc_runtime"];

static PROJECT: LazyLock<Project> = LazyLock::new(|| Project::read(CRATES));

fn against_layers(project: &Project, parent: &str, layers: &str) -> Vec<String> {
    let rank = |name: &str| layers.split(' ').position(|layer| layer == name);
    let unlisted = project.children(parent).filter(|&child| rank(child).is_none());
    let upward = project.imports_among_children(parent).into_iter();
    let upward = upward.filter(|((from, to), _)| rank(from).is_some() && rank(to) > rank(from));
    let unlisted = unlisted.map(|child| format!("{parent}::{child} is in no layer"));
    unlisted.chain(upward.map(|(_, example)| example)).collect()
}

/// The imports that remain once every module that begins or ends a chain has been taken away.
fn in_cycles(project: &Project, parent: &str) -> Vec<String> {
    let mut edges: BTreeMap<_, _> = project.imports_among_children(parent);
    loop {
        let (importers, imported): (BTreeSet<_>, BTreeSet<_>) = edges.keys().cloned().unzip();
        if importers == imported {
            return edges.into_values().collect();
        }
        edges.retain(|(from, to), _| imported.contains(from) && importers.contains(to));
    }
}

fn escaped(project: &Project, paths: &str, homes: &str) -> Vec<String> {
    let is_among = |path: &str, list: &str| list.split(' ').any(|it| is_within(path, it));
    let outside = project.mentions.iter().filter(|it| !is_among(&it.module, homes));
    let escaped = outside.filter(|it| is_among(&project.route(it)[0], paths));
    escaped.map(ToString::to_string).collect()
}

fn out_of_date(project: &Project, module: &str) -> Vec<String> {
    let inside = project.mentions.iter().filter(|it| is_within(&it.module, module));
    let old = inside.filter(|it| project.is_released_only(&project.route(it)[0]));
    old.map(ToString::to_string).collect()
}

fn assert_none(faults: impl Iterator<Item = String>) {
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn layers_import_only_from_those_before_them() {
    assert_none(
        LAYERS.iter().flat_map(|(parent, layers)| against_layers(&PROJECT, parent, layers)),
    );
}

#[test]
fn imports_form_no_cycle() {
    assert_none(ACYCLIC.iter().flat_map(|parent| in_cycles(&PROJECT, parent)));
}

#[test]
fn confined_paths_stay_in_their_modules() {
    assert_none(CONFINED.iter().flat_map(|(paths, homes)| escaped(&PROJECT, paths, homes)));
}

#[test]
fn nothing_imports_through_a_released_path() {
    assert_none(UP_TO_DATE.iter().flat_map(|module| out_of_date(&PROJECT, module)));
}

#[test]
fn each_kind_of_fault_is_found() {
    let project = Project::of_text(
        "toy",
        "pub use high::Thing;
         pub use released::*;
         mod low { use crate::{Thing, middle::{self}}; }
         mod middle { #[cfg(not(unix))] fn f() { libc::getpid(); super::low::g(); } }
         mod high { use crate::old::Thing; #[cfg(test)] mod tests { use libc::getpid; } }
         mod released { pub use crate::high as old; }",
    );
    assert_eq!(
        against_layers(&project, "toy", "low middle high"),
        ["toy::low names crate::Thing", "toy::low names crate::middle"]
    );
    assert_eq!(against_layers(&project, "toy", "high")[0], "toy::low is in no layer");
    assert_eq!(
        in_cycles(&project, "toy"),
        ["toy::low names crate::middle", "toy::middle names super::low::g"]
    );
    assert_eq!(
        escaped(&project, "libc cfg::target", "toy::low"),
        ["toy::middle names cfg::target", "toy::middle names libc::getpid"]
    );
    assert_eq!(out_of_date(&project, "toy"), ["toy::high names crate::old::Thing"]);
}
