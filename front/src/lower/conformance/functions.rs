//! Making and copying functions.

use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::tables::{FunctionId, FunctionInfo};
use rustc_hash::FxHashMap;

use super::Streamliner;
use crate::core::{Expr, Lambda, Variable};

impl Streamliner<'_> {
    /// A function that has the name and the arity of `model`.
    pub(super) fn twin_of(
        &mut self,
        model: FunctionId,
        body: impl FnOnce(&mut Self, &[Variable]) -> Expr,
    ) -> Expr {
        self.function(self.cx.out.program.tables.functions[model].clone(), body)
    }

    pub(super) fn lambda(
        &mut self,
        count: usize,
        body: impl FnOnce(&mut Self, &[Variable]) -> Expr,
    ) -> Expr {
        self.function(FunctionInfo { name: None, arity: Arity::exactly(count), span: None }, body)
    }

    fn function(
        &mut self,
        info: FunctionInfo,
        body: impl FnOnce(&mut Self, &[Variable]) -> Expr,
    ) -> Expr {
        let parameters =
            Vec::from_iter((0..info.arity.min).map(|_| self.cx.out.temporary("argument")));
        let function = self.cx.out.program.tables.functions.push(info);
        let body = body(self, &parameters);
        Expr::Lambda(Box::new(Lambda { function, parameters, rest: None, body }))
    }

    /// A top-level function, with variables and inner functions of its own.
    pub(super) fn copy(&mut self, lambda: Lambda) -> Lambda {
        let (program, mut renamed) = (&mut self.cx.out.program, FxHashMap::default());
        let (variables, functions) = (&mut program.variables, &mut program.tables.functions);
        let mut rename = |it: &mut Variable| {
            *it = *renamed.entry(*it).or_insert_with(|| variables.push(variables[*it].clone()));
        };
        let mut copy = Expr::Lambda(Box::new(lambda));
        copy.rewrite(&mut |expr| match expr {
            Expr::Local(it) | Expr::SetLocal(it, _) | Expr::Let(it, ..) => rename(it),
            Expr::LetRec(bindings, _) => bindings.iter_mut().for_each(|it| rename(&mut it.0)),
            Expr::Lambda(lambda) => {
                lambda.parameters.iter_mut().chain(&mut lambda.rest).for_each(&mut rename);
                lambda.function = functions.push(functions[lambda.function].clone());
            }
            _ => {}
        });
        let Expr::Lambda(copy) = copy else { unreachable!("renaming changes no form") };
        *copy
    }
}
