//! The code that tests whether a value has a type. It reports nothing and changes nothing, except
//! that it certifies the large values that it passes.

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{Id, SiteId};

use super::Streamliner;
use super::infer::Fact;
use super::types::{Atoms, Constructor, Node, Type};
use crate::core::{CallMode, Expr, Global, Variable};
use crate::lower::build;

/// This many plain items take no longer to test than a certificate does to write.
const SHORT_LIST: usize = 16;

impl Streamliner<'_> {
    /// The test that a value of which `fact` is known needs, if it needs one. An error in a
    /// predicate is shown at `span`.
    ///
    /// A failed test may leave behind certificates that it granted in advance, so after the first
    /// failure no deep test passes.
    pub(super) fn test(
        &mut self,
        wanted: Type,
        value: Variable,
        fact: Fact,
        span: Span,
    ) -> Option<Expr> {
        // A test of a kind is as quick as a look at the flag.
        let is_costly = self.types.reaches(wanted, |it| match self.types.node(it) {
            Node::Compound(_, parts) => !parts.is_empty(),
            node => matches!(node, Node::List(_) | Node::Predicate(_)),
        });
        let known = if is_costly { fact.set } else { fact.certainty() };
        let remainder = self.types.remainder(wanted, known);
        let mut tests = Vec::new();
        if is_costly && !fact.is_firm || self.types.is_deep(remainder) {
            let doubt = self.cx.library_value("%in-doubt?");
            tests.push(Expr::branch(doubt, build::FALSE, build::TRUE));
        }
        if remainder != Type::ANY {
            let site = self.cx.out.site(span);
            tests.push(self.membership(remainder, value, site));
        }
        (!tests.is_empty()).then(|| build::all(tests))
    }

    fn membership(&mut self, set: Type, value: Variable, site: SiteId) -> Expr {
        let is_compound = |it: &Type| matches!(self.types.node(*it), Node::Compound(..));
        // Written out, a recursive union would be repeated for each field of each of its structures.
        if self.types.members(set).into_iter().filter(is_compound).count() > 1
            && self.types.below(set).contains(&set)
        {
            return test_by(Expr::Global(self.tester(set)), value, site);
        }
        self.any_member(set, value, site)
    }

    fn any_member(&mut self, set: Type, value: Variable, site: SiteId) -> Expr {
        let call = |function| test_by(function, value, site);
        let mut tests = Vec::new();
        for member in self.types.members(set) {
            let operand = Expr::Local(value);
            match self.types.node(member).clone() {
                Node::Any => tests.push(build::TRUE),
                Node::Atoms(atoms) => tests.extend(self.kind_tests(atoms, value)),
                Node::Literal(constant, ..) => {
                    tests.push(build::primitive("equal?", [operand, Expr::Constant(constant)]));
                }
                Node::Intersection(parts) => {
                    let parts = parts.into_iter().map(|part| self.membership(part, value, site));
                    tests.push(build::all(Vec::from_iter(parts)));
                }
                Node::Predicate(id) => tests.push(call(self.predicates[id].clone())),
                Node::List(Type::ANY) => tests.push(build::primitive("%list?", [operand])),
                Node::List(_) => tests.push(call(Expr::Global(self.tester(member)))),
                Node::Compound(constructor, parts) => {
                    let mut steps = vec![match constructor {
                        Constructor::Pair => build::primitive("pair?", [operand]),
                        Constructor::Structure(id) => build::primitive(
                            "%structure?",
                            [self.cx.out.count(id.index()), operand],
                        ),
                    }];
                    if parts.iter().any(|&part| part != Type::ANY) {
                        steps.push(call(Expr::Global(self.tester(member))));
                    }
                    tests.push(build::all(steps));
                }
                Node::AtLeast(_) | Node::Union(_) | Node::Function(..) | Node::Opaque => {
                    unreachable!("no signature that has a quick test has such a member")
                }
            }
        }
        build::any(tests)
    }

    fn kind_tests(&mut self, mut atoms: Atoms, value: Variable) -> Vec<Expr> {
        const PREDICATES: [(Atoms, &str); 10] = [
            (Atoms::NUMBER, "number?"),
            (Atoms::REAL, "real?"),
            (Atoms::RATIONAL, "rational?"),
            (Atoms::INTEGER, "exact-integer?"),
            (Atoms::BOOLEAN, "boolean?"),
            (Atoms::FALSE, "not"),
            (Atoms::EMPTY, "null?"),
            (Atoms::STRING, "string?"),
            (Atoms::SYMBOL, "symbol?"),
            (Atoms::CHARACTER, "char?"),
        ];
        let ask = |predicate| build::primitive(predicate, [Expr::Local(value)]);
        let mut tests = Vec::new();
        for (kind, predicate) in PREDICATES {
            if atoms.contains(kind) {
                atoms -= kind;
                tests.push(ask(predicate));
            }
        }
        if atoms.contains(Atoms::NATURAL) {
            let sign = build::primitive(">=", [Expr::Local(value), self.cx.out.count(0)]);
            tests.push(build::all([ask("exact-integer?"), sign]));
        }
        if atoms.contains(Atoms::TRUE) {
            tests.push(build::primitive("eq?", [Expr::Local(value), build::TRUE]));
        }
        tests
    }

    /// The function that tests a list or a union, or the parts of a value that is known to have them.
    fn tester(&mut self, set: Type) -> Global {
        if let Some(&known) = self.testers.get(&set) {
            return known;
        }
        let global = self.cx.global_for("signature", "test");
        self.testers.insert(set, global);
        let is_volatile = self.types.reaches(set, |it| self.types.is_volatile(it));
        // The prelude's signatures have the other keys.
        let key = self.cx.out.count(4 * set.index() + 2 + usize::from(is_volatile));
        let tester = self.lambda(1, |pass, parameters| {
            let value = parameters[0];
            match pass.types.node(set).clone() {
                Node::List(item) => {
                    let test =
                        pass.lambda(1, |pass, it| pass.membership(item, it[0], SiteId::LIBRARY));
                    pass.cx.library_value("%every-item-passes?").apply([
                        test,
                        key,
                        Expr::Local(value),
                        pass.cx.out.count(if pass.types.is_plain(item) { SHORT_LIST } else { 0 }),
                    ])
                }
                Node::Compound(constructor, parts) => {
                    let mut test = pass.parts_test(constructor, &parts, value);
                    if pass.types.is_volatile(set)
                        && pass.resolved.is_below_recursion(&pass.types, set)
                    {
                        test = build::primitive("%watch!", [Expr::Local(value)]).then(test);
                    }
                    if !pass.types.below(set).contains(&set) {
                        return test;
                    }
                    build::any([build::primitive("%certify!", [Expr::Local(value), key]), test])
                }
                _ => pass.any_member(set, value, SiteId::LIBRARY),
            }
        });
        self.helpers.push((global, tester));
        global
    }

    fn parts_test(&mut self, constructor: Constructor, parts: &[Type], value: Variable) -> Expr {
        let tested = parts.iter().enumerate().filter(|it| *it.1 != Type::ANY);
        let tests = tested.map(|(at, &set)| {
            let contents = match constructor {
                Constructor::Pair => build::primitive(["car", "cdr"][at], [Expr::Local(value)]),
                Constructor::Structure(id) => {
                    let [id, at] = [id.index(), at].map(|it| self.cx.out.count(it));
                    build::primitive("%structure-ref", [id, at, Expr::Local(value)])
                }
            };
            let part = self.cx.out.temporary("part");
            Expr::bind(part, contents, self.membership(set, part, SiteId::LIBRARY))
        });
        build::all(Vec::from_iter(tests))
    }
}

fn test_by(function: Expr, value: Variable, site: SiteId) -> Expr {
    let mode = if site == SiteId::LIBRARY { CallMode::Plain } else { CallMode::Pending };
    build::call_as(mode, site, function, [Expr::Local(value)])
}
