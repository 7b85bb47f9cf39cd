//! For coverage: a counter before each expression that is written in the user's files.

use htdpc_runtime::data::coverage::Counter;
use htdpc_runtime::data::tables::Id;

use super::build;
use super::emit::Emitter;
use crate::core::Expr;
use crate::tree::{self, Item, Kind, Origin};

#[derive(Default)]
pub struct Counting {
    /// Whether the top-level item that is being lowered has the dots of a template.
    in_template: bool,
}

impl Counting {
    pub fn enter(&mut self, item: &Item) {
        self.in_template = false;
        let mut look = |expr: &tree::Expr| self.in_template |= matches!(expr.kind, Kind::Dots(_));
        item.each_child(&mut |child| child.walk(&mut look));
    }

    /// Counts the runs of `code`, which `expr` was lowered to.
    pub fn count(&self, out: &mut Emitter, expr: &tree::Expr, code: Expr) -> Expr {
        let is_users = expr.span.file.index() < out.program.tables.files.len();
        // A function stays recognisable as one. Its body has counters of its own.
        if expr.origin != Origin::Written || !is_users || matches!(code, Expr::Lambda(_)) {
            return code;
        }
        let index = out.count(out.program.tables.counters.len());
        let counter = Counter { span: expr.span, in_template: self.in_template, count: 0 };
        out.program.tables.counters.push(counter);
        build::primitive("%cover", [index]).then(code)
    }
}
