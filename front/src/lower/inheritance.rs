//! Structure types that extend others.
//!
//! Each type has a number of its own, and its instances hold their ancestors' fields first. So a
//! type that nothing extends costs what it always does. An instance of a subtype has one hidden
//! field, its *lineage*: a list with a *mark* for its own type and for each ancestor. The functions
//! of an extended type look there when an instance is not of that very type.
//!
//! A local type's mark is its stamp, and a top-level type's is a negative constant.

use std::rc::Rc;

use htdpc_runtime::data::number::Number;
use htdpc_runtime::data::tables::{Constant, Id};

use super::{Lowerer, build};
use crate::core::Expr;
use crate::entity::{Operation, Structure};

impl Lowerer {
    pub(super) fn may_be_extended(&self, structure: &Structure) -> bool {
        structure.is_extended() || self.is_open_ended && structure.built_in.is_none()
    }

    /// What one evaluation of a local definition puts in the hidden field of its instances.
    pub(super) fn new_stamp(&mut self, structure: &Structure) -> Expr {
        let stamp = build::primitive("%stamp", []);
        match &structure.options.parent {
            Some(parent) => build::primitive("cons", [stamp, self.lineage(parent)]),
            None => stamp,
        }
    }

    /// Each evaluation gives the same list, if the type has a parent.
    pub(super) fn lineage(&mut self, structure: &Rc<Structure>) -> Expr {
        match (&structure.stamp, &structure.options.parent) {
            (Some(stamp), Some(_)) => self.slot(stamp).get(),
            (Some(stamp), None) => build::primitive("list", [self.slot(stamp).get()]),
            (None, _) if let Some(known) = self.lineages.get(structure) => known.clone(),
            (None, parent) => {
                let rest = parent.as_ref().map_or(build::EMPTY, |parent| self.lineage(parent));
                let (Expr::Constant(mark), Expr::Constant(rest)) = (self.mark(structure), rest)
                else {
                    unreachable!("a top-level type has only top-level ancestors")
                };
                let lineage = self.out.constant(Constant::List(vec![mark], rest));
                self.lineages.insert(structure.clone(), lineage.clone());
                lineage
            }
        }
    }

    fn mark(&mut self, structure: &Rc<Structure>) -> Expr {
        match (&structure.stamp, &structure.options.parent) {
            (Some(stamp), Some(_)) => build::primitive("car", [self.slot(stamp).get()]),
            (Some(stamp), None) => self.slot(stamp).get(),
            (None, _) => {
                let number = self.number_of(structure).index() as i64;
                self.out.number(&Number::from(-1 - number))
            }
        }
    }

    /// An operation on an instance of the type, or of any that extends it.
    pub(super) fn operate_on_family(
        &mut self,
        structure: &Rc<Structure>,
        operation: Operation,
        operands: Vec<Expr>,
    ) -> Expr {
        let with_first = |primitive, first| {
            build::primitive(primitive, [vec![first], operands.clone()].concat())
        };
        match operation {
            Operation::Make => self.operate_on_own(structure, operation, operands),
            Operation::Test => {
                let descends = with_first("%descends?", self.mark(structure));
                build::any([self.operate_on_own(structure, operation, operands), descends])
            }
            Operation::Get(at) => {
                let is_own = with_first("%structure?", self.type_of(structure));
                let inherited = with_first("%inherited-ref", self.out.count(at));
                Expr::branch(is_own, self.operate_on_own(structure, operation, operands), inherited)
            }
            Operation::Set(at) => with_first("%inherited-set!", self.out.count(at)),
        }
    }
}
