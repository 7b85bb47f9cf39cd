//! Has setters revoke the certificates that rely on their fields.

use std::collections::BTreeMap;

use htdpc_runtime::data::primitive::Intrinsic;
use htdpc_runtime::data::tables::{Id, StructureId};

use super::survey::structure_named;
use crate::core::{Expr, Step};
use crate::lower::{Lowerer, build};

/// The structure types whose fields some signature looks at, and whose setters are all in sight. It
/// has the number of fields of each, by the type's number.
pub struct Inspected(BTreeMap<usize, usize>);

impl Inspected {
    pub fn of(cx: &mut Lowerer) -> Inspected {
        let uses_posn_of = cx.prelude.exports().any(|(_, it)| it.name == "PosnOf");
        let mut structures = cx.declarations.structures.clone();
        structures.extend(cx.prelude.posn().filter(|_| uses_posn_of).cloned());
        structures.retain(|it| !cx.may_be_extended(it));
        Inspected(structures.iter().map(|it| (cx.number_of(it).index(), it.fields.len())).collect())
    }

    pub fn fields(&self) -> impl Iterator<Item = (StructureId, usize)> {
        self.0.iter().flat_map(|(&id, &count)| (0..count).map(move |at| (StructureId::new(id), at)))
    }

    pub fn report_changes(&self, cx: &mut Lowerer) {
        let promise = |&id| Step::Run(build::primitive("%report-changes!", [cx.out.count(id)]));
        let promises = Vec::from_iter(self.0.keys().map(promise));
        let program = &mut cx.out.program;
        let steps = program.steps.iter_mut().map(Step::expr_mut);
        for code in steps.chain(program.entries.values_mut()) {
            code.rewrite(&mut |expr| {
                if let Some((Intrinsic::StructureSet, operands)) = expr.as_intrinsic()
                    && let [_, _, instance @ Expr::Local(_), _] = operands
                    && let Some(id) = structure_named(&program.tables, operands)
                    && self.0.contains_key(&id.index())
                {
                    let warning = build::primitive("%before-change!", [instance.clone()]);
                    *expr = warning.then(expr.take());
                }
            });
        }
        program.steps.splice(..0, promises);
    }
}
