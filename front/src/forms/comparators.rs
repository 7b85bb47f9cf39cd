//! The one special form of SRFI 128.

use crate::expand::{Expander, Use, forms};
use crate::syntax::Result;
use crate::tree::Kind;

forms!(
    /// Evaluates one of three expressions, as the first value is less than, equal to or greater
    /// than the second. Without a comparator it uses the default one.
    #[form("comparator-if<=>", SRFI_128, Expression)]
    #[usage("(comparator-if<=> comparator first second less equal greater)")]
    #[usage("(comparator-if<=> first second less equal greater)")]
    #[example("(comparator-if<=> 1 2 'less 'equal 'greater)", "'less")]
    fn three_way(cx: &mut Expander, form: Use) -> Result<Kind> {
        let build = form.build();
        let (comparator, [first, second, answers @ ..]) = match form.parts.split_last_chunk::<5>() {
            Some(([], parts)) => (build.call("SRFI_128:make-default-comparator", []), parts),
            Some(([comparator], parts)) => (cx.expression(comparator), parts),
            _ => return Err(form.miscounted(form.span, "5 or 6 parts", form.parts)),
        };
        let operands = [comparator, cx.expression(first), cx.expression(second)];
        let [less, equal, greater] = answers.each_ref().map(|answer| cx.answer(form, answer));
        let order = build.temporary("order");
        let is = |name| build.call("eq?", [build.variable(&order), build.symbol(name)]);
        let choice = build.branch(is("<"), less, build.branch(is("="), equal, greater));
        Ok(form.stands_for(build.bind([(order, build.call("%three-way", operands))], choice)))
    }
);
