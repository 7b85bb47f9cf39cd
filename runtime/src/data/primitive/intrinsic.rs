//! The operations that the compiler understands.

/// A promise that a primitive computes this operation whenever the arguments are of the ordinary
/// kind named here. For any other arguments, compiled code calls the primitive, so errors and
/// corner cases are written only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Intrinsic {
    // On small integers and inexact reals.
    Add,
    Subtract,
    Multiply,
    Divide,
    Add1,
    Sub1,
    Square,
    Abs,
    Min,
    Max,
    Sqrt,
    ToInexact,
    ToExact,
    /// `floor`, `ceiling`, `round` and `truncate`, which leave an integer as it is.
    Rounding,
    /// `sin`, `exp` and the like, whose result is nearly always inexact.
    Transcendental,
    Expt,
    NumberEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    IsZero,
    IsPositive,
    IsNegative,

    // On small integers.
    Quotient,
    Remainder,
    Modulo,
    IsEven,
    IsOdd,

    // On any value.
    IsNumber,
    /// `integer?`, `rational?` and `real?`, which hold of every small integer.
    IsKindOfNumber,
    IsBoolean,
    IsFalse,
    IsSymbol,
    IsCharacter,
    IsString,
    IsEmpty,
    IsPair,
    /// Whether the value is empty or a pair with a list for its rest, even in a cycle.
    IsListOrCycle,
    IsVector,
    IsProcedure,
    Eq,
    Eqv,
    Equal,
    Identity,
    List,
    Vector,
    Box,

    /// On a boolean.
    Not,
    /// On two booleans.
    BooleanEqual,
    /// On two symbols.
    SymbolEqual,
    /// On two characters.
    CharacterEqual,
    CharacterLess,
    CharacterLessOrEqual,
    CharacterGreater,
    CharacterGreaterOrEqual,
    CharacterToInteger,
    /// On a small integer that is a character's code.
    IntegerToCharacter,

    /// On any value and a list.
    Cons,
    /// On a list long enough: the selectors to apply in turn, `a` for first and `d` for rest.
    /// `second` is `Select("da")`.
    Select(&'static str),
    VectorLength,
    VectorRef,
    VectorSet,
    Unbox,
    SetBox,
    StringLength,
    StringRef,
    /// On two strings.
    StringEqual,

    // The primitives of the core language.
    Question,
    Defined,
    Accepts,
    MakeStructure,
    IsStructure,
    StructureRef,
    StructureSet,
    /// On a pair and a list, unchecked.
    SetRest,
    /// On an object and the index of one of its fields, unchecked.
    SetField,
}

impl Intrinsic {
    /// Whether the operation changes an object. Any other can be repeated without harm.
    pub fn mutates(self) -> bool {
        use Intrinsic::{SetBox, SetField, SetRest, StructureSet, VectorSet};
        matches!(self, VectorSet | SetBox | StructureSet | SetRest | SetField)
    }
}
