//! The rackunit tests in a suite. They are counted from its text, so that every submission is marked
//! out of the same total, and each gets the results that a run reports at its place.

use htdpc_front::core::{Call, Expr, Program};
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{Constant, FileId, Site};
use htdpc_runtime::harness::record::{CheckRecord, Verdict};

pub struct UnitTest {
    pub form: String,
    pub span: Span,
}

/// Each test case and check in `file` that is within no other. A check in a named function is taken
/// to be a part of the tests that call it.
pub fn written_in(program: &Program, file: FileId) -> Vec<UnitTest> {
    let mut tests = Vec::new();
    let mut pending = Vec::from_iter(program.steps.iter().map(|step| step.expr()));
    pending.extend(program.entries.values());
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Call(call) if let Some(test) = as_test(program, call) => tests.push(test),
            _ => expr.each_child(|child| pending.push(child)),
        }
    }
    tests.retain(|test| test.span.file == file);
    tests.sort_by_key(|test| test.span.start);
    tests.dedup_by_key(|test| test.span.start);
    tests
}

fn as_test(program: &Program, call: &Call) -> Option<UnitTest> {
    let (Expr::Global(callee), [Expr::Constant(form), ..]) = (&call.callee, &call.arguments[..])
    else {
        return None;
    };
    let Constant::Symbol(form) = &program.tables.constants[*form] else { return None };
    let Site { span, function } = program.tables.sites[call.site];
    let counts = match &*program.globals[*callee] {
        "unit-test-case" => true,
        "unit-check" => function.is_none(),
        _ => false,
    };
    Some(UnitTest { form: form.clone(), span: span.filter(|_| counts)? })
}

/// A test that runs several times must pass every time.
pub fn verdict(test: &CheckRecord, results: &[CheckRecord]) -> Verdict {
    let own = results.iter().filter(|result| result.place == test.place);
    own.min_by_key(|result| result.passed()).map(|it| it.verdict.clone()).unwrap_or_default()
}
