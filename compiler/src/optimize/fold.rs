//! Folding a primitive's call on constants, by running the primitive itself.

use htdpc_front::core::Expr;
use htdpc_runtime::Value;
use htdpc_runtime::data::number::Number;
use htdpc_runtime::data::primitive::{Effect, Primitive, Returns};
use htdpc_runtime::data::tables::Constant;
use htdpc_runtime::memory::value::Kind;

use super::Unit;

/// The call's result, if it is known and has no identity that a program could observe. A call that
/// would fail is left to fail when it runs.
pub fn fold(unit: &mut Unit, primitive: &Primitive, arguments: &[Expr]) -> Option<Expr> {
    let may_be_plain = match primitive.returns {
        Returns::Boolean | Returns::SmallInteger | Returns::Number | Returns::Character => true,
        Returns::Anything => primitive.intrinsic.is_some(),
        Returns::Void => true,
        Returns::Symbol | Returns::String | Returns::List => false,
    };
    if primitive.effect != Effect::Pure || !may_be_plain {
        return None;
    }
    let operand = |argument| unit.value_of(argument).filter(|&value| is_fixed_and_small(value));
    let arguments: Vec<Value> = arguments.iter().map(operand).collect::<Option<_>>()?;
    let result = primitive.run(&mut unit.runtime, &arguments).ok()?;
    let constant = (result.as_boolean().map(Constant::Boolean))
        .or_else(|| result.as_character().map(Constant::Character))
        .or_else(|| (result == Value::VOID).then_some(Constant::Void))
        .or_else(|| Number::from_value(result).map(Constant::Number))?;
    is_fixed_and_small(result).then(|| unit.constant(constant))
}

/// Big numbers are left alone, so that a chain of definitions cannot make compiling slow. So are
/// containers, whose contents a program might change.
fn is_fixed_and_small(value: Value) -> bool {
    match value.as_object(Kind::Ratio) {
        Some(ratio) => ratio.fields().all(|part| !part.is_pointer()),
        None => !value.is_pointer() || matches!(value.kind(), Some(Kind::String | Kind::Flonum)),
    }
}
