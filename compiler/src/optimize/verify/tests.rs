use htdpc_front::core::{Call, CallMode, Expr, Global, Lambda, Program, Step, Variable};
use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::tables::{
    ConstantId, FunctionId, FunctionInfo, Language, SiteId, StructureId, Table, Tables,
};
use htdpc_runtime::library::primitives::kernel;

use super::Stage::{self, *};
use crate::optimize::Unit;
use crate::optimize::unit::primitive;
use crate::passes::{Verdict, Verify};

const X: Variable = Variable(0);
const Y: Variable = Variable(1);
const G: Global = Global(0);
const THUNK: FunctionId = FunctionId(0);

/// The constants are the numbers up to 9.
fn number(value: u32) -> Expr {
    Expr::Constant(ConstantId(value))
}

fn thunk(body: Expr) -> Expr {
    Expr::Lambda(Box::new(Lambda { function: THUNK, parameters: Vec::new(), rest: None, body }))
}

fn call(mode: CallMode, site: SiteId) -> Expr {
    Expr::Call(Box::new(Call { callee: number(0), arguments: Vec::new(), site, mode }))
}

fn letrec(value: Expr) -> Expr {
    Expr::LetRec(vec![(X, value)], Box::new(number(0)))
}

fn verify(stage: Stage, steps: Vec<Step>) -> Verdict {
    let mut tables = Tables::new(Language::Scheme);
    tables.functions.push(FunctionInfo { name: None, arity: Arity::exactly(0), span: None });
    let globals = Table::from_iter(["g".into()]);
    let variables = Table::from_iter(["x".into(), "y".into()]);
    let program = Program { tables, globals, variables, steps: vec![], entries: Table::default() };
    let mut unit = Unit::new(program).unwrap();
    (0..10).for_each(|count| _ = unit.count(count));
    unit.steps = steps;
    unit.verify(stage)
}

fn verify_one(stage: Stage, expr: Expr) -> Verdict {
    verify(stage, vec![Step::Run(expr)])
}

#[track_caller]
fn refuses(verdict: Verdict, complaint: &str) {
    let violation = verdict.unwrap_err();
    assert!(violation.contains(complaint), "{violation}");
}

#[test]
fn a_variable_is_bound_once() {
    let binding = || Expr::bind(X, number(0), Expr::Local(X));
    assert_eq!(verify_one(Expanded, binding()), Ok(()));
    refuses(verify_one(Expanded, binding().then(binding())), "`x` is bound twice");
    refuses(verify_one(Expanded, Expr::bind(X, number(0), binding())), "`x` is bound twice");
}

#[test]
fn a_variable_is_used_only_in_its_scope() {
    let after = |use_| Expr::bind(X, number(0), number(0)).then(use_);
    for expr in [
        Expr::bind(X, Expr::Local(X), number(0)),
        after(Expr::Local(X)),
        after(Expr::SetLocal(X, Box::new(number(0)))),
    ] {
        refuses(verify_one(Expanded, expr), "`x` is out of scope");
    }
}

#[test]
fn an_early_use_is_guarded() {
    refuses(verify_one(Expanded, letrec(Expr::Local(X))), "`x` is read before its definition");
    let guarded = primitive(&kernel::defined::PRIMITIVE, [Expr::Local(X), number(0)]);
    assert_eq!(verify_one(Expanded, letrec(guarded)), Ok(()));
    assert_eq!(verify_one(Expanded, letrec(thunk(Expr::Local(X)))), Ok(()));
    let early = vec![Step::Define(G, Expr::Global(G))];
    refuses(verify(Expanded, early), "`g` is read before its definition");
}

#[test]
fn a_stable_global_has_one_definition_and_no_assignment() {
    refuses(verify(Expanded, vec![Step::Define(G, number(0)); 2]), "`g` is defined twice");
    refuses(verify_one(Expanded, thunk(Expr::Global(G))), "`g` has no definition");
    refuses(verify_one(Expanded, Expr::SetGlobal(G, Box::new(number(0)))), "`g` is stable");
}

#[test]
fn every_id_is_in_its_table() {
    let lambda =
        Lambda { function: FunctionId(9), parameters: vec![], rest: None, body: number(0) };
    for expr in [
        number(10),
        Expr::Local(Variable(9)),
        Expr::Global(Global(9)),
        Expr::Lambda(Box::new(lambda)),
        call(CallMode::Pending, SiteId(9)),
    ] {
        refuses(verify_one(Expanded, expr), "there is no");
    }
}

#[test]
fn parameters_and_operands_are_of_the_right_number() {
    let lambda = Lambda { function: THUNK, parameters: vec![Y], rest: None, body: number(0) };
    refuses(verify_one(Expanded, Expr::Lambda(Box::new(lambda))), "disagree with its arity");
    refuses(verify_one(Expanded, call(CallMode::Spread, SiteId::LIBRARY)), "needs one operand");
}

#[test]
fn constants_name_a_structure_type_and_its_field() {
    let posn = || number(StructureId::built_in("posn").unwrap().0);
    let select = |id, field| {
        verify_one(Expanded, primitive(&kernel::structure_ref::PRIMITIVE, [id, field, number(0)]))
    };
    assert_eq!(select(posn(), number(1)), Ok(()));
    refuses(select(posn(), number(2)), "does not fit the fields of `posn`");
    refuses(select(number(9), number(0)), "names no structure type");
    refuses(select(number(0).then(posn()), number(0)), "names no structure type");
    let short = primitive(&kernel::make_structure::PRIMITIVE, [posn(), number(0)]);
    refuses(verify_one(Expanded, short), "does not fit the fields of `posn`");
}

#[test]
fn once_calls_are_marked_a_tail_call_is_in_tail_position() {
    let [plain, pending] = [CallMode::Plain, CallMode::Pending].map(|it| call(it, SiteId::LIBRARY));
    let misplaced = thunk(plain.clone().then(number(0)));
    assert_eq!(verify_one(Expanded, misplaced.clone()), Ok(()));
    refuses(verify_one(CallsMarked, misplaced), "not in tail position");
    assert_eq!(verify_one(CallsMarked, thunk(pending.then(plain))), Ok(()));
}

#[test]
fn once_definitions_are_ordered_letrec_binds_only_functions() {
    assert_eq!(verify_one(CallsMarked, letrec(number(0))), Ok(()));
    refuses(verify_one(DefinitionsOrdered, letrec(number(0))), "binds `x` to a value");
}

#[test]
fn once_assignments_are_boxed_there_are_none() {
    let assignment = Expr::bind(X, number(0), Expr::SetLocal(X, Box::new(number(1))));
    assert_eq!(verify_one(DefinitionsOrdered, assignment.clone()), Ok(()));
    refuses(verify_one(AssignmentsBoxed, assignment), "`x` is assigned");
}
