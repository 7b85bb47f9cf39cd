//! Functions of any value: the equalities, and the tests for kinds that have no group of their own.

use crate::data::equivalence::Equivalence;
use crate::data::number::{Natural, Real};
use crate::data::regexp::Regexp;
use crate::data::shape::Shape;
use crate::data::tables::StructureId;
use crate::library::declare::Rest;
use crate::memory::value::{Closure, Kind};
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// Whether two values are the very same object.
    #[primitive("eq?", TEACHING | SCHEME, Pure, Eq)]
    #[example("(eq? (list 1) (list 1))", "#false")]
    fn eq(_: &mut Runtime, left: Value, right: Value) -> bool {
        left.is_eq(right)
    }

    /// Whether two values are the same object, or the same number with the same exactness.
    #[primitive("eqv?", TEACHING | SCHEME, Pure, Eqv)]
    #[example("(eqv? 1/3 1/3)", "#true")]
    fn eqv(_: &mut Runtime, left: Value, right: Value) -> bool {
        left.eqv(right)
    }

    /// Whether two values have the same shape and the same contents.
    #[primitive("equal?", TEACHING | SCHEME, Impure, Equal)]
    #[example("(equal? (list 1 (make-posn 2 3)) (list 1 (make-posn 2 3)))", "#true")]
    fn equal(runtime: &mut Runtime, left: Value, right: Value) -> Result<bool> {
        runtime.equal(left, right)
    }

    /// Like equal?, except that numbers may differ by as much as the third argument.
    #[primitive("equal~?", TEACHING, Impure)]
    #[example("(equal~? (make-posn 1 2) (make-posn 1.05 2) 0.1)", "#true")]
    fn nearly_equal(
        runtime: &mut Runtime,
        left: Value,
        right: Value,
        tolerance: Value,
    ) -> Result<bool> {
        // Racket takes #false for a failed test of the argument.
        if left == Value::FALSE || right == Value::FALSE {
            return Err(
                Error::new("equal~?: cannot compare #false").with_hint("use equal? instead")
            );
        }
        let limit = Real::from_value(tolerance)
            .filter(Real::is_non_negative)
            .ok_or_else(|| runtime.expects_at("equal~?", "a non-negative real", 3, tolerance))?;
        Ok(runtime.difference_beyond(left, right, &limit)?.is_none())
    }

    /// A number that is the same for values that are equal?.
    #[primitive("equal-hash-code", SCHEME, Impure)]
    #[example("(= (equal-hash-code (list 1)) (equal-hash-code (list 1)))", "#t")]
    fn equal_hash_code(runtime: &mut Runtime, value: Value) -> usize {
        runtime.hash_code(Equivalence::Equal, value) as usize
    }

    /// A number that is the same for values that are eqv?.
    #[primitive("eqv-hash-code", SCHEME, Impure)]
    #[example("(= (eqv-hash-code 1/3) (eqv-hash-code 1/3))", "#t")]
    fn eqv_hash_code(runtime: &mut Runtime, value: Value) -> usize {
        runtime.hash_code(Equivalence::Eqv, value) as usize
    }

    /// A number that is always the same for one object.
    #[primitive("eq-hash-code", SCHEME, Impure)]
    #[example("(= (eq-hash-code 'a) (eq-hash-code 'a))", "#t")]
    fn eq_hash_code(runtime: &mut Runtime, value: Value) -> usize {
        runtime.hash_code(Equivalence::Eq, value) as usize
    }

    /// Returns its argument.
    #[primitive("identity", TEACHING | RACKET, Pure, Identity)]
    #[example("(identity 5)", "5")]
    fn identity(_: &mut Runtime, value: Value) -> Value {
        value
    }

    /// Ignores its arguments and returns the void value, which prints as nothing.
    #[primitive("void", ASL | SCHEME, Pure)]
    #[example("(list (void))", "(list (void))")]
    fn void(_: &mut Runtime, _ignored: Rest<Value>) {}

    /// Whether the value is void.
    #[primitive("void?", ASL | SCHEME, Pure)]
    #[example("(void? (void))", "#true")]
    fn is_void(_: &mut Runtime, value: Value) -> bool {
        value == Value::VOID
    }

    /// Whether the value is the one that stands for the end of a file.
    #[primitive("eof-object?", TEACHING | SCHEME, Pure)]
    #[example("(eof-object? eof)", "#true")]
    fn is_eof(_: &mut Runtime, value: Value) -> bool {
        value == Value::EOF
    }

    /// Whether the value is a structure. Boxes, hash tables, promises and images count as such.
    #[primitive("struct?", TEACHING, Pure)]
    #[example("(struct? (make-posn 1 2))", "#true")]
    fn is_struct(_: &mut Runtime, value: Value) -> bool {
        use Kind::{Box, Foreign, Promise, Structure, Table};
        matches!(value.kind(), Some(Structure | Box | Table | Promise | Foreign))
    }

    /// Whether the value is an instance of a transparent structure type.
    #[primitive("struct?", SCHEME, Pure)]
    #[example("(struct? (vector))", "#f")]
    fn is_transparent_struct(runtime: &mut Runtime, value: Value) -> bool {
        let is_collection = |id| value.as_structure(id).is_some();
        matches!(value.shape(&runtime.tables), Shape::Structure(..))
            && ![StructureId::MUTABLE_PAIR, StructureId::SET].into_iter().any(is_collection)
    }

    /// Whether the value is a function.
    #[primitive("procedure?", FROM_ISL | SCHEME, Pure, IsProcedure)]
    #[example("(procedure? add1)", "#true")]
    fn is_procedure(_: &mut Runtime, value: Value) -> bool {
        value.as_closure().is_some()
    }

    /// Whether a function takes this many arguments.
    #[primitive("procedure-arity-includes?", SCHEME, Pure)]
    #[example("(procedure-arity-includes? cons 2)", "#t")]
    fn arity_includes(runtime: &mut Runtime, function: Closure, count: Natural) -> bool {
        runtime.arity_of(function.callee()).accepts(count.0)
    }

    /// A function's name as a symbol, a regular expression's source, or #f.
    #[primitive("object-name", SCHEME, Pure)]
    #[example("(object-name car)", "'car")]
    fn object_name(runtime: &mut Runtime, value: Value) -> Option<Value> {
        if let Some(regexp) = value.as_foreign::<Regexp>() {
            return Some(regexp.source_value(&mut runtime.heap));
        }
        let name = runtime.name_of(value.as_closure()?.callee())?.to_owned();
        Some(runtime.symbol(&name))
    }

    /// Whether the value is an image.
    #[primitive("image?", TEACHING | OLD_IMAGE, Pure)]
    #[example("(image? 5)", "#false")]
    fn is_image(_: &mut Runtime, value: Value) -> bool {
        value.as_any_foreign().is_some_and(|object| object.is_image())
    }

    /// Whether two images look the same.
    #[primitive("image=?", TEACHING | OLD_IMAGE, Impure)]
    #[example(r#"(and (image? 5) (image=? 5 5))"#, "#false")]
    fn image_equal(runtime: &mut Runtime, left: Value, right: Value) -> Result<bool> {
        for (given, other) in [(left, right), (right, left)] {
            if !is_image(runtime, given) {
                let (given, other) = (runtime.describe(given), runtime.describe(other));
                let details = format!("given: {given}; other arguments: {other}");
                return Err(Error::new(format!("image=?: expects a image; {details}")));
            }
        }
        runtime.equal(left, right)
    }
);
