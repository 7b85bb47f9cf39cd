//! The expander's answers to `prelude/syntax.rkt`.

use htdpc_runtime::data::source::{Span, column_after};
use htdpc_runtime::data::tables::Id;
use htdpc_runtime::{Error, Result, Runtime, Value};

use super::host::{Host, Setting};
use super::values::{self, Closer, as_syntax, wrap};
use crate::macros::{Match, Template};
use crate::names::{Binding, Macro, Source, Transformer};
use crate::syntax::{Home, Identifier, Scopes, Syntax, SyntaxKind, blame};

impl Host<'_> {
    pub(super) fn answer(
        &mut self,
        runtime: &mut Runtime,
        request: Value,
        operands: &[Value],
    ) -> Result<Value> {
        let request =
            request.as_symbol().map_or(String::new(), |it| runtime.symbols.name(it).to_owned());
        let syntax = |runtime: &Runtime, value: Value| {
            as_syntax(value).ok_or_else(|| runtime.expects(&request, "a syntax object", value))
        };
        let name = |runtime: &Runtime, value: Value| {
            let name = as_syntax(value).and_then(|it| it.identifier());
            name.ok_or_else(|| runtime.expects(&request, "an identifier", value))
        };
        Ok(match (&*request, operands) {
            ("syntax", [number, variables @ ..]) => {
                let template = self.templates[number.as_count().unwrap_or_default()].clone();
                let filled = self.fill(runtime, &template, variables)?;
                wrap(runtime, filled)
            }
            ("syntax-e", &[value]) => {
                let syntax = syntax(runtime, value)?;
                self.work(syntax.parts().len())?;
                values::open(runtime, &syntax, |runtime, part| wrap(runtime, part.clone()))
            }
            ("syntax->datum", &[value]) => {
                let syntax = syntax(runtime, value)?;
                self.work(syntax.size())?;
                values::strip(runtime, &syntax)
            }
            ("datum->syntax", &[context, datum, place]) => {
                let context =
                    (context != Value::FALSE).then(|| syntax(runtime, context)).transpose()?;
                let span = as_syntax(place).map_or(self.invocation.span, |place| place.span);
                let scopes = context.map_or(self.scopes_of_use(), |context| context.scopes);
                let closed = self.close(runtime, datum, span, scopes)?;
                wrap(runtime, closed)
            }
            ("syntax/loc", &[place, value]) => {
                let (place, mut syntax) = (syntax(runtime, place)?, syntax(runtime, value)?);
                syntax.span = place.span;
                wrap(runtime, syntax)
            }
            ("free-identifier=?", &[one, other]) => {
                let (one, other) = (name(runtime, one)?, name(runtime, other)?);
                Value::boolean(self.env.means_the_same(&one, &other, self.env.region()))
            }
            ("bound-identifier=?", &[one, other]) => {
                Value::boolean(name(runtime, one)?.key() == name(runtime, other)?.key())
            }
            ("identifier-binding", &[value]) => match self.env.resolve(&name(runtime, value)?) {
                Some((_, Source::Local)) => runtime.symbol("lexical"),
                Some(_) => runtime.heap.list([value]).value(),
                None => Value::FALSE,
            },
            ("syntax-local-value", &[value]) => {
                self.transformer_of(&name(runtime, value)?).map_or(Value::FALSE, Value::count)
            }
            ("generate-temporary", &[base]) => {
                let temporary =
                    self.temporary(base.as_symbol().map_or("g", |it| runtime.symbols.name(it)));
                wrap(runtime, temporary)
            }
            ("syntax-local-introduce", &[value]) => {
                let syntax = syntax(runtime, value)?;
                self.work(syntax.size())?;
                wrap(runtime, syntax.with_scopes(&mut |scopes| self.flip(scopes)))
            }
            ("syntax-local-context", []) => match self.invocation.setting {
                Setting::Module => runtime.symbol("module"),
                Setting::LocalDefinitions => runtime.heap.list([Value::TRUE]).value(),
                Setting::Expression | Setting::Assignment => runtime.symbol("expression"),
            },
            ("syntax-local-lift-module-end-declaration", &[form]) => {
                let (form, span) = (syntax(runtime, form)?, self.invocation.span);
                let added = self.budget.grow(self.invocation.name, span, form.size());
                added.map_err(|error| self.refuse(error))?;
                self.lifted.push((form, span));
                Value::VOID
            }
            ("raise-syntax-error", &[name, message, form, part]) => {
                return Err(self.syntax_error(runtime, name, message, form, part));
            }
            ("offset", &[value]) => {
                Value::count(as_syntax(value).map_or(0, |it| it.span.start as usize))
            }
            (_, &[value]) => self.locate(runtime, &request, syntax(runtime, value)?.span)?,
            _ => unreachable!("the prelude asks for {request}"),
        })
    }

    fn work(&mut self, parts: usize) -> Result<()> {
        let spent = self.budget.spend(self.invocation.name, self.invocation.span, parts);
        spent.map_err(|error| self.refuse(error))
    }

    fn scopes_of_use(&self) -> Scopes {
        let here = Scopes::of(Home::Module(self.env.written_module()));
        self.invocation.form.map_or(here, |form| form.scopes)
    }

    fn close(
        &mut self,
        runtime: &Runtime,
        value: Value,
        span: Span,
        scopes: Scopes,
    ) -> Result<Syntax> {
        let mut closer = Closer::new(runtime, span, scopes);
        let syntax = closer.close(value, 0)?;
        self.work(closer.parts)?;
        let nested = self.budget.nest(self.invocation.name, self.invocation.span, syntax.depth());
        nested.map(|()| syntax).map_err(|error| self.refuse(error))
    }

    fn introduce(&mut self, scopes: Scopes) -> Scopes {
        *self
            .introduced
            .entry(scopes)
            .or_insert_with(|| self.env.introduce(scopes, self.invocation.region))
    }

    /// Adds this use's scope, or takes it away.
    fn flip(&mut self, scopes: Scopes) -> Scopes {
        let original = self.introduced.iter().find(|(_, new)| **new == scopes).map(|(old, _)| *old);
        original.unwrap_or_else(|| self.introduce(scopes))
    }

    fn fill(
        &mut self,
        runtime: &Runtime,
        template: &Template,
        variables: &[Value],
    ) -> Result<Syntax> {
        let scopes = self.introduce(template.scopes);
        let matches = variables.iter().zip(&template.depths);
        let matches = matches.map(|(value, depth)| self.match_of(runtime, *value, *depth, scopes));
        let matches = matches.collect::<Result<Vec<_>>>()?;
        let Host { invocation, env, introduced, budget, .. } = self;
        let mut introduce = |scopes| {
            *introduced.entry(scopes).or_insert_with(|| env.introduce(scopes, invocation.region))
        };
        let filled =
            template.fill(invocation.name, invocation.span, &matches, &mut introduce, budget);
        let nested = filled
            .and_then(|it| budget.nest(invocation.name, invocation.span, it.depth()).map(|()| it));
        nested.map_err(|error| self.refuse(error))
    }

    /// The value of a variable that is under `depth` ellipses. One that matched nothing is false.
    fn match_of(
        &mut self,
        runtime: &Runtime,
        value: Value,
        depth: usize,
        scopes: Scopes,
    ) -> Result<Match> {
        if value == Value::FALSE {
            return Ok(Match::Absent);
        } else if depth == 0 {
            return self.close(runtime, value, self.invocation.span, scopes).map(Match::One);
        }
        let rows = value
            .as_list()
            .ok_or_else(|| runtime.expects("syntax", "a list for an attribute with dots", value))?;
        let rows = rows.into_iter().map(|row| self.match_of(runtime, row, depth - 1, scopes));
        rows.collect::<Result<_>>().map(Match::Many)
    }

    fn temporary(&mut self, base: &str) -> Syntax {
        *self.temporaries += 1;
        let name = SyntaxKind::Symbol(format!("{base}{}", self.temporaries).into());
        let scopes = self.env.introduce(self.scopes_of_use(), self.invocation.region);
        Syntax::new(name, self.invocation.span, scopes)
    }

    fn transformer_of(&self, name: &Identifier) -> Option<usize> {
        let (Binding::Macro(Macro::Defined(definition)), _) = self.env.resolve(name)? else {
            return None;
        };
        match definition.transformer {
            Some(Transformer::Procedure(number)) => Some(number),
            _ => None,
        }
    }

    fn syntax_error(
        &mut self,
        runtime: &Runtime,
        name: Value,
        message: Value,
        form: Value,
        part: Value,
    ) -> Error {
        let Some(message) = message.as_text() else {
            return runtime.expects("raise-syntax-error", "a string", message);
        };
        let (form, part) = (as_syntax(form), as_syntax(part));
        let written = form.as_ref().and_then(|form| form.head().as_symbol());
        let name = name.as_symbol().map(|it| runtime.symbols.name(it)).or(written);
        let span = part.iter().chain(&form).next().map_or(self.invocation.span, |it| it.span);
        let error = blame(name.unwrap_or(self.invocation.name), span, message.to_str());
        self.refuse(error)
    }

    /// Answers a question about where something is written. The prelude is written nowhere.
    fn locate(&mut self, runtime: &mut Runtime, request: &str, span: Span) -> Result<Value> {
        let Some(file) = self.files.values().get(span.file.index()) else {
            return Ok(Value::FALSE);
        };
        let (before, own) = file.text[..span.end as usize].split_at(span.start as usize);
        Ok(match request {
            "syntax-source" => values::path(runtime, &file.name),
            "syntax-line" => Value::count(before.matches('\n').count() + 1),
            "syntax-column" => {
                Value::count(before.rsplit('\n').take(1).flat_map(str::chars).fold(0, column_after))
            }
            "syntax-position" => Value::count(before.chars().count() + 1),
            "syntax-span" => Value::count(own.chars().count()),
            _ => unreachable!("the prelude asks for {request}"),
        })
    }
}
