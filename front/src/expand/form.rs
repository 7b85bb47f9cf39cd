//! How a special form is declared, and what its function is given.

use std::fmt::Display;

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;
use rustc_hash::FxHashSet;

use super::{Body, Expander};
use crate::names::{Binding, Catalog, Form, FormEntry};
use crate::syntax::{Identifier, Name, Result, Syntax, blame, describe};
use crate::tree::{Builder, Expr, Kind};

pub struct SpecialForm {
    pub entry: FormEntry,
    pub handler: Handler,
}

type Expand = fn(&mut Expander, Use) -> Result<Kind>;
type Declare = fn(&mut Expander, Use, &mut Body) -> Result<()>;

/// Where a form may stand, and the function that expands it.
#[derive(Clone, Copy)]
pub enum Handler {
    Expression(Expand),
    /// An expression whose own shape Racket checks in the first pass over a body.
    Eager(Expand),
    /// Like `Eager`, but its name may also stand alone.
    Word(Expand),
    /// A function whose direct calls are expanded in place.
    Inline(Expand),
    /// An expression, except among definitions, where its parts take its place.
    Splice(Expand),
    Definition(Declare),
    /// Belongs at the top level of a module. Anywhere else, the error has this message.
    TopLevel(Declare, &'static str),
}

/// All the special forms, and the built-in names that go with them.
pub struct Forms {
    pub catalog: Catalog,
    handlers: Vec<Handler>,
}

impl Forms {
    pub fn new(groups: &[&'static [SpecialForm]]) -> Forms {
        let forms = groups.iter().copied().flatten();
        let handlers = forms.clone().map(|form| form.handler).collect();
        Forms { catalog: Catalog::new(forms.map(|form| &form.entry)), handlers }
    }

    pub fn handler(&self, form: Form) -> Handler {
        self.handlers[form.index]
    }
}

/// Declares a file's special forms, and a list `ALL` of them. The attribute gives the names, the
/// libraries and the [`Handler`]. The comment is the purpose that `htdpc doc` shows.
macro_rules! forms {
    ($(
        $(#[doc = $purpose:literal])*
        #[form($($name:literal)|+, $($library:ident)|+, $handler:ident $(($detail:expr))? $(,)?)]
        $(#[usage($usage:literal $(,)?)])+
        $(#[example($example:literal, $printed:literal $(,)?)])*
        fn $function:ident ($($parameters:tt)*) -> $result:ty $body:block
    )*) => {
        pub static ALL: &[$crate::expand::SpecialForm] = &[$($crate::expand::SpecialForm {
            entry: $crate::names::FormEntry {
                names: &[$($name),+],
                libraries: htdpc_runtime::data::primitive::Libraries::empty()
                    $(.union(htdpc_runtime::data::primitive::Libraries::$library))+,
                usage: &[$($usage),+],
                purpose: concat!($($purpose),*),
                examples: &[$(($example, $printed)),*],
            },
            handler: $crate::expand::Handler::$handler($function $(, $detail)?),
        }),*];
        $(fn $function ($($parameters)*) -> $result $body)*
    };
}
pub(crate) use forms;

impl Expander {
    /// The special form that `syntax` is, with or without its parentheses.
    pub fn use_of<'s>(&self, syntax: &'s Syntax) -> Option<Use<'s>> {
        match self.env.binding_of(syntax.head())? {
            Binding::Form(form) => Use::of(form, syntax),
            _ => None,
        }
    }

    pub fn handler(&self, form: Form) -> Handler {
        self.forms.handler(form)
    }

    /// Records that the program uses `form`.
    pub fn note(&mut self, form: Use) {
        if let Some(name) = form.head.identifier() {
            self.record(&name, Binding::Form(form.form));
        }
    }
}

/// One occurrence of a form.
#[derive(Clone, Copy)]
pub struct Use<'s> {
    pub form: Form,
    /// The form's name, as it is written.
    pub head: &'s Syntax,
    /// What follows the name.
    pub parts: &'s [Syntax],
    pub span: Span,
    /// The variable that the form's value is given to, which names an anonymous function.
    pub result_name: Option<&'s Name>,
}

impl<'s> Use<'s> {
    /// `syntax` is the form's name, or a list that begins with it. One with a dot is no use of it.
    pub fn of(form: Form, syntax: &'s Syntax) -> Option<Use<'s>> {
        let (head, parts) = match syntax.items_and_tail() {
            ([head, parts @ ..], None) => (head, parts),
            ([], _) => (syntax, &[][..]),
            _ => return None,
        };
        Some(Use { form, head, parts, span: syntax.span, result_name: None })
    }

    pub fn name(self) -> &'static str {
        self.form.name()
    }

