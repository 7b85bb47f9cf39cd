//! The released items of `htdpc_runtime`.

use super::*;

released! { in rt;
    fields Runtime { heap: rt::heap::Heap, symbols: rt::symbols::Symbols,
        tables: rt::tables::Tables, ports: rt::io::Ports, files: rt::io::Files,
        random: rt::number::Random, violations: rt::signatures::Violations,
        trial: rt::signatures::Trial, gallery: rt::io::Gallery, worlds: rt::io::worlds::Worlds };
    fn Runtime::coverage(&Runtime) -> Vec<rt::coverage::FileCounts>;
    fn Runtime::hash_code(&mut Runtime, rt::equality::Equivalence, Value) -> u64;
    fn Runtime::difference_beyond(&Runtime, Value, Value, &rt::number::Real)
        -> rt::Result<Option<rt::equality::Difference>>;
    fn Runtime::first_difference(&Runtime, Value, Value, fn(Value, Value)
        -> rt::Result<Option<bool>>) -> rt::Result<Option<rt::equality::Difference>>;
    fn Runtime::equal(&Runtime, Value, Value) -> rt::Result<bool>;
    fn Runtime::flat_structure(&Runtime, Value) -> Option<rt::value::Object>;
    fn Runtime::equivalent(&Runtime, rt::equality::Equivalence, Value, Value) -> rt::Result<bool>;
    fn Runtime::save_images_in(&mut Runtime, Option<&Path>);
    fn Runtime::expects(&Runtime, &str, &str, Value) -> rt::Error;
    fn Runtime::arity_of(&Runtime, rt::value::Callee) -> rt::primitive::Arity;
    fn Runtime::name_of(&Runtime, rt::value::Callee) -> Option<&str>;
    fn Runtime::resolve_call(&Runtime, Value, usize) -> rt::Result<rt::value::Callee>;
    fn Runtime::expects_at(&Runtime, &str, &str, usize, Value) -> rt::Error;
    fn Runtime::received(&Runtime, &str, &str, Value) -> rt::Error;
    fn Runtime::format(&Runtime, &str, &str, &[Value]) -> rt::Result<String>;
    fn Runtime::describe(&Runtime, Value) -> String;
    fn Runtime::show(&Runtime, Value, rt::print::Style, usize) -> String;
    fn Runtime::lay_out(&Runtime, Value, usize, usize) -> String;
    fn Runtime::render(&Runtime, Value, rt::print::Style) -> rt::Result<String>;
    fn Runtime::render_pretty(&Runtime, Value, rt::print::Style) -> rt::Result<String>;
    fn Runtime::print_to(&Runtime, &rt::io::OutputPort, Value, rt::print::Style) -> rt::Result<()>;
    fn Runtime::print_result(&Runtime, Value) -> rt::Result<()>;
    fn Runtime::new(rt::tables::Tables, &rt::Settings) -> std::io::Result<Runtime>;
    fn Runtime::load_constants(&mut Runtime);
    fn Runtime::constant(&Runtime, rt::tables::ConstantId) -> Value;
    fn Runtime::symbol(&mut Runtime, &str) -> Value;
    struct Settings { memory_limit: usize, collect_always: bool, seed: Option<u64> };
    impl Settings [Clone, Debug, Default];
}

released! { in rt::coverage;
    struct Counter { span: rt::source::Span, in_template: bool, count: u64 };
    impl Counter [Clone, Copy, Debug];
    struct FileCounts { file: rt::source::SourceFile, counters: Vec<Counter> };
    impl FileCounts [Clone, Debug];
}

released! { in rt::diagnostic;
    struct Diagnostic { phase: Phase, message: String, span: Option<rt::source::Span>,
        labels: Vec<(rt::source::Span, String)>, hints: Vec<String> };
    impl Diagnostic [Clone, Debug, Eq, PartialEq];
    fn Diagnostic::new(Phase, Option<rt::source::Span>, String) -> Diagnostic;
    fn Diagnostic::with_label(Diagnostic, rt::source::Span, String) -> Diagnostic;
    fn Diagnostic::with_hint(Diagnostic, String) -> Diagnostic;
    enum Phase { Read, Syntax, Run, Limit };
    impl Phase [Clone, Copy, Debug, Eq, PartialEq];
    struct Place { file: String, line: usize, column: usize };
    impl Place [Clone, Debug, Display, Eq, PartialEq];
    fn Renderer::new(&rt::tables::Table<rt::tables::FileId, rt::source::SourceFile>,
        rt::terminal::Style) -> Renderer;
    fn Renderer::style(&Renderer) -> rt::terminal::Style;
    fn Renderer::place(&Renderer, rt::source::Span) -> Place;
    fn Renderer::quote(&Renderer, rt::source::Span, usize) -> String;
    fn Renderer::error(&Renderer, &Diagnostic) -> String;
    fn Renderer::render(&Renderer, Severity, &Diagnostic, &[String]) -> String;
    enum Severity { Error, Failure, Warning };
    impl Severity [Clone, Copy, Debug, Eq, PartialEq];
}

released! { in rt::driver;
    enum Ending { Requested { 0: Exit }, Finished { 0: Exit } };
    struct Exit { 0: u8 };
    impl Exit [Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd];
    const Exit::SUCCESS(Exit);
    const Exit::PROGRAM_FAULT(Exit);
    const Exit::TROUBLE(Exit);
    fn Exit::from_outcome(io::Result<Exit>) -> Exit;
    enum Scope { TopLevel, WithChecks };
    impl Scope [Clone, Copy, Debug, Eq, PartialEq];
    fn Session::new(&mut Runtime, &mut dyn rt::engine::Engine, rt::terminal::Style, Sink)
        -> Session;
    fn Session::run(&mut Session, &[rt::tables::Check]) -> Option<Exit>;
    fn planned_checks(&rt::diagnostic::Renderer, &[rt::tables::Check])
        -> Vec<rt::driver::record::CheckRecord>;
    fn report_panics();
    fn run(&mut Runtime, &mut dyn rt::engine::Engine, Scope) -> Exit;
    fn run_and_tell(&mut Runtime, &mut dyn rt::engine::Engine, &[rt::tables::Check]) -> Ending;
    fn tell(&str);
    fn test(&mut Runtime, &mut dyn rt::engine::Engine, rt::driver::limits::TimeLimits,
        rt::terminal::Style, Sink);
}

released! { in rt::driver::executable;
    fn main(rt::tables::Tables, rt::driver::Scope, IntoIter<OsString>, fn(&mut Runtime)
        -> io::Result<Box<dyn rt::engine::Engine>>) -> rt::driver::Exit;
}

released! { in rt::driver::isolate;
    struct Pool { jobs: usize, time_limit: Duration, share_input: bool };
    fn Pool::run(&Pool, &[String], fn(usize, rt::driver::Sink), fn(usize,
        rt::driver::record::Record) -> io::Result<()>) -> io::Result<()>;
}

released! { in rt::driver::limits;
    const OUTPUT_BYTES(usize);
    const RUN_MEMORY_MIB(usize);
    const TEST_MEMORY_MIB(usize);
    struct TimeLimits { check: Duration, file: Duration };
    impl TimeLimits [Clone, Copy, Debug, Default];
    fn parse_mebibytes(&str) -> Result<usize, String>;
    fn parse_seconds(&str) -> Result<Duration, String>;
    fn settings(usize) -> rt::Settings;
}

released! { in rt::driver::record;
    struct CheckRecord { form: rt::tables::CheckForm, place: rt::diagnostic::Place,
        verdict: Verdict, marks: Option<Marks> };
    impl CheckRecord [Clone, Debug];
    fn CheckRecord::name(&CheckRecord) -> String;
    fn CheckRecord::passed(&CheckRecord) -> bool;
    fn CheckRecord::score(&CheckRecord) -> f64;
    enum CheckStatus { Passed, Failed, Error, Limit, NotRun };
    impl CheckStatus [Clone, Copy, Debug, Default, Eq, PartialEq];
    enum Event { Opened { 0: PathBuf }, Identified { language: rt::tables::Language,
        assumed: bool }, Planned { 0: Vec<CheckRecord> }, Printed { 0: String }, Started {
        0: usize }, Checked { 0: Verdict }, Violated { 0: Violation }, Covered {
        0: Vec<rt::coverage::FileCounts> }, Stopped { 0: Fault } };
    impl Event [Clone, Debug];
    struct Fault { phase: rt::diagnostic::Phase, message: String,
        place: Option<rt::diagnostic::Place>, explanation: String, exit: rt::driver::Exit };
    impl Fault [Clone, Debug];
    fn Fault::new(&rt::diagnostic::Renderer, &rt::diagnostic::Diagnostic) -> Fault;
    fn Fault::without_place(rt::diagnostic::Phase, String) -> Fault;
    fn Fault::trouble(rt::diagnostic::Phase, String) -> Fault;
    struct Grade { score: f64, max_score: f64, own_checks: Tally };
    impl Grade [Clone, Copy, Debug, Default];
    struct Marks { name: String, points: f64, visibility: Visibility };
    impl Marks [Clone, Debug, PartialEq];
    fields Record { file: String, language: Option<rt::tables::Language>, language_assumed: bool,
        sources: Vec<PathBuf>, stdout: String, stdout_truncated: bool, error: Option<Fault>,
        checks: Vec<CheckRecord>, signature_violations: Vec<Violation>,
        coverage: Vec<rt::coverage::FileCounts>, grade: Option<Grade> };
    impl Record [Clone, Debug, Default];
    fn Record::new(String) -> Record;
    fn Record::apply(&mut Record, Event);
    fn Record::status(&Record) -> Status;
    fn Record::exit(&Record) -> rt::driver::Exit;
    enum Status { Passed, Failed, Error };
    impl Status [Clone, Copy, Debug, Eq, PartialEq];
    fn Status::name(Status) -> &str;
    struct Tally { total: usize, passed: usize, not_run: usize };
    impl Tally [Clone, Copy, Debug, Default];
    fn Tally::of(&[CheckRecord]) -> Tally;
    fn Tally::failed(Tally) -> usize;
    struct Verdict { status: CheckStatus, message: Option<String>, actual: Option<String>,
        expected: Option<String>, error_place: Option<rt::diagnostic::Place>, explanation: String };
    impl Verdict [Clone, Debug, Default];
    struct Violation { place: rt::diagnostic::Place, message: String, explanation: String };
    impl Violation [Clone, Debug];
    enum Visibility { Visible, AfterDueDate, AfterPublished, Hidden };
    impl Visibility [Clone, Copy, Debug, Eq, PartialEq];
}

released! { in rt::driver::report;
    enum Format { Human, Json, Junit, Tap };
    impl Format [Clone, Copy, Debug, Eq, PartialEq];
    fn Format::named(&str) -> Option<Format>;
    fn Format::style(Format) -> rt::terminal::Style;
    fn Format::report(Format, usize) -> Box<dyn Report>;
    fn Publisher::run(Box<dyn Report>, fn(&mut Publisher) -> io::Result<()>)
        -> io::Result<rt::driver::Exit>;
    fn Publisher::add(&mut Publisher, &rt::driver::record::Record) -> io::Result<()>;
    fn Report::begin(&mut dyn Report) -> String;
    fn Report::add(&mut dyn Report, &rt::driver::record::Record) -> String;
    fn Report::end(&mut dyn Report) -> String;
    fn publish(&str) -> io::Result<()>;
}

released! { in rt::driver::report::human;
    fn Human::new(rt::terminal::Style, usize) -> Human;
    fn problems(&rt::driver::record::Record) -> String;
    fn summary(&rt::driver::record::Record, rt::terminal::Style) -> String;
}

released! { in rt::engine;
    fn Engine::run_top_level(&mut dyn Engine, &mut Runtime) -> Result<(), Stop>;
    fn Engine::evaluate(&mut dyn Engine, &mut Runtime, rt::tables::EntryId) -> Result<Value, Stop>;
    fn Engine::call(&mut dyn Engine, &mut Runtime, Value, &[Value]) -> Result<Value, Stop>;
    struct Stop { error: rt::Error, trace: rt::trace::Trace };
    impl Stop [Clone, Debug];
}

released! { in rt::equality;
    struct Difference { path: Vec<Step>, left: Value, right: Value };
    impl Difference [Clone, Debug];
    enum Equivalence { Eq, Eqv, Equal };
    impl Equivalence [Clone, Copy, Debug, Eq, PartialEq];
    enum Step { Item { 0: usize }, Rest { 0: usize }, Element { 0: usize }, Field {
        0: rt::tables::StructureId, 1: usize }, Contents, Key { 0: Value } };
    impl Step [Clone, Copy, Debug, Eq, PartialEq];
}

