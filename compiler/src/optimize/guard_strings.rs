//! Keeps a program that can change a string from reading characters inline.
//!
//! The inline code assumes that characters stay as they are, and where they are. Other programs keep
//! it, so they pay nothing for `string-set!`.

use std::sync::LazyLock;

use htdpc_front::core::Expr;
use htdpc_runtime::data::primitive::{Effect, Intrinsic, Primitive};
use htdpc_runtime::library::GROUPS;
use htdpc_runtime::library::primitives::mutable_strings;

use super::Unit;

/// Each primitive that looks at characters inline, with a copy that is always called.
static GUARDED: LazyLock<Vec<(&Primitive, Primitive)>> = LazyLock::new(|| {
    let all = GROUPS.iter().copied().flatten().copied();
    all.filter(|it| matches!(it.intrinsic, Some(Intrinsic::StringRef | Intrinsic::StringEqual)))
        .map(|it| (it, Primitive { intrinsic: None, effect: Effect::Impure, ..*it }))
        .collect()
});

pub fn run(unit: &mut Unit) {
    let mut changes_strings = false;
    for root in unit.roots() {
        root.walk(&mut |expr| {
            changes_strings |=
                matches!(expr, Expr::Primitive(it) if mutable_strings::ALL.contains(it));
        });
    }
    if !changes_strings {
        return;
    }
    unit.rewrite_roots(|_, root| {
        root.rewrite(&mut |expr| {
            if let Expr::Primitive(primitive) = expr
                && let Some((_, guarded)) = GUARDED.iter().find(|(inline, _)| inline == primitive)
            {
                *primitive = guarded;
            }
        });
    });
}
