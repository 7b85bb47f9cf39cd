//! What the server does for an editor. Nothing here keeps any state.

pub mod completion;
mod description;
pub mod errors;
pub mod fixes;
pub mod formatting;
pub mod hover;
pub mod navigation;
pub mod rename;
pub mod signature;
pub mod symbols;
