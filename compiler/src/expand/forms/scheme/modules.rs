//! Scheme's `require` and `provide`, with their sub-forms.

use htdpc_runtime::diagnostic::Diagnostic;
use htdpc_runtime::reader::Datum;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Expr, Name};
use crate::expand::binding::Binding;
use crate::expand::body::Body;
use crate::expand::context::Context;
use crate::expand::form::{Identifier, Use, blame, forms};
use crate::expand::modules::{Bindings, ModuleId, ModulePath};
use crate::expand::{Result, unsupported};

forms!(
    /// Imports names from modules. A module can be narrowed or renamed with `only-in`, `except-in`,
    /// `rename-in`, `prefix-in` and `combine-in`.
    #[form("require", SCHEME, TopLevel("require: this belongs at the top level"))]
    #[usage("(require module ...)")]
    #[example("(require (prefix-in l: racket/list)) (l:last '(1 2))", "2")]
    fn require<'d>(cx: &mut Context, form: Use<'d>, _: &mut Body<'d>) -> Result<()> {
        form.parts.iter().try_for_each(|spec| {
            let bindings = imports(cx, spec)?;
            cx.import(spec.span, bindings)
        })
    }

    /// Exports names to the modules that require this one.
    #[form("provide", SCHEME, TopLevel("provide: this belongs at the top level"))]
    #[usage("(provide name ...)")]
    #[example("(provide answer) (define answer 42) answer", "42")]
    fn provide<'d>(_: &mut Context, form: Use<'d>, body: &mut Body<'d>) -> Result<()> {
        body.later(move |cx| {
            let bindings = all_exports(cx, form.parts)?;
            cx.module_mut().exports.extend(bindings);
            Ok(())
        });
        Ok(())
    }

    /// Adds to a submodule. `main` runs, last, if its file is the main one. Others do not run.
    #[form("module+", SCHEME, TopLevel("module+: this belongs at the top level"))]
    #[usage("(module+ name form ...)")]
    #[example("(module+ main (display \"second\")) (display \"first, \")", "first, second")]
    fn submodule<'d>(cx: &mut Context, form: Use<'d>, body: &mut Body<'d>) -> Result<()> {
        let (name, forms) = form.first("the submodule's name")?;
        let name = form.symbol("the submodule's name", name)?;
        if name.text == "main" && cx.frame.module == ModuleId::MAIN {
            body.postscript.extend(forms);
        }
        Ok(())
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
    fn import_form(_: &mut Context, form: Use) -> Result<Expr> {
        Err(misplaced(form, "require"))
    }

    /// In a `provide`, stands for every definition of the file, everything from some modules, or
    /// the names of a structure type.
    #[form("all-defined-out" | "all-from-out" | "struct-out", SCHEME, Word)]
    #[usage("(all-defined-out)")]
    #[usage("(all-from-out module ...)")]
    #[usage("(struct-out name)")]
    #[example("(provide (all-defined-out)) (define answer 42) answer", "42")]
    fn export_group(_: &mut Context, form: Use) -> Result<Expr> {
        Err(misplaced(form, "provide"))
    }

    /// In a `provide`, renames, drops or joins exports.
    #[form("rename-out" | "prefix-out" | "except-out" | "combine-out", SCHEME, Word)]
    #[usage("(rename-out [name new-name] ...)")]
    #[usage("(prefix-out prefix export)")]
    #[usage("(except-out export export ...)")]
    #[usage("(combine-out export ...)")]
    #[example("(provide (rename-out [n answer])) (define n 42) n", "42")]
    fn export_change(cx: &mut Context, form: Use) -> Result<Expr> {
        export_group(cx, form)
    }
);

fn misplaced(form: Use, owner: &str) -> Diagnostic {
    blame(form.written_name(), form.span, format!("this can only be a part of a {owner}"))
}

/// The name at the head of a sub-form, and its parts.
fn sub_form(spec: &Datum) -> Option<(Identifier<'_>, &[Datum])> {
    let (head, parts) = spec.as_list()?.split_first()?;
    Some((Identifier::of(head)?, parts))
}

/// `name` or `[name new-name]`, as the old name and the new one.
fn renaming<'d>(owner: Identifier, datum: &'d Datum) -> Result<(Identifier<'d>, &'d str)> {
    let names = match datum.as_list() {
        Some([old, new]) => Identifier::of(old).zip(new.as_symbol()),
        _ => Identifier::of(datum).zip(datum.as_symbol()),
    };
    names.ok_or_else(|| blame(owner.text, datum.span, "expected a name, or two names in brackets"))
}

fn prefixed(owner: Identifier, prefix: &Datum, bindings: Bindings) -> Result<Bindings> {
    let text = prefix.as_symbol();
    let prefix =
        text.ok_or_else(|| blame(owner.text, prefix.span, "expected a name as the prefix"))?;
    Ok(bindings.into_iter().map(|(name, it)| (format!("{prefix}{name}").into(), it)).collect())
}

