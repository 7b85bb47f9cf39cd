//! What each name in the main file means, and which pieces of text its spelling comes from.
//!
//! ```text
//! (define-struct ball (x y))    (ball-x b)    (make-ball 1 2)
//!                └──┘  ╵         └──┘ ╵             └──┘
//!                 A    B          A   B              A
//! ```
//!
//! A name that the program defines has one such part, and a derived one may have two. To find the
//! uses of a definition, or to rename it, is to find the parts that come from it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use htdpc_front::tree::{Expr, Item, Kind, Operation, Structure, Variable};
use htdpc_front::{Binding, Frontend, Reference, signature_name};
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{FileId, Table};
use rustc_hash::FxHashMap;

use super::analysis::{File, MAIN, bytes, file_of, span};
use super::outline::Node;
use super::scope;

pub struct Names {
    /// By their starts.
    occurrences: BTreeMap<usize, Occurrence>,
    structures: FxHashMap<Rc<Structure>, StructureText>,
    functions: FxHashMap<Variable, (Rc<Structure>, Operation)>,
    /// The definitions of macros and of datatypes.
    keywords: Vec<Reference>,
}

pub struct Occurrence {
    pub range: Range<usize>,
    pub meaning: Meaning,
}

#[derive(Clone)]
pub enum Meaning {
    Builtin(Binding),
    Defined(Symbol),
}

#[derive(Clone, Debug)]
pub struct Symbol {
    /// As its own module spells it.
    pub name: String,
    /// There is at least one.
    pub parts: Vec<Part>,
    /// Those of a structure type's function.
    pub parameters: Option<Vec<String>>,
}

#[derive(Clone, Debug)]
pub struct Part {
    /// Within the symbol's name.
    pub range: Range<usize>,
    /// The name in a definition that it comes from.
    pub source: Span,
    /// Whether it is respelt as a signature's name is.
    pub is_capitalised: bool,
}

/// Where a structure type's names are written.
struct StructureText {
    name: Span,
    fields: Vec<Option<Span>>,
}

impl Symbol {
    fn written(name: &str, source: Span) -> Symbol {
        Symbol::joined(&[(name, Some(source))])
    }

    fn joined(pieces: &[(&str, Option<Span>)]) -> Symbol {
        let (mut name, mut parts) = (String::new(), Vec::new());
        for (text, source) in pieces {
            let range = name.len()..name.len() + text.len();
            parts.extend(source.map(|source| Part { range, source, is_capitalised: false }));
            name += text;
        }
        Symbol { name, parts, parameters: None }
    }

    /// The place of its definition.
    pub fn home(&self) -> Span {
        self.parts[self.parts.len() - 1].source
    }

    /// Whether its definition spells it out.
    pub fn is_written(&self) -> bool {
        matches!(&self.parts[..], [part] if part.range.len() == self.name.len() && !part.is_capitalised)
    }
}

impl Occurrence {
    pub fn symbol(&self) -> Option<&Symbol> {
        match &self.meaning {
            Meaning::Defined(symbol) => Some(symbol),
            Meaning::Builtin(_) => None,
        }
    }
}

