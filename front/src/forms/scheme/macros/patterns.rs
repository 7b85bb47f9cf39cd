//! The patterns of `syntax-case` and `syntax-parse`. Each becomes a call of the combinators in
//! `prelude/syntax-patterns.rkt`, which explains terms and heads.

use std::rc::Rc;

use htdpc_runtime::data::number::Number;
use htdpc_runtime::data::tables::Constant;
use rustc_hash::FxHashMap;

use super::templates::quoted;
use crate::expand::Expander;
use crate::names::{Binding, SyntaxClass};
use crate::syntax::{Identifier, Key, Result, Syntax, SyntaxKind, blame, unsupported};
use crate::tree::{Builder, Expr, Kind};

/// The built-in syntax classes: their names, what errors call them, and the test of the datum.
const CLASSES: &[(&str, &str, &str)] = &[
    ("id identifier", "a name", "symbol?"),
    ("expr", "an expression", "%expression-datum?"),
    ("nat exact-nonnegative-integer", "a natural number", "exact-nonnegative-integer?"),
    ("exact-positive-integer", "a positive integer", "exact-positive-integer?"),
    ("exact-integer", "an exact integer", "exact-integer?"),
    ("integer", "an integer", "integer?"),
    ("number", "a number", "number?"),
    ("str string", "a string", "string?"),
    ("char character", "a character", "char?"),
    ("boolean", "a boolean", "boolean?"),
    ("keyword", "a keyword", "keyword?"),
];

/// What the names in a form's patterns mean.
#[derive(Clone, Default)]
pub struct Dialect {
    /// The form to blame.
    pub owner: &'static str,
    /// Whether there are syntax classes and words such as `~seq`, as in `syntax-parse`.
    pub is_extended: bool,
    /// Each name that is a literal, with the name whose binding it asks for.
    pub literals: Vec<(Identifier, Syntax)>,
    /// Each name that asks for a spelling, with that.
    pub datum_literals: Vec<(Identifier, Syntax)>,
}

pub struct Pattern {
    pub matcher: Expr,
    /// By their numbers, with how many ellipses each is under.
    pub variables: Vec<(Identifier, usize)>,
    /// The expressions for the variables that match nothing.
    pub defaults: Vec<(Key, Syntax)>,
    /// The name for the whole of what it matches, if the dialect has one.
    pub this_syntax: Option<Identifier>,
}

impl Pattern {
    /// A pattern for one syntax object or, if it `is_head`, for some items of a list.
    pub fn parse(
        cx: &mut Expander,
        dialect: &Dialect,
        syntax: &Syntax,
        is_head: bool,
    ) -> Result<Pattern> {
        let (variables, numbers, defaults, met) = Default::default();
        let mut parser = Parser { cx, dialect, variables, numbers, defaults, met };
        let matcher = if is_head { parser.head(syntax, 0)? } else { parser.term(syntax, 0)? };
        let scopes = syntax.parts().last().unwrap_or(syntax).scopes;
        let this_syntax = dialect.is_extended.then(|| Identifier {
            name: "this-syntax".into(),
            span: syntax.span,
            scopes,
        });
        Ok(Pattern { matcher, variables: parser.variables, defaults: parser.defaults, this_syntax })
    }
}

struct Parser<'a> {
    cx: &'a mut Expander,
    dialect: &'a Dialect,
    variables: Vec<(Identifier, usize)>,
    numbers: FxHashMap<Key, usize>,
    defaults: Vec<(Key, Syntax)>,
    /// The number of each occurrence of a variable so far.
    met: Vec<usize>,
}

