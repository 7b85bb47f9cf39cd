//! What follows `struct` or `define-struct`: the name, the parent, the fields and the options.

use crate::entity::{Blueprint, Constructors, Field, Options, Variable};
use crate::expand::{Body, Expander, Use};
use crate::names::Binding;
use crate::syntax::{Identifier, Result, Syntax, SyntaxKind, unsupported};
use crate::tree::Builder;

pub struct Definition {
    name: Identifier,
    blueprint: Blueprint,
    options: Options,
    guard: Option<Syntax>,
    /// How many of the last fields are `#:auto`.
    automatic: usize,
    automatic_value: Option<Syntax>,
    /// One for each field, if the form has them.
    contracts: Option<Vec<Syntax>>,
}

impl Definition {
    pub fn parse(cx: &mut Expander, form: Use, constructors: Constructors) -> Result<Definition> {
        Definition::read(cx, form, constructors, None)
    }

    /// Each field is written as `[field contract]`.
    pub fn with_contracts(
        cx: &mut Expander,
        form: Use,
        constructors: Constructors,
    ) -> Result<Definition> {
        Definition::read(cx, form, constructors, Some(Vec::new()))
    }

    fn read(
        cx: &mut Expander,
        form: Use,
        constructors: Constructors,
        contracts: Option<Vec<Syntax>>,
    ) -> Result<Definition> {
        let (name, parent, rest) = match (constructors, form.first("the structure's name")?) {
            (Constructors::Own, (name, [parent, rest @ ..])) if parent.as_symbol().is_some() => {
                (name, Some(parent), rest)
            }
            (Constructors::Both, (names, rest)) if let Some([name, parent]) = names.as_list() => {
                (name, Some(parent), rest)
            }
            (_, (name, rest)) => (name, None, rest),
        };
        let name = form.identifier("the structure's name", name)?;
        let (fields, options) = Use { parts: rest, ..form }.first_list("fields in parentheses")?;
        let blueprint = Blueprint {
            name: name.name.clone(),
            span: name.span,
            fields: Vec::new(),
            constructors,
            transparent: false,
            built_in: None,
        };
        let (guard, automatic, automatic_value) = Default::default();
        let mut definition = Definition {
            name,
            blueprint,
            options: Options::default(),
            guard,
            automatic,
            automatic_value,
            contracts,
        };
        if let Some(syntax) = parent {
            let parent = cx.structure_in(form, syntax)?;
            if parent.built_in.is_some() {
                let feature = format!("structure types that extend {}", parent.name);
                return Err(unsupported(form.name(), syntax.span, &feature));
            }
            definition.options.parent = Some(parent);
        }
        let names = fields.iter().map(|it| definition.field(form, it));
        form.distinct("field", &names.collect::<Result<Vec<_>>>()?)?;
        let mut options = options.iter();
        while let Some(option) = options.next() {
            definition.option(form, option, &mut options)?;
        }
        let Options { is_prefab, parent, .. } = &definition.options;
        if *is_prefab && (definition.automatic > 0 || definition.guard.is_some()) {
            return Err(unsupported(form.name(), form.span, "#:prefab with #:auto or #:guard"));
        }
        if *is_prefab && parent.as_ref().is_some_and(|parent| !parent.options.is_prefab) {
            return Err(form.error(form.span, "a prefab type can extend only another"));
        }
        Ok(definition)
    }

    fn field(&mut self, form: Use, mut syntax: &Syntax) -> Result<Identifier> {
        if let Some(contracts) = &mut self.contracts {
            let Some([field, contract]) = syntax.as_list() else {
                return Err(form.expected("a field and its contract", syntax));
            };
            contracts.push(contract.clone());
            syntax = field;
        }
        let (name, options) =
            syntax.as_list().and_then(<[Syntax]>::split_first).unwrap_or((syntax, &[]));
        let name = form.identifier("the name of a field", name)?;
        let (mut mutable, mut is_automatic) = (false, false);
        for option in options {
            match option.as_keyword().map(|it| &**it) {
                Some("mutable") => mutable = true,
                Some("auto") => is_automatic = true,
                _ => return Err(form.expected("#:mutable or #:auto", option)),
            }
        }
        if self.automatic > 0 && !is_automatic {
            return Err(form.error(name.span, "a field after an #:auto field must be one too"));
        }
        self.automatic += usize::from(is_automatic);
        self.blueprint.fields.push(Field { name: name.name.clone(), mutable });
        Ok(name)
    }

