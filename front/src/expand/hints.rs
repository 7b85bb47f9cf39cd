//! Errors about names, with advice on the likely cause.

use htdpc_runtime::data::diagnostic::{Diagnostic, Phase};
use htdpc_runtime::data::primitive::Libraries;

use super::{Use, is_rackets, unsupported_name};
use crate::errors::Cause;
use crate::library::{TEACHING_LEVELS, all_libraries, is_listed, library_name, part_with};
use crate::names::{Binding, Environment, Source};
use crate::syntax::{Identifier, Syntax, unsupported};

/// A search for a suggestion looks at every name, so a file with thousands of errors gets only this
/// many.
const MAX_SUGGESTIONS: usize = 50;

#[derive(Default)]
pub struct Hints {
    searches: usize,
}

/// Where a name that a module lacks can be had.
pub enum Home {
    /// A level's title and its module path.
    Level(&'static str, &'static str),
    Library(&'static str),
}

impl Hints {
    /// The error for a name that has no binding.
    pub fn unknown(
        &mut self,
        env: &Environment,
        name: &Identifier,
        is_call: bool,
    ) -> (Diagnostic, Cause) {
        let mut cause = Cause::Unbound { name: name.name.clone(), is_call };
        if let Some(error) = unsupported_name(name).filter(|_| !env.level(name.scopes).teaching) {
            return (error, cause);
        }
        if !env.level(name.scopes).teaching
            && is_rackets(&name.name)
            && home_of(env, name).is_none()
        {
            return (unsupported(&name.name, name.span, "such name"), cause);
        }
        let kind = if is_call { "function" } else { "variable" };
        let mut error = name.error(format!("this {kind} is not defined"));
        let missing = env.module().missing_teachpacks.join(" or ");
        if !missing.is_empty() {
            error.message +=
                &format!("; it may belong to the teachpack {missing}, which htdpc lacks");
            cause = Cause::Unrequired(name.name.clone(), missing);
        }
        error.hints.extend(match home_of(env, name) {
            Some(Home::Level(title, path)) => {
                Some(format!("{name} is available from {title} (#lang {path})"))
            }
            Some(Home::Library(path)) => {
                cause = Cause::Unrequired(name.name.clone(), path.to_owned());
                Some(format!("{name} comes from {path}: add (require {path})"))
            }
            None => self.suggestion(env, name),
        });
        (error, cause)
    }

    fn suggestion(&mut self, env: &Environment, name: &Identifier) -> Option<String> {
        self.searches += 1;
        if self.searches > MAX_SUGGESTIONS {
            return None;
        }
        if let Some((left, operator, right)) = as_arithmetic(env, name) {
            return Some(format!("to compute with {left}, write ({operator} {left} {right})"));
        }
        Some(format!("did you mean {}?", closest(&name.name, env.visible_names())?))
    }
}

/// The known name that `name` is most likely a misspelling of.
fn closest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (wanted, tolerance) = (name.to_lowercase(), name.chars().count().div_ceil(2).min(5) / 2);
    let distance = |known: &str| strsim::osa_distance(&wanted, &known.to_lowercase());
    let is_near = |known: &&str| name.len() <= 80 && known.len().abs_diff(name.len()) <= tolerance;
    let (distance, closest) =
        known.into_iter().filter(is_near).map(|it| (distance(it), it)).min()?;
    (distance <= tolerance).then_some(closest)
}

/// Whether an unknown name is that of a form in some language or library, or close to one.
pub fn resembles_form(env: &Environment, name: &Identifier) -> bool {
    is_rackets(&name.name) || closest(&name.name, env.catalog.form_names()).is_some()
}

pub fn home_of(env: &Environment, name: &Identifier) -> Option<Home> {
    let has = |library| env.catalog.find(&name.name, library).is_some();
    if env.level(name.scopes).teaching
        && let Some(level) = TEACHING_LEVELS.iter().find(|level| has(level.library))
    {
        return Some(Home::Level(level.title, library_name(level.library)?));
    }
    let libraries = all_libraries().filter(|(_, it)| !it.flags.intersects(Libraries::TEACHING));
    let mut homes = libraries.filter(|(_, it)| it.admits(&name.name) && has(it.flags));
    homes.next().map(|(path, _)| Home::Library(path))
}

/// The parts of a name such as `n-1`, which looks like infix arithmetic without its spaces.
fn as_arithmetic<'a>(
    env: &Environment,
    name: &'a Identifier,
) -> Option<(&'a str, &'a str, &'a str)> {
    let (at, operator) = name.name.rmatch_indices(['+', '-', '*', '/']).next()?;
    let (left, right) = (&name.name[..at], &name.name[at + 1..]);
    let is_variable =
        |it| matches!(env.resolve(&name.renamed(it)), Some((Binding::Variable(..), _)));
    let is_operand = is_variable(right) || right.parse::<f64>().is_ok();
    (is_variable(left) && is_operand).then_some((left, operator, right))
}

/// The error for a definition of a name that the language or a library has.
pub fn already_provided(
    env: &Environment,
    name: &Identifier,
    binding: &Binding,
    source: Source,
) -> Diagnostic {
    let mut libraries = binding.libraries().difference(Libraries::TEACHING).iter();
    let owner = match (source, binding.builtin_name()) {
        (Source::Language, _) => env.level(name.scopes).title,
        (_, Some(own)) => libraries
            .find_map(|it| part_with(own, it).or(library_name(it)))
            .unwrap_or("a required library"),
        (_, None) => "a required file",
    };
    name.error(format!("this name belongs to {owner}, and cannot be defined again"))
        .with_hint("choose another name")
}

/// Points out the module's definition of `name`, if it has one.
pub fn with_definition(
    env: &Environment,
    error: Diagnostic,
    name: &Identifier,
    label: &str,
) -> Diagnostic {
    match env.module().definitions.get(&name.key()) {
        Some(&(_, span)) => error.with_label(span, label),
        None => error,
    }
}

const MISPLACED: &str = "move it to the top level, or check the parentheses before it";

pub fn misplaced_definition(env: &Environment, form: Use) -> Diagnostic {
    let error = form.error(form.span, "found a definition where an expression belongs");
    match env.catalog.find("local", env.module().language) {
        Some(_) => error.with_hint("put it in a local, or check the parentheses before it"),
        None => error.with_hint(MISPLACED),
    }
}

pub fn misplaced(form: Use, message: &str) -> Diagnostic {
    Diagnostic::new(Phase::Syntax, form.span, message).with_hint(MISPLACED)
}

/// Adds advice to the error for a call, with these items, whose operator is not a name.
pub fn on_operator(error: Diagnostic, items: &[Syntax]) -> Diagnostic {
    let is_arithmetic = |name| is_listed("+ - * / = < > <= >=", name);
    match items {
        [_, operator, _, ..] if operator.as_symbol().is_some_and(is_arithmetic) => {
            error.with_hint("the function comes before its arguments, as in (+ 1 2)")
        }
        [_] => error.with_hint("these parentheses may be one pair too many"),
        _ => error,
    }
}