impl Parser<'_> {
    /// The word, such as `~seq`, that `syntax` begins with, and the parts after it.
    fn operation<'s>(&self, syntax: &'s Syntax) -> Option<(&'s str, &'s [Syntax])> {
        let (head, parts) = syntax.as_list()?.split_first()?;
        head.as_symbol()
            .filter(|word| self.dialect.is_extended && word.starts_with('~'))
            .zip(Some(parts))
    }

    fn number(&mut self, name: Identifier, depth: usize) -> Result<usize> {
        let number = *self.numbers.entry(name.key()).or_insert(self.variables.len());
        match self.variables.get(number) {
            None => self.variables.push((name, depth)),
            // Alternatives may share a variable.
            Some((_, known)) if self.dialect.is_extended && *known == depth => {}
            Some(_) => {
                return Err(blame(
                    self.dialect.owner,
                    name.span,
                    format!("the variable {name} is named more than once"),
                ));
            }
        }
        self.met.push(number);
        Ok(number)
    }

    fn variable(&mut self, name: Identifier, depth: usize) -> Result<Expr> {
        let build = Builder(name.span);
        Ok(match &*name.name {
            "_" | "" => build.builtin("%any-term"),
            _ => build.call("%variable-term", [build.count(self.number(name, depth)?)]),
        })
    }

    fn term(&mut self, syntax: &Syntax, depth: usize) -> Result<Expr> {
        let build = Builder(syntax.span);
        if let Some((name, class)) = self.annotated(syntax) {
            return self.of_class(name, &class, depth, false);
        } else if let Some((word, parts)) = self.operation(syntax) {
            return self.term_operation(syntax, word, parts, depth);
        }
        Ok(match (&syntax.kind, syntax.identifier()) {
            (_, Some(name)) => {
                let among = |all: &[(Identifier, Syntax)]| {
                    all.iter().find(|it| it.0.key() == name.key()).map(|it| it.1.clone())
                };
                match (among(&self.dialect.literals), among(&self.dialect.datum_literals)) {
                    (Some(literal), _) => build.call("%literal-term", [quoted(self.cx, &literal)]),
                    (_, Some(datum)) => datum_term(&datum),
                    _ if self.repetition(syntax).is_some() => {
                        return Err(blame(
                            self.dialect.owner,
                            name.span,
                            "dots must follow a pattern",
                        ));
                    }
                    _ => self.variable(name, depth)?,
                }
            }
            (SyntaxKind::List(_) | SyntaxKind::Dotted(_), _) => {
                let (items, tail) = syntax.items_and_tail();
                self.list(build, items, tail, depth)?
            }
            (SyntaxKind::Vector(items), _) => {
                build.call("%vector-term", [self.list(build, items, None, depth)?])
            }
            (SyntaxKind::Box(contents), _) => {
                build.call("%box-term", [self.term(contents, depth)?])
            }
            _ => datum_term(syntax),
        })
    }

    fn list<'s>(
        &mut self,
        build: Builder,
        mut items: &'s [Syntax],
        mut tail: Option<&'s Syntax>,
        depth: usize,
    ) -> Result<Expr> {
        if let [front @ .., mark, rest] = items
            && self.dialect.is_extended
            && mark.as_symbol() == Some("~rest")
        {
            (items, tail) = (front, Some(rest));
        }
        let head = self.sequence(build, items, depth)?;
        let tail = tail.map_or(Ok(build.builtin("%end-term")), |tail| self.term(tail, depth))?;
        Ok(build.call("%list-term", [head, tail]))
    }

    fn term_operation(
        &mut self,
        syntax: &Syntax,
        word: &str,
        parts: &[Syntax],
        depth: usize,
    ) -> Result<Expr> {
        let build = Builder(syntax.span);
        let mut terms = |parts: &[Syntax]| {
            parts.iter().map(|it| self.term(it, depth)).collect::<Result<Vec<_>>>()
        };
        match (word, parts) {
            ("~or" | "~or*", _) => Ok(build.call("%either", terms(parts)?)),
            ("~and", _) => {
                let both = |one, other| build.call("%both-terms", [one, other]);
                Ok(terms(parts)?.into_iter().fold(build.builtin("%any-term"), both))
            }
            ("~not", [_]) => Ok(build.call("%not-term", terms(parts)?)),
            ("~describe", [.., pattern]) => self.term(pattern, depth),
            ("~literal", [name]) => Ok(build.call("%literal-term", [quoted(self.cx, name)])),
            ("~datum", [datum]) => Ok(datum_term(datum)),
            ("~var", [name]) if let Some(name) = name.identifier() => self.variable(name, depth),
            _ => Err(unsupported(word, syntax.span, &format!("{word} pattern of this shape"))),
        }
    }

    /// The parts of `name:class` or of `(~var name class)`.
    fn annotated(&self, syntax: &Syntax) -> Option<(Identifier, Identifier)> {
        if let Some(("~var", [name, class])) = self.operation(syntax) {
            return name.identifier().zip(class.identifier());
        }
        let whole = syntax.identifier().filter(|_| self.dialect.is_extended)?;
        let (name, class) = whole.name.split_once(':').filter(|(_, class)| !class.is_empty())?;
        Some((whole.renamed(name), whole.renamed(class)))
    }

    fn defined_class(&self, name: &Identifier) -> Option<Rc<SyntaxClass>> {
        match self.cx.env.resolve(name)? {
            (Binding::SyntaxClass(class), _) => Some(class),
            _ => None,
        }
    }

    fn of_class(
        &mut self,
        name: Identifier,
        class: &Identifier,
        depth: usize,
        is_head: bool,
    ) -> Result<Expr> {
        let (build, owner) = (Builder(name.span), self.dialect.owner);
        let whole = self.variable(name.clone(), depth)?;
        let Some(defined) = self.defined_class(class) else {
            let known =
                CLASSES.iter().find(|(names, ..)| names.split(' ').any(|it| it == &*class.name));
            let (_, what, test) = known.ok_or_else(|| {
                blame(owner, class.span, format!("{class} is not a syntax class"))
            })?;
            let test = build.call("%tested-term", [build.string(*what), build.builtin(test)]);
            return Ok(build.call("%both-terms", [test, whole]));
        };
        if defined.is_splicing && !is_head {
            return Err(blame(
                owner,
                name.span,
                format!("{class} matches several items, so it belongs in a list"),
            ));
        }
        let numbers = defined.attributes.iter().map(|(attribute, inner)| {
            let text = if name.name.is_empty() {
                attribute.to_string()
            } else {
                format!("{name}.{attribute}")
            };
            Ok(build.count(self.number(name.renamed(text), depth + inner)?))
        });
        let operands = [
            build.variable(&defined.matcher),
            build.call("list", numbers.collect::<Result<Vec<_>>>()?),
        ];
        Ok(match is_head {
            true => build.call("%both-heads", [build.call("%class-head", operands), whole]),
            false => build.call("%both-terms", [build.call("%class-term", operands), whole]),
        })
    }

    /// Whether the pattern can match other than one item.
    fn is_head(&self, syntax: &Syntax) -> bool {
        match (self.annotated(syntax), self.operation(syntax)) {
            (Some((_, class)), _) => {
                self.defined_class(&class).is_some_and(|class| class.is_splicing)
            }
            (_, Some(("~seq" | "~optional" | "~once" | "~alt", _))) => true,
            (_, Some(("~or" | "~or*" | "~and" | "~describe", parts))) => {
                parts.iter().any(|it| self.is_head(it))
            }
            _ => false,
        }
    }

    fn head(&mut self, syntax: &Syntax, depth: usize) -> Result<Expr> {
        let build = Builder(syntax.span);
        if !self.is_head(syntax) {
            return Ok(build.call("%item-head", [self.term(syntax, depth)?]));
        } else if let Some((name, class)) = self.annotated(syntax) {
            return self.of_class(name, &class, depth, true);
        }
        match self.operation(syntax).unwrap_or_default() {
            ("~seq", items) => self.sequence(build, items, depth),
            ("~describe", [.., pattern]) | ("~once", [pattern, ..]) => self.head(pattern, depth),
            ("~optional", [pattern, options @ ..]) => {
                self.note_defaults(options)?;
                Ok(build.call("%optional-head", [self.head(pattern, depth)?]))
            }
            ("~and", parts) => {
                let first = parts.iter().position(|part| self.is_head(part)).unwrap_or_default();
                let others = parts.iter().enumerate().filter(|(at, _)| *at != first);
                others.into_iter().try_fold(self.head(&parts[first], depth)?, |head, (_, part)| {
                    let term = match self.is_head(part) {
                        true => self.list(build, std::slice::from_ref(part), None, depth)?,
                        false => self.term(part, depth)?,
                    };
                    Ok(build.call("%both-heads", [head, term]))
                })
            }
            (_, ways) => Ok(build.call(
                "%either",
                ways.iter().map(|it| self.head(it, depth)).collect::<Result<Vec<_>>>()?,
            )),
        }
    }

    /// Reads `#:defaults ([name expression] ...)` among the options. The others only word errors.
    fn note_defaults(&mut self, options: &[Syntax]) -> Result<()> {
        let is_defaults =
            |option: &&[Syntax]| option[0].as_keyword().is_some_and(|it| &**it == "defaults");
        for default in
            options.chunks_exact(2).filter(is_defaults).flat_map(|option| option[1].parts())
        {
            let wrong =
                || blame(self.dialect.owner, default.span, "expected a name and its default");
            let Some([name, value]) = default.as_list() else { return Err(wrong()) };
            self.defaults.push((name.head().identifier().ok_or_else(wrong)?.key(), value.clone()));
        }
        Ok(())
    }

    /// How many rounds `...` or `...+` asks for at least.
    fn repetition(&self, syntax: &Syntax) -> Option<usize> {
        let is_literal =
            |name: Identifier| self.dialect.literals.iter().any(|it| it.0.key() == name.key());
        match syntax.as_symbol()? {
            "..." if !syntax.identifier().is_some_and(is_literal) => Some(0),
            "...+" if self.dialect.is_extended => Some(1),
            _ => None,
        }
    }

    fn sequence(&mut self, build: Builder, items: &[Syntax], depth: usize) -> Result<Expr> {
        let is_cut = |item: &&Syntax| self.dialect.is_extended && item.as_symbol() == Some("~!");
        let items = Vec::from_iter(items.iter().filter(|item| !is_cut(item)));
        let (mut heads, mut items) = (Vec::new(), items.into_iter().peekable());
        while let Some(item) = items.next() {
            heads.push(match items.peek().and_then(|next| self.repetition(next)) {
                Some(least) => self.repeated(item, least, depth).inspect(|_| _ = items.next())?,
                None => self.head(item, depth)?,
            });
        }
        Ok(build.call("%sequence-head", heads))
    }

    /// Among the alternatives of a repeated pattern, `~once` and `~optional` say how often one may
    /// occur, and their variables get a single value.
    fn repeated(&mut self, syntax: &Syntax, least: usize, depth: usize) -> Result<Expr> {
        let build = Builder(syntax.span);
        let alternatives = match self.operation(syntax) {
            Some(("~or" | "~alt", alternatives)) => alternatives,
            _ => std::slice::from_ref(syntax),
        };
        let (mut ways, mut columns, mut singles, mut counts) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for alternative in alternatives {
            let first = self.met.len();
            let Some((word @ ("~once" | "~optional"), [pattern, options @ ..])) =
                self.operation(alternative)
            else {
                ways.push(self.head(alternative, depth + 1)?);
                columns.extend(self.met[first..].iter().map(|&it| build.count(it)));
                continue;
            };
            self.note_defaults(options)?;
            let head = self.head(pattern, depth)?;
            singles.extend(self.met[first..].iter().map(|&it| build.count(it)));
            // A variable that no name refers to marks the rounds that take this way.
            let marker = build.constant(Constant::Number(Number::from(-1 - counts.len() as i64)));
            ways.push(
                build.call("%both-heads", [head, build.call("%variable-term", [marker.clone()])]),
            );
            counts.push(
                build.call(
                    "list",
                    [marker, build.count(usize::from(word == "~once")), build.count(1)],
                ),
            );
        }
        let is_sparse = build.boolean(ways.len() > 1);
        let [columns, singles, counts] =
            [columns, singles, counts].map(|items| build.call("list", items));
        Ok(build.call(
            "%repeat-head",
            [build.call("%either", ways), build.count(least), is_sparse, columns, singles, counts],
        ))
    }
}

fn datum_term(datum: &Syntax) -> Expr {
    let build = Builder(datum.span);
    build.call("%datum-term", [build.node(Kind::Literal(datum.clone()))])
}
