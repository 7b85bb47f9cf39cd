//! The types of constants, and of what the primitives return.

use htdpc_runtime::data::primitive::{Effect, Intrinsic, Libraries, Primitive, Returns};
use htdpc_runtime::data::tables::{Constant, ConstantId, Tables};

use super::Streamliner;
use super::survey::{Forwarder, field_named, structure_named};
use super::types::{Atoms, Constructor, Node, Type};
use crate::core::Expr;

/// What a value is if it is a number, from the widest to the narrowest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Range {
    Number,
    Real,
    /// An exact integer, with its lower bound if it has one. An inexact one could overflow.
    Integer(Option<i64>),
}

impl Range {
    pub fn least(self) -> Option<i64> {
        if let Range::Integer(least) = self { least } else { None }
    }

    /// The same range, except that a range of integers has this bound.
    fn bounded(self, least: Option<i64>) -> Range {
        if let Range::Integer(_) = self { Range::Integer(least) } else { self }
    }

    fn is_natural(self) -> bool {
        self.least() >= Some(0)
    }
}

/// The kind of value for which a primitive with these first operands is true.
pub fn recognised_by(tables: &Tables, primitive: &Primitive, operands: &[Expr]) -> Option<Node> {
    Some(Node::Atoms(match primitive.intrinsic? {
        Intrinsic::IsStructure => {
            let constructor = Constructor::Structure(structure_named(tables, operands)?);
            return Some(Node::Compound(constructor, Vec::new()));
        }
        Intrinsic::IsPair => return Some(Node::Compound(Constructor::Pair, Vec::new())),
        Intrinsic::IsNumber => Atoms::NUMBER,
        Intrinsic::IsKindOfNumber if primitive.name == "real?" => Atoms::REAL,
        Intrinsic::IsBoolean => Atoms::BOOLEAN,
        Intrinsic::IsFalse | Intrinsic::Not => Atoms::FALSE,
        Intrinsic::IsEmpty => Atoms::EMPTY,
        Intrinsic::IsString => Atoms::STRING,
        Intrinsic::IsSymbol => Atoms::SYMBOL,
        Intrinsic::IsCharacter => Atoms::CHARACTER,
        _ => return None,
    }))
}

