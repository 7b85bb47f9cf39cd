//! The editions of the runtime. The build script links each, and shares this file.
//!
//! A runtime that is linked beforehand cannot drop the primitives that a program leaves unused. So
//! there are several, each with all that the one before has, and a program gets the first that will do.

pub struct Edition {
    pub name: &'static str,
    #[allow(dead_code, reason = "the build script reads it")]
    pub needs: Needs,
    /// The modules or primitives that it is the first to have. The first has all that none lists.
    adds: &'static [&'static str],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    Graphics,
    Display,
}

pub const EDITIONS: [Edition; 5] = [
    Edition { name: "small", needs: Needs::Nothing, adds: &[] },
    Edition {
        name: "library",
        needs: Needs::Nothing,
        adds: &[
            "primitives::bytes",
            "primitives::file_system",
            "primitives::input",
            "primitives::numbers::elementary::acos",
            "primitives::numbers::elementary::asin",
            "primitives::numbers::elementary::cosh",
            "primitives::numbers::elementary::sinh",
            "primitives::numbers::elementary::tan",
            "primitives::numbers::elementary::tanh",
            "primitives::paths",
            "primitives::ports",
            "primitives::syntax",
            "teachpacks::batch_io",
            "teachpacks::dir",
            "teachpacks::itunes",
            "teachpacks::rackunit",
            "teachpacks::web",
        ],
    },
    Edition {
        name: "regexps",
        needs: Needs::Nothing,
        adds: &["primitives::input::scheme_read", "primitives::regexps", "primitives::separators"],
    },
    Edition { name: "images", needs: Needs::Graphics, adds: &["htdpc_graphics"] },
    Edition { name: "worlds", needs: Needs::Display, adds: &["htdpc_graphics::world::primitives"] },
];

impl Edition {
    /// The index of the first edition that has the primitive with this symbol.
    pub fn first_with(symbol: &str) -> usize {
        let path = symbol.strip_prefix("htdpc_runtime::library::").unwrap_or(symbol);
        let holds = |part: &&str| {
            path.strip_prefix(part).is_some_and(|rest| rest.is_empty() || rest.starts_with("::"))
        };
        EDITIONS.iter().rposition(|edition| edition.adds.iter().any(holds)).unwrap_or(0)
    }
}

/// What a runtime holds where a program's record will go. It is longer than the record. Generated
/// code suits only a runtime that was made from the same source, of which `fingerprint` is a hash.
pub fn stamp(fingerprint: &str, target: &str) -> String {
    format!("{:64}", format!("htdpc runtime {fingerprint} {target}"))
}