released! { in rt::error;
    impl Error [Clone, Debug, Eq, PartialEq];
    fn Error::new(String) -> Error;
    fn Error::of_kind(ErrorKind, String) -> Error;
    fn Error::limit(Limit, String) -> Error;
    fn Error::out_of_memory(usize) -> Error;
    fn Error::too_deep(usize) -> Error;
    fn Error::with_hint(Error, String) -> Error;
    fn Error::kind(&Error) -> ErrorKind;
    fn Error::message(&Error) -> &str;
    fn Error::hint(&Error) -> Option<&str>;
    enum ErrorKind { Program, Missing, Machine, Limit { 0: Limit }, Exit { 0: u8 } };
    impl ErrorKind [Clone, Copy, Debug, Eq, PartialEq];
    enum Limit { Recursion, Memory, Time, Output, Interrupt };
    impl Limit [Clone, Copy, Debug, Eq, PartialEq];
}

released! { in rt::hash_table;
    fields Entry { hash: u32, key: Value, value: Value };
    impl Entry [Clone, Copy, Debug];
    struct Flavor { equivalence: rt::equality::Equivalence, mutable: bool };
    impl Flavor [Clone, Copy, Debug, Eq, PartialEq];
    impl HashTable [Clone, Copy, Debug, Eq, PartialEq];
    fn HashTable::new(&mut rt::heap::Heap, Flavor) -> HashTable;
    fn HashTable::value(HashTable) -> Value;
    fn HashTable::flavor(HashTable) -> Flavor;
    fn HashTable::len(HashTable) -> usize;
    fn HashTable::is_empty(HashTable) -> bool;
    fn HashTable::find(HashTable, u32, fn(Value) -> rt::Result<bool>) -> rt::Result<Option<Entry>>;
    fn HashTable::entries(HashTable) -> Vec<Entry>;
    fn HashTable::get(HashTable, &mut Runtime, Value) -> rt::Result<Option<Value>>;
    fn HashTable::insert(HashTable, &mut Runtime, Value, Value) -> rt::Result<HashTable>;
    fn HashTable::remove(HashTable, &mut Runtime, Value) -> rt::Result<HashTable>;
    fn HashTable::clear(HashTable, &mut rt::heap::Heap) -> HashTable;
    fn HashTable::mutable_copy(HashTable, &mut rt::heap::Heap) -> rt::Result<HashTable>;
}

released! { in rt::heap;
    fields Calls { call_primitive: usize, call_any: usize, site: u64, count: usize,
        arguments: [Value; 256] };
    fn Heap::charge(&mut Heap, usize);
    fn Heap::cons(&mut Heap, Value, rt::value::List) -> rt::value::List;
    fn Heap::pair(&mut Heap, Value, Value) -> Value;
    fn Heap::list(&mut Heap, IntoIter<Value>) -> rt::value::List;
    fn Heap::object(&mut Heap, rt::value::layout::Kind, u32, &[Value]) -> rt::value::Object;
    fn Heap::object_from(&mut Heap, rt::value::layout::Kind, u32, usize, fn(usize) -> Value)
        -> rt::value::Object;
    fn Heap::structure(&mut Heap, rt::tables::StructureId, &[Value]) -> Value;
    fn Heap::closure(&mut Heap, rt::tables::FunctionId, &[Value]) -> Value;
    fn Heap::primitive(&mut Heap, &rt::primitive::Primitive) -> Value;
    fn Heap::flonum(&mut Heap, f64) -> Value;
    fn Heap::integer(&mut Heap, i64) -> Value;
    fn Heap::integer_from_limbs(&mut Heap, bool, usize, fn(&mut [u64]) -> usize) -> Value;
    fn Heap::bignum(&mut Heap, Rc<_>) -> Value;
    fn Heap::foreign(&mut Heap, Rc<dyn rt::value::Foreign>) -> Value;
    fn Heap::narrow_text(&mut Heap, usize, fn(&mut [u8])) -> Value;
    fn Heap::text_from(&mut Heap, IntoIter<char>) -> Value;
    fn Heap::text(&mut Heap, &str) -> Value;
    fn Heap::set(&mut Heap, rt::value::Object, usize, Value);
    fn Heap::set_first(&mut Heap, rt::value::Pair, Value);
    fn Heap::set_rest(&mut Heap, rt::value::Pair, rt::value::List);
    fn Heap::may_hold_cycles(&Heap) -> bool;
    fn Heap::collect(&mut Heap, usize, fn(&mut Tracer)) -> rt::Result<()>;
    fn Heap::new(usize, bool) -> io::Result<Heap>;
    fn Heap::wants_collection(&Heap) -> bool;
    fn Heap::statistics(&Heap) -> Statistics;
    fn Heap::stack_allowance(&Heap) -> usize;
    fn Heap::memory_limit(&Heap) -> usize;
    fn Heap::ensure_room(&Heap, usize, usize) -> rt::Result<()>;
    fn Heap::slots(&mut Heap) -> &mut [Value];
    fn Heap::slot(&Heap, usize) -> Value;
    fn Heap::push_slot(&mut Heap, Value);
    fn Heap::root(&mut Heap, Value) -> Root;
    fn Heap::rooted(&Heap, Root) -> Value;
    fn Heap::set_root(&mut Heap, Root, Value);
    fn Heap::release_roots(&mut Heap, Root);
    fn Heap::identity(&mut Heap, Value) -> u64;
    fn Heap::exchange_mark(&mut Heap, Value, usize) -> usize;
    impl ListBuilder [Default];
    fn ListBuilder::new() -> ListBuilder;
    fn ListBuilder::push(&mut ListBuilder, &mut Heap, Value);
    fn ListBuilder::finish(ListBuilder) -> rt::value::List;
    fn ListBuilder::finish_onto(ListBuilder, rt::value::List) -> rt::value::List;
    const MAX_ARGUMENTS(usize);
    struct Pinned { registers: Registers, calls: Calls };
    struct Registers { next: usize, limit: usize, nursery: usize, remembered: usize };
    impl Root [Clone, Copy, Debug, Eq, PartialEq];
    struct Statistics { minor_collections: u64, major_collections: u64, time: Duration };
    impl Statistics [Clone, Copy, Debug, Default];
    fn Tracer::is_major(&Tracer) -> bool;
    fn Tracer::visit(&mut Tracer, &mut Value);
}

released! { in rt::interrupt;
    fn Deadline::after(Duration) -> io::Result<Deadline>;
    fn catch_ctrl_c();
    fn check() -> rt::Result<()>;
    fn clear();
}

released! { in rt::io;
    fields Files { directory: PathBuf, confinement: Option<Rc<rt::io::confinement::Confinement>> };
    fn Files::new(usize) -> Files;
    fn Files::simulate(&mut Files, String) -> &str;
    fn Files::read(&Files, &Path) -> io::Result<Vec<u8>>;
    fn Files::read_text(&Files, &Path) -> io::Result<String>;
    fn Files::create(&Files, &Path, WriteMode) -> io::Result<File>;
    fn Files::write(&Files, &Path, &[u8]) -> io::Result<()>;
    fn Files::delete(&Files, &Path) -> io::Result<()>;
    fn Files::metadata(&Files, &Path) -> io::Result<_>;
    fn Files::is_file(&Files, &Path) -> bool;
    fn Files::is_link(&Files, &Path) -> bool;
    fn Files::list(&Files, &Path) -> io::Result<Vec<PathBuf>>;
    impl Gallery [Default];
    fn Gallery::next_number(&Gallery) -> usize;
    fn Gallery::is_open(&Gallery) -> bool;
    fn Gallery::path(&Gallery, &str) -> Option<PathBuf>;
    fn InputPort::from_text(&str, String) -> InputPort;
    fn InputPort::close(&InputPort);
    fn InputPort::is_closed(&InputPort) -> bool;
    fn InputPort::pending(&InputPort) -> _;
    fn InputPort::consume(&InputPort, usize);
    fn InputPort::is_complete(&InputPort) -> bool;
    fn InputPort::wait(&InputPort) -> rt::Result<()>;
    fn OutputPort::file(File) -> OutputPort;
    fn OutputPort::string(usize) -> OutputPort;
    fn OutputPort::write(&OutputPort, &str) -> rt::Result<()>;
    fn OutputPort::is_terminal(&OutputPort) -> bool;
    fn OutputPort::flush(&OutputPort) -> rt::Result<()>;
    fn OutputPort::close(&OutputPort) -> rt::Result<()>;
    fn OutputPort::gathered(&OutputPort) -> Option<String>;
    impl Ports [Default];
    fn Ports::capture(&mut Ports, usize);
    fn Ports::take_captured(&mut Ports) -> String;
    fn Ports::set_stdin(&mut Ports, String);
    fn Ports::input(&Ports) -> &Rc<InputPort>;
    fn Ports::output(&Ports) -> &Rc<OutputPort>;
    fn Ports::stdout(&Ports) -> &Rc<OutputPort>;
    fn Ports::stderr(&Ports) -> &Rc<OutputPort>;
    fn Ports::write(&Ports, &str) -> rt::Result<()>;
    fn Ports::flush(&Ports) -> rt::Result<()>;
    fn Ports::redirect_input(&mut Ports, Rc<InputPort>);
    fn Ports::redirect_output(&mut Ports, Rc<OutputPort>);
    fn Ports::restore_input(&mut Ports);
    fn Ports::restore_output(&mut Ports);
    fn Ports::reset(&mut Ports);
    enum WriteMode { Refuse, Replace };
    impl WriteMode [Clone, Copy, Debug, Eq, PartialEq];
    fn path_of_url(&str, &str) -> rt::Result<PathBuf>;
}

released! { in rt::io::confinement;
    fn Confinement::new(PathBuf, PathBuf, Rc<Shared>) -> Confinement;
    fn Confinement::path_to_read(&Confinement, &Path) -> io::Result<PathBuf>;
    fn Confinement::path_to_load(&Confinement, &Path) -> io::Result<PathBuf>;
    fn Confinement::path_to_write(&Confinement, &Path) -> io::Result<PathBuf>;
    fn Confinement::is_data(&Confinement, &Path) -> bool;
    impl Secrets [Default];
    fn Secrets::insert(&mut Secrets, &Path);
    struct Shared { data: Vec<PathBuf>, secrets: Secrets };
}

released! { in rt::io::worlds;
    enum Audience { Desktop, Terminal, Tester };
    impl Audience [Clone, Copy, Debug, Default, Eq, PartialEq];
    struct WorldOptions { audience: Audience, script: Option<String>, record: Option<PathBuf>,
        listen: Option<IpAddr> };
    impl WorldOptions [Clone, Debug, Default];
    struct Worlds { options: WorldOptions, stage: Option<Box<dyn Any>>, stage_number: usize };
    impl Worlds [Default];
    fn Worlds::clear_stage(&mut Worlds);
    fn parse_recording_path(&str) -> Result<PathBuf, String>;
    fn read_script(&Path) -> Result<String, String>;
}

