use htdpc_runtime::data::tables::{Language, SiteId, Table, Tables};
use htdpc_runtime::execution::native::CodeId;
use htdpc_runtime::library::primitives::support;
use htdpc_runtime::{Runtime, Settings};

use super::Stage::{Lowered, Polled};
use crate::flow::{
    BlockId, Call, Function, Instruction, Operand, Operation, Program, Slots, Terminator, Test,
    Var, place_polls,
};
use crate::passes::{Verdict, Verify};

const TOP: BlockId = BlockId(0);
const LEFT: BlockId = BlockId(1);
const RIGHT: BlockId = BlockId(2);
const JOIN: BlockId = BlockId(3);
const PARAMETER: Operand = Operand::Var(Var(0));
/// Nothing defines it at first.
const SPARE: Var = Var(1);

/// A valid function of one parameter, whose two branches join, after a change.
fn diamond(change: impl FnOnce(&mut Function)) -> Function {
    let mut function = Function::new("diamond".into(), SiteId::LIBRARY);
    let [parameter, _] = [(); 2].map(|()| function.var());
    function.blocks[TOP].parameters.push(parameter);
    function.blocks[TOP].terminator = branch(Test::IsObject);
    for terminator in
        [Terminator::jump(JOIN), Terminator::jump(JOIN), Terminator::Return(PARAMETER)]
    {
        let block = function.block();
        function.blocks[block].terminator = terminator;
    }
    assert_eq!(function.verify(Polled), Ok(()));
    change(&mut function);
    function
}

fn ending(block: BlockId, terminator: Terminator) -> Function {
    diamond(|function| function.blocks[block].terminator = terminator)
}

fn branch(test: Test) -> Terminator {
    Terminator::Branch(test, [PARAMETER][..].into(), LEFT, RIGHT)
}

#[track_caller]
fn refuses(verdict: Verdict, complaint: &str) {
    let violation = verdict.unwrap_err();
    assert!(violation.contains(complaint), "{violation}");
}

#[test]
fn blocks_and_variables_exist() {
    refuses(ending(LEFT, Terminator::jump(BlockId(9))).verify(Lowered), "there is no b9");
    let stray = Terminator::Return(Operand::Var(Var(9)));
    refuses(ending(JOIN, stray).verify(Lowered), "there is no v9");
}

#[test]
fn only_repeat_goes_back() {
    refuses(ending(JOIN, Terminator::jump(LEFT)).verify(Lowered), "closes a cycle");
    refuses(ending(JOIN, Terminator::jump(JOIN)).verify(Lowered), "closes a cycle");
    assert_eq!(ending(JOIN, Terminator::Repeat([PARAMETER][..].into())).verify(Lowered), Ok(()));
}

#[test]
fn an_edge_gives_a_block_its_parameters() {
    let taking = |block| diamond(|function| function.blocks[block].parameters.push(SPARE));
    for function in
        [taking(JOIN), taking(LEFT), ending(JOIN, Terminator::Repeat(Default::default()))]
    {
        refuses(function.verify(Lowered), "takes 1 arguments, but is given 0");
    }
}

#[test]
fn a_variable_is_defined_once_on_any_path_before_its_uses() {
    let defined_in = |blocks: &[BlockId]| {
        let mut function = ending(JOIN, Terminator::Return(Operand::Var(SPARE)));
        for &block in blocks {
            let copy = Instruction::new(Some(SPARE), Operation::Copy, &[PARAMETER]);
            function.blocks[block].instructions.push(copy);
        }
        function.verify(Lowered)
    };
    assert_eq!(defined_in(&[TOP]), Ok(()));
    assert_eq!(defined_in(&[LEFT, RIGHT]), Ok(()));
    refuses(defined_in(&[]), "v1 may be used before it is defined");
    refuses(defined_in(&[LEFT]), "v1 may be used before it is defined");
    refuses(defined_in(&[TOP, JOIN]), "b3 defines v1 again");
    refuses(defined_in(&[LEFT, RIGHT, RIGHT]), "b2 defines v1 again");
}

#[test]
fn a_loop_uses_nothing_from_before_its_header() {
    refuses(diamond(|function| function.header = JOIN).verify(Lowered), "before its header");
}

#[test]
fn an_operation_has_an_exit_only_if_it_can_fail() {
    let with = |operation, exit| {
        diamond(|function| _ = function.append(TOP, operation, &[PARAMETER], exit)).verify(Lowered)
    };
    assert_eq!(with(Operation::Unbox, Some(JOIN)), Ok(()));
    assert_eq!(with(Operation::Unbox, None), Ok(()));
    refuses(with(Operation::ToFloat { negative_zero: false }, None), "has no exit");
    refuses(with(Operation::Length, Some(JOIN)), "has an exit");
}

#[test]
fn doubles_and_tagged_values_stay_apart() {
    let double = Operand::Float(0);
    refuses(ending(JOIN, Terminator::Return(double)).verify(Lowered), "not a tagged value");
    let round = Terminator::Repeat([double][..].into());
    refuses(ending(JOIN, round).verify(Lowered), "not a tagged value");
    let boxing = diamond(|function| _ = function.append(TOP, Operation::Box, &[PARAMETER], None));
    refuses(boxing.verify(Lowered), "not an unboxed double");
}

#[test]
fn in_the_end_no_test_calls_a_primitive() {
    let function =
        ending(TOP, branch(Test::Primitive(&support::is_same::PRIMITIVE, SiteId::LIBRARY)));
    assert_eq!(function.verify(Lowered), Ok(()));
    refuses(function.verify(Polled), "still calls a primitive");
}

#[test]
fn in_the_end_every_allocation_follows_a_poll() {
    let mut function = diamond(|function| {
        let poll = Operation::Primitive(&support::safepoint::PRIMITIVE, SiteId::LIBRARY);
        function.append(TOP, poll, &[], None);
        function.append(JOIN, Operation::Allocate(None), &[PARAMETER, Operand::EMPTY], None);
    });
    assert_eq!(function.verify(Polled), Ok(()));
    function.append(LEFT, Operation::Call(Call::hidden(CodeId(0))), &[PARAMETER], None);
    assert_eq!(function.verify(Lowered), Ok(()));
    refuses(function.verify(Polled), "b3 allocates with no poll");
    place_polls::run(&mut function);
    assert_eq!(function.verify(Polled), Ok(()));
}

#[test]
fn a_function_fits_the_rest_of_the_program() {
    let runtime = Runtime::new(Tables::new(Language::Scheme), &Settings::default()).unwrap();
    let verify = |terminator| {
        let functions = Table::from_iter([ending(JOIN, terminator)]);
        let (slots, entries) = (Slots::new(&runtime), Table::default());
        Program { functions, slots, top_level: Vec::new(), entries }.verify(Lowered)
    };
    let call = |code, operands: &[_]| Terminator::TailCall(Call::hidden(code), operands.into());
    assert_eq!(verify(call(CodeId(0), &[PARAMETER])), Ok(()));
    refuses(verify(call(CodeId(0), &[])), "does not take 0 arguments");
    refuses(verify(call(CodeId(9), &[])), "there is no CodeId(9)");
    refuses(verify(Terminator::Return(Operand::Slot(9))), "there is no slot9");
    refuses(verify(Terminator::Resume(TOP, Default::default())), "no general version");
}
