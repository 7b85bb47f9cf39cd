//! `mzscheme`, the language of helper files from before Racket 4, as today's syntax.

use crate::syntax::{Syntax, SyntaxKind};

/// Writes syntax in the place of `self.0`.
struct Writer<'s>(&'s Syntax);

impl Writer<'_> {
    fn atom(&self, kind: SyntaxKind) -> Syntax {
        Syntax::new(kind, self.0.span, self.0.head().scopes)
    }

    fn list(&self, items: Vec<Syntax>) -> Syntax {
        Syntax::list(items, None, self.0.span, self.0.scopes)
    }

    fn form(&self, name: &str, parts: &[Syntax]) -> Syntax {
        self.list([&[self.atom(SyntaxKind::Symbol(name.into()))], parts].concat())
    }
}

/// Today's spelling of a part of a `require`, if it has an old one.
pub fn import(spec: &Syntax) -> Option<Syntax> {
    let ((head, parts), write) = (spec.as_list()?.split_first()?, Writer(spec));
    Some(match (head.as_symbol()?, parts) {
        ("only", _) => write.form("only-in", parts),
        ("all-except", _) => write.form("except-in", parts),
        ("prefix", _) => write.form("prefix-in", parts),
        ("prefix-all-except", [prefix, rest @ ..]) => {
            write.form("prefix-in", &[prefix.clone(), write.form("except-in", rest)])
        }
        ("rename", [module, new, old]) => {
            write.form("only-in", &[module.clone(), write.list(vec![old.clone(), new.clone()])])
        }
        _ => return None,
    })
}

/// Today's spelling of a part of a `provide`, if it has an old one.
pub fn export(spec: &Syntax) -> Option<Syntax> {
    let ((head, parts), write) = (spec.as_list()?.split_first()?, Writer(spec));
    let except =
        |all: Syntax, names: &[Syntax]| write.form("except-out", &[&[all], names].concat());
    let defined_except = |names| except(write.form("all-defined-out", &[]), names);
    Some(match (head.as_symbol()?, parts) {
        ("all-defined" | "all-defined-except", names) => defined_except(names),
        ("prefix-all-defined" | "prefix-all-defined-except", [prefix, names @ ..]) => {
            write.form("prefix-out", &[prefix.clone(), defined_except(names)])
        }
        ("all-from" | "all-from-except", [_, names @ ..]) => {
            except(write.form("all-from-out", &parts[..1]), names)
        }
        ("rename", [_, _]) => write.form("rename-out", &[write.list(parts.to_vec())]),
        ("struct", [_, _]) => write.form("struct-out", &parts[..1]),
        ("protect", _) => write.form("combine-out", parts),
        _ => return None,
    })
}

/// The parts of a `define-struct` with today's options. Every field was mutable, and an inspector
/// after the fields was the way to make instances transparent.
pub fn structure_parts(head: &Syntax, parts: &[Syntax]) -> Vec<Syntax> {
    let option = |name: &str| Writer(head).atom(SyntaxKind::Keyword(name.into()));
    match parts {
        [_, _] => [parts, &[option("mutable")]].concat(),
        [_, _, _inspector] => [&parts[..2], &[option("mutable"), option("transparent")]].concat(),
        _ => parts.to_vec(),
    }
}
