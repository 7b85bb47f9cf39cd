//! The scopes that a piece of syntax carries. `names::environment` says what they mean.

htdpc_runtime::ids! {
    ModuleId;
    /// A use of a macro, as the scope that it adds to what its template holds.
    Introduction;
}

impl ModuleId {
    pub const MAIN: ModuleId = ModuleId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scopes {
    /// Where the text is written, which also decides the level that it is held to.
    pub home: Home,
    /// The last use of a macro that introduced it, which leads on to the earlier ones.
    pub introduction: Option<Introduction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    Module(ModuleId),
    /// A file of the prelude, by its position in the list of them.
    Prelude(u16),
}

impl Scopes {
    /// The scopes of text that no macro has touched.
    pub const fn of(home: Home) -> Scopes {
        Scopes { home, introduction: None }
    }
}