fn imports(cx: &mut Context, spec: &Datum) -> Result<Bindings> {
    match sub_form(spec).map(|(head, parts)| (head.text, head, parts)) {
        Some(("only-in" | "except-in" | "rename-in", head, [inner, choices @ ..])) => {
            let (chosen, others) =
                choose(Identifier { span: spec.span, ..head }, imports(cx, inner)?, choices)?;
            Ok(match head.text {
                "only-in" => chosen,
                "except-in" => others,
                _ => [others, chosen].concat(),
            })
        }
        Some(("prefix-in", head, [prefix, inner])) => prefixed(head, prefix, imports(cx, inner)?),
        Some(("combine-in", _, parts)) => {
            Ok(parts.iter().map(|part| imports(cx, part)).collect::<Result<Vec<_>>>()?.concat())
        }
        Some((_, head, _)) if let Some(error) = unsupported::name(head) => Err(error),
        _ => cx.exports_of(&ModulePath::parse(spec)?),
    }
}

/// The bindings that `choices` name, under their new names, and the others.
fn choose(
    owner: Identifier,
    mut bindings: Bindings,
    choices: &[Datum],
) -> Result<(Bindings, Bindings)> {
    let available: FxHashMap<_, _> = bindings.iter().cloned().collect();
    let (mut chosen, mut taken) = (Vec::new(), FxHashSet::default());
    for choice in choices {
        let (old, new) = renaming(owner, choice)?;
        let missing = || owner.error(format!("the module does not provide {}", old.text));
        chosen.push((Name::from(new), available.get(old.text).ok_or_else(missing)?.clone()));
        taken.insert(old.text);
    }
    bindings.retain(|(name, _)| !taken.contains(&**name));
    Ok((chosen, bindings))
}

fn all_exports(cx: &mut Context, specs: &[Datum]) -> Result<Bindings> {
    Ok(specs.iter().map(|spec| exports(cx, spec)).collect::<Result<Vec<_>>>()?.concat())
}

fn exports(cx: &mut Context, spec: &Datum) -> Result<Bindings> {
    let malformed =
        || blame("provide", spec.span, "expected a name, or a form like (all-defined-out)");
    if let Some(name) = Identifier::of(spec) {
        return Ok(vec![export(cx, name, name.text)?]);
    }
    let (head, parts) = sub_form(spec).ok_or_else(malformed)?;
    match (head.text, parts) {
        ("all-defined-out", []) => {
            let definitions = cx.module().definitions.iter();
            Ok(definitions.map(|(name, (binding, _))| (name.clone(), binding.clone())).collect())
        }
        ("all-from-out", modules) => reexports(cx, modules),
        ("struct-out", [name]) => {
            structure_exports(cx, Identifier::of(name).ok_or_else(malformed)?)
        }
        ("rename-out", pairs) => {
            let renamings = pairs.iter().map(|pair| renaming(head, pair));
            renamings.map(|names| names.and_then(|(old, new)| export(cx, old, new))).collect()
        }
        ("prefix-out", [prefix, inner]) => prefixed(head, prefix, exports(cx, inner)?),
        ("except-out", [inner, unwanted @ ..]) => {
            let unwanted: FxHashMap<_, _> = all_exports(cx, unwanted)?.into_iter().collect();
            let mut bindings = exports(cx, inner)?;
            bindings.retain(|(name, _)| !unwanted.contains_key(name));
            Ok(bindings)
        }
        ("combine-out", _) => all_exports(cx, parts),
        _ => Err(unsupported::name(head).unwrap_or_else(malformed)),
    }
}

/// What the modules export, as far as it has been imported and not shadowed.
fn reexports(cx: &mut Context, modules: &[Datum]) -> Result<Bindings> {
    let mut bindings = Vec::new();
    for module in modules {
        bindings.extend(cx.exports_of(&ModulePath::parse(module)?)?);
    }
    bindings.retain(|(name, it)| cx.lookup(name).is_some_and(|(visible, _)| visible == *it));
    Ok(bindings)
}

fn structure_exports(cx: &mut Context, name: Identifier) -> Result<Bindings> {
    let unknown = || blame("struct-out", name.span, "expected the name of a structure type");
    let structure = cx.structure_named(name.text)?.ok_or_else(unknown)?;
    let names = structure.functions.iter().map(String::as_str).chain([name.text]);
    names.map(|text| export(cx, Identifier { text, ..name }, text)).collect()
}

fn export(cx: &Context, name: Identifier, external: &str) -> Result<(Name, Binding)> {
    let (binding, _) = cx.lookup(name.text).ok_or_else(|| {
        let complaint = format!("{} is neither defined nor required", name.text);
        unsupported::name(name).unwrap_or_else(|| blame("provide", name.span, complaint))
    })?;
    Ok((external.into(), binding))
}
