//! Reading one top-level form of the prelude.

use std::cell::RefCell;
use std::rc::Rc;

use htdpc_runtime::data::reader::{Options, Reader};
use htdpc_runtime::data::tables::{FileId, StructureId};
use rustc_hash::FxHashMap;

use super::files::FILES;
use super::index::find_in_file;
use crate::entity::{self, Blueprint, Constructors, Extent, Field, Structure};
use crate::macros::{Budget, Hygiene, Rules};
use crate::syntax::{Formals, Home, Identifier, Name, Scopes, Syntax, SyntaxKind};

/// The prelude's text is not among a program's files, and no span in it reaches the tables.
const NO_FILE: FileId = FileId(u32::MAX);

pub struct Entry {
    pub purpose: String,
    pub examples: Vec<(String, String)>,
    pub content: Content,
}

pub enum Content {
    Alias(Name),
    Function(Function),
    Constant(Syntax),
    Macro {
        rules: Rules,
        usage: Vec<String>,
    },
    /// One entry serves all the names that come with the type.
    Structure(Rc<Structure>),
}

pub struct Function {
    pub clauses: Vec<Clause>,
    /// The parameters that take the name of a function in the Beginning levels.
    function_parameters: Vec<Name>,
    /// Whether it is one of rackunit's checks.
    pub is_check: bool,
}

pub struct Clause {
    pub formals: Formals,
    pub body: Vec<Syntax>,
}

impl Entry {
    /// The form that begins at `offset` in a file. Each thread reads it once.
    pub fn at(file: usize, offset: usize) -> Rc<Entry> {
        thread_local! {
            static READ: RefCell<FxHashMap<(usize, usize), Rc<Entry>>> = RefCell::default();
        }
        let read = || {
            let entry = Entry::read(file, offset).unwrap_or_else(|| {
                let line = FILES[file].text[..offset].matches('\n').count() + 1;
                panic!("prelude/{}.rkt is malformed at line {line}", FILES[file].name)
            });
            Rc::new(entry)
        };
        // Reading a structure type reads its parent.
        READ.with_borrow(|entries| entries.get(&(file, offset)).cloned()).unwrap_or_else(|| {
            let entry = read();
            READ.with_borrow_mut(|entries| entries.insert((file, offset), entry.clone()));
            entry
        })
    }

    fn read(file: usize, offset: usize) -> Option<Entry> {
        let reader = Reader::new(FILES[file].text, NO_FILE, Options::SCHEME);
        let datum = reader.starting_at(offset).read().ok()??;
        let form = Syntax::from_datum(&datum, Scopes::of(Home::Prelude(file as u16)));
        let (head, parts) = form.as_list()?.split_first()?;
        let content = match (head.as_symbol()?, parts) {
            ("export", [_, _, purpose, options @ .., value]) => {
                return Entry::of_export(purpose.as_string()?, options, &written_out(file, value));
            }
            ("define", [name, value]) if name.as_symbol().is_some() => Content::of(value)?,
            ("define", [header, body @ ..]) => {
                let (names, rest) = header.items_and_tail();
                let formals = Formals::from_parts("define", names.get(1..)?, rest).ok()?;
                Content::function(vec![Clause { formals, body: body.to_vec() }])
            }
            ("define-struct", _) => structure(file, parts, Constructors::Make)?,
            ("struct", _) => structure(file, parts, Constructors::Own)?,
            _ => return None,
        };
        Some(Entry { purpose: String::new(), examples: Vec::new(), content })
    }

    fn of_export(purpose: &str, options: &[Syntax], value: &Syntax) -> Option<Entry> {
        let (mut content, mut examples) = (Content::of(value)?, Vec::new());
        for option in options {
            let (head, operands) = option.as_list()?.split_first()?;
            match (head.as_symbol()?, operands, &mut content) {
                ("example", [code, printed], _) => {
                    examples.push((code.as_string()?.into(), printed.as_string()?.into()));
                }
                ("usage", [line], Content::Macro { usage, .. }) => {
                    usage.push(line.as_string()?.into())
                }
                ("check", [], Content::Function(function)) => function.is_check = true,
                ("functions", names, Content::Function(function)) => {
                    let names = names.iter().filter_map(Syntax::identifier);
                    function.function_parameters.extend(names.map(|it| it.name));
                }
                _ => return None,
            }
        }
        Some(Entry { purpose: purpose.to_owned(), examples, content })
    }
}

