//! Errors about names, with advice on the likely cause.

use htdpc_runtime::diagnostic::{Diagnostic, Phase};
use htdpc_runtime::primitive::Libraries;
use htdpc_runtime::reader::Datum;
use htdpc_runtime::source::Span;

use super::binding::Binding;
use super::context::Context;
use super::form::{Identifier, Use};
use super::levels::{TEACHING_LEVELS, is_listed};
use super::libraries::{LIBRARIES, library_name};
use super::{Result, build, catalog, unsupported};
use crate::core::Expr;

/// A search for a suggestion looks at every name, so a file with thousands of broken checks gets
/// only this many.
const MAX_SUGGESTIONS: usize = 50;

impl Context {
    /// A use of a name that has no binding. `kind` is `"function"` or `"variable"`.
    pub fn unknown(&mut self, name: Identifier, kind: &str) -> Result<Expr> {
        if self.frame.outline {
            return Ok(build::VOID);
        }
        let error = self.unknown_error(name, kind);
        if self.module().submission.is_some() {
            Ok(self.missing(&error, name.span))
        } else {
            Err(error)
        }
    }

    /// An expression that fails, when it runs, with a syntax error from within `span`.
    pub fn postpone(&mut self, error: &Diagnostic, span: Span) -> Expr {
        let hint = error.hints.first().map(String::as_str);
        self.raise(error.span.unwrap_or(span), &error.message, hint)
    }

    pub fn unknown_error(&mut self, name: Identifier, kind: &str) -> Diagnostic {
        if !self.level().teaching
            && let Some(error) = unsupported::name(name)
        {
            return error;
        }
        let mut error = name.error(format!("this {kind} is not defined"));
        let missing = &self.module().missing_teachpacks;
        if !missing.is_empty() {
            let missing = missing.join(" or ");
            error.message +=
                &format!("; it may belong to the teachpack {missing}, which htdpc lacks");
        }
        error.hints.extend(self.home_of(name.text).or_else(|| self.suggestion(name.text)));
        error
    }

    /// The level or the library that has a name.
    pub fn home_of(&self, name: &str) -> Option<String> {
        let has = |library| catalog::find(name, library).is_some();
        if self.level().teaching
            && let Some(level) = TEACHING_LEVELS.iter().find(|level| has(level.library))
        {
            let (title, path) = (level.title, library_name(level.library)?);
            return Some(format!("{name} is available from {title} (#lang {path})"));
        }
        let mut libraries = LIBRARIES.iter().filter(|(_, it)| !it.intersects(Libraries::TEACHING));
        let (path, _) = libraries.find(|(_, library)| has(*library))?;
        Some(format!("{name} comes from {path}: add (require {path})"))
    }

    fn suggestion(&mut self, name: &str) -> Option<String> {
        self.suggestions += 1;
        if self.suggestions > MAX_SUGGESTIONS || name.len() > 80 {
            return None;
        }
        if let Some((left, operator, right)) = self.as_arithmetic(name) {
            return Some(format!("to compute with {left}, write ({operator} {left} {right})"));
        }
        let (wanted, tolerance) =
            (name.to_lowercase(), name.chars().count().div_ceil(2).min(5) / 2);
        let distance = |known: &str| strsim::osa_distance(&wanted, &known.to_lowercase());
        let candidates = self.visible_names().into_iter();
        let candidates = candidates.filter(|known| known.len().abs_diff(name.len()) <= tolerance);
        let (distance, closest) = candidates.map(|known| (distance(known), known)).min()?;
        (distance <= tolerance).then(|| format!("did you mean {closest}?"))
    }

    /// The parts of a name such as `n-1`, which looks like infix arithmetic without its spaces.
    fn as_arithmetic<'a>(&self, name: &'a str) -> Option<(&'a str, &'a str, &'a str)> {
        let (at, operator) = name.rmatch_indices(['+', '-', '*', '/']).next()?;
        let (left, right) = (&name[..at], &name[at + 1..]);
        let is_variable = |name| matches!(self.lookup(name), Some((Binding::Variable(..), _)));
        let is_operand = is_variable(right) || right.parse::<f64>().is_ok();
        (is_variable(left) && is_operand).then_some((left, operator, right))
    }

    /// The error for a definition of a name that the language or a library has.
    pub fn already_provided(&self, name: Identifier) -> Diagnostic {
        let source = match self.module().imports.get(name.text) {
            None => self.level().title,
            Some(Binding::Builtin(builtin)) => {
                let mut libraries = builtin.libraries().difference(Libraries::TEACHING).iter();
                libraries.find_map(library_name).unwrap_or("a required library")
            }
            Some(_) => "a required file",
        };
        name.error(format!("this name belongs to {source}, and cannot be defined again"))
            .with_hint("choose another name")
    }

    /// Points out the module's definition of `name`, if it has one.
    pub fn with_definition(&self, error: Diagnostic, name: &str, label: &str) -> Diagnostic {
        match self.module().definitions.get(name) {
            Some(&(_, span)) => error.with_label(span, label),
            None => error,
        }
    }

    pub fn misplaced_definition(&self, form: Use) -> Diagnostic {
        let error = form.error(form.span, "found a definition where an expression belongs");
        match catalog::find("local", self.module().language) {
            Some(_) => error.with_hint("put it in a local, or check the parentheses before it"),
            None => error.with_hint(MISPLACED),
        }
    }
}

const MISPLACED: &str = "move it to the top level, or check the parentheses before it";

pub fn misplaced(form: Use, message: &str) -> Diagnostic {
    Diagnostic::new(Phase::Syntax, form.span, message).with_hint(MISPLACED)
}

/// Adds advice to the error for a call, with these items, whose operator is not a name.
pub fn on_operator(error: Diagnostic, items: &[Datum]) -> Diagnostic {
    let is_arithmetic = |name| is_listed("+ - * / = < > <= >=", name);
    match items {
        [_, operator, _, ..] if operator.as_symbol().is_some_and(is_arithmetic) => {
            error.with_hint("the function comes before its arguments, as in (+ 1 2)")
        }
        [_] => error.with_hint("these parentheses may be one pair too many"),
        _ => error,
    }
}
