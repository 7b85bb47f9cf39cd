//! Everything about a program, other than its code, that must be known while it runs. The compiler
//! fills these tables, and an executable carries them in serialised form.

use serde::{Deserialize, Serialize};

pub use crate::data::source::FileId;
pub use crate::memory::index::{Id, Table};
pub use crate::memory::value::{FunctionId, StructureId};

use crate::data::arity::Arity;
use crate::data::coverage::Counter;
use crate::data::number::Number;
use crate::data::source::{SourceFile, Span};

crate::ids! {
    SiteId;
    ConstantId;
    /// An expression that the harness may ask an engine to evaluate, such as one part of a check.
    EntryId;
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tables {
    /// The main file's language, which decides how values print.
    pub language: Language,
    /// The program's own files, the main one first.
    pub files: Table<FileId, SourceFile>,
    pub sites: Table<SiteId, Site>,
    pub constants: Table<ConstantId, Constant>,
    pub structures: Table<StructureId, StructureType>,
    pub functions: Table<FunctionId, FunctionInfo>,
    /// The top level of an instructor's suite. Each part runs on its own, before the checks.
    pub preparations: Vec<EntryId>,
    pub checks: Vec<Check>,
    /// Empty unless coverage is being measured.
    pub counters: Vec<Counter>,
}

impl Tables {
    pub fn new(language: Language) -> Tables {
        Tables {
            language,
            files: Table::default(),
            sites: Table::from_iter([Site { span: None, function: None }]),
            constants: Table::default(),
            structures: StructureId::BUILT_IN
                .iter()
                .map(|(name, fields)| StructureType::new(name, fields.iter().copied()))
                .collect(),
            functions: Table::default(),
            preparations: Vec::new(),
            checks: Vec::new(),
            counters: Vec::new(),
        }
    }

    /// Copies what a later state of the same program has added.
    pub fn catch_up(&mut self, later: &Tables) {
        self.files.catch_up(&later.files);
        self.sites.catch_up(&later.sites);
        self.constants.catch_up(&later.constants);
        self.structures.catch_up(&later.structures);
        self.functions.catch_up(&later.functions);
        self.preparations.extend_from_slice(&later.preparations[self.preparations.len()..]);
        self.checks.extend_from_slice(&later.checks[self.checks.len()..]);
        self.counters.extend_from_slice(&later.counters[self.counters.len()..]);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Language {
    Beginning,
    BeginningWithLists,
    Intermediate,
    IntermediateWithLambda,
    Advanced,
    /// The subset of `racket/base` and `racket`.
    Scheme,
}

impl Language {
    /// The name in reports and in `--language`.
    pub fn short_name(self) -> &'static str {
        match self {
            Language::Beginning => "bsl",
            Language::BeginningWithLists => "bsl+",
            Language::Intermediate => "isl",
            Language::IntermediateWithLambda => "isl+",
            Language::Advanced => "asl",
            Language::Scheme => "racket",
        }
    }
}

/// A place where an error can arise or a call can be pending.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Site {
    /// Library code has none, so that errors are shown in the user's file.
    pub span: Option<Span>,
    /// The innermost named function around the place.
    pub function: Option<FunctionId>,
}

impl SiteId {
    /// Stands for every place in library code.
    pub const LIBRARY: SiteId = SiteId(0);
    /// In native code that stands for a primitive, the site of the call that reached it.
    pub const CALLER: SiteId = SiteId(u32::MAX);
}

/// A literal. Its parts come before it in the table, so loading needs no recursion. Each entry is
/// one object, however often its expression runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Constant {
    Boolean(bool),
    Empty,
    Void,
    Eof,
    /// See [`Value::UNDEFINED`](crate::Value::UNDEFINED).
    Undefined,
    Number(Number),
    Character(char),
    Symbol(String),
    String(String),
    /// Embedded data, such as a picture. It loads as a string of Latin-1 characters.
    Bytes(Vec<u8>),
    /// The items, and what follows the last one: `Empty`, unless the list is dotted.
    List(Vec<ConstantId>, ConstantId),
    Vector(Vec<ConstantId>),
    Box(ConstantId),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StructureType {
    pub name: String,
    pub fields: Vec<String>,
    /// Whether each evaluation of the definition makes a new type. An instance of such a type has
    /// one hidden field after the others, which identifies the evaluation.
    pub generative: bool,
    /// Whether printing and `equal?` look inside.
    pub transparent: bool,
}

impl StructureType {
    pub fn new<S: Into<String>>(name: &str, fields: impl IntoIterator<Item = S>) -> StructureType {
        let fields = fields.into_iter().map(Into::into).collect();
        StructureType { name: name.into(), fields, generative: false, transparent: true }
    }
}

impl StructureId {
    pub const POSN: StructureId = StructureId(0);
    pub const COLOR: StructureId = StructureId(1);
    pub const PEN: StructureId = StructureId(2);
    pub const PULLED_POINT: StructureId = StructureId(3);
    pub(crate) const MUTABLE_PAIR: StructureId = StructureId(4);
    /// Its one field is a hash table, whose keys are the members.
    pub(crate) const SET: StructureId = StructureId(5);

    /// The types that primitives know, in order. The prelude defines their selectors.
    const BUILT_IN: [(&str, &[&str]); 6] = [
        ("posn", &["x", "y"]),
        ("color", &["red", "green", "blue", "alpha"]),
        ("pen", &["color", "width", "style", "cap", "join"]),
        ("pulled-point", &["lpull", "langle", "x", "y", "rpull", "rangle"]),
        ("mpair", &["car", "cdr"]),
        ("hashed-set", &["table"]),
    ];

    pub fn built_in(name: &str) -> Option<StructureId> {
        StructureId::BUILT_IN.iter().position(|&(known, _)| known == name).map(StructureId::new)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FunctionInfo {
    pub name: Option<String>,
    pub arity: Arity,
    /// Where the function is written. Library code and generated functions have none.
    pub span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Check {
    pub form: CheckForm,
    pub span: Span,
    /// The form's expressions, in the order they are written.
    pub operands: Vec<EntryId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CheckForm {
    Expect,
    Within,
    Error,
    MemberOf,
    Range,
    Random,
    Satisfied,
    Property,
}

impl CheckForm {
    pub fn name(self) -> &'static str {
        match self {
            CheckForm::Expect => "check-expect",
            CheckForm::Within => "check-within",
            CheckForm::Error => "check-error",
            CheckForm::MemberOf => "check-member-of",
            CheckForm::Range => "check-range",
            CheckForm::Random => "check-random",
            CheckForm::Satisfied => "check-satisfied",
            CheckForm::Property => "check-property",
        }
    }
}
