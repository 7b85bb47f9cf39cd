//! Runs of definitions: a module's top level, or a `local`.
//!
//! Every variable needs its slot before any code can mention it. So each item is first split into
//! tasks, each of which fills one slot or none, and then the tasks run in order.

use std::mem;

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{Check, CheckForm};

use super::Lowerer;
use super::build::{self, Slot};
use crate::core::{Expr, Step};
use crate::entity::Extent;
use crate::tree::{self, Item, ItemKind, Kind, Local};

type Code<'t> = Box<dyn FnOnce(&mut Lowerer) -> Option<Expr> + 't>;

pub struct Task<'t> {
    pub item: &'t Item,
    pub slot: Option<Slot>,
    /// Gives the slot's value, or an effect, or no code at all.
    pub code: Code<'t>,
}

impl<'t> Task<'t> {
    pub fn new(
        item: &'t Item,
        slot: impl Into<Option<Slot>>,
        code: impl FnOnce(&mut Lowerer) -> Expr + 't,
    ) -> Task<'t> {
        Task { item, slot: slot.into(), code: Box::new(|cx| Some(code(cx))) }
    }
}

impl Lowerer {
    pub(super) fn top_level(&mut self, items: &[Item]) -> Vec<Step> {
        let step = |(slot, value)| match slot {
            Some(Slot::Global(global)) => Step::Define(global, value),
            _ => Step::Run(value),
        };
        if !self.is_open_ended {
            self.plan_workers(items, None);
        }
        self.items(items, Extent::Module).map(step).collect()
    }

    pub(super) fn local(&mut self, form: &Local) -> Expr {
        let (mut bindings, mut effects) = (Vec::new(), Vec::new());
        self.plan_workers(&form.items, Some(&form.body));
        for (slot, value) in self.items(&form.items, Extent::Local) {
            let Some(Slot::Local(variable)) = slot else {
                effects.push(value);
                continue;
            };
            let mut holder = || self.plurals.allow(self.out.temporary("result"));
            bindings.extend(effects.drain(..).map(|effect| (holder(), effect)));
            bindings.push((variable, value));
        }
        effects.push(self.expression(&form.body));
        let rest = build::sequence(effects);
        if bindings.is_empty() { rest } else { Expr::LetRec(bindings, Box::new(rest)) }
    }

    fn items(
        &mut self,
        items: &[Item],
        extent: Extent,
    ) -> impl Iterator<Item = (Option<Slot>, Expr)> + use<> {
        let mut tasks = Vec::new();
        items.iter().for_each(|item| self.split(item, extent, &mut tasks));
        let tasks = self.with_declarations(items, tasks);
        let slots: Vec<_> = tasks.iter().map(|task| task.slot).collect();
        self.readiness.open(&slots);
        let mut values: Vec<_> = tasks.into_iter().map(|task| self.run(task, extent)).collect();
        self.readiness.close(&mut self.out, &slots, &mut values);
        slots.into_iter().zip(values).filter_map(|(slot, value)| Some((slot, value?)))
    }

    fn run(&mut self, Task { item, code, .. }: Task, extent: Extent) -> Option<Expr> {
        self.readiness.advance();
        if let Some(counting) = &mut self.counting
            && extent == Extent::Module
            && !self.out.in_prelude()
        {
            counting.enter(item);
        }
        let anchor = self.out.locate(item.span);
        let outer = mem::replace(&mut self.out.frame.anchor, anchor);
        let value = code(self);
        self.out.frame.anchor = outer;
        value
    }

    fn split<'t>(&mut self, item: &'t Item, extent: Extent, tasks: &mut Vec<Task<'t>>) {
        match &item.kind {
            ItemKind::Define(variable, value)
                if let Some(worker) = self.workers.get(variable).cloned()
                    && let Kind::Lambda(name, clause) = &value.kind =>
            {
                let (name, span) = (name.as_deref(), value.span);
                tasks.push(Task::new(item, worker.slot, move |cx| cx.worker(name, span, clause)));
                tasks.push(Task::new(item, self.define(variable), move |cx| {
                    cx.wrapper(name, span, clause, |cx| cx.read(worker.slot, span))
                }));
            }
            ItemKind::Define(variable, value) => {
                tasks.push(Task::new(item, self.define(variable), |cx| cx.expression(value)));
            }
            ItemKind::DefineValues(form, variables, source) => {
                let all = self.out.slot("values", extent);
                tasks.push(Task::new(item, all, |cx| cx.exactly(form, variables.len(), source)));
                for (position, variable) in variables.iter().enumerate() {
                    let value = move |cx: &mut Self| cx.value_at(all.get(), position);
                    tasks.push(Task::new(item, self.define(variable), value));
                }
            }
            ItemKind::Structure(structure, guards) => {
                if let Some(stamp) = &structure.stamp {
                    tasks.push(Task::new(item, self.define(stamp), |cx| cx.new_stamp(structure)));
                }
                for (function, operation) in &structure.functions {
                    tasks.push(Task::new(item, self.define(function), |cx| {
                        cx.structure_function(structure, function.name(), *operation, guards)
                    }));
                }
            }
            ItemKind::Datatype(predicate, variants) => {
                let value = |cx: &mut Self| cx.datatype_predicate(predicate.name(), variants);
                tasks.push(Task::new(item, self.define(predicate), value));
            }
            ItemKind::Declaration(..) => {}
            ItemKind::Check(check) => {
                let code = |cx: &mut Self| {
                    cx.check(item.span, check);
                    None
                };
                tasks.push(Task { item, slot: None, code: Box::new(code) });
            }
            ItemKind::Expression(expr) if extent == Extent::Module => {
                tasks.push(Task::new(item, None, |cx| {
                    let value = cx.expression(expr);
                    cx.library_call(expr.span, "%print-values", [value])
                }));
            }
            ItemKind::Expression(expr) | ItemKind::Effect(expr) => {
                tasks.push(Task::new(item, None, |cx| cx.expression(expr)));
            }
        }
    }

    /// Each operand becomes an entry, which the driver evaluates after the top level.
    fn check(&mut self, span: Span, check: &tree::Check) {
        let mut operands = self.expressions(&check.operands);
        if check.form == CheckForm::Property {
            operands.push(self.library_value("%try-property"));
        }
        let program = &mut self.out.program;
        let operands = operands.into_iter().map(|it| program.entries.push(it)).collect();
        program.tables.checks.push(Check { form: check.form, span, operands });
    }
}
