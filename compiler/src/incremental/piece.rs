//! Cuts from a growing program the piece that is to run next.
//!
//! A global whose definition is a function or a constant is *plain*, until something assigns it. A
//! piece gets its own copy of each plain definition that it reaches. Any other global lives in a
//! *cell*, a box that all pieces share:
//!
//! ```text
//! (define (f x) (* x n))           (define (f x) (* x (unbox ‹n›)))
//! (define n (read))         ⟹      action 1: (set-box! ‹n› (read))
//! (f 2)                            action 2: (f 2)
//! ```
//!
//! A later piece may assign a global that this one takes for plain, in a language that has `set!`.
//! The top-level functions are then compiled again, and their closures get the new code. That is not
//! possible for an inner function's closure, so one that may last uses cells from the start.

use std::collections::BTreeMap;
use std::mem;

use htdpc_front::core::{Expr, Global, Lambda, Program, Step};
use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::primitive::Intrinsic;
use htdpc_runtime::data::tables::{
    Constant, ConstantId, FunctionId, FunctionInfo, Language, Table, Tables,
};
use htdpc_runtime::library::primitives::{mutable_strings, support, vectors};
use rustc_hash::{FxHashMap, FxHashSet};

use super::escape::lasting_functions;

/// What is known of the globals, from one piece to the next.
#[derive(Default)]
pub struct Globals {
    /// The step that defines each one that is defined, or will be unless an earlier step fails.
    steps: FxHashMap<Global, usize>,
    assigned: FxHashSet<Global>,
    cells: FxHashMap<Global, ConstantId>,
    new_cells: Vec<ConstantId>,
    /// Those whose cells have yet to get a value.
    unfilled: Vec<Global>,
    filled: FxHashSet<Global>,
    /// Those whose plain definitions some piece has had.
    copied: FxHashSet<Global>,
    /// Whether code that has been loaded takes for plain a global that is not.
    is_stale: bool,
    changes_strings: bool,
}

impl Globals {
    pub fn take_new_cells(&mut self) -> Vec<ConstantId> {
        mem::take(&mut self.new_cells)
    }

    pub fn note_done(&mut self, action: &Action) {
        self.filled.extend(action.fills);
    }

    /// Forgets the definitions from a step that has failed onward.
    pub fn withdraw_from(&mut self, first: usize) {
        self.steps.retain(|_, &mut step| step < first);
    }

    fn survey(&mut self, code: &Expr) {
        code.walk(&mut |expr| match expr {
            Expr::SetGlobal(global, _) if self.assigned.insert(*global) => {
                self.is_stale |= self.copied.contains(global);
            }
            Expr::Primitive(it) => self.changes_strings |= mutable_strings::ALL.contains(it),
            _ => {}
        });
    }
}

/// Something to do for its effect.
pub struct Action {
    /// The first step that does not happen if it fails.
    pub step: usize,
    /// The global whose cell gets its first value.
    fills: Option<Global>,
}

pub struct Piece {
    /// The first entries, in order.
    pub actions: Vec<Action>,
    /// The functions that are the values of globals, and so have only one closure.
    pub top_level_functions: FxHashSet<FunctionId>,
    /// There is none if there is nothing to run.
    pub program: Option<Program>,
}

impl Piece {
    /// The piece for the steps from `first` on.
    pub fn of_steps(program: &mut Program, globals: &mut Globals, first: usize) -> Piece {
        let new = program.steps[first..].to_vec();
        new.iter().for_each(|step| globals.survey(step.expr()));
        let mut cutter = Cutter::new(program, globals, first);
        for (index, step) in (first..).zip(new) {
            let (global, mut code) = match step {
                Step::Define(global, value) => (Some(global), value),
                Step::Run(effect) => (None, effect),
            };
            if global.is_none() || !is_plain(&code) {
                cutter.translate(&mut code);
                cutter.act(index, global, code);
            }
            cutter.globals.steps.extend(global.map(|global| (global, index)));
        }
        cutter.finish(Vec::new())
    }

