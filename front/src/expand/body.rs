//! Runs of definitions and expressions: a module's top level, a `local`, or a body in Scheme.
//!
//! The first pass expands macros until it can tell what each form is, and hands each definition to
//! its form, which binds the names at once and leaves a closure for the rest. The second pass runs
//! the closures in order.

use std::mem;
use std::rc::Rc;

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::{Expander, Handler, Setting, hints, is_rackets, unsupported_name};
use crate::entity::{Blueprint, Extent, Structure, Variable};
use crate::errors::{Cause, Rank};
use crate::library::Operators;
use crate::names::{Binding, Role, Source};
use crate::syntax::{Identifier, Key, Name, Result, Syntax, blame, unsupported};
use crate::tree::{Expr, Item, ItemKind, Kind, Origin};

type Later<T> = Box<dyn FnOnce(&mut Expander) -> T>;
type Revision = Box<dyn FnOnce(&mut Expander, &mut Body)>;

#[derive(Default)]
pub struct Body {
    /// The form that the body belongs to. The top level of a module has none.
    owner: Option<&'static str>,
    pending: Vec<Pending>,
    defined: FxHashSet<Variable>,
    local_names: FxHashMap<Key, Span>,
    /// Racket reports these only once it has seen the shape of every definition.
    duplicates: Vec<Diagnostic>,
    revisions: Vec<Revision>,
    /// What is expanded along with each variable's definition.
    companions: FxHashMap<Variable, (Syntax, Pending)>,
    /// The form that is being declared, or the macro's use that stands for it.
    span: Option<Span>,
}

/// What the second pass does for one item.
struct Pending {
    span: Span,
    macro_use: Option<Span>,
    work: Work,
}

enum Work {
    /// Something that defines these variables, or none. It need not leave an item.
    Item(SmallVec<[Variable; 1]>, Later<Result<Option<ItemKind>>>),
    Expression(Expression),
}

/// An expression among definitions.
pub struct Expression {
    pub syntax: Syntax,
    /// When Racket would have found an error in its own shape, if that is in the first pass.
    rank: Option<Rank>,
    /// The name and the place of the macro's use that stood for it.
    derivation: Option<(Name, Span)>,
}

impl Body {
    pub fn top_level() -> Body {
        Body::default()
    }

    /// A body whose names last until the innermost [`Expander::scoped`] ends.
    pub fn local(owner: &'static str) -> Body {
        Body { owner: Some(owner), ..Body::top_level() }
    }

    pub fn extent(&self) -> Extent {
        if self.owner.is_some() { Extent::Local } else { Extent::Module }
    }

    /// The first pass over one form.
    pub fn declare(&mut self, cx: &mut Expander, syntax: &Syntax) {
        self.declare_derived(cx, syntax, None);
    }

    /// The first pass over forms, each with the use of the macro that wrote it, if one did.
    pub(super) fn declare_all(
        &mut self,
        cx: &mut Expander,
        forms: impl IntoIterator<Item = (Syntax, Option<Span>)>,
    ) {
        for (form, macro_use) in forms {
            cx.at_macro_use(macro_use, |cx| self.declare(cx, &form));
        }
    }

    fn declare_derived(
        &mut self,
        cx: &mut Expander,
        syntax: &Syntax,
        derivation: Option<(Name, Span)>,
    ) {
        self.span = Some(cx.locate(syntax.span));
        cx.position.depth += 1;
        let (mark, setting) = (
            cx.errors.count(),
            if self.owner.is_some() { Setting::LocalDefinitions } else { Setting::Module },
        );
        let declared = match (cx.env.binding_of(syntax.head()), syntax.head().identifier()) {
            (Some(Binding::Macro(_)), Some(name)) => {
                cx.with_expansion(syntax, setting, |cx, expansion| {
                    self.declare_derived(cx, expansion, Some((name.name, syntax.span)));
                })
            }
            _ => self.declare_plain(cx, syntax, derivation),
        };
        cx.position.depth -= 1;
        if let Err(error) = declared {
            cx.report(error);
            match defined_name(syntax)
                .filter(|_| self.owner.is_none())
                .and_then(|it| Some((it, cx.excuse(mark)?)))
            {
                Some((name, reason)) => {
                    let variable = self.variable(cx, &name, Role::DEFINED);
                    cx.set_aside(&[variable], &reason);
                }
                None => cx.errors.skip(syntax),
            }
        }
    }

