//! From signatures as they are written to types, and to the way in which each will be checked.

use std::rc::Rc;

use htdpc_runtime::data::primitive::Intrinsic;
use htdpc_runtime::data::source::Span;
use rustc_hash::FxHashMap;

use super::Streamliner;
use super::operations::recognised_by;
use super::types::{Atoms, Constructor, Node, Type, Types};
use crate::core::Expr;
use crate::entity::{Structure, Variable};
use crate::lower::build::Slot;
use crate::tree::{self, Kind, Signature, SignatureKind};

/// A function from signatures to signatures may give itself ever new arguments.
const MAX_INSTANCES: usize = 500;

/// How a parameter or a result is checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Check {
    /// By a quick test.
    Test(Type),
    /// By a wrapper that has quick tests. The type is a function's, and belongs to this place alone.
    Wrap(Type),
    /// Not at all, since it is a function that is proved to keep to this type.
    Trust(Type),
    /// By the signature's value.
    Enforce,
}

impl Check {
    /// What a value that has passed is known to be.
    pub fn assurance(self) -> Type {
        match self {
            Check::Test(set) | Check::Wrap(set) | Check::Trust(set) => set,
            Check::Enforce => Type::ANY,
        }
    }
}

#[derive(Default)]
pub struct Resolved {
    /// The type of each name, with its arguments if it is a function's.
    instances: FxHashMap<(Variable, Option<Vec<Type>>), Type>,
    /// The step that must have run before a name or a predicate can be used.
    steps: FxHashMap<Type, usize>,
    predicates: FxHashMap<Identity, Type>,
    is_testable: FxHashMap<Type, bool>,
}

