//! Checks the invariants of the core language, and those that the first passes add.
//!
//! Whether a function can run before a variable that it uses is defined takes the front end's
//! analysis to tell. So `%defined` is demanded only of a use that is plainly too early.

#[cfg(test)]
mod tests;

use htdpc_front::core::{Call, CallMode, Expr, Global, Lambda, Step, Variable};
use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::primitive::Intrinsic;
use htdpc_runtime::data::tables::{Id, Table};

use super::Unit;
use crate::passes::{Verdict, Verify, require};

/// Each stage has the invariants of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Expanded,
    CallsMarked,
    DefinitionsOrdered,
    AssignmentsBoxed,
}

impl Verify for Unit {
    type Stage = Stage;

    fn verify(&self, stage: Stage) -> Verdict {
        let mut has_definition = self.globals.map(|_| false);
        for step in &self.steps {
            if let Step::Define(global, _) = *step {
                require!(global.index() < self.globals.len(), "there is no {global:?}");
                require!(!has_definition[global], "`{}` is defined twice", self.globals[global]);
                has_definition[global] = true;
            }
        }
        let mut verifier = Verifier {
            unit: self,
            stage,
            variables: self.variables.map(|_| State::Unbound),
            has_definition,
            has_value: self.globals.map(|_| false),
            tasks: Vec::new(),
        };
        for step in &self.steps {
            verifier.root(step.expr())?;
            if let Step::Define(global, _) = *step {
                verifier.has_value[global] = true;
            }
        }
        self.entries.values().iter().try_for_each(|entry| verifier.root(entry))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unbound,
    /// Bound by a `LetRec` at this level, which has yet to run the definition.
    Declared(usize),
    Defined,
    OutOfScope,
}

#[derive(Clone, Copy)]
struct Position {
    /// How many functions are around the expression.
    level: usize,
    is_tail: bool,
    /// Whether it is the operand of `%defined`.
    is_guarded: bool,
}

enum Task<'a> {
    Check(&'a Expr, Position),
    Bind(Variable, State),
    Become(Variable, State),
}

struct Verifier<'a> {
    unit: &'a Unit,
    stage: Stage,
    variables: Table<Variable, State>,
    has_definition: Table<Global, bool>,
    /// Whether an earlier step is the definition.
    has_value: Table<Global, bool>,
    /// What is left to do, last first.
    tasks: Vec<Task<'a>>,
}