    fn declare_plain(
        &mut self,
        cx: &mut Expander,
        syntax: &Syntax,
        derivation: Option<(Name, Span)>,
    ) -> Result<()> {
        match cx.use_of(syntax).filter(|form| !form.is_bare()).map(|it| (it, cx.handler(it.form))) {
            Some((form, Handler::TopLevel(_, message))) if self.owner.is_some() => {
                Err(hints::misplaced(form, message))
            }
            Some((form, Handler::Definition(declare) | Handler::TopLevel(declare, _))) => {
                cx.note(form);
                declare(cx, form, self)
            }
            Some((form, Handler::Splice(_))) => {
                cx.note(form);
                form.parts.iter().for_each(|part| self.declare(cx, part));
                Ok(())
            }
            _ => {
                refuse_unsupported_definition(cx, syntax)?;
                let (syntax, rank) = (syntax.clone(), cx.eager_rank(syntax));
                self.push(cx, Work::Expression(Expression { syntax, rank, derivation }));
                Ok(())
            }
        }
    }

    fn push(&mut self, cx: &Expander, work: Work) {
        let pending = self.pend(cx, work);
        self.pending.push(pending);
    }

    fn pend(&self, cx: &Expander, work: Work) -> Pending {
        let span = self.span.expect("a form is being declared");
        Pending { span, macro_use: cx.position.macro_use, work }
    }

    /// Gives the items that follow this place. It is for a form that makes definitions of its own.
    pub fn at(&mut self, cx: &Expander, span: Span) -> &mut Body {
        self.span = Some(cx.locate(span));
        self
    }

    /// The teaching levels' rule that a module cannot define a name that it already has.
    pub fn require_new(&self, cx: &Expander, name: &Identifier) -> Result<()> {
        if self.owner.is_some() || cx.env.module().terms.may_shadow {
            return Ok(());
        }
        match cx.env.resolve(name) {
            Some((_, Source::Language)) if cx.env.level(name.scopes).yields(&name.name) => Ok(()),
            Some((binding, _)) if binding.is_recent() => Ok(()),
            Some((binding, source @ (Source::Language | Source::Import))) => {
                Err(hints::already_provided(&cx.env, name, &binding, source))
            }
            Some((
                Binding::Structure(_) | Binding::Variable(_, Role { first_order: Some(_), .. }),
                _,
            )) => Err(hints::with_definition(&cx.env, defined_twice(name), name, FIRST_DEFINITION)),
            _ => Ok(()),
        }
    }

    pub fn bind(&mut self, cx: &mut Expander, name: &Identifier, binding: Binding) {
        let earlier = if self.owner.is_some() {
            cx.env.bind_local(name, binding);
            self.local_names.insert(name.key(), name.span)
        } else {
            cx.env.note_binder(name, &binding);
            cx.env.module_mut().definitions.insert(name.key(), (binding, name.span)).map(|it| it.1)
        };
        if let Some(earlier) = earlier {
            let span = cx.locate(name.span);
            let error = match self.owner.or((!cx.env.module().level.teaching).then_some("module")) {
                Some(owner) => blame(owner, span, format!("{name} is defined twice")),
                None => defined_twice(&Identifier { span, ..name.clone() }),
            };
            self.duplicates.push(error.with_label(earlier, FIRST_DEFINITION));
            cx.errors.doubt(&name.name);
        }
    }

    /// Binds `name` to a new variable, which the caller must [`define`](Body::define).
    pub fn variable(&mut self, cx: &mut Expander, name: &Identifier, role: Role) -> Variable {
        let variable = self.claim(cx, name);
        let variable =
            variable.unwrap_or_else(|| Variable::new(name.name.clone(), name.span, self.extent()));
        self.bind(cx, name, Binding::Variable(variable.clone(), role));
        variable
    }

    /// The variable that earlier texts expect this definition to fill, if they do.
    fn claim(&self, cx: &mut Expander, name: &Identifier) -> Option<Variable> {
        let is_visible = self.owner.is_none() && name.scopes.introduction.is_none();
        is_visible.then(|| cx.env.module_mut().awaited.remove(&name.name)).flatten()
    }