released! { in rt::native;
    struct Code { size: u32, site: rt::tables::SiteId, safepoints: Vec<Safepoint> };
    impl Code [Clone, Debug];
    struct CodeId { 0: u32 };
    impl CodeId [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    struct Image { code: rt::tables::Table<CodeId, Code>, slots: Vec<Slot>, top_level: Vec<CodeId>,
        entries: rt::tables::Table<rt::tables::EntryId, Start>, inlined_sites: Vec<InlinedSite> };
    impl Image [Clone, Debug, Default];
    struct InlinedSite { original: rt::tables::SiteId, caller: rt::tables::SiteId };
    impl InlinedSite [Clone, Copy, Debug, Eq, Hash, PartialEq];
    const REGISTER_ARGUMENTS(usize);
    const SPREAD(usize);
    struct Safepoint { offset: u32, site: rt::tables::SiteId, roots: Vec<u32> };
    impl Safepoint [Clone, Debug];
    enum Slot { Global, CodeAddress { 0: CodeId }, Closure { code: CodeId,
        function: rt::tables::FunctionId, variant: u32 }, PrimitiveAddress { 0: usize },
        PrimitiveClosure { 0: usize, 1: Option<(CodeId, u32)> } };
    impl Slot [Clone, Copy, Debug, Eq, Hash, PartialEq];
    enum Start { Constant { 0: rt::tables::ConstantId }, Code { 0: CodeId } };
    impl Start [Clone, Copy, Debug];
}

released! { in rt::native::executable;
    const ADDRESSES_OFFSET(usize);
    struct Contents { tables: rt::tables::Tables, image: rt::native::Image,
        scope: rt::driver::Scope };
    const SYMBOL(&str);
    fn record(&Contents, usize) -> io::Result<Vec<u8>>;
}

released! { in rt::number;
    enum Decimals { Exact, Inexact };
    impl Decimals [Clone, Copy, Debug, Eq, PartialEq];
    struct Finite { value: Rational, exact: bool };
    impl Finite [Clone, Debug];
    fn Finite::from_value(Value) -> Option<Finite>;
    impl Fraction [Clone, Copy, Debug, Eq, PartialEq];
    fn Fraction::whole(i64) -> Fraction;
    fn Fraction::of(&Rational) -> Option<Fraction>;
    fn Fraction::numerator(Fraction) -> i64;
    fn Fraction::denominator(Fraction) -> i64;
    fn Fraction::from_value(Value) -> Option<Fraction>;
    fn Fraction::to_value(Fraction, &mut rt::heap::Heap) -> Option<Value>;
    fn Fraction::checked_add(Fraction, Fraction) -> Option<Fraction>;
    fn Fraction::checked_sub(Fraction, Fraction) -> Option<Fraction>;
    fn Fraction::checked_neg(Fraction) -> Option<Fraction>;
    fn Fraction::checked_mul(Fraction, Fraction) -> Option<Fraction>;
    fn Fraction::checked_div(Fraction, Fraction) -> Option<Fraction>;
    fn Fraction::compare(Fraction, Fraction) -> Ordering;
    fn Fraction::round(Fraction, Rounding) -> i64;
    fn Fraction::to_nonzero_f64(Fraction) -> Option<f64>;
    enum Integer { Small { 0: i64 }, Big { 0: Rc<_> } };
    impl Integer [Clone, Debug, Display, Eq, Hash, Ord, PartialEq, PartialOrd];
    fn Integer::from_value(Value) -> Option<Integer>;
    fn Integer::to_value(&Integer, &mut rt::heap::Heap) -> Value;
    const Integer::ZERO(Integer);
    const Integer::ONE(Integer);
    fn Integer::as_i64(&Integer) -> Option<i64>;
    fn Integer::to_f64(&Integer) -> f64;
    fn Integer::sign(&Integer) -> Ordering;
    fn Integer::is_zero(&Integer) -> bool;
    fn Integer::is_one(&Integer) -> bool;
    fn Integer::is_even(&Integer) -> bool;
    fn Integer::size(&Integer) -> u64;
    fn Integer::trailing_zeros(&Integer) -> u64;
    fn Integer::abs(&Integer) -> Integer;
    fn Integer::div_rem(&Integer, &Integer) -> (Integer, Integer);
    fn Integer::modulo(&Integer, &Integer) -> Integer;
    fn Integer::gcd(&Integer, &Integer) -> Integer;
    fn Integer::pow(&Integer, u64) -> Integer;
    fn Integer::sqrt(&Integer) -> Integer;
    fn Integer::bitwise(&Integer, &Integer, _, _) -> Integer;
    struct Natural { 0: usize };
    impl Natural [Clone, Copy, Debug, Eq, PartialEq];
    fn Natural::from_value(Value) -> Option<Natural>;
    enum Number { Real { 0: Real }, Complex { 0: Rc<(Real, Real)> } };
    impl Number [Clone, Debug, Display, Eq, Hash, PartialEq];
    const Number::ZERO(Number);
    fn Number::rectangular(Real, Real) -> Number;
    fn Number::polar(&Real, &Real) -> Number;
    fn Number::parts(&Number) -> (Real, Real);
    fn Number::is_exact(&Number) -> bool;
    fn Number::is_exact_zero(&Number) -> bool;
    fn Number::is_zero(&Number) -> bool;
    fn Number::equals(&Number, &Number) -> bool;
    fn Number::to_inexact(&Number) -> Number;
    fn Number::to_exact(&Number) -> Option<Number>;
    fn Number::conjugate(&Number) -> Number;
    fn Number::magnitude(&Number) -> Real;
    fn Number::is_within(&Number, &Number, &Real) -> bool;
    fn Number::angle(&Number) -> Option<Real>;
    fn Number::exp(&Number) -> Number;
    fn Number::ln(&Number) -> Number;
    fn Number::sin(&Number) -> Number;
    fn Number::cos(&Number) -> Number;
    fn Number::tan(&Number) -> Number;
    fn Number::asin(&Number) -> Number;
    fn Number::acos(&Number) -> Number;
    fn Number::atan(&Number) -> Option<Number>;
    fn Number::sinh(&Number) -> Number;
    fn Number::cosh(&Number) -> Number;
    fn Number::tanh(&Number) -> Number;
    fn Number::from_value(Value) -> Option<Number>;
    fn Number::to_value(&Number, &mut rt::heap::Heap) -> Value;
    fn Number::parse(&str, u32, Decimals) -> Result<Option<Number>, ParseError>;
    fn Number::sqrt(&Number) -> Number;
    fn Number::size_of_power(&Number, &Number) -> u64;
    fn Number::pow(&Number, &Number) -> Option<Number>;
    fn Number::printed(&Number, Style) -> rt::Result<String>;
    fn Number::write(&Number, Style, &mut String);
    fn Number::as_real(&Number) -> Option<&Real>;
    fn Number::as_rational(&Number) -> Option<&Rational>;
    fn Number::as_integer(&Number) -> Option<&Integer>;
    fn Number::as_i64(&Number) -> Option<i64>;
    fn Number::as_f64(&Number) -> Option<f64>;
    fn Number::size(&Number) -> u64;
    enum ParseError { DivisionByZero, NoExactValue, TooLarge, ExtendedPrecision };
    impl ParseError [Clone, Copy, Debug, Display, Eq, PartialEq];
    impl Random [Clone, Debug, Default];
    fn Random::from_seed(u64) -> Random;
    fn Random::generator(&mut Random) -> &mut _;
    impl Rational [Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    fn Rational::from_value(Value) -> Option<Rational>;
    fn Rational::to_value(&Rational, &mut rt::heap::Heap) -> Value;
    const Rational::ZERO(Rational);
    const Rational::HALF(Rational);
    fn Rational::new(Integer, Integer) -> Rational;
    fn Rational::from_f64(f64) -> Option<Rational>;
    fn Rational::numerator(&Rational) -> &Integer;
    fn Rational::denominator(&Rational) -> &Integer;
    fn Rational::as_integer(&Rational) -> Option<&Integer>;
    fn Rational::sign(&Rational) -> Ordering;
    fn Rational::size(&Rational) -> u64;
    fn Rational::to_f64(&Rational) -> f64;
    fn Rational::round(&Rational, Rounding) -> Integer;
    fn Rational::reciprocal(&Rational) -> Rational;
    fn Rational::pow(&Rational, u64) -> Rational;
    fn Rational::abs(&Rational) -> Rational;
    fn Rational::gcd(&Rational, &Rational) -> Rational;
    fn Rational::lcm(&Rational, &Rational) -> Rational;
    fn Rational::simplest_within(&Rational, &Rational) -> Rational;
    fn Rational::order_of_magnitude(&Rational) -> i64;
    fn Rational::exact_sqrt(&Rational) -> Option<Rational>;
    enum Real { Exact { 0: Rational }, Inexact { 0: f64 } };
    impl Real [Clone, Debug, Eq, Hash, PartialEq];
    fn Real::atan2(&Real, &Real) -> Option<Real>;
    fn Real::from_value(Value) -> Option<Real>;
    fn Real::to_value(&Real, &mut rt::heap::Heap) -> Value;
    fn Real::fixed_point(&Real, u64, Tie) -> String;
    const Real::ZERO(Real);
    fn Real::with_exactness(Rational, bool) -> Real;
    fn Real::as_rational(&Real) -> Option<&Rational>;
    fn Real::is_exact(&Real) -> bool;
    fn Real::is_exact_zero(&Real) -> bool;
    fn Real::is_integer(&Real) -> bool;
    fn Real::is_finite(&Real) -> bool;
    fn Real::sign(&Real) -> Option<Ordering>;
    fn Real::is_zero(&Real) -> bool;
    fn Real::is_negative(&Real) -> bool;
    fn Real::is_non_negative(&Real) -> bool;
    fn Real::is_positive(&Real) -> bool;
    fn Real::to_f64(&Real) -> f64;
    fn Real::to_exact(&Real) -> Option<Rational>;
    fn Real::to_integer(&Real) -> Option<Integer>;
    fn Real::size(&Real) -> u64;
    fn Real::abs(&Real) -> Real;
    fn Real::round(&Real, Rounding) -> Real;
    fn Real::compare(&Real, &Real) -> Option<Ordering>;
    enum Rounding { Floor, Ceiling, Truncate, Nearest };
    impl Rounding [Clone, Copy, Debug, Eq, PartialEq];
    fn Rounding::of_double(Rounding, f64) -> f64;
    enum Style { Plain, Teaching, Radix { 0: u32 } };
    impl Style [Clone, Copy, Debug, Eq, PartialEq];
    enum Tie { Up, Even };
    impl Tie [Clone, Copy, Debug, Eq, PartialEq];
    struct Whole { value: Integer, exact: bool };
    impl Whole [Clone, Debug];
    fn Whole::from_value(Value) -> Option<Whole>;
}

released! { in rt::primitive;
    struct Arguments { name: &str, values: &[Value], count: usize };
    fn Arguments::position(&Arguments) -> Position;
    struct Arity { min: usize, max: Option<usize> };
    impl Arity [Clone, Copy, Debug, Eq, Hash, PartialEq];
    fn Arity::exactly(usize) -> Arity;
    fn Arity::at_least(usize) -> Arity;
    fn Arity::then(Arity, Arity) -> Arity;
    fn Arity::accepts(Arity, usize) -> bool;
    fn Arity::complaint(Arity, &str, usize) -> String;
    enum Effect { Pure, Impure, Raises };
    impl Effect [Clone, Copy, Debug, Eq, PartialEq];
    enum Intrinsic { Add, Subtract, Multiply, Divide, Add1, Sub1, Square, Abs, Min, Max, Sqrt,
        ToInexact, ToExact, Rounding, Transcendental, Expt, NumberEqual, Less, LessOrEqual, Greater,
        GreaterOrEqual, IsZero, IsPositive, IsNegative, Quotient, Remainder, Modulo, IsEven, IsOdd,
        IsNumber, IsKindOfNumber, IsBoolean, IsFalse, IsSymbol, IsCharacter, IsString, IsEmpty,
        IsPair, IsListOrCycle, IsVector, IsProcedure, Eq, Eqv, Equal, Identity, List, Vector, Box,
        Not, BooleanEqual, SymbolEqual, CharacterEqual, CharacterLess, CharacterLessOrEqual,
        CharacterGreater, CharacterGreaterOrEqual, CharacterToInteger, IntegerToCharacter, Cons,
        Select { 0: &str }, VectorLength, VectorRef, VectorSet, Unbox, SetBox, StringLength,
        StringRef, StringEqual, Question, Defined, Accepts, MakeStructure, IsStructure,
        StructureRef, StructureSet, SetRest, SetField };
    impl Intrinsic [Clone, Copy, Debug, Eq, Hash, PartialEq];
    fn Intrinsic::mutates(Intrinsic) -> bool;
    impl Libraries [Clone, Copy, Debug, Eq, Hash, PartialEq];
    const Libraries::BSL(Libraries);
    const Libraries::BSL_PLUS(Libraries);
    const Libraries::ISL(Libraries);
    const Libraries::ISL_PLUS(Libraries);
    const Libraries::ASL(Libraries);
    const Libraries::SCHEME(Libraries);
    const Libraries::INTERNAL(Libraries);
    const Libraries::IMAGE(Libraries);
    const Libraries::UNIVERSE(Libraries);
    const Libraries::ABSTRACTION(Libraries);
    const Libraries::BATCH_IO(Libraries);
    const Libraries::ITUNES(Libraries);
    const Libraries::WEB_IO(Libraries);
    const Libraries::DIR(Libraries);
    const Libraries::POSN(Libraries);
    const Libraries::RACKET_LIST(Libraries);
    const Libraries::RACKET_STRING(Libraries);
    const Libraries::RACKET_MATH(Libraries);
    const Libraries::RACKET_BOOL(Libraries);
    const Libraries::SRFI_1(Libraries);
    const Libraries::SRFI_2(Libraries);
    const Libraries::SRFI_69(Libraries);
    const Libraries::SRFI_125(Libraries);
    const Libraries::SRFI_128(Libraries);
    const Libraries::RACKET(Libraries);
    const Libraries::BEGINNING(Libraries);
    const Libraries::FROM_ISL_PLUS(Libraries);
    const Libraries::FROM_ISL(Libraries);
    const Libraries::TEACHING(Libraries);
    fn Libraries::empty() -> Libraries;
    fn Libraries::all() -> Libraries;
    fn Libraries::bits(&Libraries) -> u32;
    fn Libraries::from_bits(u32) -> Option<Libraries>;
    fn Libraries::from_bits_truncate(u32) -> Libraries;
    fn Libraries::from_bits_retain(u32) -> Libraries;
    fn Libraries::from_name(&str) -> Option<Libraries>;
    fn Libraries::is_empty(&Libraries) -> bool;
    fn Libraries::is_all(&Libraries) -> bool;
    fn Libraries::intersects(&Libraries, Libraries) -> bool;
    fn Libraries::contains(&Libraries, Libraries) -> bool;
    fn Libraries::insert(&mut Libraries, Libraries);
    fn Libraries::remove(&mut Libraries, Libraries);
    fn Libraries::toggle(&mut Libraries, Libraries);
    fn Libraries::set(&mut Libraries, Libraries, bool);
    fn Libraries::intersection(Libraries, Libraries) -> Libraries;
    fn Libraries::union(Libraries, Libraries) -> Libraries;
    fn Libraries::difference(Libraries, Libraries) -> Libraries;
    fn Libraries::symmetric_difference(Libraries, Libraries) -> Libraries;
    fn Libraries::complement(Libraries) -> Libraries;
    fn Libraries::iter(&Libraries) -> _;
    fn Libraries::iter_names(&Libraries) -> _;
    fn Operands::new(&[Value]) -> Operands;
    fn Operands::values(Operands) -> &[Value];
    struct Position { name: &str, number: usize };
    impl Position [Clone, Copy, Debug];
    fn Position::expects(Position, &Runtime, &str, Value) -> rt::Error;
    struct Primitive { name: &str, libraries: Libraries, arity: Arity, effect: Effect,
        returns: Returns, intrinsic: Option<Intrinsic>, entry: Entry, symbol: &str,
        parameters: &[(&str, &str)], purpose: &str, examples: &[(&str, &str)] };
    impl Primitive [Debug, Eq, Hash, PartialEq];
    fn Primitive::call(&Primitive, &mut Runtime, &[Value]) -> rt::Result<Value>;
    fn Primitive::run(&Primitive, &mut Runtime, &[Value]) -> rt::Result<Value>;
    fn Reply::new(rt::Result<Value>) -> Reply;
    fn Reply::result(Reply) -> rt::Result<Value>;
    enum Returns { Anything, Void, Boolean, SmallInteger, Number, Character, Symbol, String, List };
    impl Returns [Clone, Copy, Debug, Eq, PartialEq];
}

released! { in rt::primitives;
    const GROUPS(&[&[&rt::primitive::Primitive]]);
}

released! { in rt::primitives::arguments;
    fn ordinal(usize) -> String;
}

released! { in rt::primitives::booleans;
    fn boolean_equal(&mut Runtime, rt::primitives::arguments::At<bool, 1>,
        rt::primitives::arguments::At<bool, 2>) -> bool;
    fn boolean_to_string(&mut Runtime, Truth) -> String;
    fn is_boolean(&mut Runtime, Value) -> bool;
    fn is_false(&mut Runtime, Value) -> bool;
    fn not(&mut Runtime, Truth) -> bool;
    fn scheme_not(&mut Runtime, Value) -> bool;
    fn xor(&mut Runtime, Value, Value) -> Value;
}

released! { in rt::primitives::characters;
    fn char_to_integer(&mut Runtime, char) -> usize;
    fn downcase(&mut Runtime, char) -> char;
    fn equal(&mut Runtime, rt::primitive::Rest<char, 1>) -> bool;
    fn foldcase(&mut Runtime, char) -> char;
    fn folded_equal(&mut Runtime, rt::primitive::Rest<char, 1>) -> bool;
    fn folded_greater(&mut Runtime, rt::primitive::Rest<char, 1>) -> bool;
    fn folded_greater_or_equal(&mut Runtime, rt::primitive::Rest<char, 1>) -> bool;
    fn folded_less(&mut Runtime, rt::primitive::Rest<char, 1>) -> bool;
    fn folded_less_or_equal(&mut Runtime, rt::primitive::Rest<char, 1>) -> bool;
    fn greater(&mut Runtime, rt::primitive::Rest<char, 1>) -> bool;
    fn greater_or_equal(&mut Runtime, rt::primitive::Rest<char, 1>) -> bool;
    fn integer_to_char(&mut Runtime, Code) -> char;
    fn is_alphabetic(&mut Runtime, char) -> bool;
    fn is_char(&mut Runtime, Value) -> bool;
    fn is_lower_case(&mut Runtime, char) -> bool;
    fn is_numeric(&mut Runtime, char) -> bool;
    fn is_punctuation(&mut Runtime, char) -> bool;
    fn is_upper_case(&mut Runtime, char) -> bool;
    fn is_whitespace(&mut Runtime, char) -> bool;
    fn less(&mut Runtime, rt::primitive::Rest<char, 1>) -> bool;
    fn less_or_equal(&mut Runtime, rt::primitive::Rest<char, 1>) -> bool;
    fn upcase(&mut Runtime, char) -> char;
}

released! { in rt::primitives::control;
    fn expect_values(&mut Runtime, Value, rt::primitives::kernel::Count, rt::symbols::Symbol)
        -> rt::Result<Value>;
    fn fill_item(&mut Runtime, Value, rt::primitives::kernel::Count, Value);
    fn fill_rest(&mut Runtime, rt::primitives::support::Link, Value) -> rt::Result<()>;
    fn nth_of_values(&mut Runtime, Value, rt::primitives::kernel::Count) -> Value;
    fn print_values(&mut Runtime, Value) -> rt::Result<()>;
    fn raise_about(&mut Runtime, rt::value::Text, Value) -> rt::Result<Value>;
    fn single_value(&mut Runtime, Value) -> rt::Result<Value>;
    fn spread(&mut Runtime, rt::primitive::Rest<Value, 1>) -> rt::Result<rt::value::List>;
    fn stamp(&mut Runtime) -> usize;
    fn values(&mut Runtime, rt::primitive::Rest<Value>) -> Value;
    fn values_to_list(&mut Runtime, Value) -> rt::value::List;
}

released! { in rt::primitives::coverage;
    fn cover(&mut Runtime, rt::primitives::kernel::Count);
}

released! { in rt::primitives::errors;
    fn error(&mut Runtime, rt::primitive::Rest<Value>) -> rt::Result<Value>;
    fn fail(&mut Runtime, rt::symbols::Symbol, rt::value::Text, rt::primitive::Rest<Value>)
        -> rt::Result<Value>;
    fn fail_answer(&mut Runtime, rt::symbols::Symbol, Value, Value) -> rt::Result<Value>;
    fn fail_arity(&mut Runtime, rt::symbols::Symbol, rt::number::Natural, Value)
        -> rt::Result<Value>;
    fn fail_function(&mut Runtime, rt::symbols::Symbol, rt::number::Natural, Value)
        -> rt::Result<Value>;
    fn fail_list(&mut Runtime, rt::symbols::Symbol, rt::number::Natural, Value)
        -> rt::Result<Value>;
    fn ordinal_text(&mut Runtime, rt::number::Natural) -> String;
    fn raise(&mut Runtime, Value) -> rt::Result<Value>;
    fn raise_argument_error(&mut Runtime, rt::symbols::Symbol, rt::value::Text, Value,
        rt::primitive::Rest<Value>) -> rt::Result<Value>;
    fn raise_arguments_error(&mut Runtime, rt::symbols::Symbol, rt::value::Text,
        rt::primitive::Rest<Value>) -> rt::Result<Value>;
    fn raise_user_error(&mut Runtime, Value, rt::primitive::Rest<Value>) -> rt::Result<Value>;
    fn scheme_error(&mut Runtime, Value, rt::primitive::Rest<Value>) -> rt::Result<Value>;
}

released! { in rt::primitives::general;
    fn arity_includes(&mut Runtime, rt::value::Closure, rt::number::Natural) -> bool;
    fn eq(&mut Runtime, Value, Value) -> bool;
    fn eq_hash_code(&mut Runtime, Value) -> usize;
    fn equal(&mut Runtime, Value, Value) -> rt::Result<bool>;
    fn equal_hash_code(&mut Runtime, Value) -> usize;
    fn eqv(&mut Runtime, Value, Value) -> bool;
    fn eqv_hash_code(&mut Runtime, Value) -> usize;
    fn identity(&mut Runtime, Value) -> Value;
    fn image_equal(&mut Runtime, Value, Value) -> rt::Result<bool>;
    fn is_eof(&mut Runtime, Value) -> bool;
    fn is_image(&mut Runtime, Value) -> bool;
    fn is_procedure(&mut Runtime, Value) -> bool;
    fn is_struct(&mut Runtime, Value) -> bool;
    fn is_transparent_struct(&mut Runtime, Value) -> bool;
    fn is_void(&mut Runtime, Value) -> bool;
    fn nearly_equal(&mut Runtime, Value, Value, Value) -> rt::Result<bool>;
    fn object_name(&mut Runtime, Value) -> Option<Value>;
    fn void(&mut Runtime, rt::primitive::Rest<Value>);
}

released! { in rt::primitives::hash_makers;
    fn hash(&mut Runtime, rt::primitive::Rest<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn hasheq(&mut Runtime, rt::primitive::Rest<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn hasheqv(&mut Runtime, rt::primitive::Rest<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn mutable_eq(&mut Runtime, Option<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn mutable_equal(&mut Runtime, Option<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn mutable_eqv(&mut Runtime, Option<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn persistent_eq(&mut Runtime, Option<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn persistent_equal(&mut Runtime, Option<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn persistent_eqv(&mut Runtime, Option<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn scheme_mutable_eq(&mut Runtime, Option<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn scheme_mutable_equal(&mut Runtime, Option<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn scheme_mutable_eqv(&mut Runtime, Option<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn scheme_persistent_eq(&mut Runtime, Option<Value>) -> rt::Result<rt::hash_table::HashTable>;
    fn scheme_persistent_equal(&mut Runtime, Option<Value>)
        -> rt::Result<rt::hash_table::HashTable>;
    fn scheme_persistent_eqv(&mut Runtime, Option<Value>) -> rt::Result<rt::hash_table::HashTable>;
}

released! { in rt::primitives::hash_tables;
    fn clear(&mut Runtime, Mutable);
    fn cleared(&mut Runtime, Persistent) -> rt::hash_table::HashTable;
    fn copy(&mut Runtime, rt::hash_table::HashTable) -> rt::Result<rt::hash_table::HashTable>;
    fn count(&mut Runtime, rt::hash_table::HashTable) -> usize;
    fn delete(&mut Runtime, rt::primitives::arguments::At<Mutable, 1>, Value) -> rt::Result<()>;
    fn get(&mut Runtime, Value, Value, Option<Value>) -> rt::Result<Value>;
    fn has_key(&mut Runtime, rt::primitives::arguments::At<rt::hash_table::HashTable, 1>, Value)
        -> rt::Result<bool>;
    fn has_mutability(&mut Runtime, Value, bool) -> bool;
    fn is_empty(&mut Runtime, rt::hash_table::HashTable) -> bool;
    fn is_hash(&mut Runtime, Value) -> bool;
    fn keys(&mut Runtime, rt::hash_table::HashTable, Option<Value>) -> rt::Result<rt::value::List>;
    fn put(&mut Runtime, rt::primitives::arguments::At<Mutable, 1>, Value, Value) -> rt::Result<()>;
    fn put_all(&mut Runtime, Mutable, rt::primitive::Rest<Value>) -> rt::Result<()>;
    fn to_list(&mut Runtime, rt::hash_table::HashTable, Option<Value>)
        -> rt::Result<rt::value::List>;
    fn uses_eq(&mut Runtime, rt::hash_table::HashTable) -> bool;
    fn uses_equal(&mut Runtime, rt::hash_table::HashTable) -> bool;
    fn uses_eqv(&mut Runtime, rt::hash_table::HashTable) -> bool;
    fn values(&mut Runtime, rt::hash_table::HashTable, Option<Value>)
        -> rt::Result<rt::value::List>;
    fn with(&mut Runtime, rt::primitives::arguments::At<Persistent, 1>, Value, Value)
        -> rt::Result<rt::hash_table::HashTable>;
    fn with_all(&mut Runtime, Persistent, rt::primitive::Rest<Value>)
        -> rt::Result<rt::hash_table::HashTable>;
    fn without(&mut Runtime, rt::primitives::arguments::At<Persistent, 1>, Value)
        -> rt::Result<rt::hash_table::HashTable>;
}

released! { in rt::primitives::input;
    fn peek_char(&mut Runtime, Option<Input>) -> rt::Result<Value>;
    fn port_to_string(&mut Runtime, Option<Input>) -> rt::Result<String>;
    fn read(&mut Runtime, Option<Input>) -> rt::Result<Value>;
    fn read_char(&mut Runtime, Option<Input>) -> rt::Result<Value>;
    fn read_line(&mut Runtime, Option<Input>, Option<rt::symbols::Symbol>) -> rt::Result<Value>;
    fn read_string(&mut Runtime, rt::number::Natural, Option<Input>) -> rt::Result<Value>;
    fn to_value(&mut Runtime, &rt::reader::Datum) -> rt::Result<Value>;
}

released! { in rt::primitives::kernel;
    struct Count { 0: usize };
    fn accepts(&mut Runtime, Value, Count) -> bool;
    fn defined(&mut Runtime, Value, rt::value::Text) -> rt::Result<Value>;
    fn is_list_or_cycle(&mut Runtime, Value) -> bool;
    fn is_structure(&mut Runtime, rt::tables::StructureId, Value) -> bool;
    fn make_structure(&mut Runtime, rt::tables::StructureId, rt::primitive::Rest<Value>) -> Value;
    fn missing(&mut Runtime, rt::value::Text, Option<rt::value::Text>) -> rt::Result<Value>;
    fn question(&mut Runtime, Value, rt::symbols::Symbol) -> rt::Result<bool>;
    fn raise(&mut Runtime, rt::value::Text, Option<rt::value::Text>) -> rt::Result<Value>;
    fn structure_ref(&mut Runtime, rt::tables::StructureId, Count, Value) -> rt::Result<Value>;
    fn structure_set(&mut Runtime, rt::tables::StructureId, Count, Value, Value) -> rt::Result<()>;
}

released! { in rt::primitives::letters;
    fn contains(&mut Runtime, rt::primitives::arguments::Received<rt::value::Text>,
        rt::primitives::arguments::Received<rt::value::Text>) -> bool;
    fn contains_folded(&mut Runtime, Value, Value) -> rt::Result<bool>;
    fn explode(&mut Runtime, rt::primitives::arguments::Received<rt::value::Text>)
        -> rt::Result<rt::value::List>;
    fn implode(&mut Runtime, Value) -> rt::Result<rt::primitives::text::NewString>;
    fn int_to_string(&mut Runtime, rt::primitives::arguments::Received<Code>)
        -> rt::primitives::text::NewString;
    fn is_alphabetic(&mut Runtime, rt::primitives::arguments::Received<rt::value::Text>) -> bool;
    fn is_lower_case(&mut Runtime, rt::primitives::arguments::Received<rt::value::Text>) -> bool;
    fn is_numeric(&mut Runtime, rt::primitives::arguments::Received<rt::value::Text>) -> bool;
    fn is_upper_case(&mut Runtime, rt::primitives::arguments::Received<rt::value::Text>) -> bool;
    fn is_whitespace(&mut Runtime, rt::primitives::arguments::Received<rt::value::Text>) -> bool;
    fn replicate(&mut Runtime, rt::primitives::arguments::Received<Repetitions>,
        rt::primitives::arguments::Received<rt::value::Text>)
        -> rt::Result<rt::primitives::text::NewString>;
    fn string_ith(&mut Runtime, Value, Value) -> rt::Result<rt::primitives::text::NewString>;
    fn string_to_int(&mut Runtime, Value) -> rt::Result<usize>;
}

released! { in rt::primitives::list_search;
    fn assoc(&mut Runtime, Value, Value) -> rt::Result<Option<Value>>;
    fn assq(&mut Runtime, Value, Value) -> rt::Result<Option<Value>>;
    fn assv(&mut Runtime, Value, Value) -> rt::Result<Option<Value>>;
    fn is_member(&mut Runtime, Value, Value) -> rt::Result<bool>;
    fn is_memq(&mut Runtime, Value, Value) -> rt::Result<bool>;
    fn member(&mut Runtime, Value, Value) -> rt::Result<bool>;
    fn memq(&mut Runtime, Value, Value) -> rt::Result<bool>;
    fn memv(&mut Runtime, Value, Value) -> rt::Result<Option<Value>>;
    fn remove(&mut Runtime, Value, Value) -> rt::Result<rt::value::List>;
    fn remove_all(&mut Runtime, Value, Value) -> rt::Result<rt::value::List>;
    fn scheme_member(&mut Runtime, Value, Value) -> rt::Result<Option<Value>>;
    fn scheme_memq(&mut Runtime, Value, Value) -> rt::Result<Option<Value>>;
}

released! { in rt::primitives::lists;
    const PAIR_BYTES(usize);
    fn append(&mut Runtime, rt::primitive::Rest<Value>) -> rt::Result<rt::value::List>;
    fn append_two_or_more(&mut Runtime, rt::primitive::Rest<Value, 2>)
        -> rt::Result<rt::value::List>;
    fn length(&mut Runtime, rt::value::List) -> rt::Result<usize>;
    fn list(&mut Runtime, rt::primitive::Rest<Value>) -> rt::value::List;
    fn list_onto(&mut Runtime, rt::primitive::Rest<Value, 1>) -> rt::Result<Value>;
    fn list_ref(&mut Runtime, Value, Value) -> rt::Result<Value>;
    fn list_tail(&mut Runtime, Value, Value) -> rt::Result<Value>;
    fn make_list(&mut Runtime, rt::primitives::arguments::At<rt::number::Natural, 1>, Value)
        -> rt::Result<rt::value::List>;
    fn reverse(&mut Runtime, rt::value::List) -> rt::Result<rt::value::List>;
    fn scheme_append(&mut Runtime, rt::primitive::Rest<Value>) -> rt::Result<Value>;
    fn scheme_list_onto(&mut Runtime, rt::primitive::Rest<Value, 1>) -> Value;
}

released! { in rt::primitives::numbers;
    struct IntegerOperand { 0: Value };
    impl IntegerOperand [Clone, Copy];
    struct NumberOperand { 0: Value };
    impl NumberOperand [Clone, Copy];
    struct Numeric { 0: Value };
    impl Numeric [Clone, Copy];
    struct RationalOperand { 0: Value };
    impl RationalOperand [Clone, Copy];
    struct RealOperand { 0: Value };
    impl RealOperand [Clone, Copy];
}

released! { in rt::primitives::numbers::arithmetic;
    fn abs(&mut Runtime, rt::primitives::numbers::RealOperand)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn add(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::NumberOperand>)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn add1(&mut Runtime, rt::primitives::numbers::Numeric)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn beginner_add(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::NumberOperand, 2>)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn beginner_divide(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::NumberOperand, 2>)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn beginner_multiply(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::NumberOperand,
        2>) -> rt::Result<rt::primitives::numbers::Numeric>;
    fn divide(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::NumberOperand, 1>)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn multiply(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::NumberOperand>)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn sgn(&mut Runtime, rt::number::Real) -> rt::number::Real;
    fn sqr(&mut Runtime, rt::primitives::numbers::NumberOperand)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn sub1(&mut Runtime, rt::primitives::numbers::Numeric)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn subtract(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::NumberOperand, 1>)
        -> rt::Result<rt::primitives::numbers::Numeric>;
}

released! { in rt::primitives::numbers::bitwise;
    fn and(&mut Runtime, rt::primitive::Rest<rt::number::Integer>) -> rt::number::Integer;
    fn field(&mut Runtime, rt::number::Integer, rt::number::Natural, rt::number::Natural)
        -> rt::Result<rt::number::Integer>;
    fn is_bit_set(&mut Runtime, rt::number::Integer, rt::number::Natural) -> bool;
    fn length(&mut Runtime, rt::number::Integer) -> usize;
    fn not(&mut Runtime, rt::number::Integer) -> rt::number::Integer;
    fn or(&mut Runtime, rt::primitive::Rest<rt::number::Integer>) -> rt::number::Integer;
    fn shift(&mut Runtime, rt::number::Integer, rt::number::Integer)
        -> rt::Result<rt::number::Integer>;
    fn xor(&mut Runtime, rt::primitive::Rest<rt::number::Integer>) -> rt::number::Integer;
}

released! { in rt::primitives::numbers::comparison;
    fn beginner_equal(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::NumberOperand, 2>)
        -> rt::Result<bool>;
    fn equal(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::NumberOperand, 1>)
        -> rt::Result<bool>;
    fn greater(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::RealOperand, 2>)
        -> rt::Result<bool>;
    fn greater_or_equal(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::RealOperand, 2>)
        -> rt::Result<bool>;
    fn is_close(&mut Runtime, rt::primitives::numbers::NumberOperand,
        rt::primitives::numbers::NumberOperand, rt::primitives::numbers::RealOperand)
        -> rt::Result<bool>;
    fn less(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::RealOperand, 2>)
        -> rt::Result<bool>;
    fn less_or_equal(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::RealOperand, 2>)
        -> rt::Result<bool>;
    fn max(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::RealOperand, 1>)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn min(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::RealOperand, 1>)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn scheme_greater(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::RealOperand, 1>)
        -> rt::Result<bool>;
    fn scheme_greater_or_equal(&mut Runtime,
        rt::primitive::Rest<rt::primitives::numbers::RealOperand, 1>) -> rt::Result<bool>;
    fn scheme_less(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::RealOperand, 1>)
        -> rt::Result<bool>;
    fn scheme_less_or_equal(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::RealOperand,
        1>) -> rt::Result<bool>;
}

released! { in rt::primitives::numbers::complex;
    fn angle(&mut Runtime, Complex) -> rt::Result<rt::number::Real>;
    fn conjugate(&mut Runtime, rt::number::Number) -> rt::number::Number;
    fn imaginary_part(&mut Runtime, Complex) -> rt::number::Real;
    fn magnitude(&mut Runtime, Complex) -> rt::Result<rt::number::Real>;
    fn make_polar(&mut Runtime, rt::number::Real, rt::number::Real) -> rt::number::Number;
    fn make_rectangular(&mut Runtime, rt::primitives::numbers::RealOperand, rt::number::Real)
        -> rt::Result<rt::number::Number>;
    fn real_part(&mut Runtime, Complex) -> rt::number::Real;
}

released! { in rt::primitives::numbers::conversion;
    fn ceiling(&mut Runtime, rt::primitives::numbers::RealOperand)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn degrees_to_radians(&mut Runtime, rt::number::Real) -> rt::number::Real;
    fn denominator(&mut Runtime, rt::primitives::numbers::RealOperand)
        -> rt::Result<rt::number::Real>;
    fn exact_ceiling(&mut Runtime, rt::number::Finite) -> rt::Result<rt::number::Real>;
    fn exact_floor(&mut Runtime, rt::number::Finite) -> rt::Result<rt::number::Real>;
    fn exact_round(&mut Runtime, rt::number::Finite) -> rt::Result<rt::number::Real>;
    fn exact_truncate(&mut Runtime, rt::number::Finite) -> rt::Result<rt::number::Real>;
    fn floor(&mut Runtime, rt::primitives::numbers::RealOperand)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn numerator(&mut Runtime, rt::primitives::numbers::RealOperand)
        -> rt::Result<rt::number::Real>;
    fn radians_to_degrees(&mut Runtime, rt::number::Real) -> rt::number::Real;
    fn rationalize(&mut Runtime, rt::number::Real, rt::number::Real)
        -> rt::Result<rt::number::Real>;
    fn round(&mut Runtime, rt::primitives::numbers::RealOperand)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn to_double(&mut Runtime, f64) -> f64;
    fn to_exact(&mut Runtime, rt::primitives::numbers::Numeric)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn to_inexact(&mut Runtime, rt::primitives::numbers::Numeric)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn truncate(&mut Runtime, rt::primitives::numbers::RealOperand)
        -> rt::Result<rt::primitives::numbers::Numeric>;
}

released! { in rt::primitives::numbers::elementary;
    fn acos(&mut Runtime, rt::number::Number) -> rt::number::Number;
    fn asin(&mut Runtime, rt::number::Number) -> rt::number::Number;
    fn atan(&mut Runtime, rt::primitives::numbers::NumberOperand,
        Option<rt::primitives::numbers::RealOperand>) -> rt::Result<rt::number::Number>;
    fn cos(&mut Runtime, rt::primitives::numbers::Numeric)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn cosh(&mut Runtime, rt::number::Number) -> rt::number::Number;
    fn exp(&mut Runtime, rt::primitives::numbers::Numeric)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn expt(&mut Runtime, rt::primitives::numbers::NumberOperand, rt::primitives::numbers::Numeric)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn log(&mut Runtime, rt::primitives::numbers::NumberOperand,
        Option<rt::primitives::numbers::NumberOperand>)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn order_of_magnitude(&mut Runtime, rt::primitives::numbers::RealOperand) -> rt::Result<i64>;
    fn sin(&mut Runtime, rt::primitives::numbers::Numeric)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn sinh(&mut Runtime, rt::number::Number) -> rt::number::Number;
    fn sqrt(&mut Runtime, rt::primitives::numbers::Numeric)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn tan(&mut Runtime, rt::primitives::numbers::Numeric)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn tanh(&mut Runtime, rt::number::Number) -> rt::number::Number;
}

released! { in rt::primitives::numbers::integers;
    fn gcd(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::RationalOperand>)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn integer_sqrt(&mut Runtime, rt::primitives::numbers::IntegerOperand)
        -> rt::Result<rt::number::Number>;
    fn integer_sqrt_and_remainder(&mut Runtime, rt::primitives::numbers::IntegerOperand)
        -> rt::Result<Value>;
    fn lcm(&mut Runtime, rt::primitive::Rest<rt::primitives::numbers::RationalOperand>)
        -> rt::Result<rt::primitives::numbers::Numeric>;
    fn modulo(&mut Runtime, rt::primitives::numbers::IntegerOperand,
        rt::primitives::numbers::IntegerOperand) -> rt::Result<rt::primitives::numbers::Numeric>;
    fn quotient(&mut Runtime, rt::primitives::numbers::IntegerOperand,
        rt::primitives::numbers::IntegerOperand) -> rt::Result<rt::primitives::numbers::Numeric>;
    fn quotient_and_remainder(&mut Runtime, rt::primitives::numbers::IntegerOperand,
        rt::primitives::numbers::IntegerOperand) -> rt::Result<Value>;
    fn remainder(&mut Runtime, rt::primitives::numbers::IntegerOperand,
        rt::primitives::numbers::IntegerOperand) -> rt::Result<rt::primitives::numbers::Numeric>;
}

released! { in rt::primitives::numbers::kinds;
    fn is_byte(&mut Runtime, Value) -> bool;
    fn is_complex(&mut Runtime, Value) -> bool;
    fn is_double_flonum(&mut Runtime, Value) -> bool;
    fn is_even(&mut Runtime, rt::primitives::numbers::IntegerOperand) -> rt::Result<bool>;
    fn is_exact(&mut Runtime, rt::number::Number) -> bool;
    fn is_exact_integer(&mut Runtime, Value) -> bool;
    fn is_exact_nonnegative_integer(&mut Runtime, Value) -> bool;
    fn is_exact_positive_integer(&mut Runtime, Value) -> bool;
    fn is_fixnum(&mut Runtime, Value) -> bool;
    fn is_flonum(&mut Runtime, Value) -> bool;
    fn is_inexact(&mut Runtime, rt::number::Number) -> bool;
    fn is_inexact_real(&mut Runtime, Value) -> bool;
    fn is_infinite(&mut Runtime, rt::number::Real) -> bool;
    fn is_integer(&mut Runtime, Value) -> bool;
    fn is_nan(&mut Runtime, rt::number::Real) -> bool;
    fn is_natural(&mut Runtime, Value) -> bool;
    fn is_negative(&mut Runtime, rt::number::Real) -> bool;
    fn is_negative_integer(&mut Runtime, Value) -> bool;
    fn is_nonnegative_integer(&mut Runtime, Value) -> bool;
    fn is_nonpositive_integer(&mut Runtime, Value) -> bool;
    fn is_number(&mut Runtime, Value) -> bool;
    fn is_odd(&mut Runtime, rt::primitives::numbers::IntegerOperand) -> rt::Result<bool>;
    fn is_positive(&mut Runtime, rt::number::Real) -> bool;
    fn is_positive_integer(&mut Runtime, Value) -> bool;
    fn is_rational(&mut Runtime, Value) -> bool;
    fn is_real(&mut Runtime, Value) -> bool;
    fn is_zero(&mut Runtime, rt::primitives::numbers::Numeric) -> bool;
}

released! { in rt::primitives::numbers::numerals;
    fn from_string(&mut Runtime, rt::value::Text, Option<Base>, Option<Value>, Option<Value>)
        -> rt::Result<Value>;
    fn to_decimal_string(&mut Runtime, rt::primitives::numbers::RealOperand,
        Option<rt::number::Natural>) -> rt::Result<String>;
    fn to_digits(&mut Runtime, rt::primitives::numbers::RealOperand,
        rt::primitives::numbers::IntegerOperand) -> rt::Result<String>;
    fn to_string(&mut Runtime, rt::primitives::numbers::NumberOperand,
        Option<rt::primitives::numbers::IntegerOperand>) -> rt::Result<String>;
}

released! { in rt::primitives::numbers::random;
    fn below(&mut Runtime, Limit) -> usize;
    fn random(&mut Runtime, Option<rt::primitives::numbers::IntegerOperand>,
        Option<rt::primitives::numbers::IntegerOperand>) -> rt::Result<rt::number::Number>;
    fn seed(&mut Runtime, Seed);
}

released! { in rt::primitives::output;
    fn display(&mut Runtime, Value, Option<Output>) -> rt::Result<()>;
    fn displayed(&mut Runtime, rt::primitive::Rest<Value>) -> rt::Result<String>;
    fn displayln(&mut Runtime, Value, Option<Output>) -> rt::Result<()>;
    fn eprintf(&mut Runtime, rt::value::Text, rt::primitive::Rest<Value>) -> rt::Result<()>;
    fn flush_output(&mut Runtime, Option<Output>) -> rt::Result<()>;
    fn format(&mut Runtime, rt::value::Text, rt::primitive::Rest<Value>) -> rt::Result<String>;
    fn fprintf(&mut Runtime, Output, rt::value::Text, rt::primitive::Rest<Value>) -> rt::Result<()>;
    fn newline(&mut Runtime, Option<Output>) -> rt::Result<()>;
    fn pretty_display(&mut Runtime, Value, Option<Output>) -> rt::Result<()>;
    fn pretty_print(&mut Runtime, Value, Option<Output>) -> rt::Result<()>;
    fn pretty_write(&mut Runtime, Value, Option<Output>) -> rt::Result<()>;
    fn print(&mut Runtime, Value, Option<Output>, Option<rt::number::Natural>) -> rt::Result<()>;
    fn printed(&mut Runtime, rt::primitive::Rest<Value>) -> rt::Result<String>;
    fn printf(&mut Runtime, rt::value::Text, rt::primitive::Rest<Value>) -> rt::Result<()>;
    fn println(&mut Runtime, Value, Option<Output>) -> rt::Result<()>;
    fn teaching_pretty_print(&mut Runtime, Value) -> rt::Result<()>;
    fn write(&mut Runtime, Value, Option<Output>) -> rt::Result<()>;
    fn write_char(&mut Runtime, char, Option<Output>) -> rt::Result<()>;
    fn write_string(&mut Runtime, rt::value::Text, Option<Output>) -> rt::Result<usize>;
    fn writeln(&mut Runtime, Value, Option<Output>) -> rt::Result<()>;
    fn written(&mut Runtime, rt::primitive::Rest<Value>) -> rt::Result<String>;
}

released! { in rt::primitives::pairs;
    fn cons(&mut Runtime, Value, Value) -> rt::Result<rt::value::List>;
    fn eighth(&mut Runtime, Value) -> rt::Result<Value>;
    fn fifth(&mut Runtime, Value) -> rt::Result<Value>;
    fn first(&mut Runtime, Value) -> rt::Result<Value>;
    fn fourth(&mut Runtime, Value) -> rt::Result<Value>;
    fn is_cons(&mut Runtime, Value) -> bool;
    fn is_empty(&mut Runtime, Value) -> bool;
    fn is_finite_list(&mut Runtime, Value) -> bool;
    fn is_list(&mut Runtime, Value) -> bool;
    fn is_null(&mut Runtime, Value) -> bool;
    fn is_pair(&mut Runtime, Value) -> bool;
    fn ninth(&mut Runtime, Value) -> rt::Result<Value>;
    fn rest(&mut Runtime, Value) -> rt::Result<Value>;
    fn scheme_cons(&mut Runtime, Value, Value) -> Value;
    fn second(&mut Runtime, Value) -> rt::Result<Value>;
    fn seventh(&mut Runtime, Value) -> rt::Result<Value>;
    fn sixth(&mut Runtime, Value) -> rt::Result<Value>;
    fn tenth(&mut Runtime, Value) -> rt::Result<Value>;
    fn third(&mut Runtime, Value) -> rt::Result<Value>;
}

released! { in rt::primitives::ports;
    fn close_input_port(&mut Runtime, rt::primitives::input::Input);
    fn close_output_port(&mut Runtime, rt::primitives::output::Output) -> rt::Result<()>;
    fn current_error_port(&mut Runtime) -> rt::Result<rt::primitives::output::Output>;
    fn current_input_port(&mut Runtime) -> rt::primitives::input::Input;
    fn current_output_port(&mut Runtime) -> rt::primitives::output::Output;
    fn delete_file(&mut Runtime, FileName) -> rt::Result<()>;
    fn file_exists(&mut Runtime, FileName) -> bool;
    fn get_output_string(&mut Runtime, rt::primitives::output::Output) -> rt::Result<String>;
    fn is_input_port(&mut Runtime, Value) -> bool;
    fn is_output_port(&mut Runtime, Value) -> bool;
    fn is_path_string(&mut Runtime, Value) -> bool;
    fn open_input_file(&mut Runtime, FileName) -> rt::Result<rt::primitives::input::Input>;
    fn open_input_string(&mut Runtime, rt::value::Text) -> rt::primitives::input::Input;
    fn open_output_file(&mut Runtime, FileName) -> rt::Result<rt::primitives::output::Output>;
    fn open_output_string(&mut Runtime) -> rt::primitives::output::Output;
    fn redirect_input(&mut Runtime, rt::primitives::input::Input);
    fn redirect_output(&mut Runtime, rt::primitives::output::Output);
    fn restore_input(&mut Runtime);
    fn restore_output(&mut Runtime);
}

released! { in rt::primitives::promises;
    fn is_promise(&mut Runtime, Value) -> bool;
    fn keep_promise(&mut Runtime, Value, Promise);
    fn promise(&mut Runtime, rt::value::Closure) -> Value;
    fn promised_value(&mut Runtime, Value) -> Value;
    fn start_promise(&mut Runtime, Value) -> rt::Result<Option<Value>>;
}

released! { in rt::primitives::selectors;
    fn caaar(&mut Runtime, Value) -> rt::Result<Value>;
    fn caaddr(&mut Runtime, Value) -> rt::Result<Value>;
    fn caadr(&mut Runtime, Value) -> rt::Result<Value>;
    fn caar(&mut Runtime, Value) -> rt::Result<Value>;
    fn cadadr(&mut Runtime, Value) -> rt::Result<Value>;
    fn cadar(&mut Runtime, Value) -> rt::Result<Value>;
    fn caddar(&mut Runtime, Value) -> rt::Result<Value>;
    fn cadddr(&mut Runtime, Value) -> rt::Result<Value>;
    fn caddr(&mut Runtime, Value) -> rt::Result<Value>;
    fn cadr(&mut Runtime, Value) -> rt::Result<Value>;
    fn car(&mut Runtime, Value) -> rt::Result<Value>;
    fn cdaar(&mut Runtime, Value) -> rt::Result<Value>;
    fn cdaddr(&mut Runtime, Value) -> rt::Result<Value>;
    fn cdadr(&mut Runtime, Value) -> rt::Result<Value>;
    fn cdar(&mut Runtime, Value) -> rt::Result<Value>;
    fn cddar(&mut Runtime, Value) -> rt::Result<Value>;
    fn cddddr(&mut Runtime, Value) -> rt::Result<Value>;
    fn cdddr(&mut Runtime, Value) -> rt::Result<Value>;
    fn cddr(&mut Runtime, Value) -> rt::Result<Value>;
    fn cdr(&mut Runtime, Value) -> rt::Result<Value>;
}

released! { in rt::primitives::signatures;
    fn draw(&mut Runtime, rt::primitives::kernel::Count) -> usize;
    fn exactly_equal(&mut Runtime, Value, Value) -> rt::Result<bool>;
    fn exchange_mark(&mut Runtime, Value, rt::primitives::kernel::Count) -> usize;
    fn record_violation(&mut Runtime, Value, Value, Value);
    fn show_in_counterexample(&mut Runtime, rt::value::Text, Value);
}

released! { in rt::primitives::spine;
    impl Spine [Clone, Iterator];
    fn Spine::of(Value) -> Spine;
    fn Spine::rest(&Spine) -> Value;
    fn Spine::finish(&Spine, &Runtime, &str) -> rt::Result<usize>;
    fn Spine::measure(&Runtime, &str, Value) -> rt::Result<usize>;
    fn is_proper_list(Value) -> bool;
}

released! { in rt::primitives::string_library;
    fn append_list(&mut Runtime, rt::primitive::Rest<Value, 1>)
        -> rt::Result<rt::primitives::text::NewString>;
    fn contains(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn has_prefix(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn has_suffix(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn is_non_empty(&mut Runtime, Value) -> bool;
    fn join(&mut Runtime, Value, Option<rt::value::Text>)
        -> rt::Result<rt::primitives::text::NewString>;
    fn normalize_spaces(&mut Runtime, rt::value::Text, Option<rt::value::Text>,
        Option<rt::value::Text>) -> rt::Result<String>;
    fn replace(&mut Runtime, rt::value::Text, rt::value::Text, rt::value::Text)
        -> rt::Result<String>;
    fn split(&mut Runtime, rt::value::Text, Option<rt::value::Text>) -> rt::Result<rt::value::List>;
    fn trim(&mut Runtime, rt::value::Text, Option<rt::value::Text>)
        -> rt::primitives::text::NewString;
}

released! { in rt::primitives::string_order;
    fn equal(&mut Runtime, Chain) -> bool;
    fn folded_equal(&mut Runtime, Chain) -> bool;
    fn folded_greater(&mut Runtime, Chain) -> bool;
    fn folded_greater_or_equal(&mut Runtime, Chain) -> bool;
    fn folded_less(&mut Runtime, Chain) -> bool;
    fn folded_less_or_equal(&mut Runtime, Chain) -> bool;
    fn greater(&mut Runtime, Chain) -> bool;
    fn greater_or_equal(&mut Runtime, Chain) -> bool;
    fn less(&mut Runtime, Chain) -> bool;
    fn less_or_equal(&mut Runtime, Chain) -> bool;
    fn order(rt::value::Text, rt::value::Text) -> Ordering;
    fn two_equal(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn two_folded_equal(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn two_folded_greater(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn two_folded_greater_or_equal(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn two_folded_less(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn two_folded_less_or_equal(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn two_greater(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn two_greater_or_equal(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn two_less(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
    fn two_less_or_equal(&mut Runtime, rt::value::Text, rt::value::Text) -> bool;
}

released! { in rt::primitives::strings;
    fn append(&mut Runtime, rt::primitive::Rest<rt::value::Text>)
        -> rt::Result<rt::primitives::text::NewString>;
    fn append_two_or_more(&mut Runtime, rt::primitive::Rest<rt::value::Text, 2>)
        -> rt::Result<rt::primitives::text::NewString>;
    fn copy(&mut Runtime, rt::value::Text) -> rt::primitives::text::NewString;
    fn downcase(&mut Runtime, rt::value::Text) -> String;
    fn foldcase(&mut Runtime, rt::value::Text) -> rt::primitives::text::NewString;
    fn from_list(&mut Runtime, rt::value::List) -> rt::Result<rt::primitives::text::NewString>;
    fn is_string(&mut Runtime, Value) -> bool;
    fn length(&mut Runtime, rt::value::Text) -> usize;
    fn make_string(&mut Runtime, rt::number::Natural, Option<char>)
        -> rt::Result<rt::primitives::text::NewString>;
    fn string(&mut Runtime, rt::primitive::Rest<char>) -> rt::primitives::text::NewString;
    fn string_ref(&mut Runtime, rt::value::Text, rt::primitives::arguments::At<rt::number::Natural,
        2>) -> rt::Result<char>;
    fn substring(&mut Runtime, rt::value::Text, rt::number::Natural, Option<rt::number::Natural>)
        -> rt::Result<rt::primitives::text::NewString>;
    fn titlecase(&mut Runtime, rt::value::Text) -> String;
    fn to_immutable(&mut Runtime, rt::value::Text) -> rt::value::Text;
    fn to_list(&mut Runtime, rt::value::Text) -> rt::Result<rt::value::List>;
    fn upcase(&mut Runtime, rt::value::Text) -> String;
}

released! { in rt::primitives::support;
    struct Link { 0: rt::value::Pair };
    fn cell(&mut Runtime, Value) -> Value;
    fn cell_ref(&mut Runtime, Record) -> Value;
    fn cell_set(&mut Runtime, Record, Value);
    fn first(&mut Runtime, Link) -> Value;
    fn is_same(&mut Runtime, Value, Value) -> bool;
    fn link(&mut Runtime, Link, Items);
    fn link_field(&mut Runtime, Record, rt::primitives::kernel::Count, Value);
    fn list(&mut Runtime, rt::primitive::Rest<Value>) -> rt::value::List;
    fn push(&mut Runtime, Items, rt::primitive::Rest<Value>) -> rt::value::List;
    fn rest(&mut Runtime, Link) -> Value;
    fn reverse(&mut Runtime, Items) -> rt::value::List;
    fn safepoint(&mut Runtime);
}

released! { in rt::primitives::symbols;
    fn gensym(&mut Runtime, Option<Value>) -> rt::Result<rt::symbols::Symbol>;
    fn is_symbol(&mut Runtime, Value) -> bool;
    fn keyword(&mut Runtime, rt::value::Text) -> Value;
    fn string_to_symbol(&mut Runtime, rt::value::Text) -> rt::Result<rt::symbols::Symbol>;
    fn symbol_equal(&mut Runtime, rt::primitives::arguments::At<rt::symbols::Symbol, 1>,
        rt::primitives::arguments::At<rt::symbols::Symbol, 2>) -> bool;
    fn symbol_less(&mut Runtime, rt::primitive::Rest<rt::symbols::Symbol, 1>) -> bool;
    fn symbol_to_string(&mut Runtime, rt::symbols::Symbol) -> rt::primitives::text::NewString;
}

released! { in rt::primitives::system;
    fn current_inexact_milliseconds(&mut Runtime) -> f64;
    fn current_milliseconds(&mut Runtime) -> usize;
    fn current_seconds(&mut Runtime) -> usize;
    fn exit(&mut Runtime) -> rt::Result<Value>;
    fn scheme_exit(&mut Runtime, Option<Value>) -> rt::Result<Value>;
    fn sleep(&mut Runtime, Option<Duration>) -> rt::Result<()>;
}

released! { in rt::primitives::text;
    struct NewString { 0: Value };
    fn NewString::of(&mut rt::heap::Heap, &str) -> NewString;
    fn NewString::collect(&mut rt::heap::Heap, IntoIter<char>) -> NewString;
    fn NewString::measured(&mut rt::heap::Heap, usize, char, IntoIter<char>) -> NewString;
    fn NewString::single(&mut rt::heap::Heap, char) -> NewString;
    fn NewString::slice(&mut rt::heap::Heap, rt::value::Text, usize, usize) -> NewString;
    fn NewString::join(&mut rt::heap::Heap, IntoIter<rt::value::Text>) -> rt::Result<NewString>;
    fn folded(char) -> char;
    fn folded_text(rt::value::Text) -> _;
    fn lower_case(char) -> char;
    fn upper_case(char) -> char;
}

released! { in rt::primitives::timing;
    fn clocks(&mut Runtime) -> Value;
    fn report_time(&mut Runtime, Value) -> rt::Result<()>;
}

released! { in rt::primitives::vectors;
    impl Vector [Clone, Copy];
    fn append(&mut Runtime, rt::primitive::Rest<Vector>) -> rt::Result<Value>;
    fn copy(&mut Runtime, Vector, Option<rt::number::Natural>, Option<rt::number::Natural>)
        -> rt::Result<Value>;
    fn copy_into(&mut Runtime, MutableVector, rt::number::Natural, Vector,
        Option<rt::number::Natural>, Option<rt::number::Natural>) -> rt::Result<()>;
    fn fill(&mut Runtime, MutableVector, Value);
    fn from_list(&mut Runtime, rt::value::List) -> rt::Result<Value>;
    fn is_box(&mut Runtime, Value) -> bool;
    fn is_immutable(&mut Runtime, Value) -> bool;
    fn is_vector(&mut Runtime, Value) -> bool;
    fn length(&mut Runtime, Vector) -> usize;
    fn make_box(&mut Runtime, Value) -> Value;
    fn make_vector(&mut Runtime, rt::number::Natural, Option<Value>) -> rt::Result<Value>;
    fn set_box(&mut Runtime, MutableBox, Value);
    fn to_list(&mut Runtime, Vector) -> rt::Result<rt::value::List>;
    fn unbox(&mut Runtime, AnyBox) -> Value;
    fn vector(&mut Runtime, rt::primitive::Rest<Value>) -> Value;
    fn vector_immutable(&mut Runtime, rt::primitive::Rest<Value>) -> Value;
    fn vector_ref(&mut Runtime, Vector, rt::primitives::arguments::At<rt::number::Natural, 2>)
        -> rt::Result<Value>;
    fn vector_set(&mut Runtime, MutableVector, rt::primitives::arguments::At<rt::number::Natural,
        2>, Value) -> rt::Result<()>;
}

released! { in rt::print;
    const ERROR_WIDTH(usize);
    enum Style { Display, Write, Print };
    impl Style [Clone, Copy, Debug, Eq, PartialEq];
    fn write_string(IntoIter<char>, &mut String);
    fn write_symbol(&str, &mut String);
}

released! { in rt::reader;
    struct Datum { kind: DatumKind, span: rt::source::Span };
    impl Datum [Clone, Debug, PartialEq];
    fn Datum::as_symbol(&Datum) -> Option<&str>;
    fn Datum::as_string(&Datum) -> Option<&str>;
    fn Datum::as_list(&Datum) -> Option<&[Datum]>;
    fn Datum::into_kind(Datum) -> DatumKind;
    enum DatumKind { Boolean { 0: bool }, Number { 0: rt::number::Number }, Character { 0: char },
        String { 0: String }, Symbol { 0: Rc<str> }, Keyword { 0: Rc<str> }, List { 0: Vec<Datum> },
        Dotted { 0: Vec<Datum>, 1: Box<Datum> }, Vector { 0: Vec<Datum> }, Box { 0: Box<Datum> },
        Picture { 0: Rc<Picture> } };
    impl DatumKind [Clone, Debug, PartialEq];
    enum Embedded { Comment { 0: String }, Fraction { 0: rt::number::Number }, Picture {
        0: Rc<Picture> }, Unsupported { 0: String } };
    impl Embedded [Clone, Debug, PartialEq];
    const Embedded::MARK(char);
    const MAX_EXPANSION(usize);
    const MAX_NESTING(usize);
    struct Options { exact_decimals: bool, dots: bool, quasiquote: bool, case_sensitive: bool };
    impl Options [Clone, Copy, Debug, Eq, PartialEq];
    const Options::SCHEME(Options);
    const Options::TEACHING(Options);
    fn Options::of(rt::tables::Language) -> Options;
    enum Picture { Bitmap { contents: Vec<u8>, scale: f64 }, Drawing { 0: Vec<u8> } };
    impl Picture [Clone, Debug, PartialEq];
    struct ReadError { diagnostic: Box<rt::diagnostic::Diagnostic>, incomplete: bool };
    impl ReadError [Clone, Debug, Eq, PartialEq];
    fn Reader::new(&str, rt::tables::FileId, Options) -> Reader;
    fn Reader::starting_at(Reader, usize) -> Reader;
    fn Reader::with_embedded(Reader, &[(u32, Embedded)]) -> Reader;
    fn Reader::offset(&Reader) -> usize;
    fn Reader::skip_comments(&mut Reader) -> Result<&str, ReadError>;
    fn Reader::read(&mut Reader) -> Result<Option<Datum>, ReadError>;
    fn Reader::read_to_end(&mut Reader) -> Result<Vec<Datum>, ReadError>;
    fn name_curly_quotes(rt::diagnostic::Diagnostic, &str, usize) -> rt::diagnostic::Diagnostic;
    fn read_all(&str, rt::tables::FileId, Options) -> Result<Vec<Datum>, ReadError>;
}

released! { in rt::signatures;
    fields Trial { draws: Vec<usize>, shown: Vec<(String, String)> };
    impl Trial [Default];
    fn Trial::fresh(u64) -> Trial;
    fn Trial::replay(Vec<usize>) -> Trial;
    fn Trial::draw(&mut Trial, usize) -> usize;
    struct Violation { site: rt::tables::SiteId, subject: String, value: String };
    impl Violation [Clone, Debug];
    impl Violations [Default];
    fn Violations::is_full(&Violations) -> bool;
    fn Violations::push(&mut Violations, Violation);
    fn Violations::take(&mut Violations) -> Vec<Violation>;
}

released! { in rt::source;
    struct SourceFile { name: String, text: String };
    impl SourceFile [Clone, Debug, Eq, PartialEq];
    struct Span { file: rt::tables::FileId, start: u32, end: u32 };
    impl Span [Clone, Copy, Debug, Eq, Hash, PartialEq];
    fn column_after(usize, char) -> usize;
}

released! { in rt::symbols;
    impl Symbol [Clone, Copy, Debug, Eq, Hash, PartialEq];
    impl Symbols [Default];
    fn Symbols::intern(&mut Symbols, &str) -> Symbol;
    fn Symbols::numbered(&mut Symbols, &str) -> Symbol;
    fn Symbols::name(&Symbols, Symbol) -> &str;
    fn Symbols::bytes(&Symbols) -> usize;
}

released! { in rt::system;
    fn Child::fork(fn()) -> io::Result<Child>;
    fn Child::wait(Child) -> ExitStatus;
    fn exit_at_once(u8) -> _;
    fn leave_ctrl_c_to_other_threads();
    fn limit_file_size(u64);
    fn local_time(i64) -> Option<[i32; 6]>;
    fn processor_time() -> Duration;
    fn run_only_when_idle(&JoinHandle<()>);
    fn silence(_) -> io::Result<()>;
    fn steady_time() -> Duration;
    fn survive_closed_pipes();
    fn terminal_width(_) -> Option<usize>;
    fn wait_for_input(&[_], Duration) -> io::Result<Vec<bool>>;
}

released! { in rt::tables;
    struct Check { form: CheckForm, span: rt::source::Span, operands: Vec<EntryId> };
    impl Check [Clone, Debug, Eq, PartialEq];
    enum CheckForm { Expect, Within, Error, MemberOf, Range, Random, Satisfied, Property };
    impl CheckForm [Clone, Copy, Debug, Eq, PartialEq];
    fn CheckForm::name(CheckForm) -> &str;
    enum Constant { Boolean { 0: bool }, Empty, Void, Eof, Undefined, Number {
        0: rt::number::Number }, Character { 0: char }, Symbol { 0: String }, String { 0: String },
        Bytes { 0: Vec<u8> }, List { 0: Vec<ConstantId>, 1: ConstantId }, Vector {
        0: Vec<ConstantId> }, Box { 0: ConstantId } };
    impl Constant [Clone, Debug, PartialEq];
    struct ConstantId { 0: u32 };
    impl ConstantId [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    struct EntryId { 0: u32 };
    impl EntryId [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    struct FileId { 0: u32 };
    impl FileId [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    struct FunctionId { 0: u32 };
    impl FunctionId [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    struct FunctionInfo { name: Option<String>, arity: rt::primitive::Arity,
        span: Option<rt::source::Span> };
    impl FunctionInfo [Clone, Debug, Eq, PartialEq];
    enum Language { Beginning, BeginningWithLists, Intermediate, IntermediateWithLambda, Advanced,
        Scheme };
    impl Language [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    fn Language::short_name(Language) -> &str;
    struct Site { span: Option<rt::source::Span>, function: Option<FunctionId> };
    impl Site [Clone, Copy, Debug, Eq, Hash, PartialEq];
    struct SiteId { 0: u32 };
    impl SiteId [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    const SiteId::LIBRARY(SiteId);
    const SiteId::CALLER(SiteId);
    struct StructureId { 0: u32 };
    impl StructureId [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    const StructureId::POSN(StructureId);
    const StructureId::COLOR(StructureId);
    const StructureId::PEN(StructureId);
    const StructureId::PULLED_POINT(StructureId);
    fn StructureId::built_in(&str) -> Option<StructureId>;
    struct StructureType { name: String, fields: Vec<String>, generative: bool, transparent: bool };
    impl StructureType [Clone, Debug, Eq, PartialEq];
    fn Table::push(&mut Table<FileId, u8>, u8) -> FileId;
    fn Table::len(&Table<FileId, u8>) -> usize;
    fn Table::is_empty(&Table<FileId, u8>) -> bool;
    fn Table::ids(&Table<FileId, u8>) -> _;
    fn Table::iter(&Table<FileId, u8>) -> _;
    fn Table::values(&Table<FileId, u8>) -> &[u8];
    fn Table::values_mut(&mut Table<FileId, u8>) -> &mut [u8];
    fn Table::catch_up(&mut Table<FileId, u8>, &Table<FileId, u8>);
    struct Tables { language: Language, files: Table<FileId, rt::source::SourceFile>,
        sites: Table<SiteId, Site>, constants: Table<ConstantId, Constant>,
        structures: Table<StructureId, StructureType>, functions: Table<FunctionId, FunctionInfo>,
        preparations: Vec<EntryId>, checks: Vec<Check>, counters: Vec<rt::coverage::Counter> };
    impl Tables [Clone, Debug];
    fn Tables::new(Language) -> Tables;
    fn Tables::catch_up(&mut Tables, &Tables);
}

released! { in rt::teachpacks::batch_io;
    fn file_exists(&mut Runtime, rt::primitives::ports::FileName) -> bool;
    fn read_1strings(&mut Runtime, Value) -> rt::Result<rt::value::List>;
    fn read_csv_file(&mut Runtime, Value) -> rt::Result<rt::value::List>;
    fn read_csv_rows(&mut Runtime, Value) -> rt::Result<rt::value::List>;
    fn read_file(&mut Runtime, Value) -> rt::Result<Value>;
    fn read_lines(&mut Runtime, Value) -> rt::Result<rt::value::List>;
    fn read_plain_xexpr(&mut Runtime, Value) -> rt::Result<Value>;
    fn read_words(&mut Runtime, Value) -> rt::Result<rt::value::List>;
    fn read_words_and_numbers_by_line(&mut Runtime, Value) -> rt::Result<rt::value::List>;
    fn read_words_by_line(&mut Runtime, Value) -> rt::Result<rt::value::List>;
    fn read_xexpr(&mut Runtime, Value) -> rt::Result<Value>;
    fn simulate_file(&mut Runtime, rt::value::Text) -> String;
    fn write_file(&mut Runtime, Value, Value) -> rt::Result<Value>;
}

released! { in rt::teachpacks::checks;
    fn bad_argument(&Runtime, &str, &str, &str, Value) -> rt::Error;
    fn check_argument(&mut Runtime, rt::symbols::Symbol, Value, rt::value::Text, rt::value::Text,
        Value) -> rt::Result<Value>;
    fn check_handler(&mut Runtime, rt::symbols::Symbol, rt::primitives::kernel::Count,
        rt::value::Text, Value) -> rt::Result<Value>;
    fn function_name(&mut Runtime, Value, rt::value::Text) -> String;
}

released! { in rt::teachpacks::dir;
    fn folder_entries(&mut Runtime, rt::value::Text) -> rt::Result<rt::value::List>;
    fn folder_name(&mut Runtime, rt::value::Text) -> Option<String>;
}

released! { in rt::teachpacks::itunes;
    fn read_itunes(&mut Runtime, Value) -> rt::Result<rt::value::List>;
}

released! { in rt::teachpacks::web;
    fn escape_markup(&mut Runtime, rt::value::Text, bool) -> String;
    fn read_plain_xexpr_from_web(&mut Runtime, rt::value::Text) -> rt::Result<Value>;
    fn read_xexpr_from_web(&mut Runtime, rt::value::Text) -> rt::Result<Value>;
    fn show_file(&mut Runtime, rt::value::Text) -> rt::Result<()>;
    fn show_page(&mut Runtime, rt::value::Text) -> rt::Result<()>;
    fn url_exists(&mut Runtime, rt::value::Text) -> rt::Result<bool>;
    fn url_html_neighbors(&mut Runtime, rt::value::Text) -> rt::Result<rt::value::List>;
}

released! { in rt::terminal;
    enum Color { Red, Green, Yellow };
    impl Color [Clone, Copy, Debug];
    struct Style { color: bool, width: usize };
    impl Style [Clone, Copy, Debug, Eq, PartialEq];
    const Style::PLAIN(Style);
    fn Style::of(&io::Stdout) -> Style;
    fn Style::paint(Style, Color, &str) -> String;
    fn counted(usize, &str) -> String;
    fn printable(&str) -> String;
    fn printable_line(&str) -> String;
    fn shorten(&str, usize) -> String;
    fn width(&str) -> usize;
}

released! { in rt::trace;
    struct Cycle { runs: Vec<Run>, times: u64 };
    impl Cycle [Clone, Debug, Eq, PartialEq];
    struct Run { site: rt::tables::SiteId, times: u64 };
    impl Run [Clone, Copy, Debug, Eq, PartialEq];
    impl Trace [Clone, Debug, Default];
    fn Trace::push(&mut Trace, rt::tables::SiteId);
    fn Trace::folded(&Trace) -> (Vec<Cycle>, u64);
    fn Trace::sites(&Trace) -> _;
}

released! { in rt::value;
    enum Callee { Function { 0: rt::tables::FunctionId }, Primitive {
        0: &rt::primitive::Primitive } };
    impl Callee [Clone, Copy, Debug];
    enum Characters { Narrow { 0: &[u8] }, Wide { 0: &[char] } };
    impl Characters [Clone, Copy, Debug, Eq, Hash, PartialEq];
    impl Closure [Clone, Copy, Debug, Eq, PartialEq];
    fn Closure::value(Closure) -> Value;
    fn Closure::callee(Closure) -> Callee;
    fn Closure::captured(Closure, usize) -> Value;
    fields Digits { negative: bool };
    impl Digits [Clone, Copy, Debug];
    fn Digits::limbs(&Digits) -> &[u64];
    fn Foreign::printed(&dyn Foreign) -> String;
    fn Foreign::present(&dyn Foreign, &rt::io::Gallery, bool) -> Option<String>;
    fn Foreign::contrast(&dyn Foreign, &dyn Foreign, &rt::io::Gallery, &str) -> Vec<String>;
    fn Foreign::bytes(&dyn Foreign) -> usize;
    fn Foreign::is_image(&dyn Foreign) -> bool;
    fn Foreign::equals(&dyn Foreign, &dyn Foreign) -> rt::Result<bool>;
    fn Foreign::hash_code(&dyn Foreign) -> u64;
    struct Keyword { 0: String };
    impl List [Clone, Copy, Debug, Eq, Iterator, PartialEq];
    const List::EMPTY(List);
    fn List::value(List) -> Value;
    fn List::is_empty(List) -> bool;
    impl Object [Clone, Copy, Debug, Eq, PartialEq];
    fn Object::value(Object) -> Value;
    fn Object::variant(Object) -> u32;
    fn Object::len(Object) -> usize;
    fn Object::is_empty(Object) -> bool;
    fn Object::get(Object, usize) -> Value;
    fn Object::fields(Object) -> _;
    fn Object::has_same_words(Object, Value) -> bool;
    const Object::IMMUTABLE(u32);
    fn Object::is_immutable(Object) -> bool;
    impl Pair [Clone, Copy, Debug, Eq, PartialEq];
    fn Pair::first(Pair) -> Value;
    fn Pair::rest(Pair) -> Value;
    enum Shape { Pair { 0: Pair }, Vector { 0: Object }, Box { 0: Object }, Structure { 0: Object,
        1: usize }, Table { 0: rt::hash_table::HashTable }, Atom };
    impl Shape [Clone, Copy, Debug];
    impl Text [Clone, Copy, Debug, Display, PartialEq];
    fn Text::value(Text) -> Value;
    fn Text::characters(&Text) -> Characters;
    fn Text::len(Text) -> usize;
    fn Text::is_empty(Text) -> bool;
    fn Text::at(Text, usize) -> char;
    fn Text::chars(Text) -> _;
    fn Text::to_str(&Text) -> Cow<str>;
    impl Value [Clone, Copy, Debug, Eq, Hash, PartialEq];
    fn Value::eqv(Value, Value) -> bool;
    fn Value::is_only_equal_to_itself(Value) -> bool;
    fn Value::as_hash_table(Value) -> Option<rt::hash_table::HashTable>;
    fn Value::as_digits(Value) -> Option<Digits>;
    fn Value::as_bignum(Value) -> Option<Rc<_>>;
    fn Value::as_any_foreign(Value) -> Option<Rc<dyn Foreign>>;
    fn Value::as_list_pair(Value) -> Option<Pair>;
    fn Value::as_pair(Value) -> Option<Pair>;
    fn Value::as_list(Value) -> Option<List>;
    fn Value::kind(Value) -> Option<rt::value::layout::Kind>;
    fn Value::as_object(Value, rt::value::layout::Kind) -> Option<Object>;
    fn Value::as_structure(Value, rt::tables::StructureId) -> Option<Object>;
    fn Value::as_closure(Value) -> Option<Closure>;
    fn Value::shape(Value, &rt::tables::Tables) -> Shape;
    fn Value::as_text(Value) -> Option<Text>;
    const Value::FALSE(Value);
    const Value::TRUE(Value);
    const Value::EMPTY(Value);
    const Value::VOID(Value);
    const Value::EOF(Value);
    const Value::UNDEFINED(Value);
    const Value::FAILED(Value);
    fn Value::bits(Value) -> u64;
    fn Value::is_pointer(Value) -> bool;
    fn Value::boolean(bool) -> Value;
    fn Value::as_boolean(Value) -> Option<bool>;
    fn Value::fixnum(i64) -> Option<Value>;
    fn Value::count(usize) -> Value;
    fn Value::as_fixnum(Value) -> Option<i64>;
    fn Value::as_count(Value) -> Option<usize>;
    fn Value::immediate_flonum(f64) -> Option<Value>;
    fn Value::as_flonum(Value) -> Option<f64>;
    fn Value::character(char) -> Value;
    fn Value::as_character(Value) -> Option<char>;
    fn Value::symbol(rt::symbols::Symbol) -> Value;
    fn Value::as_symbol(Value) -> Option<rt::symbols::Symbol>;
    fn Value::is_number(Value) -> bool;
}

released! { in rt::value::layout;
    const CHARACTER_TAG(u8);
    const CLOSURE_CAPTURES(usize);
    const CLOSURE_CODE(usize);
    const EXTERNAL(u32);
    const FIXNUM_MAX(i64);
    const FIXNUM_MIN(i64);
    const FLONUM_BIAS(u64);
    const FLONUM_ROTATION(u32);
    const FLONUM_TAG(u64);
    impl Header [Clone, Copy, Debug, Eq, Hash, PartialEq];
    const Header::MAX_VARIANT(u32);
    const Header::MAX_LENGTH(usize);
    const Header::KIND_SHIFT(u32);
    const Header::VARIANT_SHIFT(u32);
    const Header::LENGTH_SHIFT(u32);
    fn Header::new(Kind, u32, usize) -> Header;
    fn Header::bits(Header) -> u64;
    fn Header::is(Header, Kind) -> bool;
    fn Header::kind(Header) -> Kind;
    fn Header::variant(Header) -> u32;
    fn Header::length(Header) -> usize;
    fn Header::words(Header) -> usize;
    enum Kind { Structure, Vector, Closure, Dotted, Box, Promise, Table, Values, Ratio, Complex,
        Flonum, Bignum, String, Foreign };
    impl Kind [Clone, Copy, Debug, Eq, Hash, PartialEq];
    const Kind::ALL([Kind; 14]);
    const MAX_LIMBS(usize);
    const NEGATIVE(u32);
    const OBJECT_TAG(u64);
    const PAIR_TAG(u64);
    const PAYLOAD_SHIFT(u32);
    const POINTER_MASK(u64);
    const POSITIVE(u32);
    const SYMBOL_TAG(u8);
    const TAG_MASK(u64);
    const TRUTH_BIT(u64);
    const VARIADIC(u32);
    const WORD(usize);
}
