//! The macro that declares primitives, and the conversions that it makes from their signatures.

mod convert;
mod numbers;
mod position;

pub use convert::{Argument, Arguments, Outcome, Parameter, Rest};
pub use position::Position;

/// Declares a file's primitives, and a list `ALL` of them.
///
/// ```
/// use htdpc_runtime::{Runtime, primitives, value::Text};
///
/// primitives!(
///     /// Counts the characters in a string.
///     #[primitive("string-length", TEACHING | SCHEME, Pure, StringLength)]
///     #[example(r#"(string-length "hello")"#, "5")]
///     fn string_length(_: &mut Runtime, text: Text) -> usize {
///         text.len()
///     }
/// );
/// # fn main() { assert_eq!(string_length::PRIMITIVE.arity.min, 1); }
/// ```
///
/// The attribute gives the name, the [`Libraries`](crate::data::primitive::Libraries), the
/// [`Effect`](crate::data::primitive::Effect) and, if there is one, the
/// [`Intrinsic`](crate::data::primitive::Intrinsic). The parameters' types give the arity and the
/// checks, made from left to right; see [`Parameter`]. The
/// comment is the purpose that `htdpc doc` shows. The record is `function_name::PRIMITIVE`.
#[macro_export]
macro_rules! primitives {
    ($(
        $(#[doc = $purpose:literal])*
        #[primitive($name:literal, $($library:ident)|+, $effect:ident $(, $intrinsic:expr)? $(,)?)]
        $(#[example($example:literal, $printed:literal $(,)?)])*
        fn $function:ident($runtime:tt: &mut Runtime $(, $parameter:ident: $type:ty)* $(,)?)
            $(-> $result:ty)? $body:block
    )*) => {
        pub static ALL: &[&$crate::data::primitive::Primitive] = &[$(&$function::PRIMITIVE),*];
        $(
            $(#[doc = $purpose])*
            #[inline]
            #[allow(clippy::too_many_arguments)]
            pub fn $function($runtime: &mut Runtime $(, $parameter: $type)*) $(-> $result)? $body

            pub mod $function {
                #[allow(unused_imports)]
                use super::*;

                $crate::native_abi!(fn entry(
                    runtime: &mut Runtime,
                    operands: $crate::data::primitive::Operands,
                ) -> $crate::data::primitive::Reply {
                    $crate::data::primitive::Reply::new(checked(runtime, operands.values()))
                });

                #[inline(always)]
                fn checked(runtime: &mut Runtime, values: &[$crate::Value]) -> $crate::Result<$crate::Value> {
                    let _arguments =
                        &mut $crate::library::declare::Arguments { name: $name, values, count: values.len() };
                    $(let $parameter = $crate::library::declare::Parameter::take(runtime, _arguments)?;)*
                    let outcome = super::$function(runtime $(, $parameter)*);
                    $crate::library::declare::Outcome::into_value(outcome, runtime)
                }

                // The symbol is this module's path, so no two are alike.
                #[allow(unsafe_code)]
                #[unsafe(export_name = module_path!())]
                pub static PRIMITIVE: $crate::data::primitive::Primitive = $crate::data::primitive::Primitive {
                    name: $name,
                    libraries: $crate::data::primitive::Libraries::empty()
                        $(.union($crate::data::primitive::Libraries::$library))+,
                    arity: $crate::data::arity::Arity::exactly(0)
                        $(.then(<$type as $crate::library::declare::Parameter>::ARITY))*,
                    effect: $crate::data::primitive::Effect::$effect,
                    returns: <$crate::primitives!(@result $($result)?)
                        as $crate::library::declare::Outcome>::RETURNS,
                    intrinsic: $crate::primitives!(@intrinsic $($intrinsic)?),
                    entry,
                    symbol: module_path!(),
                    parameters: &[$((
                        stringify!($parameter),
                        <$type as $crate::library::declare::Parameter>::ACCEPTS,
                    )),*],
                    purpose: concat!($($purpose),*),
                    examples: &[$(($example, $printed)),*],
                }
                .trimmed();
            }
        )*
    };
    (@result) => { () };
    (@result $result:ty) => { $result };
    (@intrinsic) => { None };
    (@intrinsic $intrinsic:expr) => {{
        use $crate::data::primitive::Intrinsic::*;
        Some($intrinsic)
    }};
}
