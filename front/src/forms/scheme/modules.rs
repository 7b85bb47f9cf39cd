//! Scheme's `require` and `provide`, with their sub-forms.

use htdpc_runtime::data::diagnostic::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::mzscheme;
use crate::errors::Cause;
use crate::expand::{Body, Expander, ModulePath, Use, forms, is_rackets, unsupported_name};
use crate::names::{Binding, Exports};
use crate::syntax::{Identifier, Name, Result, Syntax, SyntaxKind, blame};
use crate::tree::Kind;

forms!(
    /// Imports names from modules. A module can be narrowed or renamed with `only-in`, `except-in`,
    /// `rename-in`, `prefix-in` and `combine-in`.
    #[form("require", SCHEME, TopLevel("require: this belongs at the top level"))]
    #[usage("(require module ...)")]
    #[example("(require (prefix-in l: racket/list)) (l:last '(1 2))", "2")]
    fn require(cx: &mut Expander, form: Use, _: &mut Body) -> Result<()> {
        for spec in form.parts {
            require_one(cx, spec);
        }
        Ok(())
    }

    /// Exports names to the modules that require this one.
    #[form("provide", SCHEME | PICTURING, TopLevel("provide: this belongs at the top level"))]
    #[usage("(provide name ...)")]
    #[example("(provide answer) (define answer 42) answer", "42")]
    fn provide(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        for spec in form.parts {
            if let Some(inner) = cx.use_of(spec).filter(|it| it.name() == "contract-out") {
                cx.note(inner);
                super::contracts::exports::declare(cx, inner, body);
                continue;
            }
            let spec = spec.clone();
            body.later(cx, move |cx| match exports(cx, &spec) {
                Ok(exports) => cx.env.module_mut().exports.extend(exports),
                Err(error) => {
                    cx.report(error);
                    cx.errors.doubt_all();
                }
            });
        }
        Ok(())
    }

    /// Adds to a submodule, which sees the names of the module around it. `main` runs after its
    /// file if that is the main one. Under `htdpc test`, `test` does instead.
    #[form("module+", SCHEME, TopLevel("module+: this belongs at the top level"))]
    #[usage("(module+ name form ...)")]
    #[example("(module+ main (display \"second\")) (display \"first, \")", "first, second")]
    fn extend_submodule(cx: &mut Expander, form: Use, _: &mut Body) -> Result<()> {
        let (name, forms) = form.first("the submodule's name")?;
        cx.declare_submodule(
            form.name(),
            &form.identifier("the submodule's name", name)?,
            None,
            forms,
        )
    }

    /// Declares a submodule, which the module around it can require as `'name`.
    #[form("module", SCHEME, TopLevel("module: this belongs at the top level"))]
    #[usage("(module name language form ...)")]
    #[example("(module m racket (provide a) (define a 1)) (require 'm) a", "1")]
    fn submodule(cx: &mut Expander, form: Use, _: &mut Body) -> Result<()> {
        let [name, language, forms @ ..] = form.parts else {
            return Err(form.miscounted(form.span, "a name and a language", form.parts));
        };
        let is_open =
            form.name() == "module*" && matches!(language.kind, SyntaxKind::Boolean(false));
        let name = form.identifier("the submodule's name", name)?;
        cx.declare_submodule(form.name(), &name, Some(language).filter(|_| !is_open), forms)
    }

    /// Declares a submodule that comes after the module around it, and can require that as
    /// `(submod "..")`. With `#f` for the language, it sees all of that module's names.
    #[form("module*", SCHEME, TopLevel("module*: this belongs at the top level"))]
    #[usage("(module* name language form ...)")]
    #[example("(define a 1) (module* main #f a)", "1")]
    fn later_submodule(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        submodule(cx, form, body)
    }

    /// In a `require`, imports names for macros to use, or names a submodule.
    #[form("for-syntax" | "for-template" | "for-label" | "submod", SCHEME, Word)]
    #[usage("(for-syntax module ...)")]
    #[usage("(for-template module ...)")]
    #[usage("(for-label module ...)")]
    #[usage("(submod module name ...)")]
    #[example(
        "(require (for-syntax racket/list)) (define-syntax (m stx) (last (syntax-e stx))) (m 1 2)",
        "2"
    )]
    fn phase_form(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(misplaced(form, "require"))
    }

    /// In a `require`, takes only some of a module's names, drops some, renames some, puts a prefix
    /// on all of them, or joins several modules.
    #[form("only-in" | "except-in" | "rename-in" | "prefix-in" | "combine-in", SCHEME, Word)]
    #[usage("(only-in module name ... [name new-name] ...)")]
    #[usage("(except-in module name ...)")]
    #[usage("(rename-in module [name new-name] ...)")]
    #[usage("(prefix-in prefix module)")]
    #[usage("(combine-in module ...)")]
    #[example("(require (only-in racket/list [last final])) (final '(1 2))", "2")]
    fn import_form(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(misplaced(form, "require"))
    }

    /// In a `provide`, stands for every definition of the file, everything from some modules, or
    /// the names of a structure type.
    #[form("all-defined-out" | "all-from-out" | "struct-out", SCHEME | PICTURING, Word)]
    #[usage("(all-defined-out)")]
    #[usage("(all-from-out module ...)")]
    #[usage("(struct-out name)")]
    #[example("(provide (all-defined-out)) (define answer 42) answer", "42")]
    fn export_group(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(misplaced(form, "provide"))
    }

    /// In a `provide`, renames, drops or joins exports.
    #[form("rename-out" | "prefix-out" | "except-out" | "combine-out", SCHEME | PICTURING, Word)]
    #[usage("(rename-out [name new-name] ...)")]
    #[usage("(prefix-out prefix export)")]
    #[usage("(except-out export export ...)")]
    #[usage("(combine-out export ...)")]
    #[example("(provide (rename-out [n answer])) (define n 42) n", "42")]
    fn export_change(cx: &mut Expander, form: Use) -> Result<Kind> {
        export_group(cx, form)
    }
);

