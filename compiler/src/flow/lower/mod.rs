//! Closure conversion: from the optimised core language to one flow graph for each function that
//! the program can reach. A block ends after each effect, so that the general version of a function
//! can resume at the start of a block.

mod calls;
mod closures;
mod expr;
mod primitives;

use htdpc_front::core::{Expr, Global, Lambda, Step, Variable};
use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::data::tables::{FunctionId, Id, SiteId, Table};
use htdpc_runtime::execution::native::{CodeId, Slot, Start};
use htdpc_runtime::library::primitives::support;
use htdpc_runtime::memory::value::layout::{CLOSURE_CAPTURES, VARIADIC};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    BlockId, Field, Function, Instruction, Operand, Operation, Program, Slots, Terminator,
};
use crate::limits::MAX_DIRECT_ARGUMENTS;
use crate::optimize::Unit;
use closures::FreeVariables;

/// The top level is cut into functions of about this many blocks, which compile in parallel.
const TOP_LEVEL_BLOCKS: usize = 200;

pub fn lower(unit: &Unit, lift_lambdas: bool) -> Program {
    let mut lowering = Lowering {
        unit,
        lift_lambdas,
        functions: Table::default(),
        slots: Slots::new(&unit.runtime),
        global_functions: FxHashMap::default(),
        known: FxHashMap::default(),
        escaping: closures::escaping(unit),
        free_variables: FreeVariables::default(),
        global_slots: FxHashMap::default(),
        primitive_closures: FxHashMap::default(),
        queue: Vec::new(),
    };
    lowering.slots.declare(&support::safepoint::PRIMITIVE);
    let top_level = lowering.top_level();
    let entries = unit.entries.values().iter().map(|entry| lowering.entry(entry)).collect();
    while let Some(known) = lowering.queue.pop() {
        lowering.function(&known);
    }
    Program { functions: lowering.functions, slots: lowering.slots, top_level, entries }
}

/// The first call that the user wrote in a function's own body, which stands for the function.
fn first_site(unit: &Unit, expr: &Expr) -> Option<SiteId> {
    match expr {
        Expr::Call(call) if unit.sites.original(call.site) != SiteId::LIBRARY => Some(call.site),
        Expr::Lambda(_) => None,
        _ => {
            let mut found = None;
            expr.each_child(|child| found = found.or_else(|| first_site(unit, child)));
            found
        }
    }
}

struct Lowering<'a> {
    unit: &'a Unit,
    lift_lambdas: bool,
    functions: Table<CodeId, Function>,
    slots: Slots,
    /// The stable globals that hold functions.
    global_functions: FxHashMap<Global, &'a Lambda>,
    known: FxHashMap<Name, Known<'a>>,
    /// The local functions that are used other than in a call that they accept.
    escaping: FxHashSet<Variable>,
    free_variables: FreeVariables,
    global_slots: FxHashMap<Global, u32>,
    primitive_closures: FxHashMap<&'static Primitive, Operand>,
    /// The functions that have been referred to but not yet lowered.
    queue: Vec<Known<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Local(Variable),
    Global(Global),
}

/// A function that calls can go to directly.
#[derive(Clone)]
struct Known<'a> {
    code: CodeId,
    lambda: &'a Lambda,
    name: Option<Variable>,
    /// Its free variables, which with none makes it a static closure.
    needs: Vec<Variable>,
    /// Whether it is passed those in a closure, rather than as further arguments.
    has_closure: bool,
}

impl Known<'_> {
    /// Whether its arguments come as one list.
    fn is_packed(&self) -> bool {
        self.lambda.rest.is_some() || self.lambda.parameters.len() > MAX_DIRECT_ARGUMENTS
    }

    fn closure_variant(&self) -> u32 {
        if self.is_packed() { VARIADIC } else { self.lambda.parameters.len() as u32 }
    }
}

/// The function being built.
struct Body<'l, 'a> {
    lowering: &'l mut Lowering<'a>,
    code: CodeId,
    function: Function,
    block: BlockId,
    scope: FxHashMap<Variable, Access>,
    /// How many jumps each join has had, and where the next one goes.
    joins: FxHashMap<BlockId, (usize, BlockId)>,
}

/// How the function gets at a variable.
#[derive(Clone, Copy)]
enum Access {
    Operand(Operand),
    /// A field of the function's closure. Loading it at each use keeps only the closure live.
    Captured(Operand, Field),
}

impl<'a> Lowering<'a> {
    fn reserve(&mut self, name: &str, site: SiteId) -> CodeId {
        self.functions.push(Function::new(name.into(), site))
    }

    fn build(&mut self, code: CodeId, fill: impl FnOnce(&mut Body<'_, 'a>)) {
        let function = self.functions[code].clone();
        let (block, (scope, joins)) = (function.entry, Default::default());
        let mut body = Body { lowering: self, code, function, block, scope, joins };
        fill(&mut body);
        let function = body.function;
        self.functions[code] =
            Function { closure_arity: self.functions[code].closure_arity, ..function };
    }

