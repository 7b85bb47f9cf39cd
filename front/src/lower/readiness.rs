//! Finds the uses of variables that could run before the definitions, and guards only those.
//!
//! ```text
//! 0  (define (f x) (* x (g K)))
//! 1  (define (g x) x)
//! 2  (f 1)
//! 3  (define K 2)
//! ```
//!
//! Making a function runs nothing, so item 2 is the first to run any code. It mentions `f`, which
//! mentions `g` and `K`, so the code of items 0 and 1 may run from time 2 on. By then `g` is
//! defined and `K` is not, and only the use of `K` is wrapped in `%defined`.

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{FunctionId, SiteId};
use rustc_hash::FxHashMap;

use super::build::{self, Slot};
use super::emit::Emitter;
use crate::core::Expr;

pub struct Readiness {
    /// Whether to guard each use of a global, whatever the order of the definitions.
    guard_globals: bool,
    /// For each body that is being lowered, the mentions in each of its items so far.
    bodies: Vec<Vec<Vec<Mention>>>,
    /// The body and the item that define each of their variables.
    definitions: FxHashMap<Slot, (usize, usize)>,
}

#[derive(Clone, Copy)]
struct Mention {
    /// The item that defines the variable.
    item: usize,
    span: Option<Span>,
    function: Option<FunctionId>,
}

impl Readiness {
    pub fn new(guard_globals: bool) -> Readiness {
        Readiness { guard_globals, bodies: Vec::new(), definitions: FxHashMap::default() }
    }

    pub fn guards_globals(&self) -> bool {
        self.guard_globals
    }

    /// Begins a body, each of whose items defines the matching slot if there is one.
    pub fn open(&mut self, slots: &[Option<Slot>]) {
        let body = self.bodies.len();
        self.bodies.push(Vec::new());
        let defined = slots.iter().enumerate().filter_map(|(item, &it)| Some((it?, (body, item))));
        self.definitions.extend(defined);
    }

    /// Begins the next item of the innermost body.
    pub fn advance(&mut self) {
        self.bodies.last_mut().expect("a body is open").push(Vec::new());
    }

    /// Notes `access`, which reads or assigns `slot` at `span`.
    pub fn mention(&mut self, out: &mut Emitter, slot: Slot, span: Span, mut access: Expr) -> Expr {
        if self.guard_globals && matches!(slot, Slot::Global(_)) && !out.in_prelude() {
            let site = out.site(span);
            guard(out, &mut access, slot, site);
        } else if let Some(&(body, item)) = self.definitions.get(&slot)
            && let Some(mentions) = self.bodies[body].last_mut()
        {
            mentions.push(Mention { item, span: out.locate(span), function: out.frame.function });
        }
        access
    }

    /// Ends the innermost body, and guards the early uses in the `values` of its items.
    pub fn close(
        &mut self,
        out: &mut Emitter,
        slots: &[Option<Slot>],
        values: &mut [Option<Expr>],
    ) {
        let mentions = self.bodies.pop().expect("a body is open");
        for slot in slots.iter().flatten() {
            self.definitions.remove(slot);
        }
        let times = earliest_runs(values, &mentions);
        for ((value, mentions), time) in values.iter_mut().zip(&mentions).zip(times) {
            let mut sites = FxHashMap::default();
            for early in mentions.iter().filter(|mention| mention.item >= time) {
                let site = || out.site_in(early.span, early.function);
                sites.entry(slots[early.item]).or_insert_with(site);
            }
            if let Some(value) = value.as_mut().filter(|_| !sites.is_empty()) {
                guard_all(out, value, &sites);
            }
        }
    }
}

fn guard_all(out: &mut Emitter, expression: &mut Expr, sites: &FxHashMap<Option<Slot>, SiteId>) {
    expression.each_child_mut(|child| guard_all(out, child, sites));
    let slot = match *expression {
        Expr::Local(variable) | Expr::SetLocal(variable, _) => Slot::Local(variable),
        Expr::Global(global) | Expr::SetGlobal(global, _) => Slot::Global(global),
        _ => return,
    };
    if let Some(&site) = sites.get(&Some(slot)) {
        guard(out, expression, slot, site);
    }
}

/// Makes a use of `slot`, or an assignment to it, fail if its definition has not run.
fn guard(out: &mut Emitter, access: &mut Expr, slot: Slot, site: SiteId) {
    let name = match slot {
        Slot::Local(variable) => &out.program.variables[variable],
        Slot::Global(global) => &out.program.globals[global],
    };
    let complaint = match access {
        Expr::SetLocal(..) => {
            format!("{name}: assignment disallowed;\n cannot assign before initialization")
        }
        Expr::SetGlobal(..) => format!("set!: cannot set variable before its definition: {name}"),
        Expr::Local(_) => format!("local variable used before its definition: {name}"),
        _ => format!("{name} is used here before its definition"),
    };
    let check = build::primitive_at(site, "%defined", [slot.get(), out.string(&complaint)]);
    *access = match access.take() {
        Expr::SetLocal(_, value) | Expr::SetGlobal(_, value) => {
            let new = out.temporary("new");
            Expr::bind(new, *value, build::sequence([check, slot.set(Expr::Local(new))]))
        }
        _ => check,
    };
}

/// For each item, the first item during which its code may run.
fn earliest_runs(values: &[Option<Expr>], mentions: &[Vec<Mention>]) -> Vec<usize> {
    const NEVER: usize = usize::MAX;
    let runs = |item: usize| !matches!(values[item], None | Some(Expr::Lambda(_)));
    let mut times = vec![NEVER; values.len()];
    for now in (0..values.len()).filter(|&item| runs(item)) {
        let mut reached = vec![now];
        while let Some(item) = reached.pop() {
            if times[item] == NEVER {
                times[item] = if runs(item) { item } else { now.max(item + 1) };
                reached.extend(mentions[item].iter().map(|mention| mention.item));
            }
        }
    }
    times
}
