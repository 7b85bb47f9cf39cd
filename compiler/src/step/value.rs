//! Copies of the program's values, which outlast collections and the run itself.

use htdpc_graphics::image::Image;
use htdpc_runtime::data::primitive::Callee;
use htdpc_runtime::data::print::Style;
use htdpc_runtime::data::shape::Shape;
use htdpc_runtime::data::tables::{Language, StructureId};
use htdpc_runtime::memory::value::Pair;
use htdpc_runtime::{Runtime, Value};

use super::instrument::MAIN_FILE;
use super::sexp::Sexp;

/// How many parts of one value are shown. The others become `...`.
const MOST_PARTS: usize = 2_000;
/// How many characters of one value are shown, roughly.
pub const MOST_WIDTH: usize = 20_000;

/// The value as the expression that would make it.
pub fn show(runtime: &Runtime, value: Value) -> Sexp {
    Copier { runtime, parts_left: MOST_PARTS, width_left: MOST_WIDTH }.copy(value)
}

struct Copier<'a> {
    runtime: &'a Runtime,
    parts_left: usize,
    width_left: usize,
}

impl Copier<'_> {
    fn copy(&mut self, value: Value) -> Sexp {
        if self.is_spent() {
            return Sexp::ellipsis();
        }
        self.parts_left -= 1;
        let tables = &self.runtime.tables;
        match value.shape(tables) {
            Shape::Pair(pair) => self.pair(pair, value),
            Shape::Structure(instance, count) => {
                let name = &tables.structures[StructureId(instance.variant())].name;
                self.call(&format!("make-{name}"), instance.fields().take(count))
            }
            _ if let Some(image) = value.as_foreign::<Image>() => Sexp::Picture(image),
            _ if let Some(function) = value.as_closure()
                && let Some(outline) = self.outline(function.callee()) =>
            {
                outline
            }
            _ => {
                let text = self.runtime.show(value, Style::Print, MOST_WIDTH);
                self.width_left = self.width_left.saturating_sub(text.len());
                Sexp::word(&text)
            }
        }
    }

    fn pair(&mut self, pair: Pair, value: Value) -> Sexp {
        match value.as_list() {
            Some(items) if self.runtime.tables.language != Language::Beginning => {
                self.call("list", items)
            }
            _ => self.call("cons", [pair.first(), pair.rest()].into_iter()),
        }
    }

    fn call(&mut self, constructor: &str, operands: impl Iterator<Item = Value>) -> Sexp {
        let mut items = vec![Sexp::name(constructor)];
        for operand in operands {
            let is_last = self.is_spent();
            items.push(self.copy(operand));
            if is_last {
                break;
            }
        }
        Sexp::list(items)
    }

    /// Within data, Racket's stepper shows only the arity of a function that the main file wrote.
    fn outline(&self, callee: Callee) -> Option<Sexp> {
        let Callee::Function(id) = callee else { return None };
        let function = &self.runtime.tables.functions[id];
        let parameters = (1..=function.arity.min).map(|number| Sexp::word(&format!("a{number}")));
        (function.span?.file == MAIN_FILE)
            .then(|| Sexp::form("lambda", [Sexp::list(parameters), Sexp::ellipsis()]))
    }

    fn is_spent(&self) -> bool {
        self.parts_left == 0 || self.width_left == 0
    }
}