impl Resolved {
    /// Whether some recursive signature has a part of this type.
    pub fn is_below_recursion(&self, types: &Types, set: Type) -> bool {
        self.instances.values().any(|&name| {
            let below = types.below(name);
            below.contains(&name) && below.contains(&set)
        })
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Name(Variable),
    Builtin(&'static str),
    Written(Span),
}

/// The types that a signature function's parameters stand for.
type Arguments<'a> = &'a [(&'a Variable, Type)];

impl Streamliner<'_> {
    /// How to check `signature` for a function that may be called from the step `horizon` on.
    pub(super) fn check_for(&mut self, signature: &Signature, horizon: usize) -> Check {
        let set = self.signature(signature, &[]);
        let is_late = |it| self.resolved.steps.get(&it).is_some_and(|&step| step >= horizon);
        if self.types.reaches(set, is_late) {
            return Check::Enforce;
        }
        if let [only] = self.types.members(set)[..]
            && let Node::Function(parameters, result) = self.types.node(only).clone()
            && !matches!(signature.kind, SignatureKind::Mixed(_))
            && parameters.iter().chain([&result]).all(|&it| self.is_testable(it))
        {
            return Check::Wrap(self.types.fresh(Node::Function(parameters, result)));
        }
        if self.is_testable(set) { Check::Test(set) } else { Check::Enforce }
    }

    fn signature(&mut self, signature: &Signature, arguments: Arguments) -> Type {
        let node = match &signature.kind {
            SignatureKind::Any => Node::Any,
            SignatureKind::Named(name) | SignatureKind::Parameter(name) => {
                return self.value(name, None, arguments);
            }
            SignatureKind::Call(function, operands) => {
                let operands = self.signatures(operands, arguments);
                return self.value(function, Some(operands), arguments);
            }
            SignatureKind::Mixed(parts) => Node::Union(self.signatures(parts, arguments)),
            SignatureKind::Combined(parts) => Node::Intersection(self.signatures(parts, arguments)),
            SignatureKind::Enum(values) => {
                Node::Union(values.iter().map(|it| self.choice(it)).collect())
            }
            SignatureKind::ListOf(item) => Node::List(self.signature(item, arguments)),
            SignatureKind::Predicate(test) => return self.predicate(test, arguments),
            SignatureKind::Function(parameters, result) => Node::Function(
                self.signatures(parameters, arguments),
                self.signature(result, arguments),
            ),
            SignatureKind::Structure(_, structure) => return self.instances(structure, None),
            SignatureKind::OfSignatures | SignatureKind::StructureOf { .. } => Node::Opaque,
        };
        self.types.intern(node)
    }

    fn signatures(&mut self, all: &[Signature], arguments: Arguments) -> Vec<Type> {
        all.iter().map(|signature| self.signature(signature, arguments)).collect()
    }

    /// The signature that is the value of `expr`, or of a call of that with `operands`.
    fn value(
        &mut self,
        expr: &tree::Expr,
        operands: Option<Vec<Type>>,
        arguments: Arguments,
    ) -> Type {
        match (&expr.kind, operands) {
            (Kind::Derived(_, expansion), operands) => self.value(expansion, operands, arguments),
            (Kind::Signature(signature), operands) => match (&signature.kind, operands) {
                (_, None) => self.signature(signature, arguments),
                (SignatureKind::StructureOf { structure, .. }, fields) => {
                    self.instances(structure, fields)
                }
                _ => Type::OPAQUE,
            },
            (Kind::Builtin(builtin), operands) => {
                self.built_in(builtin.original().name(), operands)
            }
            (Kind::Variable(name), operands) => match arguments.iter().find(|it| it.0 == name) {
                Some(argument) if operands.is_none() => argument.1,
                _ => self.named(name, operands).unwrap_or(Type::OPAQUE),
            },
            (Kind::Call(call), None) if !call.spread => {
                let operands =
                    call.operands.iter().map(|it| self.value(it, None, arguments)).collect();
                self.value(&call.operator, Some(operands), arguments)
            }
            (Kind::Lambda(_, clause), Some(operands))
                if clause.keywords.is_empty()
                    && clause.required.len() == operands.len()
                    && clause.arity().max == Some(operands.len()) =>
            {
                self.value(
                    &clause.body,
                    None,
                    &Vec::from_iter(clause.required.iter().zip(operands)),
                )
            }
            _ => Type::OPAQUE,
        }
    }

    fn named(&mut self, name: &Variable, operands: Option<Vec<Type>>) -> Option<Type> {
        let definition = self.cx.declarations.named.get(name)?.clone();
        let &Slot::Global(global) = self.cx.slots.get(name)? else { return None };
        let (step, key) = (*self.survey.steps.get(&global)?, (name.clone(), operands.clone()));
        if let Some(&known) = self.resolved.instances.get(&key) {
            return Some(known);
        }
        if operands.is_some() && self.resolved.instances.len() >= MAX_INSTANCES {
            return None;
        }
        let set = self.types.fresh(Node::Opaque);
        self.resolved.instances.insert(key, set);
        self.resolved.steps.insert(set, step);
        let meaning = self.value(&definition, operands, &[]);
        if !self.leads_straight_to(meaning, set) {
            self.types.define(set, meaning);
        }
        Some(set)
    }

    /// Whether testing a value for `from` can come to testing the same value for `goal`.
    fn leads_straight_to(&self, from: Type, goal: Type) -> bool {
        self.types.members(from).into_iter().any(|member| match self.types.node(member) {
            Node::Intersection(parts) => parts.iter().any(|&it| self.leads_straight_to(it, goal)),
            _ => member == goal,
        })
    }

    fn built_in(&mut self, name: &str, operands: Option<Vec<Type>>) -> Type {
        let atoms = match (name, operands.as_deref()) {
            ("Any", None) => return Type::ANY,
            ("ConsOf", Some(&[first, rest])) => return self.types.pair(first, rest),
            ("Posn", None) | ("PosnOf", Some(_)) => {
                let posn = self.cx.prelude.posn().cloned();
                return posn.map_or(Type::OPAQUE, |posn| self.instances(&posn, operands));
            }
            ("Number", None) => Atoms::NUMBER,
            ("Real", None) => Atoms::REAL,
            ("Rational", None) => Atoms::RATIONAL,
            ("Integer", None) => Atoms::INTEGER,
            ("Natural", None) => Atoms::NATURAL,
            ("Boolean", None) => Atoms::BOOLEAN,
            ("True", None) => Atoms::TRUE,
            ("False", None) => Atoms::FALSE,
            ("String", None) => Atoms::STRING,
            ("Char", None) => Atoms::CHARACTER,
            ("Symbol", None) => Atoms::SYMBOL,
            ("EmptyList", None) => Atoms::EMPTY,
            _ => return Type::OPAQUE,
        };
        self.types.atoms(atoms)
    }

    fn instances(&mut self, structure: &Rc<Structure>, fields: Option<Vec<Type>>) -> Type {
        let fits = fields.as_ref().is_none_or(|it| it.len() == structure.fields.len());
        if !fits || structure.stamp.is_some() || self.cx.may_be_extended(structure) {
            return Type::OPAQUE;
        }
        let constructor = Constructor::Structure(self.cx.number_of(structure));
        self.types.intern(Node::Compound(constructor, fields.unwrap_or_default()))
    }

    /// One of the values in an `enum`.
    fn choice(&mut self, value: &tree::Expr) -> Type {
        let constant = match &value.kind {
            Kind::Derived(_, expansion) => return self.choice(expansion),
            Kind::Literal(_) | Kind::Constant(_) | Kind::Builtin(_) => {
                Some(self.cx.expression(value))
            }
            Kind::Variable(name) if let Some(&Slot::Global(global)) = self.cx.slots.get(name) => {
                self.survey.definition(&self.cx.out.program, global).cloned()
            }
            _ => None,
        };
        let Some(Expr::Constant(constant)) = constant else { return Type::OPAQUE };
        self.atom(constant).unwrap_or(Type::OPAQUE)
    }

    fn predicate(&mut self, test: &tree::Expr, arguments: Arguments) -> Type {
        let identity = match &test.kind {
            Kind::Derived(_, expansion) => return self.predicate(expansion, arguments),
            Kind::Variable(name) if matches!(self.cx.slots.get(name), Some(Slot::Global(_))) => {
                Identity::Name(name.clone())
            }
            Kind::Builtin(builtin) => Identity::Builtin(builtin.name()),
            Kind::Lambda(..) if arguments.is_empty() => Identity::Written(test.span),
            _ => return Type::OPAQUE,
        };
        if let Some(&known) = self.resolved.predicates.get(&identity) {
            return known;
        }
        let set = self.new_predicate(test).unwrap_or(Type::OPAQUE);
        self.resolved.predicates.insert(identity, set);
        set
    }

    fn new_predicate(&mut self, test: &tree::Expr) -> Option<Type> {
        // It may be written in another file than the declaration in hand.
        let outer = self.cx.out.frame.anchor.replace(test.span);
        let function = self.cx.expression(test);
        self.cx.out.frame.anchor = outer;
        let (program, declarations) = (&self.cx.out.program, &self.cx.declarations);
        let step = self.survey.readiness_if_pure(program, declarations, &function)?;
        let operation = self.operation(&function, 1).filter(|_| !self.is_declared(&function));
        let kind = operation
            .filter(|it| it.primitive.intrinsic != Some(Intrinsic::Not))
            .and_then(|it| recognised_by(&program.tables, it.primitive, &it.constants));
        let meaning = kind.unwrap_or_else(|| {
            let Expr::Lambda(_) = function else {
                return Node::Predicate(self.predicates.push(function));
            };
            let global = self.cx.global_for("signature", "predicate");
            self.helpers.push((global, function));
            Node::Predicate(self.predicates.push(Expr::Global(global)))
        });
        let meaning = self.types.intern(meaning);
        let set = self.types.fresh(Node::Union(vec![meaning]));
        self.resolved.steps.insert(set, step);
        Some(set)
    }

    /// Whether a quick test can pass a value only where the signature would, and as quietly.
    fn is_testable(&mut self, set: Type) -> bool {
        let types = &self.types;
        *self.resolved.is_testable.entry(set).or_insert_with(|| {
            !types.reaches(set, |it| match *types.node(it) {
                Node::Opaque | Node::Function(..) => true,
                // As in Racket, a list is not checked again when its items change.
                Node::List(item) => types.reaches(item, |it| types.is_volatile(it)),
                Node::Union(_) => is_ambiguous(types, it),
                _ => false,
            })
        })
    }
}

/// Whether a later alternative could see a value that an earlier one ought to have the last word on:
/// one that it has certified in advance, or an inexact integer that it has refused.
fn is_ambiguous(types: &Types, union: Type) -> bool {
    let constructor = |set| match types.node(set) {
        Node::List(_) => Some(Some(Constructor::Pair)),
        Node::Compound(constructor, _) => Some(Some(*constructor)),
        node => node.atoms().map(|_| None),
    };
    let overlap =
        |a, b| constructor(a).zip(constructor(b)).is_none_or(|(a, b)| a == b && a.is_some());
    let is_strict = |it| matches!(*types.node(it), Node::Atoms(Atoms::INTEGER | Atoms::NATURAL));
    let is_predicate = |it| matches!(types.node(it), Node::Predicate(_));
    let members = types.members(union);
    members.iter().enumerate().any(|(at, &earlier)| {
        members[at + 1..].iter().filter(|&&later| overlap(earlier, later)).any(|&later| {
            types.is_deep(earlier)
                || types.reaches(earlier, is_strict) && types.reaches(later, is_predicate)
        })
    })
}
