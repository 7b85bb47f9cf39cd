//! Traversing the tree.

use super::{Answer, Clause, Expr, Item, ItemKind, Kind, Pattern, Signature, SignatureKind};

type Visit<'v, 'a> = &'v mut dyn FnMut(&'a Expr);

impl Expr {
    /// Visits this expression and all that it contains, parents first.
    pub fn walk<'a>(&'a self, visit: Visit<'_, 'a>) {
        visit(self);
        self.each_child(&mut |child| child.walk(visit));
    }

    /// Visits the nearest expressions within this one, in the order that they are written.
    pub fn each_child<'a>(&'a self, visit: Visit<'_, 'a>) {
        match &self.kind {
            Kind::Literal(_) | Kind::Constant(_) | Kind::Variable(_) | Kind::Builtin(_) => {}
            Kind::Dots(_) | Kind::Postponed(..) | Kind::Hole => {}
            Kind::Quasiquote(_, template) => template.each_unquoted(&mut |part| visit(part)),
            Kind::Call(call) => [&call.operator].into_iter().chain(&call.operands).for_each(visit),
            Kind::KeywordCall(call) => {
                visit(&call.operator);
                call.operands.iter().for_each(|(_, operand)| visit(operand));
            }
            Kind::Lambda(_, clause) => clause.each_child(visit),
            Kind::CaseLambda(_, clauses) => clauses.iter().for_each(|it| it.each_child(visit)),
            Kind::If(_, parts) => parts.iter().for_each(visit),
            Kind::When(_, parts) | Kind::Unless(_, parts) | Kind::Set(_, parts) => {
                parts.iter().for_each(visit)
            }
            Kind::And(_, parts) | Kind::Or(_, parts) | Kind::Instance(_, _, parts) => {
                parts.iter().for_each(visit)
            }
            Kind::Begin(parts) | Kind::Begin0(parts) => parts.iter().for_each(visit),
            Kind::Delay(_, part) | Kind::Time(part) | Kind::Derived(_, part) => visit(part),
            Kind::Cond(_, clauses) => {
                for clause in clauses {
                    clause.question.iter().for_each(&mut *visit);
                    if let Answer::Expression(answer) | Answer::Receiver(answer) = &clause.answer {
                        visit(answer);
                    }
                }
            }
            Kind::Case(_, subject, clauses) => {
                visit(subject);
                clauses.iter().for_each(|clause| visit(&clause.answer));
            }
            Kind::Match(form) => {
                visit(&form.subject);
                for (pattern, answer) in &form.clauses {
                    pattern.each_child(visit);
                    visit(answer);
                }
            }
            Kind::Let(form) => {
                form.bindings.iter().map(|(_, value)| value).chain([&form.body]).for_each(visit)
            }
            Kind::Loop(form) => {
                form.bindings.iter().map(|(_, value)| value).chain([&form.body]).for_each(visit)
            }
            Kind::Local(form) => {
                form.items.iter().for_each(|item| item.each_child(visit));
                visit(&form.body);
            }
            Kind::Signature(signature) => signature.each_child(visit),
        }
    }
}

impl Item {
    /// Visits the outermost expressions within this item.
    pub fn each_child<'a>(&'a self, visit: Visit<'_, 'a>) {
        match &self.kind {
            ItemKind::Define(_, value) | ItemKind::DefineValues(_, _, value) => visit(value),
            ItemKind::Expression(value) | ItemKind::Effect(value) => visit(value),
            ItemKind::Structure(_, guards) => guards.iter().for_each(|(_, guard)| visit(guard)),
            ItemKind::Datatype(..) => {}
            ItemKind::Declaration(_, signature) => signature.each_child(visit),
            ItemKind::Check(check) => check.operands.iter().for_each(visit),
        }
    }
}

impl Clause {
    fn each_child<'a>(&'a self, visit: Visit<'_, 'a>) {
        let optional = self.optional.iter().map(|(_, default)| default);
        let keywords = self.keywords.iter().filter_map(|it| it.default.as_ref());
        optional.chain(keywords).chain([&self.body]).for_each(visit);
    }
}

impl Pattern {
    fn each_child<'a>(&'a self, visit: Visit<'_, 'a>) {
        self.descendants().filter_map(Pattern::expression).for_each(visit);
    }
}

impl Signature {
    fn each_child<'a>(&'a self, visit: Visit<'_, 'a>) {
        match &self.kind {
            SignatureKind::Any | SignatureKind::OfSignatures => {}
            SignatureKind::Structure(..) | SignatureKind::StructureOf { .. } => {}
            SignatureKind::Named(it) | SignatureKind::Parameter(it) => visit(it),
            SignatureKind::Predicate(test) => visit(test),
            SignatureKind::Enum(values) => values.iter().for_each(visit),
            SignatureKind::ListOf(item) => item.each_child(visit),
            SignatureKind::Mixed(parts) | SignatureKind::Combined(parts) => {
                parts.iter().for_each(|part| part.each_child(visit))
            }
            SignatureKind::Function(parameters, result) => {
                parameters.iter().chain([&**result]).for_each(|part| part.each_child(visit))
            }
            SignatureKind::Call(function, operands) => {
                visit(function);
                operands.iter().for_each(|operand| operand.each_child(visit));
            }
        }
    }
}
