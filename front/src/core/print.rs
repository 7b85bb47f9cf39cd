//! The core language as text, for `--emit` and `--dump-pass`.

use std::fmt::{self, Display, Formatter};

use htdpc_runtime::data::tables::{Constant, ConstantId, EntryId, Table, Tables};

use super::{CallMode, Expr, Global, Name, Program, Step, Variable};

/// The parts of a program that its text shows.
pub struct Listing<'a> {
    pub tables: &'a Tables,
    pub globals: &'a Table<Global, Name>,
    pub variables: &'a Table<Variable, Name>,
    pub steps: &'a [Step],
    pub entries: &'a Table<EntryId, Expr>,
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Program { tables, globals, variables, steps, entries } = self;
        Listing { tables, globals, variables, steps, entries }.fmt(f)
    }
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let steps = self.steps.iter().map(|step| match step {
            Step::Define(global, value) => {
                Form::new(format!("define {}", self.globals[*global]), [self.form(value)])
            }
            Step::Run(expr) => self.form(expr),
        });
        let entries = self.entries.iter();
        let entries =
            entries.map(|(id, expr)| Form::new(format!("entry {}", id.0), [self.form(expr)]));
        for form in steps.chain(entries) {
            form.write(f, 0)?;
            writeln!(f)?;
        }
        Ok(())
    }
}

impl Listing<'_> {
    fn variable(&self, variable: Variable) -> String {
        format!("{}.{}", self.variables[variable], variable.0)
    }

    fn form(&self, expr: &Expr) -> Form {
        let mut parts = Vec::new();
        expr.each_child(|child| parts.push(self.form(child)));
        let head = match expr {
            Expr::Constant(id) => return Form::word(self.constant(*id)),
            Expr::Primitive(primitive) => return Form::word(primitive.name.into()),
            Expr::Local(variable) => return Form::word(self.variable(*variable)),
            Expr::Global(global) => return Form::word(self.globals[*global].to_string()),
            Expr::SetLocal(variable, _) => format!("set! {}", self.variable(*variable)),
            Expr::SetGlobal(global, _) => format!("set! {}", self.globals[*global]),
            Expr::If(..) => "if".into(),
            Expr::Sequence(..) => "begin".into(),
            Expr::Let(variable, ..) => format!("let {}", self.variable(*variable)),
            Expr::LetRec(..) | Expr::Lambda(_) => {
                let mut names = Vec::new();
                expr.each_binder(|variable| names.push(self.variable(variable)));
                let keyword = match expr {
                    Expr::Lambda(lambda) if lambda.rest.is_some() => "lambda*",
                    Expr::Lambda(_) => "lambda",
                    _ => "letrec",
                };
                format!("{keyword} ({})", names.join(" "))
            }
            Expr::Call(call) if call.mode == CallMode::Spread => "apply".into(),
            Expr::Call(_) if parts[0].parts.is_none() => parts.remove(0).head,
            Expr::Call(_) => "call".into(),
        };
        Form::new(head, parts)
    }

    fn constant(&self, id: ConstantId) -> String {
        match &self.tables.constants[id] {
            Constant::Boolean(truth) => format!("#{truth}"),
            Constant::Empty => "'()".into(),
            Constant::Number(number) => number.to_string(),
            Constant::Character(c) => format!("#\\{}", c.escape_debug()),
            Constant::Symbol(name) => format!("'{name}"),
            Constant::String(text) => format!("{text:?}"),
            Constant::Void => "#<void>".into(),
            Constant::Eof => "#<eof>".into(),
            Constant::Undefined => "#<undefined>".into(),
            _ => format!("#<constant {}>", id.0),
        }
    }
}

/// A word, or a parenthesised head with parts.
struct Form {
    head: String,
    parts: Option<Vec<Form>>,
    /// The width on one line.
    width: usize,
}

impl Form {
    const LINE: usize = 100;

    fn word(head: String) -> Form {
        Form { width: head.len(), head, parts: None }
    }

    fn new(head: String, parts: impl Into<Vec<Form>>) -> Form {
        let parts = parts.into();
        let width = head.len() + 2 + parts.iter().map(|part| part.width + 1).sum::<usize>();
        Form { head, parts: Some(parts), width }
    }

    fn write(&self, f: &mut Formatter<'_>, indent: usize) -> fmt::Result {
        let Some(parts) = &self.parts else { return f.write_str(&self.head) };
        write!(f, "({}", self.head)?;
        // Deep nesting stops moving right, so that the text stays linear in the program's size.
        let inner = (indent + 2).min(Form::LINE / 2);
        for part in parts {
            if indent + self.width <= Form::LINE {
                f.write_str(" ")?;
            } else {
                write!(f, "\n{:inner$}", "")?;
            }
            part.write(f, inner)?;
        }
        f.write_str(")")
    }
}