impl<'a> Verifier<'a> {
    fn root(&mut self, root: &'a Expr) -> Verdict {
        self.tasks
            .push(Task::Check(root, Position { level: 0, is_tail: false, is_guarded: false }));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Check(expr, position) => {
                    self.check(expr, position)?;
                    let start = self.tasks.len();
                    self.schedule_parts(expr, position);
                    self.tasks[start..].reverse();
                }
                Task::Bind(variable, state) => {
                    let (name, before) = self.variable(variable)?;
                    require!(before == State::Unbound, "`{name}` is bound twice");
                    self.variables[variable] = state;
                }
                Task::Become(variable, state) => self.variables[variable] = state,
            }
        }
        Ok(())
    }

    /// Adds the tasks for the expression's parts and scopes, in the order of evaluation.
    fn schedule_parts(&mut self, expr: &'a Expr, position: Position) {
        use Task::*;
        let (tasks, level) = (&mut self.tasks, position.level);
        let last = Position { is_guarded: false, ..position };
        let inner = Position { is_tail: false, ..last };
        match expr {
            Expr::If(test, yes, no) => {
                tasks.extend([Check(test, inner), Check(yes, last), Check(no, last)]);
            }
            Expr::Sequence(first, second) => {
                tasks.extend([Check(first, inner), Check(second, last)])
            }
            Expr::Let(variable, value, body) => {
                tasks.extend([
                    Check(value, inner),
                    Bind(*variable, State::Defined),
                    Check(body, last),
                ]);
            }
            Expr::LetRec(bindings, body) => {
                expr.each_binder(|variable| tasks.push(Bind(variable, State::Declared(level))));
                for (variable, value) in bindings {
                    tasks.extend([Check(value, inner), Become(*variable, State::Defined)]);
                }
                tasks.push(Check(body, last));
            }
            Expr::Lambda(lambda) => {
                expr.each_binder(|variable| tasks.push(Bind(variable, State::Defined)));
                tasks.push(Check(
                    &lambda.body,
                    Position { level: level + 1, is_tail: true, ..last },
                ));
            }
            _ => {
                let is_guarded = matches!(expr.as_intrinsic(), Some((Intrinsic::Defined, _)));
                expr.each_child(|child| tasks.push(Check(child, Position { is_guarded, ..inner })));
            }
        }
        expr.each_binder(|variable| tasks.push(Become(variable, State::OutOfScope)));
    }

    /// Checks the expression itself, and not its parts.
    fn check(&self, expr: &Expr, position: Position) -> Verdict {
        let unit = self.unit;
        match *expr {
            Expr::Constant(id) => {
                require!(id.index() < unit.runtime.tables.constants.len(), "there is no {id:?}");
            }
            Expr::Local(variable) => {
                let (name, state) = self.in_scope(variable)?;
                let is_early = state == State::Declared(position.level);
                require!(
                    !is_early || position.is_guarded,
                    "`{name}` is read before its definition"
                );
            }
            Expr::SetLocal(variable, _) => {
                let (name, _) = self.in_scope(variable)?;
                require!(self.stage < Stage::AssignmentsBoxed, "`{name}` is assigned");
            }
            Expr::Global(global) => {
                let name = self.global(global)?;
                if unit.stable[global] {
                    require!(self.has_definition[global], "`{name}` has no definition");
                    let is_early = position.level == 0 && !self.has_value[global];
                    require!(!is_early, "`{name}` is read before its definition");
                }
            }
            Expr::SetGlobal(global, _) => {
                let name = self.global(global)?;
                require!(!unit.stable[global], "`{name}` is stable, but is assigned");
            }
            Expr::LetRec(ref bindings, _) if self.stage >= Stage::DefinitionsOrdered => {
                for (variable, value) in bindings {
                    let (name, _) = self.variable(*variable)?;
                    require!(
                        matches!(value, Expr::Lambda(_)),
                        "`LetRec` binds `{name}` to a value"
                    );
                }
            }
            Expr::Lambda(ref lambda) => self.lambda(lambda)?,
            Expr::Call(ref call) => self.call(call, position)?,
            _ => {}
        }
        Ok(())
    }

    fn variable(&self, variable: Variable) -> Result<(&'a str, State), String> {
        require!(variable.index() < self.variables.len(), "there is no {variable:?}");
        Ok((&self.unit.variables[variable], self.variables[variable]))
    }

    fn in_scope(&self, variable: Variable) -> Result<(&'a str, State), String> {
        let (name, state) = self.variable(variable)?;
        require!(!matches!(state, State::Unbound | State::OutOfScope), "`{name}` is out of scope");
        Ok((name, state))
    }

    fn global(&self, global: Global) -> Result<&'a str, String> {
        require!(global.index() < self.unit.globals.len(), "there is no {global:?}");
        Ok(&self.unit.globals[global])
    }

    fn lambda(&self, lambda: &Lambda) -> Verdict {
        let (id, functions) = (lambda.function, &self.unit.runtime.tables.functions);
        require!(id.index() < functions.len(), "there is no {id:?}");
        let (arity, count) = (functions[id].arity, lambda.parameters.len());
        let fits =
            if lambda.rest.is_some() { arity.min >= count } else { arity == Arity::exactly(count) };
        require!(fits, "the parameters of {id:?} disagree with its arity");
        Ok(())
    }

    fn call(&self, call: &Call, position: Position) -> Verdict {
        let (unit, site) = (self.unit, call.site);
        require!(unit.sites.contains(site), "there is no {site:?}");
        if call.mode == CallMode::Spread {
            require!(call.arguments.len() == 1, "the spread call at {site:?} needs one operand");
        }
        if self.stage >= Stage::CallsMarked && !position.is_tail {
            require!(!unit.is_tail_call(call), "the tail call at {site:?} is not in tail position");
        }
        match call.primitive().and_then(|primitive| primitive.intrinsic) {
            Some(intrinsic) => self.structure_operands(intrinsic, &call.arguments),
            None => Ok(()),
        }
    }

    /// Inline code trusts these operands, so a wrong one would reach outside an object.
    fn structure_operands(&self, intrinsic: Intrinsic, operands: &[Expr]) -> Verdict {
        use Intrinsic::*;
        if !matches!(intrinsic, MakeStructure | IsStructure | StructureRef | StructureSet) {
            return Ok(());
        }
        let tables = &self.unit.runtime.tables;
        let count = |operand: &Expr| match operand {
            Expr::Constant(id) if id.index() < tables.constants.len() => {
                self.unit.runtime.constant(*id).as_count()
            }
            _ => None,
        };
        let structure = count(&operands[0]).and_then(|index| tables.structures.values().get(index));
        let structure =
            structure.ok_or_else(|| format!("{intrinsic:?} names no structure type"))?;
        // An instance of a generative type has its stamp after its fields.
        let fields = structure.fields.len() + usize::from(structure.generative);
        let fits = match intrinsic {
            MakeStructure => operands.len() - 1 == fields,
            IsStructure => true,
            _ => count(&operands[1]).is_some_and(|field| field < fields),
        };
        require!(fits, "{intrinsic:?} does not fit the fields of `{}`", structure.name);
        Ok(())
    }
}
