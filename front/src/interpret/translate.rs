//! From expressions to instructions.
//!
//! A function's frame holds its closure, its arguments, and then its local variables and
//! intermediate values as they arise. A closure holds copies of its free variables, so a variable
//! that changes after it is bound lives in a cell. `closures` says which copies it holds.

use rustc_hash::FxHashSet;

use super::closures::Nest;
use super::code::{Address, Code, Function, Instruction, Operands};
use crate::core::{Call, CallMode, Expr, Global, Lambda, Variable};

/// Translates an expression of the top level, which may define a global. It is in no function, so
/// none of its calls is a tail call.
pub fn root(code: &mut Code, expr: &Expr, defines: Option<Global>) -> Address {
    let mut cells = FxHashSet::default();
    find_cells(expr, &mut cells);
    let mut nest = Nest::default();
    let mut body = Body::new(code, &cells, &mut nest);
    body.expr(expr, Position::Inner);
    body.instructions.extend(defines.map(Instruction::SetGlobal));
    body.finish()
}

fn find_cells(expr: &Expr, cells: &mut FxHashSet<Variable>) {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Constant(_) | Expr::Primitive(_) | Expr::Local(_) | Expr::Global(_) => {}
            Expr::SetLocal(variable, value) => {
                cells.insert(*variable);
                pending.push(value);
            }
            Expr::SetGlobal(_, value) => pending.push(value),
            Expr::If(test, yes, no) => pending.extend([&**test, yes, no]),
            Expr::Let(_, first, second) | Expr::Sequence(first, second) => {
                pending.extend([&**first, second]);
            }
            Expr::LetRec(bindings, body) => {
                cells.extend(bindings.iter().map(|(variable, _)| *variable));
                pending.extend(bindings.iter().map(|(_, value)| value).chain([&**body]));
            }
            Expr::Lambda(lambda) => pending.push(&lambda.body),
            Expr::Call(call) => pending.extend(call.arguments.iter().chain([&call.callee])),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Tail,
    Inner,
}

/// One function, or one expression of the top level, in the course of translation.
struct Body<'a> {
    code: &'a mut Code,
    cells: &'a FxHashSet<Variable>,
    instructions: Vec<Instruction>,
    /// How many values the frame holds at this point.
    height: usize,
    nest: &'a mut Nest,
}

impl<'a> Body<'a> {
    fn new(code: &'a mut Code, cells: &'a FxHashSet<Variable>, nest: &'a mut Nest) -> Body<'a> {
        Body { code, cells, instructions: Vec::new(), height: 0, nest }
    }

    /// Returns where the code starts.
    fn finish(mut self) -> Address {
        self.emit(Instruction::Return);
        self.code.append(&self.instructions)
    }

    fn emit(&mut self, instruction: Instruction) {
        self.instructions.push(instruction);
    }

    /// Whatever the expression does with the stack, in the end it adds one value.
    fn expr(&mut self, expr: &Expr, position: Position) {
        let height = self.height;
        match expr {
            Expr::Constant(id) => self.emit(Instruction::Constant(*id)),
            Expr::Primitive(primitive) => self.emit(Instruction::Primitive(primitive)),
            Expr::Local(variable) => {
                self.nest.push(*variable, &mut self.instructions);
                if self.cells.contains(variable) {
                    self.emit(Instruction::CellContents);
                }
            }
            Expr::Global(global) => self.emit(Instruction::Global(*global)),
            Expr::SetLocal(variable, value) => self.assign(*variable, value),
            Expr::SetGlobal(global, value) => {
                self.expr(value, Position::Inner);
                self.emit(Instruction::SetGlobal(*global));
            }
            Expr::If(test, yes, no) => self.conditional(test, yes, no, position),
            Expr::Let(variable, value, body) => {
                self.expr(value, Position::Inner);
                self.bind(*variable, height);
                self.scope(1, body, position);
            }
            Expr::LetRec(bindings, body) => self.letrec(bindings, body, position),
            Expr::Sequence(first, second) => {
                self.expr(first, Position::Inner);
                self.discard();
                self.expr(second, position);
            }
            Expr::Lambda(lambda) => self.lambda(lambda),
            Expr::Call(call) => self.call(call, position),
        }
        self.height = height + 1;
    }

    fn discard(&mut self) {
        self.emit(Instruction::Discard);
        self.height -= 1;
    }

    fn bind(&mut self, variable: Variable, slot: usize) {
        self.nest.bind(variable, slot);
        if self.cells.contains(&variable) {
            self.emit(Instruction::MakeCell(slot));
        }
    }

    fn assign(&mut self, variable: Variable, value: &Expr) {
        self.expr(value, Position::Inner);
        self.nest.push(variable, &mut self.instructions);
        self.emit(Instruction::SetCell);
    }

    /// The body of a form that has just bound `count` variables.
    fn scope(&mut self, count: usize, body: &Expr, position: Position) {
        self.expr(body, position);
        if position == Position::Inner {
            self.emit(Instruction::Unbind(count));
        }
    }

    fn letrec(&mut self, bindings: &[(Variable, Expr)], body: &Expr, position: Position) {
        for (variable, _) in bindings {
            self.emit(Instruction::Undefined);
            self.bind(*variable, self.height);
            self.height += 1;
        }
        for (variable, value) in bindings {
            self.assign(*variable, value);
            self.discard();
        }
        self.scope(bindings.len(), body, position);
    }

    fn conditional(&mut self, test: &Expr, yes: &Expr, no: &Expr, position: Position) {
        self.expr(test, Position::Inner);
        let over_yes = self.branch(yes, position);
        let over_no = self.branch(no, position);
        self.instructions[over_yes] = Instruction::SkipIfFalse(over_no - over_yes);
        self.instructions[over_no] = match position {
            Position::Tail => Instruction::Return,
            Position::Inner => Instruction::Skip(self.instructions.len() - over_no - 1),
        };
    }

    /// Translates a branch whose value takes the place of the top one. Returns the room that it
    /// leaves for an instruction to skip the branch.
    fn branch(&mut self, expr: &Expr, position: Position) -> usize {
        let room = self.instructions.len();
        self.emit(Instruction::Skip(0));
        self.height -= 1;
        self.expr(expr, position);
        room
    }

    fn lambda(&mut self, lambda: &Lambda) {
        self.nest.enter();
        let mut body = Body::new(self.code, self.cells, self.nest);
        body.height = 1;
        for parameter in lambda.parameters.iter().chain(&lambda.rest) {
            body.bind(*parameter, body.height);
            body.height += 1;
        }
        body.expr(&lambda.body, Position::Tail);
        let start = body.finish();
        let rest_after = lambda.rest.map(|_| lambda.parameters.len());
        self.code.define(lambda.function, Function { start, rest_after });
        let count = self.nest.leave(&mut self.instructions);
        self.emit(Instruction::MakeClosure(lambda.function, count));
    }

    fn call(&mut self, call: &Call, position: Position) {
        let (count, site) = (call.arguments.len() as u32, call.site);
        let instruction = match (&call.callee, call.mode) {
            (Expr::Primitive(primitive), CallMode::Plain | CallMode::Pending) => {
                Instruction::CallPrimitive { primitive, count, site }
            }
            (callee, mode) => {
                self.expr(callee, Position::Inner);
                let operands = if mode == CallMode::Spread {
                    Operands::Spread
                } else {
                    Operands::Count(count)
                };
                let tail = position == Position::Tail && mode != CallMode::Pending;
                Instruction::Call { operands, tail, site }
            }
        };
        call.arguments.iter().for_each(|argument| self.expr(argument, Position::Inner));
        self.emit(instruction);
    }
}