    pub fn written_name(self) -> &'s str {
        self.head.as_symbol().unwrap_or(self.name())
    }

    /// Whether the name stands alone, without parentheses.
    pub fn is_bare(self) -> bool {
        self.head.span == self.span
    }

    /// Makes the expressions that the form implies.
    pub fn build(self) -> Builder {
        Builder(self.span)
    }

    /// The node for a form that is defined as `meaning`.
    pub fn stands_for(self, meaning: Expr) -> Kind {
        Kind::Derived(self.name().into(), Box::new(meaning))
    }

    /// An error that blames the form.
    pub fn error(self, span: Span, complaint: impl Display) -> Diagnostic {
        blame(self.name(), span, complaint)
    }

    /// An error in the form's shape, with a reminder of the right one.
    pub fn misshapen(self, span: Span, complaint: impl Display) -> Diagnostic {
        self.error(span, complaint)
            .with_hint(format!("write {}", self.form.entry.usage.join(" or ")))
    }

    /// The error for a part that is of the wrong kind, or missing.
    pub fn expected<'a>(self, what: &str, found: impl Into<Option<&'a Syntax>>) -> Diagnostic {
        let found = found.into();
        self.expected_at(found.map_or(self.span, |syntax| syntax.span), what, found)
    }

    pub fn expected_at(self, span: Span, what: &str, found: Option<&Syntax>) -> Diagnostic {
        let found = found.map_or("nothing".to_owned(), describe);
        self.misshapen(span, format!("expected {what}, but found {found}"))
    }

    /// The error for the wrong number of `parts`.
    pub fn miscounted(self, span: Span, what: &str, parts: &[Syntax]) -> Diagnostic {
        self.misshapen(span, format!("expected {what}, but found {}", count_parts(parts.len())))
    }

    /// The first part, which is `what`, and the others.
    pub fn first(self, what: &str) -> Result<(&'s Syntax, &'s [Syntax])> {
        self.parts.split_first().ok_or_else(|| self.expected(what, None))
    }

    /// The items of the first part, which is a list of `what`, and the other parts.
    pub fn first_list(self, what: &str) -> Result<(&'s [Syntax], &'s [Syntax])> {
        let (first, others) = self.first(what)?;
        Ok((self.list(what, first)?, others))
    }

    pub fn list(self, what: &str, syntax: &'s Syntax) -> Result<&'s [Syntax]> {
        syntax.as_list().ok_or_else(|| self.expected(what, syntax))
    }

    /// The first item of a list that must have one, and the others.
    pub fn split(self, what: &str, syntax: &'s Syntax) -> Result<(&'s Syntax, &'s [Syntax])> {
        self.list(what, syntax)?.split_first().ok_or_else(|| self.expected(what, syntax))
    }

    pub fn identifier(self, what: &str, syntax: &Syntax) -> Result<Identifier> {
        syntax.identifier().ok_or_else(|| self.expected(what, syntax))
    }

    /// The one expression that ends the list at `within`. `place` is like `"after the bindings"`.
    pub fn sole(self, within: Span, place: &str, parts: &'s [Syntax]) -> Result<&'s Syntax> {
        match parts {
            [only] => Ok(only),
            [] => Err(self.expected_at(within, &format!("an expression {place}"), None)),
            [_, extra, ..] => {
                Err(self.miscounted(extra.span, &format!("only one expression {place}"), parts))
            }
        }
    }

    /// Refuses the second of two names that are the same. `kind` is like `"variable"`.
    pub fn distinct<'n>(
        self,
        kind: &str,
        names: impl IntoIterator<Item = &'n Identifier>,
    ) -> Result<()> {
        let mut seen = FxHashSet::default();
        match names.into_iter().find(|name| !seen.insert(name.key())) {
            Some(name) => {
                Err(self.error(name.span, format!("the {kind} {name} is named more than once")))
            }
            None => Ok(()),
        }
    }
}

fn count_parts(count: usize) -> String {
    match count {
        0 => "nothing".to_owned(),
        1 => "only one part".to_owned(),
        _ => format!("{count} parts"),
    }
}