    /// Reads one option, and takes its operands from `rest`.
    fn option<'s>(
        &mut self,
        form: Use,
        option: &Syntax,
        rest: &mut impl Iterator<Item = &'s Syntax>,
    ) -> Result<()> {
        let keyword = option.as_keyword();
        let keyword =
            keyword.ok_or_else(|| form.expected("an option, such as #:mutable", option))?;
        let missing = || form.expected_at(option.span, &format!("a part after #:{keyword}"), None);
        let mut operand = || rest.next().ok_or_else(missing);
        let refuse = |what: &str| {
            let feature = format!("structure option #:{keyword} {what}");
            Err(unsupported(form.name(), option.span, feature.trim_end()))
        };
        match &**keyword {
            "transparent" => self.blueprint.transparent = true,
            "prefab" => (self.blueprint.transparent, self.options.is_prefab) = (true, true),
            "mutable" => self.blueprint.fields.iter_mut().for_each(|field| field.mutable = true),
            "guard" => self.guard = Some(operand()?.clone()),
            "auto-value" => self.automatic_value = Some(operand()?.clone()),
            "constructor-name" | "extra-constructor-name" => {
                let name = form.identifier("the constructor's name", operand()?)?.name;
                self.blueprint.constructors = match &**keyword {
                    _ if name == self.name.name => Constructors::Own,
                    "constructor-name" => Constructors::Make,
                    _ => Constructors::Both,
                };
                self.options.constructor = Some(name);
            }
            "inspector" => {
                let inspector = operand()?;
                self.blueprint.transparent = match (&inspector.kind, inspector.as_list()) {
                    (SyntaxKind::Boolean(false), _) => true,
                    (_, Some([maker])) if maker.as_symbol() == Some("make-inspector") => true,
                    (_, Some([maker])) if maker.as_symbol() == Some("current-inspector") => false,
                    _ => return refuse("other than #f"),
                };
            }
            // There are no impersonators for it to keep away.
            "authentic" => {}
            "property" | "methods" => return refuse(operand()?.as_symbol().unwrap_or_default()),
            _ => return refuse(""),
        }
        Ok(())
    }

    pub fn declare(self, cx: &mut Expander, body: &mut Body) {
        let Definition {
            name,
            blueprint,
            mut options,
            guard,
            automatic,
            automatic_value,
            contracts,
        } = self;
        let mut define = |role: &str, value: Option<Syntax>| {
            let variable = Variable::new(format!("{name}'s {role}"), name.span, body.extent());
            let otherwise = Builder(name.span).boolean(false);
            body.define(cx, variable.clone(), |cx| {
                Ok(value.map_or(otherwise, |value| cx.expression(&value)))
            });
            variable
        };
        options.guard = guard.map(|guard| define("guard", Some(guard)));
        options.automatic =
            (automatic > 0).then(|| (automatic, define("auto-value", automatic_value)));
        let holder = || Variable::new(format!("{name}'s contracts"), name.span, body.extent());
        options.contracts = contracts.is_some().then(holder);
        let structure = blueprint.build_with(options, body.extent());
        body.structure(cx, &name, &structure, Vec::new());
        // They come after the type, as they may use its predicate.
        if let Some((holder, contracts)) = structure.options.contracts.clone().zip(contracts) {
            let build = Builder(name.span);
            body.define(cx, holder, move |cx| Ok(build.call("vector", cx.expressions(&contracts))));
        }
        body.bind(cx, &name, Binding::Structure(structure));
    }
}
