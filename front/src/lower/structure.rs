//! The functions that come with a structure type.

use std::rc::Rc;

use htdpc_runtime::data::tables::{Id, StructureId, StructureType};

use super::inheritance::has_lineage;
use super::{Lowerer, build};
use crate::core::{Expr, Variable};
use crate::entity::{Operation, Structure};
use crate::tree::{self, Kind};

impl Lowerer {
    /// The type's number, as an operand of a primitive.
    pub(super) fn type_of(&mut self, structure: &Rc<Structure>) -> Expr {
        let id = self.number_of(structure);
        self.out.count(id.index())
    }

    pub(super) fn number_of(&mut self, structure: &Rc<Structure>) -> StructureId {
        let register = || {
            let fields = structure.fields.iter().map(|field| &*field.name);
            self.out.program.tables.structures.push(StructureType {
                generative: structure.stamp.is_some() || has_lineage(structure),
                transparent: structure.transparent,
                ..StructureType::new(&structure.name, fields)
            })
        };
        match structure.built_in {
            Some(id) => id,
            None => *self.structures.entry(structure.clone()).or_insert_with(register),
        }
    }

    /// An operation, with no check of a stamp or a guard. A test evaluates its operand twice.
    pub(super) fn operate(
        &mut self,
        structure: &Rc<Structure>,
        operation: Operation,
        operands: impl Into<Vec<Expr>>,
    ) -> Expr {
        match self.may_be_extended(structure) {
            true => self.operate_on_family(structure, operation, operands.into()),
            false => self.operate_on_own(structure, operation, operands.into()),
        }
    }

    /// The same, for instances of the type itself and not of one that extends it.
    pub(super) fn operate_on_own(
        &mut self,
        structure: &Rc<Structure>,
        operation: Operation,
        operands: Vec<Expr>,
    ) -> Expr {
        let id = self.type_of(structure);
        let stamp = structure.stamp.as_ref().map(|stamp| self.slot(stamp).get());
        let mut at_field = |primitive, at, operands| {
            build::primitive(primitive, [vec![id.clone(), self.out.count(at)], operands].concat())
        };
        match operation {
            Operation::Make => {
                let hidden =
                    has_lineage(structure).then(|| self.instance_lineage(structure)).or(stamp);
                let operands = [id].into_iter().chain(operands).chain(hidden);
                build::primitive("%make-structure", Vec::from_iter(operands))
            }
            Operation::Test => {
                let has_type = build::primitive("%structure?", [id.clone(), operands[0].clone()]);
                let Some(stamp) = stamp else { return has_type };
                let own_stamp = at_field("%structure-ref", structure.fields.len(), operands);
                build::all([has_type, build::primitive("eq?", [own_stamp, stamp])])
            }
            Operation::Get(at) => at_field("%structure-ref", at, operands),
            Operation::Set(at) => at_field("%structure-set!", at, operands),
        }
    }

    /// A new instance, from the constructor's `arguments`. The type's own guard
    /// sees them first, and then each ancestor's sees its share.
    pub(super) fn construct(
        &mut self,
        structure: &Rc<Structure>,
        mut arguments: Vec<Expr>,
    ) -> Expr {
        let mut bindings = build::Bindings::new();
        for ancestor in structure.lineage() {
            let Some(guard) = &ancestor.options.guard else { continue };
            let (span, count) = (guard.span(), ancestor.initialised().count());
            let (guard, results) = (self.variable(guard, span), self.out.temporary("values"));
            let call =
                guard.apply([&arguments[..count], &[self.out.symbol(&structure.name)]].concat());
            let operands = [call, self.out.count(count), self.out.symbol(&structure.name)];
            bindings.push((results, build::primitive("%expect-values", operands)));
            for (position, argument) in arguments[..count].iter_mut().enumerate() {
                let field = self.out.temporary("field");
                bindings.push((field, self.value_at(Expr::Local(results), position)));
                *argument = Expr::Local(field);
            }
        }
        for at in 0..structure.fields.len() {
            if let Some(value) = structure.automatic_value(at) {
                arguments.insert(at, self.variable(value, value.span()));
            }
        }
        let maker = structure.derived_names().find(|it| it.2 == Operation::Make);
        let maker = maker.map_or(structure.name.clone(), |it| it.0);
        let fields = arguments.into_iter().enumerate();
        let fields =
            Vec::from_iter(fields.map(|(at, it)| self.under_contract(structure, at, it, &maker)));
        Expr::bind_all(bindings, self.operate(structure, Operation::Make, fields))
    }