    pub fn define(
        &mut self,
        cx: &Expander,
        variable: Variable,
        value: impl FnOnce(&mut Expander) -> Result<Expr> + 'static,
    ) {
        self.item(cx, [variable.clone()], |cx| Ok(ItemKind::Define(variable, value(cx)?)));
    }

    /// Binds the names that are derived from a structure type's `name`, and defines its functions.
    /// `guards` has a predicate for some fields. The caller binds the name itself.
    pub fn structure(
        &mut self,
        cx: &mut Expander,
        name: &Identifier,
        structure: &Rc<Structure>,
        guards: Vec<(usize, Syntax)>,
    ) {
        cx.env.note_binder(name, &Binding::Structure(structure.clone()));
        let only_calls = cx.env.level(name.scopes).operators == Operators::Functions;
        let is_first_order = only_calls && structure.own_constructor().is_none();
        let mut aliases = Vec::new();
        for (text, function, operation) in structure.derived_names() {
            let first_order = is_first_order.then(|| structure.parameters(operation).len());
            let name = Identifier { span: function.span(), ..name.renamed(text) };
            aliases.extend(self.claim(cx, &name).map(|awaited| (awaited, function.clone())));
            self.bind(
                cx,
                &name,
                Binding::Variable(function.clone(), Role { first_order, ..Role::DEFINED }),
            );
        }
        let (functions, structure) =
            (structure.functions.iter().map(|it| it.0.clone()), structure.clone());
        self.item(cx, functions, move |cx| {
            let guards = guards.iter().map(|(at, guard)| (*at, cx.expression(guard)));
            Ok(ItemKind::Structure(structure, guards.collect()))
        });
        for (awaited, function) in aliases {
            let span = function.span();
            let value = Expr { kind: Kind::Variable(function), span, origin: Origin::Implied };
            self.define(cx, awaited, |_| Ok(value));
        }
    }

    /// A structure type that is defined here.
    pub fn build(&self, blueprint: Blueprint) -> Rc<Structure> {
        blueprint.build(self.extent())
    }

    /// Adds an item, which defines `variables`.
    pub fn item(
        &mut self,
        cx: &Expander,
        variables: impl IntoIterator<Item = Variable>,
        item: impl FnOnce(&mut Expander) -> Result<ItemKind> + 'static,
    ) {
        let variables = SmallVec::from_iter(variables);
        self.defined.extend(variables.iter().cloned());
        self.push(cx, Work::Item(variables, Box::new(|cx| item(cx).map(Some))));
    }

    /// Does something in the second pass that leaves no item.
    pub fn later(&mut self, cx: &Expander, work: impl FnOnce(&mut Expander) + 'static) {
        let work = |cx: &mut Expander| {
            work(cx);
            Ok(None)
        };
        self.push(cx, Work::Item(smallvec![], Box::new(work)));
    }

    /// Does something between the two passes, when every name is bound.
    pub fn revise(&mut self, cx: &Expander, work: impl FnOnce(&mut Expander, &mut Body) + 'static) {
        let (span, macro_use) = (self.span, cx.position.macro_use);
        self.revisions.push(Box::new(move |cx, body| {
            body.span = span;
            cx.at_macro_use(macro_use, |cx| work(cx, body));
        }));
    }

    /// Has an item, which is made from `source`, expanded just before the definition of `variable`.
    /// A variable has one such item, so this returns the source of an earlier one instead.
    pub fn accompany(
        &mut self,
        cx: &Expander,
        variable: Variable,
        source: Syntax,
        item: impl FnOnce(&mut Expander) -> Result<ItemKind> + 'static,
    ) -> Option<Syntax> {
        if let Some((earlier, _)) = self.companions.get(&variable) {
            return Some(earlier.clone());
        }
        let pending = self.pend(cx, Work::Item(smallvec![], Box::new(|cx| item(cx).map(Some))));
        self.companions.insert(variable, (source, pending));
        None
    }

    /// Whether one of the items defines `variable`.
    pub fn defines(&self, variable: &Variable) -> bool {
        self.defined.contains(variable)
    }

