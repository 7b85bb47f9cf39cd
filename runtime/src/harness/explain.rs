//! Puts a run-time error into words: its place in the student's file, and the pending calls.

use super::exit::Exit;
use super::record::{CheckStatus, Fault, Verdict};
use crate::Runtime;
use crate::data::diagnostic::{Diagnostic, Phase, Renderer, Severity};
use crate::data::source::Span;
use crate::data::tables::{Check, SiteId};
use crate::data::terminal::{counted, printable_line, shorten};
use crate::execution::engine::Stop;
use crate::execution::trace::{Cycle, Run, Trace};
use crate::memory::error::{ErrorKind, Limit};

/// The most characters that a report keeps of an error's message.
const MESSAGE_LIMIT: usize = 4000;
/// How many entries are shown at each end of a long chain of calls.
const ENTRIES_AT_EACH_END: usize = 6;

#[derive(Clone, Copy)]
pub struct Explainer<'a> {
    pub runtime: &'a Runtime,
    pub renderer: &'a Renderer,
}

impl Explainer<'_> {
    pub fn fault(self, stop: &Stop) -> Fault {
        let diagnostic = self.diagnose(stop);
        Fault {
            phase: diagnostic.phase,
            place: diagnostic.span.map(|span| self.renderer.place(span)),
            explanation: self.with_pending_calls(&diagnostic, &stop.trace),
            message: diagnostic.message,
            exit: match stop.error.kind() {
                ErrorKind::Machine => Exit::TROUBLE,
                _ => Exit::PROGRAM_FAULT,
            },
        }
    }

    pub fn stopped_check(self, check: &Check, stop: &Stop) -> Verdict {
        let mut diagnostic = self.diagnose(stop);
        let error_place = diagnostic.span.map(|span| self.renderer.place(span));
        if !contains(check.span, *diagnostic.span.get_or_insert(check.span)) {
            diagnostic = diagnostic.with_label(check.span, "while running this check");
        }

        Verdict {
            status: CheckStatus::stopped_in(diagnostic.phase),
            explanation: self.with_pending_calls(&diagnostic, &stop.trace),
            message: Some(diagnostic.message),
            error_place,
            ..Verdict::default()
        }
    }

    pub fn diagnose(self, Stop { error, trace }: &Stop) -> Diagnostic {
        let message = shorten(error.message(), MESSAGE_LIMIT);
        let (phase, message) = match error.kind() {
            ErrorKind::Program | ErrorKind::Missing | ErrorKind::Machine => (Phase::Run, message),
            ErrorKind::Exit(code) => {
                (Phase::Run, format!("exit: the program ended with code {code}"))
            }
            ErrorKind::Limit(limit) => match self.culprit(limit, trace) {
                Some(name) => (Phase::Limit, format!("{name}: {message}")),
                None => (Phase::Limit, message),
            },
        };
        let span = trace.sites().find_map(|site| self.span(site));
        let mut diagnostic = Diagnostic::new(phase, span, message);
        diagnostic.hints.extend(error.hint().map(str::to_owned));
        diagnostic
    }

    /// The function to blame for a limit: the one with the most pending calls if the stack was too
    /// deep, and otherwise the one that was running.
    fn culprit(&self, limit: Limit, trace: &Trace) -> Option<&str> {
        let (cycles, _) = trace.folded();
        let mut calls: Vec<(u64, SiteId)> = cycles
            .iter()
            .flat_map(|cycle| cycle.runs.iter().map(|run| (cycle.times * run.times, run.site)))
            .collect();
        calls.retain(|&(_, site)| self.function_name(site).is_some());
        let culprit = match limit {
            Limit::Recursion => calls.iter().rev().max_by_key(|call| call.0),
            _ => calls.first(),
        };
        self.function_name(culprit?.1)
    }

    fn with_pending_calls(self, diagnostic: &Diagnostic, trace: &Trace) -> String {
        self.renderer.render(Severity::Error, diagnostic, &self.pending_calls(trace))
    }

    fn pending_calls(self, trace: &Trace) -> Vec<String> {
        let (mut cycles, omitted) = trace.folded();
        cycles.iter_mut().for_each(|cycle| cycle.runs.retain(|run| self.span(run.site).is_some()));
        cycles.retain(|cycle| !cycle.runs.is_empty());
        // The first site is the place of the error, which is already on show.
        if cycles.first().is_some_and(|first| calls_in(first) == 1) {
            cycles.remove(0);
        }
        if cycles.is_empty() {
            return Vec::new();
        }
        let more = |count| format!("  … and {}", counted(count as usize, "more call"));
        let mut lines: Vec<String> =
            cycles.iter().map(|cycle| self.describe_cycle(cycle)).collect();
        if cycles.len() > 2 * ENTRIES_AT_EACH_END + 1 {
            let middle = ENTRIES_AT_EACH_END..cycles.len() - ENTRIES_AT_EACH_END;
            let skipped: u64 = cycles[middle.clone()].iter().map(calls_in).sum();
            lines.splice(middle, [more(skipped)]);
        }
        lines.extend((omitted > 0).then(|| more(omitted)));
        lines.insert(0, "pending calls, innermost first:".to_owned());
        lines
    }

    fn describe_cycle(self, cycle: &Cycle) -> String {
        let runs: Vec<String> = cycle.runs.iter().map(|&run| self.describe_run(run)).collect();
        match cycle.times {
            1 => format!("  {}", runs.concat()),
            times => format!("  {times} times over:\n    {}", runs.join("\n    ")),
        }
    }

    /// `(sum (rest l)) in sum, at main.rkt:4:9, 30 times`
    fn describe_run(self, Run { site, times }: Run) -> String {
        let Some(span) = self.span(site) else { return String::new() };
        let call = self.renderer.quote(span, self.renderer.style().width * 2 / 5);
        let function =
            self.function_name(site).map(|name| format!(" in {},", printable_line(name)));
        let times = if times > 1 { format!(", {times} times") } else { String::new() };
        format!("{call}{} at {}{times}", function.unwrap_or_default(), self.renderer.place(span))
    }

    fn span(self, site: SiteId) -> Option<Span> {
        self.runtime.tables.sites[site].span
    }

    fn function_name(&self, site: SiteId) -> Option<&str> {
        let tables = &self.runtime.tables;
        tables.functions[tables.sites[site].function?].name.as_deref()
    }
}

fn calls_in(cycle: &Cycle) -> u64 {
    cycle.times * cycle.runs.iter().map(|run| run.times).sum::<u64>()
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