    /// The piece whose last entries are these.
    pub fn of_entries(
        program: &mut Program,
        globals: &mut Globals,
        mut entries: Vec<Expr>,
    ) -> Piece {
        entries.iter().for_each(|entry| globals.survey(entry));
        let first = program.steps.len();
        let mut cutter = Cutter::new(program, globals, first);
        entries.iter_mut().for_each(|entry| cutter.translate(entry));
        cutter.finish(entries)
    }
}

fn is_plain(value: &Expr) -> bool {
    matches!(value, Expr::Lambda(_) | Expr::Constant(_) | Expr::Primitive(_))
}

struct Cutter<'a> {
    program: &'a mut Program,
    globals: &'a mut Globals,
    /// The first step that has not been tried yet.
    first: usize,
    can_assign: bool,
    copies: FxHashSet<Global>,
    /// The copies that have yet to be translated, and those that have been.
    waiting: Vec<Global>,
    definitions: Vec<Step>,
    /// By the step that each belongs to, and then in order.
    actions: BTreeMap<(usize, usize), (Option<Global>, Expr)>,
}

impl<'a> Cutter<'a> {
    fn new(program: &'a mut Program, globals: &'a mut Globals, first: usize) -> Self {
        let can_assign = matches!(program.tables.language, Language::Advanced | Language::Scheme);
        let (copies, waiting, definitions, actions) = Default::default();
        Cutter { program, globals, first, can_assign, copies, waiting, definitions, actions }
    }

    /// Translates `code`, and the definitions that it reaches, as things stand when it is to run.
    fn translate(&mut self, code: &mut Expr) {
        self.translate_root(code);
        self.translate_copies();
    }

    fn translate_copies(&mut self) {
        while let Some(global) = self.waiting.pop() {
            let mut value = self.program.steps[self.globals.steps[&global]].expr().clone();
            self.translate_root(&mut value);
            self.definitions.push(Step::Define(global, value));
        }
    }

    fn translate_root(&mut self, code: &mut Expr) {
        let lasting = if self.can_assign {
            lasting_functions(code, &self.program.globals)
        } else {
            FxHashSet::default()
        };
        self.translate_within(code, &lasting, false);
    }

    fn translate_within(
        &mut self,
        expr: &mut Expr,
        lasting: &FxHashSet<FunctionId>,
        mut lasts: bool,
    ) {
        if let Some((Intrinsic::Defined, &[Expr::Global(global), _])) = expr.as_intrinsic() {
            if self.plain_definition(global).is_some() && !lasts {
                *expr = self.copy(global);
            } else if self.globals.steps.get(&global).is_some_and(|&step| step < self.first) {
                *expr = self.unbox(global);
            } else if let Expr::Call(guard) = expr {
                guard.arguments[0] = self.unbox(global);
            }
            return;
        }
        lasts |= matches!(expr, Expr::Lambda(lambda) if lasting.contains(&lambda.function));
        expr.each_child_mut(|child| self.translate_within(child, lasting, lasts));
        match expr {
            // Of the library's globals, only a constant is ever assigned.
            &mut Expr::Global(global) => {
                *expr = match self.plain_definition(global) {
                    Some(Expr::Lambda(_)) => self.copy(global),
                    _ => self.unbox(global),
                }
            }
            Expr::SetGlobal(global, value) => *expr = self.set_box(*global, value.take()),
            _ => {}
        }
    }

    fn plain_definition(&self, global: Global) -> Option<&Expr> {
        let value = self.program.steps[*self.globals.steps.get(&global)?].expr();
        (is_plain(value) && !self.globals.assigned.contains(&global)).then_some(value)
    }

    fn copy(&mut self, global: Global) -> Expr {
        self.globals.copied.insert(global);
        match self.program.steps[self.globals.steps[&global]].expr() {
            Expr::Lambda(_) => {
                self.waiting.extend(self.copies.insert(global).then_some(global));
                Expr::Global(global)
            }
            constant => constant.clone(),
        }
    }

