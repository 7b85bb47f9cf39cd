//! An instructor's suite as a module: what it sees of a submission, and how it outlives the
//! submission's faults.
//!
//! A suite's top level may call the student's functions, so none of it may stop the program. Each
//! step that runs code becomes a preparation, which the harness tries on its own. If a definition
//! fails there, every use tries it again, and so fails with the real cause:
//!
//! ```text
//! (define x (f 1))    →    (define x (void))
//!                          (define prepare-x (λ () (set! x (f 1)) (set! prepare-x #false)))
//! x                   →    (begin (when prepare-x (prepare-x)) x)
//! ```

use std::path::Path;

use htdpc_front::core::{Expr, Global, Lambda, Program, Step};
use htdpc_front::source::Source;
use htdpc_front::{Binding, Errors, Frontend, Level, Name, Role, Start, Terms, Unbound};
use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::reader::Datum;
use htdpc_runtime::data::tables::{Constant, FileId, FunctionInfo};
use rustc_hash::{FxHashMap, FxHashSet};

/// Adds a suite, whose steps and checks follow the submission's. `assigned` holds the built-in
/// names that it leaves to the submission to define.
pub fn add(
    front: &mut Frontend,
    path: &Path,
    bytes: &[u8],
    assigned: &[String],
) -> Result<(), Errors> {
    let mut withheld = yielded(front, bytes);
    withheld.extend(assigned.iter().map(|name| Name::from(name.as_str())));
    let terms =
        Terms { withheld, ambient: submitted(front), may_shadow: true, unbound: Unbound::Postpone };
    let expansion = front.expand_module(path, bytes, terms);
    let start = front.lower(expansion)?;
    prepare_apart(front.program_mut(), start);
    Ok(())
}

/// The submission's names. They come after the suite's language, or a submission could change what
/// the checks mean. No misuse of its functions is a syntax error.
pub(super) fn submitted(front: &Frontend) -> FxHashMap<Name, Binding> {
    let submission = front.main_namespace();
    let lenient = |binding: &Binding| match binding.clone() {
        Binding::Variable(it, role) => Binding::Variable(it, Role { first_order: None, ..role }),
        other => other,
    };
    let names = submission.imports().chain(submission.definitions());
    names.map(|(name, binding)| (name.clone(), lenient(binding))).collect()
}

/// The names that the suite's level lets a program define for itself, and that the submission has.
fn yielded(front: &Frontend, suite: &[u8]) -> FxHashSet<Name> {
    let yields = |level: Level| {
        let defined = front.main_namespace().definitions().map(|(name, _)| name);
        defined.filter(move |name| level.yields(name) && &***name != "check-property")
    };
    // The lowest level yields the most, and a submission seldom defines any such name.
    if yields(htdpc_front::TEACHING_LEVELS[0]).next().is_none() {
        return FxHashSet::default();
    }
    let Ok(source) = Source::decode("", suite) else { return FxHashSet::default() };
    let Ok(header) = source.header(FileId(0), front.language()) else {
        return FxHashSet::default();
    };
    let is_property = |form: &Datum| {
        form.as_list().and_then(<[Datum]>::first).and_then(Datum::as_symbol)
            == Some("check-property")
    };
    // A property means what `expect`, `Integer` and their kin do.
    let has_properties = source.body(&header).is_ok_and(|forms| forms.iter().any(is_property));
    yields(Level::of(header.language))
        .filter(|name| !has_properties || &***name == "pair?")
        .cloned()
        .collect()
}

/// Rewrites the suite's steps and entries, which begin at `start`.
pub(super) fn prepare_apart(program: &mut Program, start: Start) {
    let [void, no] =
        [Constant::Void, Constant::Boolean(false)].map(|it| program.tables.constants.push(it));
    let prepare = |preparer| {
        Expr::branch(Expr::Global(preparer), Expr::Global(preparer).apply([]), Expr::Constant(void))
    };
    let mut preparers = FxHashMap::default();
    for step in program.steps.split_off(start.step) {
        let preparation = match step {
            Step::Define(_, Expr::Lambda(_) | Expr::Constant(_)) => {
                program.steps.push(step);
                continue;
            }
            Step::Define(global, value) => {
                let preparer =
                    program.globals.push(format!("prepare-{}", program.globals[global]).into());
                let function = thunk(
                    program,
                    assign(global, value).then(assign(preparer, Expr::Constant(no))),
                );
                program.steps.extend([
                    Step::Define(global, Expr::Constant(void)),
                    Step::Define(preparer, function),
                ]);
                preparers.insert(global, preparer);
                prepare(preparer)
            }
            Step::Run(effect) => effect,
        };
        program.tables.preparations.push(program.entries.push(preparation));
    }
    let values = program.steps[start.step..].iter_mut().map(Step::expr_mut);
    for code in values.chain(&mut program.entries.values_mut()[start.entry..]) {
        code.rewrite(&mut |expr| {
            if let Expr::Global(global) = expr
                && let Some(&preparer) = preparers.get(global)
            {
                *expr = prepare(preparer).then(expr.take());
            }
        });
    }
}

fn thunk(program: &mut Program, body: Expr) -> Expr {
    let info = FunctionInfo { name: None, arity: Arity::exactly(0), span: None };
    let function = program.tables.functions.push(info);
    Expr::Lambda(Box::new(Lambda { function, parameters: Vec::new(), rest: None, body }))
}

fn assign(global: Global, value: Expr) -> Expr {
    Expr::SetGlobal(global, Box::new(value))
}
