//! What must be known of the whole program before any signature can be trusted.

use htdpc_runtime::data::primitive::{Effect, Intrinsic, Primitive};
use htdpc_runtime::data::tables::{Constant, StructureId, Tables};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Expr, Global, Lambda, Program, Step};
use crate::lower::declaration::Declarations;

#[derive(Default)]
pub struct Survey {
    /// The step that defines each global that is never assigned.
    pub steps: FxHashMap<Global, usize>,
    /// For each step, the first one after it that may call a function of the program's.
    pub horizons: Vec<usize>,
    /// The fields whose setters are used.
    pub assigned_fields: FxHashSet<(StructureId, usize)>,
    /// Whether the program may change any object.
    mutates: bool,
    /// Whether pairs are changed after they are made, as `shared` does.
    pub ties_knots: bool,
}

/// A function that only passes its arguments to a primitive, after some constants.
pub struct Forwarder {
    pub primitive: &'static Primitive,
    pub constants: Vec<Expr>,
    pub count: usize,
}

impl Forwarder {
    pub fn of(value: &Expr) -> Option<Forwarder> {
        let Expr::Lambda(lambda) = value else { return None };
        let Lambda { parameters, rest: None, body, .. } = &**lambda else { return None };
        let ((primitive, operands), count) = (body.as_primitive_call()?, parameters.len());
        let (constants, arguments) = operands.split_at(operands.len().checked_sub(count)?);
        let is_passed = |(&it, operand): (_, &Expr)| operand.is_same_variable(&Expr::Local(it));
        let forwards = constants.iter().all(|it| matches!(it, Expr::Constant(_)))
            && parameters.iter().zip(arguments).all(is_passed);
        forwards.then(|| Forwarder { primitive, constants: constants.to_vec(), count })
    }

    /// The primitive's first operands, in a call with these arguments.
    pub fn leading<'a>(&'a self, arguments: &'a [Expr]) -> &'a [Expr] {
        if self.constants.is_empty() { arguments } else { &self.constants }
    }
}

/// The structure type and the field that the first operands of a primitive name.
pub fn field_named(tables: &Tables, operands: &[Expr]) -> Option<(StructureId, usize)> {
    Some((structure_named(tables, operands)?, count(tables, operands.get(1)?)?))
}

pub fn structure_named(tables: &Tables, operands: &[Expr]) -> Option<StructureId> {
    Some(StructureId(count(tables, operands.first()?)? as u32))
}

fn count(tables: &Tables, operand: &Expr) -> Option<usize> {
    let Expr::Constant(id) = operand else { return None };
    let Constant::Number(number) = &tables.constants[*id] else { return None };
    number.as_i64()?.try_into().ok()
}

impl Survey {
    pub fn of(program: &Program, declarations: &Declarations) -> Survey {
        let (mut survey, mut horizon) = (Survey::default(), program.steps.len());
        // A setter counts only if something mentions it.
        let mut dormant = FxHashMap::default();
        let mut live = Vec::from_iter(program.entries.values());
        for (index, step) in program.steps.iter().enumerate().rev() {
            survey.horizons.push(horizon);
            let Step::Define(global, value) = step else {
                horizon = index;
                live.push(step.expr());
                continue;
            };
            survey.steps.insert(*global, index);
            match Forwarder::of(value) {
                Some(_) => _ = dormant.insert(*global, value),
                None => live.push(value),
            }
            let is_inert =
                matches!(value, Expr::Lambda(_) | Expr::Constant(_) | Expr::Primitive(_));
            if !is_inert && !declarations.holders.contains(global) {
                horizon = index;
            }
        }
        survey.horizons.reverse();
        while let Some(code) = live.pop() {
            code.walk(&mut |expr| match expr {
                Expr::Global(global) => live.extend(dormant.remove(global)),
                Expr::SetGlobal(global, _) => _ = survey.steps.remove(global),
                Expr::Primitive(Primitive { name, .. }) => {
                    survey.mutates |= name.ends_with('!') && !name.starts_with('%');
                    survey.ties_knots |= matches!(*name, "%fill-rest!" | "%fill-item!");
                }
                _ if let Some((Intrinsic::StructureSet, operands)) = expr.as_intrinsic() => {
                    survey.assigned_fields.extend(field_named(&program.tables, operands));
                    survey.mutates = true;
                }
                _ => {}
            });
        }
        survey
    }

    pub fn definition<'p>(&self, program: &'p Program, global: Global) -> Option<&'p Expr> {
        Some(program.steps[*self.steps.get(&global)?].expr())
    }

    /// If `function` has no effect, and always gives the same answer about a value, the last step
    /// that it needs to have run.
    pub fn readiness_if_pure(
        &self,
        program: &Program,
        declarations: &Declarations,
        function: &Expr,
    ) -> Option<usize> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![function]);
        let (mut last_step, mut is_pure) = (0, true);
        while let Some(code) = pending.pop().filter(|_| is_pure) {
            code.walk(&mut |expr| match expr {
                Expr::Global(global) if seen.insert(*global) => {
                    last_step = last_step.max(*self.steps.get(global).unwrap_or(&usize::MAX));
                    // A function's own checks have no effect unless they fail.
                    let declared = declarations.functions.get(global).map(|it| &it.1);
                    seen.extend(declared.map(|it| it.again));
                    match self.definition(program, declared.map_or(*global, |it| it.body)) {
                        Some(definition) => pending.push(definition),
                        None => is_pure = false,
                    }
                }
                Expr::SetGlobal(..) | Expr::SetLocal(..) => is_pure = false,
                Expr::Primitive(primitive) => is_pure &= self.is_pure(primitive),
                _ if let Some((Intrinsic::StructureRef, operands)) = expr.as_intrinsic() => {
                    let field = field_named(&program.tables, operands);
                    is_pure &= field.is_some_and(|it| !self.assigned_fields.contains(&it));
                }
                _ => {}
            });
        }
        (is_pure && last_step < usize::MAX).then_some(last_step)
    }

    fn is_pure(&self, primitive: &Primitive) -> bool {
        use Intrinsic::{Equal, StringEqual, StringRef, Unbox, VectorRef};
        match primitive.intrinsic {
            _ if primitive.effect == Effect::Raises => true,
            Some(Equal | StringEqual | StringRef | Unbox | VectorRef) => !self.mutates,
            Some(intrinsic) => !intrinsic.mutates(),
            None => primitive.effect == Effect::Pure && !self.mutates,
        }
    }
}