impl Names {
    pub fn of<'a>(
        front: &Frontend,
        files: &Table<FileId, File>,
        items: impl Iterator<Item = &'a Item>,
    ) -> Names {
        let (occurrences, structures, functions, keywords) = Default::default();
        let mut names = Names { occurrences, structures, functions, keywords };
        for binder in front.binders() {
            match &binder.binding {
                Binding::Structure(structure) => names.add_structure(structure, binder.span, files),
                Binding::Variable(..) | Binding::Signature { .. } => {}
                _ => names.keywords.push(binder.clone()),
            }
        }
        let main = &files[MAIN];
        if main.is_wxme {
            return names;
        }
        for found in front.binders().iter().chain(front.references()) {
            let range = bytes(found.span);
            // What a form derives has the place of a whole form, or of some other name.
            let is_word = |node: &Node| node.word().is_some() && node.range == range;
            if found.span.file == MAIN
                && main.outline().starting_at(range.start).is_some_and(is_word)
                && let Some(meaning) =
                    names.meaning(&found.binding, main.spelling(range.clone()), files)
            {
                let meaning = match meaning {
                    Meaning::Defined(symbol) if symbol.home() == found.span => {
                        Meaning::Defined(Symbol::written(main.spelling(range.clone()), found.span))
                    }
                    other => other,
                };
                names.add(range, meaning, main);
            }
        }
        names.guess_the_rest(front, files, items);
        names
    }

    pub fn all(&self) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.values()
    }

    /// The name that a cursor is in or just after.
    pub fn at(&self, offset: usize) -> Option<&Occurrence> {
        let nearest = self.occurrences.range(..=offset).next_back()?.1;
        (offset <= nearest.range.end).then_some(nearest)
    }

    /// `spelling` tells apart the names of one binding, such as `make-point` and `point`.
    pub fn meaning(
        &self,
        binding: &Binding,
        spelling: &str,
        files: &Table<FileId, File>,
    ) -> Option<Meaning> {
        let text_at = |span: Span| Some(file_of(files, span)?.spelling(bytes(span)));
        let symbol = match binding {
            _ if binding.builtin_name().is_some() => {
                return Some(Meaning::Builtin(binding.clone()));
            }
            Binding::Variable(variable, _) => match self.functions.get(variable) {
                Some((structure, operation)) => self.function(structure, *operation, spelling),
                None => {
                    let (name, source) = (variable.name(), variable.span());
                    let written = text_at(source).filter(|it| !it.is_empty())?;
                    match name.split_once(written) {
                        Some((before, after)) => Symbol::joined(&[
                            (before, None),
                            (written, Some(source)),
                            (after, None),
                        ]),
                        None => Symbol::written(name, source),
                    }
                }
            },
            Binding::Structure(structure) => {
                Symbol::written(&structure.name, self.structures.get(structure)?.name)
            }
            Binding::Signature { structure, parametric } => {
                let name =
                    (&*signature_name(&structure.name), Some(self.structures.get(structure)?.name));
                let mut symbol =
                    Symbol::joined(&[name, (if *parametric { "Of" } else { "" }, None)]);
                symbol.parts[0].is_capitalised = true;
                symbol
            }
            _ => {
                let source = self.keywords.iter().find(|it| it.binding == *binding)?.span;
                Symbol::written(text_at(source)?, source)
            }
        };
        Some(Meaning::Defined(symbol))
    }

    fn function(&self, structure: &Rc<Structure>, operation: Operation, spelling: &str) -> Symbol {
        let text = &self.structures[structure];
        let name = (&*structure.name, Some(text.name));
        let field = |at: usize| (&*structure.fields[at].name, text.fields[at]);
        let symbol = match operation {
            Operation::Make if spelling.ends_with(&format!("make-{}", name.0)) => {
                Symbol::joined(&[("make-", None), name])
            }
            Operation::Make => Symbol::joined(&[name]),
            Operation::Test => Symbol::joined(&[name, ("?", None)]),
            Operation::Get(at) => Symbol::joined(&[name, ("-", None), field(at)]),
            Operation::Set(at) => {
                Symbol::joined(&[("set-", None), name, ("-", None), field(at), ("!", None)])
            }
        };
        let parameters = structure.parameters(operation).into_iter().map(str::to_owned);
        Symbol { parameters: Some(parameters.collect()), ..symbol }
    }

    /// Of several meanings at one place, as in `(struct-out point)`, that of the spelling wins.
    fn add(&mut self, range: Range<usize>, meaning: Meaning, main: &File) {
        let is_spelt = |it: &Occurrence| {
            it.symbol().is_none_or(|symbol| symbol.name == main.spelling(it.range.clone()))
        };
        if !self.occurrences.get(&range.start).is_some_and(is_spelt) {
            self.occurrences.insert(range.start, Occurrence { range, meaning });
        }
    }

    fn add_structure(
        &mut self,
        structure: &Rc<Structure>,
        name: Span,
        files: &Table<FileId, File>,
    ) {
        // A type may be bound again under another name.
        let Some(file) = file_of(files, name).filter(|_| !self.structures.contains_key(structure))
        else {
            return;
        };
        let path = file.outline().path_to(name.start as usize);
        let later = path.iter().rev().nth(1).map_or(&[][..], |form| {
            &form.items[form.items.partition_point(|it| it.range.start <= name.start as usize)..]
        });
        // The fields are in the first list, or else follow the name, as a variant's do.
        let listed = later.iter().find(|it| it.is_list()).into_iter().flat_map(|it| &it.items);
        let candidates = Vec::from_iter(listed.chain(later).filter_map(scope::name_in));
        let fields = structure.fields.iter().map(|field| {
            let found = candidates.iter().find(|it| it.word() == Some(&field.name))?;
            Some(span(name.file, &found.range))
        });
        let text = StructureText { name, fields: fields.collect() };
        for &field in text.fields.iter().flatten().filter(|it| it.file == MAIN && !file.is_wxme) {
            let symbol = Symbol::written(file.spelling(bytes(field)), field);
            self.add(bytes(field), Meaning::Defined(symbol), file);
        }
        self.structures.insert(structure.clone(), text);
        for (function, operation) in &structure.functions {
            self.functions.insert(function.clone(), (structure.clone(), *operation));
        }
    }

    /// Gives a likely meaning to the words that were never expanded: those among a template's
    /// dots, in a form with an error, and in a macro's rules.
    fn guess_the_rest<'a>(
        &mut self,
        front: &Frontend,
        files: &Table<FileId, File>,
        items: impl Iterator<Item = &'a Item>,
    ) {
        let main = &files[MAIN];
        let (mut expanded, mut skipped) = (Vec::new(), Vec::new());
        for item in items {
            expanded.push(item.span.start as usize);
            let mut note = |expr: &Expr| {
                if matches!(expr.kind, Kind::Dots(_) | Kind::Hole | Kind::Postponed(..))
                    && expr.span.file == MAIN
                {
                    skipped.extend(main.outline().starting_at(expr.span.start as usize));
                }
            };
            item.each_child(&mut |child| child.walk(&mut note));
        }
        expanded.sort_unstable();
        let has_item = |form: &Node| {
            let next = expanded.get(expanded.partition_point(|&start| start < form.range.start));
            next.is_some_and(|start| form.range.contains(start))
        };
        // What a procedural macro's names mean cannot be told by looking.
        let is_opaque = |form: &Node| {
            matches!(form.head(), Some("define-syntax" | "define-for-syntax" | "begin-for-syntax"))
                && form.items.last().and_then(Node::head) != Some("syntax-rules")
        };
        let forms = main.outline().items.iter();
        skipped.extend(forms.filter(|it| it.is_list() && !has_item(it) && !is_opaque(it)));

        for node in skipped.into_iter().flat_map(Node::descendants).filter(|it| !it.is_quoted) {
            let start = node.range.start;
            let Some(word) = node.word().filter(|_| !self.occurrences.contains_key(&start)) else {
                continue;
            };
            let locals = scope::locals_at(main.outline(), start);
            let meaning = match locals.into_iter().find(|it| it.word() == Some(word)) {
                Some(local) => {
                    Some(Meaning::Defined(Symbol::written(word, span(MAIN, &local.range))))
                }
                None => front.resolve(word).and_then(|it| self.meaning(&it, word, files)),
            };
            if let Some(meaning) = meaning {
                self.add(node.range.clone(), meaning, main);
            }
        }
    }
}