    fn top_level(&mut self) -> Vec<CodeId> {
        let mut steps = Vec::new();
        for step in &self.unit.steps {
            match step {
                Step::Define(global, Expr::Lambda(lambda)) if self.unit.stable[*global] => {
                    self.global_functions.insert(*global, lambda);
                }
                _ => steps.push(step),
            }
        }
        let mut steps = steps.into_iter().peekable();
        let mut pieces = Vec::new();
        while steps.peek().is_some() {
            let code = self.reserve("top level", SiteId::LIBRARY);
            self.build(code, |body| {
                while let Some(step) =
                    steps.next_if(|_| body.function.blocks.len() < TOP_LEVEL_BLOCKS)
                {
                    let value = body.value(step.expr());
                    if let Step::Define(global, _) = step {
                        body.store_global(*global, value);
                    }
                }
                body.finish(Terminator::Return(Operand::VOID));
            });
            pieces.push(code);
        }
        pieces
    }

    fn entry(&mut self, expr: &'a Expr) -> Start {
        if let Expr::Constant(constant) = expr {
            return Start::Constant(*constant);
        }
        let code = self.reserve("check", SiteId::LIBRARY);
        self.build(code, |body| body.deliver(expr, expr::Destination::Return));
        Start::Code(code)
    }

    fn global_slot(&mut self, global: Global) -> u32 {
        *self.global_slots.entry(global).or_insert_with(|| self.slots.push(Slot::Global))
    }

    /// Gives a function its code, to be lowered later.
    fn schedule(
        &mut self,
        lambda: &'a Lambda,
        name: Option<Variable>,
        needs: Vec<Variable>,
        has_closure: bool,
    ) -> Known<'a> {
        let label = self.unit.runtime.tables.functions[lambda.function].name.as_deref();
        let site = first_site(self.unit, &lambda.body);
        let code = self.reserve(label.unwrap_or("lambda"), site.unwrap_or(SiteId::LIBRARY));
        let known = Known { code, lambda, name, needs, has_closure };
        self.queue.push(known.clone());
        known
    }

    fn known(&mut self, expr: &Expr) -> Option<Known<'a>> {
        match *expr {
            Expr::Local(variable) => self.known.get(&Name::Local(variable)).cloned(),
            Expr::Global(global) => {
                if let Some(lambda) = self.global_functions.remove(&global) {
                    let known = self.schedule(lambda, None, Vec::new(), false);
                    self.known.insert(Name::Global(global), known);
                }
                self.known.get(&Name::Global(global)).cloned()
            }
            _ => None,
        }
    }

    fn function(&mut self, known: &Known<'a>) {
        self.build(known.code, |body| {
            let lambda = known.lambda;
            if known.is_packed() {
                let mut list = body.parameter();
                for &parameter in &lambda.parameters {
                    let argument = body.emit(Operation::Load(Field::First), &[list]);
                    body.bind(parameter, argument);
                    list = body.emit(Operation::Load(Field::Rest), &[list]);
                }
                lambda.rest.into_iter().for_each(|rest| body.bind(rest, list));
            } else {
                lambda.parameters.iter().for_each(|&parameter| body.bind_parameter(parameter));
            }
            if known.has_closure {
                let closure = body.parameter();
                for (index, &variable) in known.needs.iter().enumerate() {
                    body.scope.insert(variable, Access::Captured(closure, capture(index)));
                }
                known.name.into_iter().for_each(|name| body.bind(name, closure));
            } else {
                known.needs.iter().for_each(|&variable| body.bind_parameter(variable));
            }
            body.deliver(&lambda.body, expr::Destination::Return);
        });
    }
}

fn capture(index: usize) -> Field {
    Field::At(CLOSURE_CAPTURES - 1 + index)
}

impl Body<'_, '_> {
    fn parameter(&mut self) -> Operand {
        let (var, entry) = (self.function.var(), self.function.entry);
        self.function.blocks[entry].parameters.push(var);
        Operand::Var(var)
    }

    fn bind(&mut self, variable: Variable, value: Operand) {
        self.scope.insert(variable, Access::Operand(value));
    }

    fn bind_parameter(&mut self, variable: Variable) {
        let parameter = self.parameter();
        self.bind(variable, parameter);
    }

    fn emit(&mut self, operation: Operation, operands: &[Operand]) -> Operand {
        let result = self.function.var();
        self.push(Instruction::new(Some(result), operation, operands));
        Operand::Var(result)
    }

    fn perform(&mut self, operation: Operation, operands: &[Operand]) {
        self.push(Instruction::new(None, operation, operands));
    }

    fn push(&mut self, instruction: Instruction) {
        let operation = instruction.operation;
        if let Operation::Primitive(primitive, _) = operation {
            self.lowering.slots.declare(primitive);
        }
        self.function.blocks[self.block].instructions.push(instruction);
        if operation.has_effect() {
            let next = self.function.block();
            self.finish(Terminator::jump(next));
            self.block = next;
        }
    }

    fn finish(&mut self, terminator: Terminator) {
        self.function.blocks[self.block].terminator = terminator;
    }

    fn store_global(&mut self, global: Global, value: Operand) {
        let slot = self.lowering.global_slot(global);
        self.perform(Operation::StoreSlot(slot), &[value]);
    }
}

fn function_number(function: FunctionId) -> Operand {
    Operand::count(function.index())
}