fn misplaced(form: Use, owner: &str) -> Diagnostic {
    blame(form.written_name(), form.span, format!("this can only be a part of a {owner}"))
}

/// The name at the head of a sub-form, and its parts.
fn sub_form(spec: &Syntax) -> Option<(Identifier, &[Syntax])> {
    let (head, parts) = spec.as_list()?.split_first()?;
    Some((head.identifier()?, parts))
}

/// `name` or `[name new-name]`, as the old name and the new one.
fn renaming(owner: &Identifier, syntax: &Syntax) -> Result<(Identifier, Name)> {
    let (old, new) = match syntax.as_list() {
        Some([old, new]) => (old, new),
        _ => (syntax, syntax),
    };
    let names = old.identifier().zip(new.identifier().map(|new| new.name));
    names
        .ok_or_else(|| blame(&owner.name, syntax.span, "expected a name, or two names in brackets"))
}

fn prefixed(owner: &Identifier, prefix: &Syntax, all: Exports) -> Result<Exports> {
    let wrong = || blame(&owner.name, prefix.span, "expected a name as the prefix");
    let prefix = prefix.as_symbol().ok_or_else(wrong)?;
    Ok(all.into_iter().map(|(name, it)| (format!("{prefix}{name}").into(), it)).collect())
}

fn require_one(cx: &mut Expander, spec: &Syntax) {
    let imported = match sub_form(spec) {
        Some((head, specs)) if &*head.name == "for-syntax" => {
            return cx.for_syntax(|cx| specs.iter().for_each(|spec| require_one(cx, spec)));
        }
        // A template's names are looked up among its module's own.
        Some((head, specs)) if &*head.name == "for-template" => {
            return specs.iter().for_each(|spec| require_one(cx, spec));
        }
        // Such names serve only documentation.
        Some((head, _)) if &*head.name == "for-label" => return,
        _ => imports(cx, spec).and_then(|all| cx.import(spec.span, spec.scopes, all)),
    };
    if let Err(error) = imported
        && !cx.excuse_library(spec)
    {
        cx.report(error);
        cx.errors.doubt_all();
    }
}

fn imports(cx: &mut Expander, spec: &Syntax) -> Result<Exports> {
    let Some((head, parts)) = sub_form(spec) else {
        return cx.exports_of(&ModulePath::parse(spec)?);
    };
    match (&*head.name, parts) {
        (kind @ ("only-in" | "except-in" | "rename-in"), [inner, choices @ ..]) => {
            let owner = Identifier { span: spec.span, ..head.clone() };
            let all = imports(cx, inner)?;
            let (chosen, others) = choose(cx, &owner, all, choices, inner.as_symbol().is_some())?;
            Ok(match kind {
                "only-in" => chosen,
                "except-in" => others,
                _ => [others, chosen].concat(),
            })
        }
        ("prefix-in", [prefix, inner]) => prefixed(&head, prefix, imports(cx, inner)?),
        ("combine-in", _) => {
            Ok(parts.iter().map(|part| imports(cx, part)).collect::<Result<Vec<_>>>()?.concat())
        }
        _ if let Some(spec) = mzscheme::import(spec) => imports(cx, &spec),
        _ if let Some(error) = unsupported_name(&head) => Err(error),
        _ => cx.exports_of(&ModulePath::parse(spec)?),
    }
}