impl Content {
    fn of(value: &Syntax) -> Option<Content> {
        let clause = |parts: &[Syntax]| {
            let (formals, body) = parts.split_first()?;
            Some(Clause { formals: Formals::parse("lambda", formals).ok()?, body: body.to_vec() })
        };
        let parts = value.parts().get(1..).unwrap_or_default();
        Some(match (&value.kind, value.head().as_symbol()) {
            (SyntaxKind::Symbol(name), _) => Content::Alias(name.clone()),
            (_, Some("lambda" | "λ")) => Content::function(vec![clause(parts)?]),
            (_, Some("syntax-rules")) => {
                Content::Macro { rules: Rules::parse(value).ok()?, usage: Vec::new() }
            }
            (_, Some("case-lambda")) => {
                let clauses = parts.iter().map(|part| clause(part.as_list()?));
                Content::function(clauses.collect::<Option<_>>()?)
            }
            _ => Content::Constant(value.clone()),
        })
    }

    fn function(clauses: Vec<Clause>) -> Content {
        Content::Function(Function { clauses, function_parameters: Vec::new(), is_check: false })
    }
}

impl Function {
    /// The position of the clause that a call with `count` arguments runs.
    pub fn clause_for(&self, count: usize) -> Option<usize> {
        self.clauses.iter().position(|clause| clause.formals.arity().accepts(count))
    }

    /// The operands that must be names of functions, in a call with `count` of them.
    pub fn function_positions(&self, count: usize) -> Vec<usize> {
        let names = self.clauses[self.clause_for(count).unwrap_or(0)].formals.names().enumerate();
        let marked = names.filter(|(_, it)| self.function_parameters.contains(&it.name));
        marked.map(|(position, _)| position).collect()
    }
}

/// The `lambda` that an export's value stands for, if it is a use of a macro of its own file.
/// Otherwise the value itself.
fn written_out(file: usize, value: &Syntax) -> Syntax {
    struct Unhygienic;

    impl Hygiene for Unhygienic {
        fn is_literal(&self, name: &Identifier, literal: &Identifier) -> bool {
            name.name == literal.name
        }

        fn introduce(&mut self, scopes: Scopes) -> Scopes {
            scopes
        }
    }

    let expand = || {
        let name = value.as_list()?.first()?.as_symbol()?;
        let entry = find_in_file(file, name, None).filter(|it| it.is_macro)?.entry();
        let Content::Macro { rules, .. } = &entry.content else { return None };
        rules.apply(name, value, &mut Unhygienic, &mut Budget::default()).ok()
    };
    expand().filter(|it| it.head().as_symbol() == Some("lambda")).unwrap_or_else(|| value.clone())
}

fn structure(file: usize, parts: &[Syntax], constructors: Constructors) -> Option<Content> {
    let (name, parent, fields, options) = match parts {
        [name, parent, fields, options @ ..] if let Some(parent) = parent.as_symbol() => {
            (name, Some(structure_named(parent, file)?), fields, options)
        }
        [name, fields, options @ ..] => (name, None, fields, options),
        _ => return None,
    };
    let field = |name: &Syntax| Some(Field { name: name.identifier()?.name, mutable: true });
    let is_transparent =
        |it: &Syntax| matches!(&it.kind, SyntaxKind::Keyword(it) if &**it == "transparent");
    let blueprint = Blueprint {
        name: name.identifier()?.name,
        span: name.span,
        fields: fields.as_list()?.iter().map(field).collect::<Option<_>>()?,
        constructors,
        transparent: constructors == Constructors::Make || options.iter().any(is_transparent),
        // htdp/image has a `color` of its own, with fewer fields.
        built_in: StructureId::built_in(name.as_symbol()?)
            .filter(|&id| id != StructureId::COLOR || fields.parts().len() == 4),
    };
    let options = entity::Options { parent, ..entity::Options::default() };
    Some(Content::Structure(blueprint.build_with(options, Extent::Module)))
}

/// The type that a `struct` in any file defines. The index cannot say, as it is made from these.
/// A parent is nearly always in the same file, or else among the exceptions.
fn structure_named(name: &str, near: usize) -> Option<Rc<Structure>> {
    let start = format!("\n(struct {name} ");
    let exceptions = FILES.iter().position(|file| file.name == "exceptions")?;
    let mut files = [near, exceptions].into_iter().chain(0..FILES.len());
    let entry = files.find_map(|file| Some(Entry::at(file, FILES[file].text.find(&start)? + 1)))?;
    let Content::Structure(structure) = &entry.content else { return None };
    Some(structure.clone())
}