    fn cell(&mut self, global: Global) -> Expr {
        let Globals { cells, new_cells, unfilled, .. } = self.globals;
        let constants = &mut self.program.tables.constants;
        Expr::Constant(*cells.entry(global).or_insert_with(|| {
            let contents = constants.push(Constant::Undefined);
            let cell = constants.push(Constant::Box(contents));
            new_cells.push(cell);
            unfilled.push(global);
            cell
        }))
    }

    fn unbox(&mut self, global: Global) -> Expr {
        Expr::Primitive(&support::cell_ref::PRIMITIVE).apply([self.cell(global)])
    }

    fn set_box(&mut self, global: Global, value: Expr) -> Expr {
        Expr::Primitive(&support::cell_set::PRIMITIVE).apply([self.cell(global), value])
    }

    /// Has `code` run at a step, and its value go in a global's cell if one is given.
    fn act(&mut self, step: usize, fills: Option<Global>, code: Expr) {
        let code = match fills {
            Some(global) => self.set_box(global, code),
            None => code,
        };
        self.actions.insert((step, self.actions.len()), (fills, code));
    }

    /// Gives their values to the cells of plain definitions, each as soon as its step has been passed.
    fn fill_cells(&mut self) {
        let mut later = Vec::new();
        while let Some(global) = self.globals.unfilled.pop() {
            if self.globals.filled.contains(&global) {
                continue;
            }
            later.push(global);
            if let Some(&step) = self.globals.steps.get(&global)
                && is_plain(self.program.steps[step].expr())
            {
                let value = self.copy(global);
                self.translate_copies();
                self.act(step, Some(global), value);
            }
        }
        self.globals.unfilled = later;
    }

    /// Makes the closure of every function that has been compiled, which gives it new code.
    fn refresh(&mut self) {
        let copied = self.globals.copied.iter().copied();
        let defined = Vec::from_iter(copied.filter(|it| self.globals.steps.contains_key(it)));
        let values = Vec::from_iter(defined.into_iter().map(|global| self.copy(global)));
        let kept = Expr::Primitive(&vectors::vector::PRIMITIVE).apply(values);
        self.translate_copies();
        self.act(0, None, kept);
    }

    fn finish(mut self, last_entries: Vec<Expr>) -> Piece {
        if mem::take(&mut self.globals.is_stale) {
            self.refresh();
        }
        self.fill_cells();
        let Cutter { program, globals, first, mut definitions, actions: code, .. } = self;
        let functions = definitions.iter().filter_map(|step| match step.expr() {
            Expr::Lambda(lambda) => Some(lambda.function),
            _ => None,
        });
        let top_level_functions = functions.collect();
        if code.is_empty() && last_entries.is_empty() {
            return Piece { actions: Vec::new(), top_level_functions, program: None };
        }
        let (mut names, mut actions, mut entries) =
            (program.globals.clone(), Vec::new(), Vec::new());
        for ((step, _), (fills, code)) in code {
            actions.push(Action { step: step.max(first), fills });
            // The optimiser takes less trouble over an entry than over a function.
            let name = names.push("interaction".into());
            definitions.push(Step::Define(name, thunk(&mut program.tables, code)));
            entries.push(Expr::Global(name).apply([]));
        }
        if globals.changes_strings {
            // It never runs, but tells the optimiser that strings may change.
            definitions.push(Step::Run(Expr::Primitive(mutable_strings::ALL[0])));
        }
        let entries = Table::from_iter(entries.into_iter().chain(last_entries));
        let (tables, variables) = (program.tables.clone(), program.variables.clone());
        let program = Program { tables, globals: names, variables, steps: definitions, entries };
        Piece { actions, top_level_functions, program: Some(program) }
    }
}

/// A function that runs `code`, whose calls stay pending as they do at the top level.
fn thunk(tables: &mut Tables, code: Expr) -> Expr {
    let function =
        tables.functions.push(FunctionInfo { name: None, arity: Arity::exactly(0), span: None });
    let body = code.then(Expr::Constant(ConstantId(0)));
    Expr::Lambda(Box::new(Lambda { function, parameters: Vec::new(), rest: None, body }))
}