    /// What a field holds when `function` is given `contents` for it.
    fn under_contract(
        &mut self,
        structure: &Structure,
        at: usize,
        contents: Expr,
        function: &str,
    ) -> Expr {
        let owner = structure.lineage().find(|it| it.inherited() <= at).unwrap_or(structure);
        let Some(contracts) = &owner.options.contracts else { return contents };
        let (span, position) = (contracts.span(), self.out.count(at - owner.inherited()));
        let contract = build::primitive("vector-ref", [self.variable(contracts, span), position]);
        self.library_value("%attach-to-argument").apply(vec![
            contract,
            contents,
            self.out.symbol(function),
        ])
    }

    /// `guards` has a predicate for some of the fields, by their positions.
    pub(super) fn structure_function(
        &mut self,
        structure: &Rc<Structure>,
        name: &str,
        operation: Operation,
        guards: &[(usize, tree::Expr)],
    ) -> Expr {
        self.generated_function(Some(name), &structure.parameters(operation), |cx, parameters| {
            let stored = |at| match operation {
                Operation::Make => {
                    Some(parameters[structure.initialised().position(|it| it == at)?])
                }
                _ => (operation == Operation::Set(at)).then(|| parameters[1]),
            };
            let guarded = guards.iter().filter_map(|(at, guard)| Some((stored(*at)?, guard)));
            let mut steps = Vec::from_iter(guarded.map(|(it, guard)| cx.guard(name, it, guard)));
            let mut operands = Vec::from_iter(parameters.iter().copied().map(Expr::Local));
            if let Operation::Set(at) = operation {
                operands[1] = cx.under_contract(structure, at, operands[1].take(), name);
            }
            steps.push(match operation {
                Operation::Make => cx.construct(structure, operands),
                Operation::Test => cx.operate(structure, operation, operands),
                _ => {
                    let access = cx.operate(structure, operation, operands);
                    cx.if_own(structure, name, parameters[0], access)
                }
            });
            build::sequence(steps)
        })
    }

    /// The predicate that holds of the instances of every variant.
    pub(super) fn datatype_predicate(&mut self, name: &str, variants: &[Rc<Structure>]) -> Expr {
        self.generated_function(Some(name), &["value"], |cx, value| {
            let test = |variant| cx.operate(variant, Operation::Test, [Expr::Local(value[0])]);
            build::any(Vec::from_iter(variants.iter().map(test)))
        })
    }

    /// `access`, once the stamp has been checked. The primitive in it checks the rest.
    fn if_own(
        &mut self,
        structure: &Rc<Structure>,
        name: &str,
        subject: Variable,
        access: Expr,
    ) -> Expr {
        if structure.stamp.is_none() && !self.may_be_extended(structure) {
            return access;
        }
        let is_own = self.operate(structure, Operation::Test, [Expr::Local(subject)]);
        Expr::branch(is_own, access, self.expects(name, &with_article(&structure.name), subject))
    }

    fn guard(&mut self, name: &str, contents: Variable, guard: &tree::Expr) -> Expr {
        let predicate = self.expression(guard);
        let holds = build::call(self.out.site(guard.span), predicate, [Expr::Local(contents)]);
        let predicate = match &guard.kind {
            Kind::Variable(variable) => variable.name(),
            Kind::Builtin(builtin) => builtin.name(),
            _ => "",
        };
        let expected = match predicate.strip_suffix('?') {
            Some(kind) => format!("an undefined or {}", with_article(kind)),
            None => "a value that satisfies the field's predicate".to_owned(),
        };
        Expr::branch(holds, build::VOID, self.expects(name, &expected, contents))
    }

    fn expects(&mut self, name: &str, expected: &str, given: Variable) -> Expr {
        let start = self.out.string(&format!("{name}: expects {expected}, given "));
        build::primitive("%raise-about", [start, Expr::Local(given)])
    }
}

fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" })
}
