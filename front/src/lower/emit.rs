//! The program under construction: its tables, and the place that new code belongs to.

use htdpc_runtime::data::number::Number;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{
    Constant, ConstantId, FileId, FunctionId, Language, Site, SiteId, Table, Tables,
};
use rustc_hash::FxHashMap;

use super::build::{self, Slot};
use crate::core::{Expr, Program, Variable};
use crate::entity::Extent;

pub struct Emitter {
    pub program: Program,
    pub frame: Frame,
    // As in Racket, equal literal strings are one object.
    strings: FxHashMap<String, ConstantId>,
    symbols: FxHashMap<String, ConstantId>,
    integers: FxHashMap<i64, ConstantId>,
}

#[derive(Clone, Copy)]
pub struct Frame {
    /// The innermost form so far that is written in the unit's own file. The prelude has none.
    pub anchor: Option<Span>,
    /// The innermost named function.
    pub function: Option<FunctionId>,
}

impl Frame {
    pub const PRELUDE: Frame = Frame { anchor: None, function: None };

    pub fn top_of(file: FileId) -> Frame {
        Frame { anchor: Some(Span { file, start: 0, end: 0 }), function: None }
    }
}

impl Emitter {
    pub fn new(language: Language) -> Emitter {
        let mut tables = Tables::new(language);
        // In the order of `build::FALSE` and its kin.
        let (no, yes) = (Constant::Boolean(false), Constant::Boolean(true));
        tables.constants = Table::from_iter([no, yes, Constant::Empty, Constant::Void]);
        let (globals, variables, steps, entries, strings, symbols, integers) = Default::default();
        let program = Program { tables, globals, variables, steps, entries };
        Emitter { program, frame: Frame::PRELUDE, strings, symbols, integers }
    }

    pub fn in_prelude(&self) -> bool {
        self.frame.anchor.is_none()
    }

    /// The place to show for code at `span`. What another file's macro wrote is shown at its use.
    pub fn locate(&self, span: Span) -> Option<Span> {
        self.frame.anchor.map(|anchor| if span.file == anchor.file { span } else { anchor })
    }

    /// A new site for a call at `span`.
    pub fn site(&mut self, span: Span) -> SiteId {
        self.site_in(self.locate(span), self.frame.function)
    }

    pub fn site_in(&mut self, span: Option<Span>, function: Option<FunctionId>) -> SiteId {
        span.map_or(SiteId::LIBRARY, |_| self.program.tables.sites.push(Site { span, function }))
    }

    pub fn temporary(&mut self, name: &str) -> Variable {
        self.program.variables.push(name.into())
    }

    pub fn slot(&mut self, name: &str, extent: Extent) -> Slot {
        match extent {
            Extent::Local => Slot::Local(self.temporary(name)),
            Extent::Module => Slot::Global(self.program.globals.push(name.into())),
        }
    }

    pub fn constant(&mut self, constant: Constant) -> Expr {
        match constant {
            Constant::Boolean(truth) => build::boolean(truth),
            Constant::Empty => build::EMPTY,
            Constant::Void => build::VOID,
            Constant::Number(number) => self.number(&number),
            Constant::String(text) => self.string(&text),
            Constant::Symbol(name) => self.symbol(&name),
            _ => Expr::Constant(self.program.tables.constants.push(constant)),
        }
    }

    pub fn string(&mut self, text: &str) -> Expr {
        let table = &mut self.program.tables.constants;
        intern(&mut self.strings, text, || table.push(Constant::String(text.into())))
    }

    pub fn symbol(&mut self, name: &str) -> Expr {
        let table = &mut self.program.tables.constants;
        intern(&mut self.symbols, name, || table.push(Constant::Symbol(name.into())))
    }

    pub fn count(&mut self, count: usize) -> Expr {
        self.number(&Number::from(count as i64))
    }

    pub fn number(&mut self, number: &Number) -> Expr {
        let mut add = || self.program.tables.constants.push(Constant::Number(number.clone()));
        Expr::Constant(match number.as_i64() {
            Some(integer) => *self.integers.entry(integer).or_insert_with(add),
            None => add(),
        })
    }

    /// An expression that fails at `span` with exactly this message.
    pub fn raise(&mut self, span: Span, message: &str, hint: Option<&str>) -> Expr {
        self.fail("%raise", span, message, hint)
    }

    /// A call of a primitive that fails with a message, and perhaps a hint.
    pub fn fail(&mut self, primitive: &str, span: Span, message: &str, hint: Option<&str>) -> Expr {
        let operands: Vec<_> =
            [message].into_iter().chain(hint).map(|it| self.string(it)).collect();
        build::primitive_at(self.site(span), primitive, operands)
    }

    /// An expression that fails at `span` with a message that ends in the value of `culprit`.
    pub fn raise_about(&mut self, span: Span, start: &str, culprit: Variable) -> Expr {
        let operands = [self.string(start), Expr::Local(culprit)];
        build::primitive_at(self.site(span), "%raise-about", operands)
    }
}

fn intern(
    known: &mut FxHashMap<String, ConstantId>,
    text: &str,
    add: impl FnOnce() -> ConstantId,
) -> Expr {
    let id = known.get(text).copied();
    Expr::Constant(id.unwrap_or_else(|| *known.entry(text.to_owned()).or_insert_with(add)))
}