    /// The first expression, for a body that may have none. An error in its own shape is reported,
    /// if Racket would have come upon that.
    pub fn first_expression(&self, cx: &mut Expander) -> Option<Syntax> {
        let expression = self.pending.iter().find_map(|pending| match &pending.work {
            Work::Expression(expression) => Some(expression),
            Work::Item(..) => None,
        })?;
        if expression.rank.is_some()
            && let Err(error) = cx.check_shape(&expression.syntax)
        {
            cx.report_as(expression.rank, Cause::Other, error);
        }
        Some(expression.syntax.clone())
    }

    /// Removes the last item, if it is an expression, and returns the way to expand it.
    pub fn take_result(
        &mut self,
    ) -> Option<impl FnOnce(&mut Expander, Option<&Name>) -> Expr + use<>> {
        let Pending { macro_use, work, .. } =
            self.pending.pop_if(|it| matches!(it.work, Work::Expression(_)))?;
        let Work::Expression(expression) = work else { return None };
        Some(move |cx: &mut Expander, name: Option<&Name>| {
            cx.at_macro_use(macro_use, |cx| expression.expand(cx, name))
        })
    }

    /// Ends the first pass.
    pub fn close(&mut self, cx: &mut Expander) {
        mem::take(&mut self.revisions).into_iter().for_each(|revise| revise(cx, self));
        self.duplicates.drain(..).for_each(|error| cx.report(error));
    }

    /// The second pass.
    pub fn finish(mut self, cx: &mut Expander) -> Vec<Item> {
        self.close(cx);
        let mut items = Vec::new();
        for pending in self.pending {
            if let Work::Item(variables, _) = &pending.work {
                let companions = variables.iter().filter_map(|it| self.companions.remove(it));
                items.extend(companions.filter_map(|(_, companion)| companion.expand(cx)));
            }
            items.extend(pending.expand(cx));
        }
        items
    }
}

impl Pending {
    fn expand(self, cx: &mut Expander) -> Option<Item> {
        cx.at_macro_use(self.macro_use, |cx| {
            let kind = match self.work {
                Work::Expression(it) => ItemKind::Expression(it.expand(cx, None)),
                Work::Item(variables, item) => {
                    let mark = cx.errors.count();
                    let item = item(cx).map_err(|error| cx.report(error));
                    if variables.first().is_some_and(|it| it.extent() == Extent::Module)
                        && let Some(reason) = cx.excuse(mark)
                    {
                        cx.set_aside(&variables, &reason);
                        return None;
                    }
                    item.ok()??
                }
            };
            Some(Item { kind, span: self.span })
        })
    }
}

impl Expression {
    fn expand(self, cx: &mut Expander, name: Option<&Name>) -> Expr {
        let expr = cx.ranked(self.rank, name, &self.syntax);
        if matches!(expr.kind, Kind::Hole) && cx.env.binding_of(self.syntax.head()).is_none() {
            cx.errors.skip_headless(&self.syntax);
        }
        let Some((name, span)) = self.derivation else { return expr };
        Expr { kind: Kind::Derived(name, Box::new(expr)), span, origin: Origin::Written }
    }
}

/// Refuses an unsupported kind of definition before the names that it would have bound are missed.
fn refuse_unsupported_definition(cx: &Expander, syntax: &Syntax) -> Result<()> {
    let head = syntax.as_list().and_then(<[Syntax]>::first).and_then(Syntax::identifier);
    let is_unknown =
        |it: &Identifier| it.name.starts_with("define") && cx.env.resolve(it).is_none();
    let head = head.filter(|it| !cx.level(syntax).teaching && is_unknown(it));
    let lacking = |name: Identifier| {
        let lacks_it = is_rackets(&name.name) && hints::home_of(&cx.env, &name).is_none();
        unsupported_name(&name)
            .or(lacks_it.then(|| unsupported(&name.name, name.span, "such name")))
    };
    head.and_then(lacking).map_or(Ok(()), Err)
}

/// The name that a form such as `(define-something (name ...) ...)` defines.
fn defined_name(form: &Syntax) -> Option<Identifier> {
    let [word, header, ..] = form.as_list()? else { return None };
    word.as_symbol().filter(|word| word.starts_with("define")).and(header.head().identifier())
}

const FIRST_DEFINITION: &str = "the first definition";

pub fn defined_twice(name: &Identifier) -> Diagnostic {
    name.error("this name is already defined, and cannot be defined again")
}