impl Streamliner<'_> {
    /// The primitive that a call of `callee` with `count` arguments comes to, apart from its signature.
    pub(super) fn operation(&self, callee: &Expr, count: usize) -> Option<Forwarder> {
        match *callee {
            Expr::Primitive(primitive) if primitive.arity.accepts(count) => {
                Some(Forwarder { primitive, constants: Vec::new(), count })
            }
            Expr::Global(global) if self.survey.steps.contains_key(&global) => {
                let declared = self.cx.declarations.functions.get(&global);
                let definition = declared.map_or(global, |it| it.1.body);
                let definition = self.survey.definition(&self.cx.out.program, definition)?;
                Forwarder::of(definition).filter(|it| it.count == count)
            }
            _ => None,
        }
    }

    /// The type of just this constant, if it has no parts.
    pub(super) fn atom(&mut self, id: ConstantId) -> Option<Type> {
        let node = match &self.cx.out.program.tables.constants[id] {
            Constant::Boolean(truth) => {
                Node::Atoms(if *truth { Atoms::TRUE } else { Atoms::FALSE })
            }
            Constant::Empty => Node::Atoms(Atoms::EMPTY),
            Constant::String(_) => Node::Literal(id, Atoms::STRING, None),
            Constant::Symbol(_) => Node::Literal(id, Atoms::SYMBOL, None),
            Constant::Character(_) => Node::Literal(id, Atoms::CHARACTER, None),
            Constant::Number(number) => {
                let kind = match (number.as_integer(), number.as_real()) {
                    (Some(integer), _) if integer.sign().is_lt() => Atoms::NEGATIVE,
                    (Some(_), _) => Atoms::NATURAL,
                    (_, Some(real)) if real.is_finite() => Atoms::OTHER_RATIONAL,
                    (_, Some(_)) => Atoms::NOT_FINITE,
                    _ => Atoms::NOT_REAL,
                };
                Node::Literal(id, kind, number.as_i64())
            }
            _ => return None,
        };
        Some(self.types.intern(node))
    }

    pub(super) fn constant(&mut self, id: ConstantId) -> Type {
        let constants = &self.cx.out.program.tables.constants;
        match &constants[id] {
            Constant::List(items, tail) if constants[*tail] == Constant::Empty => {
                let items = Vec::from_iter(items.clone().into_iter().map(|it| self.constant(it)));
                let item = self.types.join(items);
                self.types.list(item)
            }
            _ => self.atom(id).unwrap_or(Type::ANY),
        }
    }

    /// What a primitive returns, if it does, for operands of these types. The `leading` ones name a
    /// structure type or a field, if it takes those.
    pub(super) fn outcome(
        &mut self,
        primitive: &Primitive,
        leading: &[Expr],
        operands: &[Type],
    ) -> Type {
        use Intrinsic::*;
        let (tables, types) = (&self.cx.out.program.tables, &mut self.types);
        match (primitive.intrinsic, primitive.name, operands) {
            _ if primitive.effect == Effect::Raises => Type::NEVER,
            (Some(Identity | Defined), _, &[value, ..]) => value,
            (Some(Cons), _, &[first, rest]) => types.pair(first, rest),
            (Some(List), _, _) => {
                let empty = types.atoms(Atoms::EMPTY);
                operands.iter().rfold(empty, |rest, &first| types.pair(first, rest))
            }
            (Some(Select(path)), _, &[list]) => path.chars().fold(list, |pair, step| {
                types.select(pair, Constructor::Pair, usize::from(step == 'd'))
            }),
            (Some(MakeStructure), _, [_, fields @ ..])
                if let Some(id) = structure_named(tables, leading) =>
            {
                types.intern(Node::Compound(Constructor::Structure(id), fields.to_vec()))
            }
            (Some(StructureRef), _, &[_, _, value])
                if let Some((id, at)) = field_named(tables, leading) =>
            {
                types.select(value, Constructor::Structure(id), at)
            }
            (_, "list-ref", &[list, _]) => types.items(list),
            (_, "reverse", &[list]) | (_, "remove" | "remove-all", &[_, list]) => {
                let item = types.items(list);
                types.list(item)
            }
            // Scheme's takes anything for its last list.
            (_, "append", _) if !primitive.libraries.contains(Libraries::SCHEME) => {
                let items = Vec::from_iter(operands.iter().map(|&list| types.items(list)));
                let item = types.join(items);
                types.list(item)
            }
            (_, "make-list", &[_, item]) => types.list(item),
            (_, name @ ("explode" | "string->list"), [_]) => {
                let item =
                    types.atoms(if name == "explode" { Atoms::STRING } else { Atoms::CHARACTER });
                types.list(item)
            }
            _ => match primitive.returns {
                Returns::Boolean => types.atoms(Atoms::BOOLEAN),
                Returns::SmallInteger => types.atoms(Atoms::NATURAL),
                Returns::Character => types.atoms(Atoms::CHARACTER),
                Returns::Symbol => types.atoms(Atoms::SYMBOL),
                Returns::String => types.atoms(Atoms::STRING),
                Returns::List => types.list(Type::ANY),
                Returns::Number => {
                    let range = self.arithmetic(primitive, operands);
                    self.numbers(range)
                }
                Returns::Anything | Returns::Void => Type::ANY,
            },
        }
    }

    fn arithmetic(&mut self, primitive: &Primitive, operands: &[Type]) -> Range {
        use Intrinsic::*;
        let ranges = Vec::from_iter(operands.iter().map(|&it| self.range(it)));
        let widest = ranges.iter().copied().min().unwrap_or(Range::Number);
        let natural_if = |holds: bool| widest.bounded(holds.then_some(0));
        let shifted = |by: Option<i64>| {
            widest.bounded(ranges[0].least().zip(by).and_then(|(least, by)| least.checked_add(by)))
        };
        match (primitive.intrinsic, primitive.name, &ranges[..]) {
            (Some(Add), ..) => widest
                .bounded(ranges.iter().try_fold(0, |sum: i64, it| sum.checked_add(it.least()?))),
            (Some(Add1), ..) => shifted(Some(1)),
            (Some(Sub1), ..) => shifted(Some(-1)),
            (Some(Subtract), _, [_, _]) => {
                shifted(self.integer(operands[1]).and_then(i64::checked_neg))
            }
            (Some(Subtract), ..) => natural_if(false),
            (Some(Multiply), ..) => natural_if(widest.is_natural()),
            (Some(Square), ..) => natural_if(true),
            (Some(Expt), _, [base, exponent]) if exponent.is_natural() => {
                natural_if(base.is_natural())
            }
            (Some(Divide | ToInexact), ..) | (_, "sin" | "cos" | "exp", _) => {
                widest.min(Range::Real)
            }
            // The rest take only real numbers.
            (Some(Abs), ..) | (_, "gcd" | "lcm", _) => natural_if(true).max(Range::Real),
            (Some(Min | Rounding), ..) => widest.max(Range::Real),
            (Some(Max), ..) => {
                widest.bounded(ranges.iter().filter_map(|it| it.least()).max()).max(Range::Real)
            }
            (Some(Quotient), ..) => natural_if(widest.is_natural()).max(Range::Real),
            (Some(Remainder), _, [it, _]) | (Some(Modulo), _, [_, it]) => {
                natural_if(it.is_natural()).max(Range::Real)
            }
            (_, "random", [Range::Integer(_)]) => Range::Integer(Some(0)),
            _ => Range::Number,
        }
    }

    /// The widest of the numbers in a type. No operation on numbers returns for any other value.
    pub(super) fn range(&mut self, set: Type) -> Range {
        let range = |shape: Node| match (&shape, shape.atoms().map(|it| it & Atoms::NUMBER)) {
            (&Node::AtLeast(least) | &Node::Literal(_, _, Some(least)), _) => {
                Some(Range::Integer(Some(least)))
            }
            (Node::Any, _) => Some(Range::Number),
            (_, Some(atoms)) if !atoms.is_empty() => Some(match atoms {
                Atoms::NATURAL => Range::Integer(Some(0)),
                _ if Atoms::INTEGER.contains(atoms) => Range::Integer(None),
                _ if Atoms::REAL.contains(atoms) => Range::Real,
                _ => Range::Number,
            }),
            _ => None,
        };
        self.types
            .shapes(set)
            .into_iter()
            .filter_map(range)
            .min()
            .unwrap_or(Range::Integer(Some(0)))
    }

    pub(super) fn numbers(&mut self, range: Range) -> Type {
        self.types.intern(match range {
            Range::Number => Node::Atoms(Atoms::NUMBER),
            Range::Real => Node::Atoms(Atoms::REAL),
            Range::Integer(None) => Node::Atoms(Atoms::INTEGER),
            Range::Integer(Some(least)) => Node::AtLeast(least),
        })
    }

    /// The only value of a type, if that is a small integer.
    pub(super) fn integer(&self, set: Type) -> Option<i64> {
        if let Node::Literal(_, _, integer) = *self.types.node(set) { integer } else { None }
    }
}
