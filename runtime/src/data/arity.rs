//! How many arguments a function takes.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Arity {
    pub min: usize,
    pub max: Option<usize>,
}

impl Arity {
    pub const fn exactly(count: usize) -> Arity {
        Arity { min: count, max: Some(count) }
    }

    pub const fn at_least(min: usize) -> Arity {
        Arity { min, max: None }
    }

    /// The arity of one run of parameters followed by another.
    pub const fn then(self, next: Arity) -> Arity {
        let max = match (self.max, next.max) {
            (Some(first), Some(second)) => Some(first + second),
            _ => None,
        };
        Arity { min: self.min + next.min, max }
    }

    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        self.min <= count && self.max.is_none_or(|max| count <= max)
    }

    /// The message for a call with the wrong number of arguments.
    pub fn complaint(self, name: &str, found: usize) -> String {
        let arguments = |count| format!("{count} argument{}", if count == 1 { "" } else { "s" });
        let expected = match self.max {
            None => format!("at least {}", arguments(self.min)),
            Some(0) => "no argument".to_owned(),
            Some(max) if max != self.min => format!("{} to {}", self.min, arguments(max)),
            Some(max) if found > max => format!("only {}", arguments(max)),
            Some(max) => arguments(max),
        };
        let found = match found {
            0 => "none".to_owned(),
            _ if found < self.min => format!("only {found}"),
            _ => found.to_string(),
        };
        format!("{name}: expects {expected}, but found {found}")
    }
}
