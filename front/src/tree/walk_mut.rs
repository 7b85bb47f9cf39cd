//! Changing the tree in place. Unlike `walk`, this leaves patterns and signatures alone.

use super::{Answer, Clause, Expr, Item, ItemKind, Kind, Piece, Template};

type Visit<'v> = &'v mut dyn FnMut(&mut Expr);

impl Expr {
    /// Visits this expression and then all that it has come to contain.
    pub fn walk_mut(&mut self, visit: Visit) {
        visit(self);
        self.each_child_mut(&mut |child| child.walk_mut(visit));
    }

    /// Visits the nearest expressions within this one, in the order that they are written.
    pub fn each_child_mut(&mut self, visit: Visit) {
        match &mut self.kind {
            Kind::Literal(_) | Kind::Constant(_) | Kind::Variable(_) | Kind::Builtin(_) => {}
            Kind::Signature(_) | Kind::Dots(_) | Kind::Postponed(..) | Kind::Hole => {}
            Kind::Quasiquote(_, template) => each_unquoted(template, visit),
            Kind::Call(call) => {
                visit(&mut call.operator);
                call.operands.iter_mut().for_each(visit);
            }
            Kind::KeywordCall(call) => {
                visit(&mut call.operator);
                call.operands.iter_mut().for_each(|(_, operand)| visit(operand));
            }
            Kind::Lambda(_, clause) => clause.each_child_mut(visit),
            Kind::CaseLambda(_, all) => all.iter_mut().for_each(|it| it.each_child_mut(visit)),
            Kind::If(_, parts) => parts.iter_mut().for_each(visit),
            Kind::When(_, parts) | Kind::Unless(_, parts) | Kind::Set(_, parts) => {
                parts.iter_mut().for_each(visit)
            }
            Kind::And(_, parts) | Kind::Or(_, parts) | Kind::Instance(_, _, parts) => {
                parts.iter_mut().for_each(visit)
            }
            Kind::Begin(parts) | Kind::Begin0(parts) => parts.iter_mut().for_each(visit),
            Kind::Delay(_, part) | Kind::Time(part) | Kind::Derived(_, part) => visit(part),
            Kind::Cond(_, clauses) => {
                for clause in clauses {
                    clause.question.iter_mut().for_each(&mut *visit);
                    if let Answer::Expression(it) | Answer::Receiver(it) = &mut clause.answer {
                        visit(it);
                    }
                }
            }
            Kind::Case(_, subject, clauses) => {
                visit(subject);
                clauses.iter_mut().for_each(|clause| visit(&mut clause.answer));
            }
            Kind::Match(form) => {
                visit(&mut form.subject);
                form.clauses.iter_mut().for_each(|(_, answer)| visit(answer));
            }
            Kind::Let(form) => {
                form.bindings.iter_mut().for_each(|(_, value)| visit(value));
                visit(&mut form.body);
            }
            Kind::Loop(form) => {
                form.bindings.iter_mut().for_each(|(_, value)| visit(value));
                visit(&mut form.body);
            }
            Kind::Local(form) => {
                form.items.iter_mut().for_each(|item| item.each_child_mut(visit));
                visit(&mut form.body);
            }
        }
    }
}

impl Item {
    /// Visits the outermost expressions within this item.
    pub fn each_child_mut(&mut self, visit: Visit) {
        match &mut self.kind {
            ItemKind::Define(_, value) | ItemKind::DefineValues(_, _, value) => visit(value),
            ItemKind::Expression(value) | ItemKind::Effect(value) => visit(value),
            ItemKind::Structure(_, guards) => guards.iter_mut().for_each(|(_, it)| visit(it)),
            ItemKind::Datatype(..) | ItemKind::Declaration(..) => {}
            ItemKind::Check(check) => check.operands.iter_mut().for_each(visit),
        }
    }
}

impl Clause {
    fn each_child_mut(&mut self, visit: Visit) {
        self.optional.iter_mut().for_each(|(_, default)| visit(default));
        self.keywords.iter_mut().flat_map(|it| &mut it.default).for_each(&mut *visit);
        visit(&mut self.body);
    }
}

fn each_unquoted(template: &mut Template<Expr>, visit: Visit) {
    let (pieces, tail) = match template {
        Template::Literal(_) => return,
        Template::Unquote(part) => return visit(part),
        Template::List(pieces, tail) => (pieces, tail.as_deref_mut()),
        Template::Vector(pieces) | Template::Table(_, pieces) => (pieces, None),
    };
    for piece in pieces {
        match piece {
            Piece::Item(item) => each_unquoted(item, visit),
            Piece::Splice(list) => visit(list),
        }
    }
    tail.into_iter().for_each(|tail| each_unquoted(tail, visit));
}
