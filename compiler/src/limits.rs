//! Sizes that several stages of the back end must agree on.

/// Native code gathers more arguments than this in a list as it goes, and passes that.
pub const MAX_DIRECT_ARGUMENTS: usize = 64;
