//! Records in each call whether it is a tail call, before other passes move it.

use htdpc_front::core::{CallMode, Expr};
use htdpc_runtime::data::tables::SiteId;

use super::{Sites, Unit};

pub fn run(unit: &mut Unit) {
    unit.rewrite_roots(|unit, root| mark(root, false, &mut unit.sites));
}

fn mark(expr: &mut Expr, is_tail: bool, sites: &mut Sites) {
    // How many of the last children are in tail position.
    let tail_children = match expr {
        Expr::Lambda(_) => 1,
        Expr::If(..) if is_tail => 2,
        Expr::Let(..) | Expr::LetRec(..) | Expr::Sequence(..) if is_tail => 1,
        Expr::Call(call) if !is_tail => {
            if call.mode == CallMode::Spread {
                // This is a tail call in a library function that was inlined here.
                call.site = sites.under(SiteId::LIBRARY, call.site);
            } else {
                call.mode = CallMode::Pending;
            }
            0
        }
        _ => 0,
    };
    let mut remaining = 0;
    expr.each_child(|_| remaining += 1);
    expr.each_child_mut(|child| {
        mark(child, remaining <= tail_children, sites);
        remaining -= 1;
    });
}
