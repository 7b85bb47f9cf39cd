use std::io;
use std::path::{Path, PathBuf};

use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::reader::{self, Options};
use htdpc_runtime::data::tables::FileId;

use super::{Frontend, prelude};
use crate::expand::Loader;
use crate::forms::FORMS;
use crate::library::Builtin;
use crate::library::prelude::{Content, FILES, Kind, definitions_in};
use crate::tree::{self, Expr, Origin};

#[test]
fn every_definition_of_the_prelude_expands() {
    let definitions = (0..FILES.len()).flat_map(definitions_in);
    let mut functions = 0;
    for builtin in definitions.map(|definition| Builtin::Prelude(definition).original()) {
        let Builtin::Prelude(definition) = builtin else { continue };
        let is_macro = matches!(definition.entry().content, Content::Macro { .. });
        assert_eq!(definition.is_macro, is_macro, "the layout of {builtin:?}");
        if !is_macro && !matches!(definition.entry().content, Content::Structure(_)) {
            let value = prelude::expand(definition, None);
            value.walk(&mut |part| assert!(!matches!(part.kind, tree::Kind::Hole)));
            functions += usize::from(builtin.is_function());
        }
    }
    assert!(functions > 500, "only {functions} functions were found");
}

#[test]
fn the_layout_reveals_every_form() {
    for (position, file) in FILES.iter().enumerate() {
        let forms = reader::read_all(file.text, FileId(0), Options::SCHEME).unwrap();
        let read: Vec<_> = forms.iter().map(|form| form.span.start as usize).collect();
        let mut scanned: Vec<_> = definitions_in(position).iter().map(|it| it.offset).collect();
        scanned.dedup();
        assert_eq!(scanned, read, "prelude/{}.rkt", file.name);
    }
}

#[test]
fn each_file_names_the_libraries_that_it_exports_to() {
    for (position, file) in FILES.iter().enumerate() {
        for export in definitions_in(position).iter().filter(|it| it.kind == Kind::Export) {
            let is_listed =
                !export.libraries.is_empty() && file.libraries.contains(export.libraries);
            assert!(is_listed, "{} in prelude/{}.rkt", export.name, file.name);
        }
    }
}

#[test]
fn no_library_exports_a_name_twice() {
    let mut repeats = Vec::new();
    for library in (0..u32::BITS).filter_map(|bit| Libraries::from_bits(1 << bit)) {
        let mut names: Vec<_> = FORMS.catalog.exports(library).map(|(name, _)| name).collect();
        names.sort_unstable();
        let twice = names.windows(2).filter(|pair| pair[0] == pair[1]);
        repeats.extend(twice.map(|pair| format!("{} in {library:?}", pair[0])));
    }
    assert!(repeats.is_empty(), "{}", repeats.join("\n"));
}

struct NoFiles;

impl Loader for NoFiles {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }
}

/// Each expression that is written in `text`, as its spelling and what it was resolved to.
fn outline(text: &str) -> Vec<String> {
    let expansion =
        Frontend::new(NoFiles, Default::default()).expand_main(Path::new("a"), text.as_bytes());
    let mut lines = Vec::new();
    let mut visit = |expr: &Expr| {
        let kind = format!("{:?}", expr.kind);
        let kind = match &expr.kind {
            tree::Kind::Variable(variable) => format!("{variable:?}"),
            _ => kind.split('(').next().unwrap().to_owned(),
        };
        let spelling = &text[expr.span.start as usize..expr.span.end as usize];
        lines.extend((expr.origin != Origin::Implied).then(|| format!("{spelling} {kind}")));
    };
    for item in &expansion.units[0].items {
        item.each_child(&mut |expr| expr.walk(&mut visit));
    }
    lines
}

#[test]
fn the_tree_keeps_the_forms_and_ties_each_name_to_its_definition() {
    let expected = [
        "(local [(define x 1)] (cond [(and x y) (f x)])) Local",
        "1 Literal",
        "(cond [(and x y) (f x)]) Cond",
        "(and x y) And",
        "x x@32",
        "y y@13",
        "(f x) Call",
        "f f@9",
        "x x@32",
    ];
    assert_eq!(
        outline("(define (f x y) (local [(define x 1)] (cond [(and x y) (f x)])))"),
        expected
    );
}

#[test]
fn an_error_leaves_a_hole_and_the_rest_of_the_tree() {
    let expected =
        ["(or (if) z x) Or", "(if) Hole", "z Hole", "x x@11", "(f 1) Call", "f f@9", "1 Literal"];
    assert_eq!(outline("(define (f x) (or (if) z x)) (define) (f 1)"), expected);
}

#[test]
fn a_definition_that_lacks_a_bracket_is_in_the_tree() {
    let expected = ["(add1 x) Call", "add1 Builtin", "x x@11", "f f@9"];
    assert_eq!(outline("(define (f x)\n  (add1 x)\n(define g f)"), expected);
}
