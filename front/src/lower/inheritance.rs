//! Structure types that extend others.
//!
//! Each type has a number of its own, and its instances hold their ancestors' fields first. So a
//! type that nothing extends costs what it always does. An instance of a subtype has one hidden
//! field, its *lineage*: a list with a *mark* for its own type and for each ancestor. The functions
//! of an extended type look there when an instance is not of that very type.
//!
//! A local type's mark is its stamp, and a top-level type's is a negative constant. If the type
//! prints in a special way, a string after its mark says how; see the runtime's `print/structure.rs`.

use std::rc::Rc;

use htdpc_runtime::data::number::Number;
use htdpc_runtime::data::print::write_symbol;
use htdpc_runtime::data::tables::{Id, Language};

use super::{Lowerer, build};
use crate::core::Expr;
use crate::entity::{Operation, Structure};

pub fn has_lineage(structure: &Structure) -> bool {
    structure.options.parent.is_some() || structure.options.is_prefab
}

/// How the instances print, if not as those of other transparent types.
fn layout(structure: &Structure) -> Option<String> {
    let own = |it: &Structure| it.fields[it.inherited()..].to_vec();
    if structure.is_partly_opaque() {
        let level = |it: &Structure| match it.shows_own_fields {
            true => "+".repeat(own(it).len()),
            false => format!(".{}", "-".repeat(own(it).len())),
        };
        return Some(Vec::from_iter(structure.lineage().map(level)).into_iter().rev().collect());
    }
    let mut key = Vec::new();
    for (generation, it) in structure.options.is_prefab.then(|| structure.lineage())?.enumerate() {
        let (mut name, fields) = (String::new(), own(it));
        write_symbol(&it.name, &mut name);
        let mutable = (0..fields.len()).filter(|&at| fields[at].mutable).map(|at| at.to_string());
        let mutable = Vec::from_iter(mutable).join(" ");
        key.push(name);
        key.extend((generation > 0).then(|| fields.len().to_string()));
        key.extend((!mutable.is_empty()).then(|| format!("#({mutable})")));
    }
    Some(if let [name] = &key[..] { format!("#s{name}") } else { format!("#s({})", key.join(" ")) })
}

impl Lowerer {
    /// Whether a value can be an instance without having the type's own number and stamp.
    pub(super) fn may_be_extended(&self, structure: &Structure) -> bool {
        structure.is_extended()
            || self.is_open_ended
                && self.out.program.tables.language == Language::Scheme
                && structure.built_in.is_none()
            || structure.is_partly_opaque() && structure.stamp.is_some()
    }

    /// What one evaluation of a local definition puts in the hidden field of its instances.
    pub(super) fn new_stamp(&mut self, structure: &Structure) -> Expr {
        let stamp = build::primitive("%stamp", []);
        if has_lineage(structure) { self.lineage_from(stamp, structure) } else { stamp }
    }

    /// An instance with an opaque part is `equal?` only to itself, so it gets a list of its own.
    pub(super) fn instance_lineage(&mut self, structure: &Rc<Structure>) -> Expr {
        let lineage = self.lineage(structure);
        if !structure.is_partly_opaque() {
            return lineage;
        }
        build::primitive("cons", ["car", "cdr"].map(|it| build::primitive(it, [lineage.clone()])))
    }

    /// Each evaluation gives the same list, if the type's instances hold one.
    fn lineage(&mut self, structure: &Rc<Structure>) -> Expr {
        match &structure.stamp {
            Some(stamp) if has_lineage(structure) => self.slot(stamp).get(),
            Some(stamp) => build::primitive("list", [self.slot(stamp).get()]),
            None if let Some(known) = self.lineages.get(structure) => known.clone(),
            None => {
                let mark = self.mark(structure);
                let lineage = self.lineage_from(mark, structure);
                self.lineages.insert(structure.clone(), lineage.clone());
                lineage
            }
        }
    }

    /// It is a constant if the type is at the top level.
    fn lineage_from(&mut self, mark: Expr, structure: &Structure) -> Expr {
        let rest = structure.options.parent.as_ref().map_or(build::EMPTY, |it| self.lineage(it));
        let own =
            [mark].into_iter().chain(layout(structure).map(|it| self.out.string(&it))).collect();
        self.literal_list(structure.functions[0].0.span(), own, rest)
    }

    fn mark(&mut self, structure: &Rc<Structure>) -> Expr {
        match &structure.stamp {
            Some(stamp) if has_lineage(structure) => {
                build::primitive("car", [self.slot(stamp).get()])
            }
            Some(stamp) => self.slot(stamp).get(),
            None => {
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
