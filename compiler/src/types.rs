//! Sets of the kinds of value that a cheap test can tell apart.

use htdpc_runtime::Value;
use htdpc_runtime::data::primitive::{Intrinsic, Returns};
use htdpc_runtime::memory::value::Kind;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Type: u32 {
        const FIXNUM = 1 << 0;
        const FLONUM = 1 << 1;
        /// A fraction, a big integer or a complex number.
        const OTHER_NUMBER = 1 << 2;
        const TRUE = 1 << 3;
        const FALSE = 1 << 4;
        const EMPTY = 1 << 5;
        const SYMBOL = 1 << 6;
        const CHARACTER = 1 << 7;
        const OTHER_IMMEDIATE = 1 << 8;
        /// A pair whose rest is a list.
        const PAIR = 1 << 9;
        const DOTTED = 1 << 10;
        const STRING = 1 << 11;
        const VECTOR = 1 << 12;
        const BOX = 1 << 13;
        const CLOSURE = 1 << 14;
        const STRUCTURE = 1 << 15;
        const OTHER_OBJECT = 1 << 16;
    }
}

impl Type {
    pub const ANY: Type = Type::all();
    pub const BOOLEAN: Type = Type::TRUE.union(Type::FALSE);
    pub const LIST: Type = Type::EMPTY.union(Type::PAIR);
    /// The numbers that inline code handles.
    pub const MIXED: Type = Type::FIXNUM.union(Type::FLONUM);
    pub const NUMBER: Type = Type::FIXNUM.union(Type::FLONUM).union(Type::OTHER_NUMBER);
    /// The values for which `equal?` is `eq?`, and none of which is a pointer.
    pub const IMMEDIATE: Type = Type::FIXNUM
        .union(Type::BOOLEAN)
        .union(Type::EMPTY)
        .union(Type::SYMBOL)
        .union(Type::CHARACTER)
        .union(Type::OTHER_IMMEDIATE);
    /// The values that always have a header. An inexact real may or may not.
    pub const OBJECT: Type =
        Type::ANY.difference(Type::IMMEDIATE).difference(Type::PAIR).difference(Type::FLONUM);
    /// The values that have only one member.
    pub const SINGLETONS: [(Type, Value); 3] =
        [(Type::TRUE, Value::TRUE), (Type::FALSE, Value::FALSE), (Type::EMPTY, Value::EMPTY)];

    pub fn of(value: Value) -> Type {
        match value.kind() {
            Some(kind) => Type::of_kind(kind),
            None if value.as_fixnum().is_some() => Type::FIXNUM,
            None if value.as_flonum().is_some() => Type::FLONUM,
            None if value.as_list_pair().is_some() => Type::PAIR,
            None if value.as_symbol().is_some() => Type::SYMBOL,
            None if value.as_character().is_some() => Type::CHARACTER,
            None => {
                let singleton = Type::SINGLETONS.into_iter().find(|&(_, only)| only == value);
                singleton.map_or(Type::OTHER_IMMEDIATE, |(singleton, _)| singleton)
            }
        }
    }

    pub fn of_kind(kind: Kind) -> Type {
        match kind {
            Kind::Structure => Type::STRUCTURE,
            Kind::Vector => Type::VECTOR,
            Kind::Closure => Type::CLOSURE,
            Kind::Dotted => Type::DOTTED,
            Kind::Box => Type::BOX,
            Kind::String => Type::STRING,
            Kind::Flonum => Type::FLONUM,
            Kind::Ratio | Kind::Complex | Kind::Bignum => Type::OTHER_NUMBER,
            Kind::Promise | Kind::Table | Kind::Values | Kind::Foreign => Type::OTHER_OBJECT,
        }
    }

    pub fn returned(returns: Returns) -> Type {
        match returns {
            Returns::Anything => Type::ANY,
            Returns::Void => Type::OTHER_IMMEDIATE,
            Returns::Boolean => Type::BOOLEAN,
            Returns::SmallInteger => Type::FIXNUM,
            Returns::Number => Type::NUMBER,
            Returns::Character => Type::CHARACTER,
            Returns::Symbol => Type::SYMBOL,
            Returns::String => Type::STRING,
            Returns::List => Type::LIST,
        }
    }

    /// Whether a value of this type has the type `tested`, if that is settled.
    pub fn is_within(self, tested: Type) -> Option<bool> {
        if tested.contains(self) {
            Some(true)
        } else {
            self.intersection(tested).is_empty().then_some(false)
        }
    }

    /// The values of which a type predicate holds.
    pub fn recognised_by(intrinsic: Intrinsic) -> Option<Type> {
        Some(match intrinsic {
            Intrinsic::IsNumber => Type::NUMBER,
            Intrinsic::IsBoolean => Type::BOOLEAN,
            Intrinsic::IsFalse => Type::FALSE,
            Intrinsic::IsSymbol => Type::SYMBOL,
            Intrinsic::IsCharacter => Type::CHARACTER,
            Intrinsic::IsString => Type::STRING,
            Intrinsic::IsEmpty => Type::EMPTY,
            Intrinsic::IsPair => Type::PAIR | Type::DOTTED,
            Intrinsic::IsListOrCycle => Type::LIST,
            Intrinsic::IsVector => Type::VECTOR,
            Intrinsic::IsProcedure => Type::CLOSURE,
            _ => return None,
        })
    }
}

bitflags::bitflags! {
    /// The kinds of complex number, all of which are `OTHER_NUMBER` as a [`Type`].
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Complexes: u8 {
        const EXACT = 1 << 0;
        const INEXACT = 1 << 1;
    }
}

impl Complexes {
    pub fn of(is_inexact: bool) -> Complexes {
        if is_inexact { Complexes::INEXACT } else { Complexes::EXACT }
    }
}