/// The bindings that `choices` name, under their new names, and the others.
fn choose(
    cx: &mut Expander,
    owner: &Identifier,
    mut all: Exports,
    choices: &[Syntax],
    is_builtin: bool,
) -> Result<(Exports, Exports)> {
    let available: FxHashMap<_, _> = all.iter().cloned().collect();
    let (mut chosen, mut taken) = (Vec::new(), FxHashSet::default());
    for choice in choices {
        let (old, new) = renaming(owner, choice)?;
        let missing = || owner.error(format!("the module does not provide {old}"));
        match available.get(&old.name) {
            Some(binding) => {
                cx.env.note_binder(&old, binding);
                chosen.push((new, binding.clone()));
            }
            // It is refused where it is used, if it is.
            None if is_builtin && is_rackets(&old.name) => {}
            None => return Err(missing()),
        }
        taken.insert(old.name);
    }
    all.retain(|(name, _)| !taken.contains(name));
    Ok((chosen, all))
}

fn all_exports(cx: &mut Expander, specs: &[Syntax]) -> Result<Exports> {
    Ok(specs.iter().map(|spec| exports(cx, spec)).collect::<Result<Vec<_>>>()?.concat())
}

fn exports(cx: &mut Expander, spec: &Syntax) -> Result<Exports> {
    let malformed =
        || blame("provide", spec.span, "expected a name, or a form like (all-defined-out)");
    if let Some(name) = spec.identifier() {
        return Ok(export(cx, [(name.clone(), name.name)]));
    }
    let (head, parts) = sub_form(spec).ok_or_else(malformed)?;
    match (&*head.name, parts) {
        ("all-defined-out", []) => {
            let own = cx.env.module().definitions.iter().filter(|(key, _)| key.1 == head.scopes);
            Ok(own.map(|((name, _), (binding, _))| (name.clone(), binding.clone())).collect())
        }
        ("all-from-out", modules) => reexports(cx, modules),
        ("struct-out", [name]) => structure_exports(cx, name.identifier().ok_or_else(malformed)?),
        ("rename-out", pairs) => {
            Ok(export(cx, pairs.iter().map(|it| renaming(&head, it)).collect::<Result<Vec<_>>>()?))
        }
        ("prefix-out", [prefix, inner]) => prefixed(&head, prefix, exports(cx, inner)?),
        ("except-out", [inner, unwanted @ ..]) => {
            let unwanted: FxHashMap<_, _> = all_exports(cx, unwanted)?.into_iter().collect();
            let mut all = exports(cx, inner)?;
            all.retain(|(name, _)| !unwanted.contains_key(name));
            Ok(all)
        }
        ("combine-out", _) => all_exports(cx, parts),
        _ if let Some(spec) = mzscheme::export(spec) => exports(cx, &spec),
        ("contract-out", _) => Err(head.error("this must stand directly in a provide")),
        _ => Err(unsupported_name(&head).unwrap_or_else(malformed)),
    }
}

/// What the modules export, as far as it has been imported and not shadowed.
fn reexports(cx: &mut Expander, modules: &[Syntax]) -> Result<Exports> {
    let mut all = Vec::new();
    for module in modules {
        let exports = cx.exports_of(&ModulePath::parse(module)?)?;
        all.extend(exports.into_iter().filter(|(name, binding)| {
            let name = Identifier { name: name.clone(), span: module.span, scopes: module.scopes };
            cx.env.resolve(&name).is_some_and(|(visible, _)| visible == *binding)
        }));
    }
    Ok(all)
}

fn structure_exports(cx: &mut Expander, name: Identifier) -> Result<Exports> {
    let unknown = || blame("struct-out", name.span, "expected the name of a structure type");
    let structure = cx.structure_named(&name).ok_or_else(unknown)?;
    // The prelude can change a built-in type's fields, but does not let others.
    let is_built_in = matches!(cx.env.resolve(&name), Some((Binding::Builtin(_), _)));
    let is_public = |it: &Name| !is_built_in || cx.env.resolve(&name.renamed(it.clone())).is_some();
    let names =
        structure.derived_names().map(|(it, ..)| it).filter(is_public).chain([name.name.clone()]);
    let names = Vec::from_iter(names.map(|it| (name.renamed(it.clone()), it)));
    Ok(export(cx, names))
}

/// Each name's binding, under its external name. A name that has none is reported.
fn export(cx: &mut Expander, names: impl IntoIterator<Item = (Identifier, Name)>) -> Exports {
    let export = |(name, external): (Identifier, Name)| {
        let Some((binding, _)) = cx.refer(&name) else {
            let complaint = format!("{name} is neither defined nor required");
            let error =
                unsupported_name(&name).unwrap_or_else(|| blame("provide", name.span, complaint));
            cx.report_as(None, Cause::Unbound { name: name.name, is_call: false }, error);
            return None;
        };
        Some((external, binding))
    };
    names.into_iter().filter_map(export).collect()
}
