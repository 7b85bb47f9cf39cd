//! The released items of `htdpc`.

use super::*;

released! { in htdpc::codegen;
    struct Compiled { name: String, bytes: Vec<u8>, relocations: Vec<_>, code: rt::native::Code,
        listing: String };
    enum Listing { None, Clif, Assembly };
    impl Listing [Clone, Copy, Eq, PartialEq];
    fn generate(&htdpc::flow::Program, Listing) -> rt::tables::Table<rt::native::CodeId, Compiled>;
    fn target(&str) -> _;
}

released! { in htdpc::command;
    fn main() -> rt::driver::Exit;
}

released! { in htdpc::core;
    struct Call { callee: Expr, arguments: Vec<Expr>, site: rt::tables::SiteId, mode: CallMode };
    impl Call [Clone, Debug];
    fn Call::primitive(&Call) -> Option<&rt::primitive::Primitive>;
    enum CallMode { Plain, Pending, Spread };
    impl CallMode [Clone, Copy, Debug, Eq, PartialEq];
    enum Expr { Constant { 0: rt::tables::ConstantId }, Primitive { 0: &rt::primitive::Primitive },
        Local { 0: Variable }, Global { 0: Global }, SetLocal { 0: Variable, 1: Box<Expr> },
        SetGlobal { 0: Global, 1: Box<Expr> }, If { 0: Box<Expr>, 1: Box<Expr>, 2: Box<Expr> }, Let
        { 0: Variable, 1: Box<Expr>, 2: Box<Expr> }, LetRec { 0: Vec<(Variable, Expr)>,
        1: Box<Expr> }, Sequence { 0: Box<Expr>, 1: Box<Expr> }, Lambda { 0: Box<Lambda> }, Call {
        0: Box<Call> } };
    impl Expr [Clone, Debug];
    fn Expr::branch(Expr, Expr, Expr) -> Expr;
    fn Expr::bind(Variable, Expr, Expr) -> Expr;
    fn Expr::bind_all(Vec<(Variable, Expr)>, Expr) -> Expr;
    fn Expr::then(Expr, Expr) -> Expr;
    fn Expr::apply(Expr, IntoIter<Expr>) -> Expr;
    fn Expr::take(&mut Expr) -> Expr;
    fn Expr::each_child(&Expr, fn(&Expr));
    fn Expr::each_child_mut(&mut Expr, fn(&mut Expr));
    fn Expr::walk(&Expr, &mut fn(&Expr));
    fn Expr::rewrite(&mut Expr, &mut fn(&mut Expr));
    fn Expr::each_result(&Expr, &mut fn(&Expr));
    fn Expr::each_binder(&Expr, fn(Variable));
    fn Expr::as_primitive_call(&Expr) -> Option<(&rt::primitive::Primitive, &[Expr])>;
    fn Expr::as_intrinsic(&Expr) -> Option<(rt::primitive::Intrinsic, &[Expr])>;
    fn Expr::is_same_variable(&Expr, &Expr) -> bool;
    struct Global { 0: u32 };
    impl Global [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    struct Lambda { function: rt::tables::FunctionId, parameters: Vec<Variable>,
        rest: Option<Variable>, body: Expr };
    impl Lambda [Clone, Debug];
    fn Lambda::variables(&Lambda) -> _;
    struct Listing { tables: &rt::tables::Tables, globals: &rt::tables::Table<Global, Name>,
        variables: &rt::tables::Table<Variable, Name>, steps: &[Step],
        entries: &rt::tables::Table<rt::tables::EntryId, Expr> };
    impl Listing [Display];
    struct Program { tables: rt::tables::Tables, globals: rt::tables::Table<Global, Name>,
        variables: rt::tables::Table<Variable, Name>, steps: Vec<Step>,
        entries: rt::tables::Table<rt::tables::EntryId, Expr> };
    impl Program [Clone, Debug, Display];
    enum Step { Define { 0: Global, 1: Expr }, Run { 0: Expr } };
    impl Step [Clone, Debug];
    fn Step::expr(&Step) -> &Expr;
    fn Step::expr_mut(&mut Step) -> &mut Expr;
    struct Variable { 0: u32 };
    impl Variable [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
}

released! { in htdpc::coverage;
    fields Coverage { path: PathBuf };
    fn Coverage::new(PathBuf, rt::source::SourceFile) -> Coverage;
    fn Coverage::add(&mut Coverage, &rt::coverage::FileCounts, bool);
    impl Score [Clone, Copy, Default, Display];
    fn Score::of(&[Coverage]) -> Score;
    fn Score::percent(Score) -> f64;
    fn html(&[Coverage]) -> String;
    fn lcov(&[Coverage]) -> String;
    fn terminal(&[Coverage], rt::terminal::Style) -> String;
}

released! { in htdpc::expand;
    enum Category { Form, Function, Constant };
    impl Category [Clone, Copy, Debug, Eq, PartialEq];
    struct Documentation { name: String, category: Category, libraries: rt::primitive::Libraries,
        usage: Vec<String>, purpose: String, examples: Vec<(String, String)> };
    impl Documentation [Clone, Debug];
    fn Expander::add_main(&mut Expander, &Path, &[u8]) -> Result<(), rt::diagnostic::Diagnostic>;
    fn Expander::add_interaction(&mut Expander, &str) -> Result<(), rt::diagnostic::Diagnostic>;
    fn Expander::add_suite(&mut Expander, &Path, &[u8]) -> Result<(), rt::diagnostic::Diagnostic>;
    fn Expander::assumed_language(&Expander) -> bool;
    fn Expander::uses_of(&Expander, &str) -> _;
    fn Expander::visible_names(&Expander) -> Vec<String>;
    fn Expander::program(&Expander) -> &htdpc::core::Program;
    fn Expander::finish(Expander) -> htdpc::core::Program;
    fn Loader::read(&dyn Loader, &Path) -> io::Result<Vec<u8>>;
    fn Loader::identify(&dyn Loader, &Path) -> io::Result<PathBuf>;
    struct Options { language: Option<rt::tables::Language>, library_path: Vec<PathBuf>,
        interactive: bool, coverage: bool, assigned_names: Vec<String> };
    impl Options [Clone, Debug, Default];
    const TEACHING_LEVELS([_; 5]);
    fn documentation(rt::primitive::Libraries) -> Vec<Documentation>;
    fn library_name(rt::primitive::Libraries) -> Option<&str>;
}

released! { in htdpc::flow;
    enum Arithmetic { Add, Subtract, Multiply };
    impl Arithmetic [Clone, Copy, Debug, Eq, PartialEq];
    enum Barrier { None, ForPointer, ForAnyValue };
    impl Barrier [Clone, Copy, Debug, Eq, PartialEq];
    struct Block { parameters: Vec<Var>, instructions: Vec<Instruction>, terminator: Terminator,
        cold: bool };
    impl Block [Clone, Debug, Default];
    fn Block::successors(&Block) -> _;
    fn Block::is_exit(&Block) -> bool;
    struct BlockId { 0: u32 };
    impl BlockId [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    struct Call { callee: Callee, pending: rt::tables::SiteId, place: rt::tables::SiteId };
    impl Call [Clone, Copy, Debug, Eq, PartialEq];
    fn Call::hidden(rt::native::CodeId) -> Call;
    enum Callee { Code { 0: rt::native::CodeId }, Value, Spread };
    impl Callee [Clone, Copy, Debug, Eq, PartialEq];
    enum Comparison { Equal, Less, LessOrEqual };
    impl Comparison [Clone, Copy, Debug, Eq, PartialEq];
    enum Field { First, Rest, At { 0: usize }, Element };
    impl Field [Clone, Copy, Debug, Eq, PartialEq];
    struct Function { name: String, site: rt::tables::SiteId, closure_arity: Option<usize>,
        is_fast: bool, general: Option<rt::native::CodeId>, variables: rt::tables::Table<Var,
        Representation>, blocks: rt::tables::Table<BlockId, Block>, entry: BlockId, header: BlockId,
        invariants: Vec<(Var, htdpc::types::Type)> };
    impl Function [Clone, Debug, Display];
    fn Function::new(String, rt::tables::SiteId) -> Function;
    fn Function::var(&mut Function) -> Var;
    fn Function::block(&mut Function) -> BlockId;
    fn Function::block_with(&mut Function, Vec<Var>) -> BlockId;
    fn Function::cold_block(&mut Function) -> BlockId;
    fn Function::append(&mut Function, BlockId, Operation, &[Operand], Option<BlockId>) -> Operand;
    fn Function::order(&Function) -> Vec<BlockId>;
    fn Function::loops(&Function) -> bool;
    fn Function::direct_callees(&Function) -> _;
    struct Instruction { result: Option<Var>, operation: Operation, operands: Operands,
        exit: Option<BlockId> };
    impl Instruction [Clone, Debug];
    fn Instruction::new(Option<Var>, Operation, &[Operand]) -> Instruction;
    enum Operand { Var { 0: Var }, Immediate { 0: Value }, Float { 0: u64 }, Slot { 0: u32 } };
    impl Operand [Clone, Copy, Debug, Eq, Hash, PartialEq];
    const Operand::FALSE(Operand);
    const Operand::TRUE(Operand);
    const Operand::EMPTY(Operand);
    const Operand::VOID(Operand);
    fn Operand::count(usize) -> Operand;
    fn Operand::as_var(Operand) -> Option<Var>;
    fn Operand::as_fixnum(Operand) -> Option<i64>;
    enum Operation { Copy, Call { 0: Call }, Primitive { 0: &rt::primitive::Primitive,
        1: rt::tables::SiteId }, LoadSlot { 0: u32 }, StoreSlot { 0: u32 }, Check { 0: Test,
        1: bool }, Integer { 0: Arithmetic }, Quotient, Remainder, Modulo, Minimum, Maximum, Float {
        0: Arithmetic }, FloatDivide, FloatSqrt, FloatAbs, Unbox, Box, ToFloat {
        negative_zero: bool }, Allocate { 0: Option<rt::value::layout::Header> }, Load { 0: Field },
        Store { 0: Field, 1: Barrier }, Length, CharacterAt, CharacterToCode, CodeToCharacter };
    impl Operation [Clone, Copy, Debug, Eq, PartialEq];
    fn Operation::is_call(Operation) -> bool;
    fn Operation::has_effect(Operation) -> bool;
    fn Operation::representation(Operation) -> Representation;
    struct Program { functions: rt::tables::Table<rt::native::CodeId, Function>, slots: Slots,
        top_level: Vec<rt::native::CodeId>, entries: rt::tables::Table<rt::tables::EntryId,
        rt::native::Start> };
    impl Program [Display];
    enum Representation { Any, Fixnum, Float };
    impl Representation [Clone, Copy, Debug, Eq, PartialEq];
    fields Slots { further: Vec<rt::native::Slot>, primitives: Vec<&rt::primitive::Primitive> };
    fn Slots::new(&Runtime) -> Slots;
    fn Slots::constant(&Runtime, rt::tables::ConstantId) -> Operand;
    fn Slots::len(&Slots) -> usize;
    fn Slots::is_empty(&Slots) -> bool;
    fn Slots::push(&mut Slots, rt::native::Slot) -> u32;
    fn Slots::intern(&mut Slots, rt::native::Slot) -> u32;
    fn Slots::primitive_index(&mut Slots, &rt::primitive::Primitive) -> usize;
    fn Slots::declare(&mut Slots, &rt::primitive::Primitive);
    fn Slots::address_of(&Slots, &rt::primitive::Primitive) -> Operand;
    fn Slots::contents(&Slots, u32) -> Option<rt::native::Slot>;
    fn Slots::type_of(&Slots, Operand) -> htdpc::types::Type;
    fn Slots::types_inside(&Slots, u32) -> htdpc::types::Type;
    fn Slots::inexact(&Slots, Operand) -> Option<_>;
    enum Terminator { Jump { 0: BlockId, 1: Operands }, Branch { 0: Test, 1: Operands, 2: BlockId,
        3: BlockId }, Repeat { 0: Operands }, TailCall { 0: Call, 1: Operands }, Resume {
        0: BlockId, 1: Operands }, Return { 0: Operand }, Unreachable };
    impl Terminator [Clone, Debug, Default];
    fn Terminator::jump(BlockId) -> Terminator;
    fn Terminator::operands(&Terminator) -> &[Operand];
    fn Terminator::operands_mut(&mut Terminator) -> &mut [Operand];
    fn Terminator::targets(&Terminator) -> _;
    enum Test { Primitive { 0: &rt::primitive::Primitive, 1: rt::tables::SiteId }, Is {
        0: htdpc::types::Type }, HasShape { 0: rt::value::layout::Kind, 1: u32 }, IsObject,
        ObjectHasShape { 0: rt::value::layout::Kind, 1: u32 }, Same, SamePrefix, Compare {
        0: Comparison }, FloatCompare { 0: Comparison }, Below, IsEven, CollectionIsDue };
    impl Test [Clone, Copy, Debug, Eq, PartialEq];
    struct Var { 0: u32 };
    impl Var [Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd];
    fn compile(&htdpc::optimize::Unit, &htdpc::passes::Passes, &mut String) -> Program;
}

released! { in htdpc::flow::liveness;
    impl Live [Clone, Debug, Default];
    fn Live::vars(&Live) -> &[htdpc::flow::Var];
    fn Live::contains(&Live, htdpc::flow::Var) -> bool;
    fn Live::remove(&mut Live, htdpc::flow::Var);
    fn Liveness::of(&htdpc::flow::Function, &[htdpc::flow::BlockId]) -> Liveness;
    fn Liveness::at_start(&Liveness, htdpc::flow::BlockId) -> &Live;
    fn Liveness::before_terminator(&Liveness, &htdpc::flow::Function, htdpc::flow::BlockId) -> Live;
    fn Liveness::step_back(&Liveness, &htdpc::flow::Instruction, &mut Live);
}

released! { in htdpc::flow::outlook;
    enum Outlook { Fails, Returns, Repeats };
    impl Outlook [Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd];
    fn of_blocks(&htdpc::flow::Function, &[htdpc::flow::BlockId])
        -> rt::tables::Table<htdpc::flow::BlockId, Outlook>;
}

released! { in htdpc::interpret;
    fn Interpreter::new(&htdpc::core::Program) -> Interpreter;
    fn Interpreter::extend(&mut Interpreter, &htdpc::core::Program);
}

released! { in htdpc::native;
    fn Native::load(Native, &rt::Settings) -> io::Result<(Runtime, rt::native::Machine)>;
    fn Native::object(Native, rt::driver::Scope) -> io::Result<Vec<u8>>;
    fn Native::compile(htdpc::core::Program, &htdpc::passes::Passes, htdpc::codegen::Listing,
        &mut String) -> io::Result<Native>;
    fn Native::listing(&Native) -> String;
    fn Native::uses_graphics(&Native) -> bool;
    fn optimized(htdpc::core::Program, &htdpc::passes::Passes, &mut String)
        -> io::Result<htdpc::optimize::Unit>;
}

released! { in htdpc::optimize;
    fn Sites::after(&rt::tables::Tables) -> Sites;
    fn Sites::original(&Sites, rt::tables::SiteId) -> rt::tables::SiteId;
    fn Sites::caller(&Sites, rt::tables::SiteId) -> Option<rt::tables::SiteId>;
    fn Sites::pending_during(&Sites, &htdpc::core::Call) -> Option<rt::tables::SiteId>;
    fn Sites::under(&mut Sites, rt::tables::SiteId, rt::tables::SiteId) -> rt::tables::SiteId;
    fn Sites::into_table(Sites) -> Vec<rt::native::InlinedSite>;
    struct Unit { runtime: Runtime, globals: rt::tables::Table<htdpc::core::Global,
        htdpc::core::Name>, stable: rt::tables::Table<htdpc::core::Global, bool>,
        variables: rt::tables::Table<htdpc::core::Variable, htdpc::core::Name>, sites: Sites,
        steps: Vec<htdpc::core::Step>, entries: rt::tables::Table<rt::tables::EntryId,
        htdpc::core::Expr> };
    impl Unit [Display];
    fn Unit::new(htdpc::core::Program) -> io::Result<Unit>;
    fn Unit::roots(&Unit) -> _;
    fn Unit::rewrite_roots(&mut Unit, fn(&mut Unit, &mut htdpc::core::Expr));
    fn Unit::rewrite_recursive(&mut Unit, fn(&mut Unit, &htdpc::core::Expr,
        &mut htdpc::core::Lambda));
    fn Unit::constant(&mut Unit, rt::tables::Constant) -> htdpc::core::Expr;
    fn Unit::count(&mut Unit, usize) -> htdpc::core::Expr;
    fn Unit::value_of(&Unit, &htdpc::core::Expr) -> Option<Value>;
    fn Unit::type_of(&Unit, &htdpc::core::Expr, &fn(htdpc::core::Variable) -> htdpc::types::Type)
        -> htdpc::types::Type;
    fn Unit::structure_named(&Unit, &htdpc::core::Expr) -> Option<rt::tables::StructureId>;
    fn Unit::variable(&mut Unit, &str) -> htdpc::core::Variable;
    fn Unit::twin(&mut Unit, htdpc::core::Variable) -> htdpc::core::Variable;
    fn Unit::helper(&mut Unit, rt::tables::FunctionId, Vec<htdpc::core::Variable>,
        htdpc::core::Expr) -> htdpc::core::Expr;
    fn Unit::is_trivial(&Unit, &htdpc::core::Expr) -> bool;
    fn Unit::is_tail_call(&Unit, &htdpc::core::Call) -> bool;
    fn Unit::accepts(&Unit, rt::tables::FunctionId, &htdpc::core::Call) -> bool;
    fn optimize(&mut Unit, &htdpc::passes::Passes, &mut String);
}

released! { in htdpc::passes;
    enum Pass { TrustLists, ExposeLoops, Inline, BuildInPlace, Unroll, LiftLambdas, Speculate,
        RemoveChecks, SinkAllocations, All };
    impl Pass [Clone, Copy, Debug, Eq, PartialEq];
    struct Passes { disabled: Vec<Pass>, dumped: Vec<Pass> };
    impl Passes [Clone, Debug, Default];
    fn Passes::is_enabled(&Passes, Pass) -> bool;
}

released! { in htdpc::reference;
    fn entries() -> Vec<htdpc::expand::Documentation>;
    fn look_up(&str) -> Option<String>;
    fn page() -> String;
    fn preamble(&htdpc::expand::Documentation) -> String;
    fn similar_names(&str) -> Vec<String>;
}

released! { in htdpc::source;
    fields Header { form: HeaderForm, language: rt::tables::Language, module: &str,
        teachpacks: Vec<rt::reader::Datum>, options: rt::reader::Options, span: rt::source::Span };
    impl Header [Clone, Debug];
    enum HeaderForm { LangLine, DrRacket, Module, Missing };
    impl HeaderForm [Clone, Copy, Debug, Eq, PartialEq];
    const MAX_FILE_SIZE(usize);
    fields Source { file: rt::source::SourceFile };
    impl Source [Clone, Debug];
    fn Source::pictures(&Source) -> _;
    fn Source::to_plain(&Source, &Header, &[String], fn(&str) -> bool) -> Result<String,
        rt::diagnostic::Diagnostic>;
    fn Source::decode(String, &[u8]) -> Result<Source, rt::diagnostic::Diagnostic>;
    fn Source::header(&Source, rt::tables::FileId, rt::tables::Language) -> Result<Header,
        rt::diagnostic::Diagnostic>;
    fn Source::body(&Source, &Header) -> Result<Vec<rt::reader::Datum>, rt::diagnostic::Diagnostic>;
    fn Source::explain(&Source, &Header, rt::diagnostic::Diagnostic) -> rt::diagnostic::Diagnostic;
    fn is_teaching_file(&[u8]) -> bool;
}

released! { in htdpc::types;
    impl Type [Clone, Copy, Debug, Default, Eq, Hash, PartialEq];
    const Type::FIXNUM(Type);
    const Type::FLONUM(Type);
    const Type::OTHER_NUMBER(Type);
    const Type::TRUE(Type);
    const Type::FALSE(Type);
    const Type::EMPTY(Type);
    const Type::SYMBOL(Type);
    const Type::CHARACTER(Type);
    const Type::OTHER_IMMEDIATE(Type);
    const Type::PAIR(Type);
    const Type::DOTTED(Type);
    const Type::STRING(Type);
    const Type::VECTOR(Type);
    const Type::BOX(Type);
    const Type::CLOSURE(Type);
    const Type::STRUCTURE(Type);
    const Type::OTHER_OBJECT(Type);
    fn Type::empty() -> Type;
    fn Type::all() -> Type;
    fn Type::bits(&Type) -> u32;
    fn Type::from_bits(u32) -> Option<Type>;
    fn Type::from_bits_truncate(u32) -> Type;
    fn Type::from_bits_retain(u32) -> Type;
    fn Type::from_name(&str) -> Option<Type>;
    fn Type::is_empty(&Type) -> bool;
    fn Type::is_all(&Type) -> bool;
    fn Type::intersects(&Type, Type) -> bool;
    fn Type::contains(&Type, Type) -> bool;
    fn Type::insert(&mut Type, Type);
    fn Type::remove(&mut Type, Type);
    fn Type::toggle(&mut Type, Type);
    fn Type::set(&mut Type, Type, bool);
    fn Type::intersection(Type, Type) -> Type;
    fn Type::union(Type, Type) -> Type;
    fn Type::difference(Type, Type) -> Type;
    fn Type::symmetric_difference(Type, Type) -> Type;
    fn Type::complement(Type) -> Type;
    fn Type::iter(&Type) -> _;
    fn Type::iter_names(&Type) -> _;
    const Type::ANY(Type);
    const Type::BOOLEAN(Type);
    const Type::LIST(Type);
    const Type::NUMBER(Type);
    const Type::IMMEDIATE(Type);
    const Type::OBJECT(Type);
    const Type::SINGLETONS([(Type, Value); 3]);
    fn Type::of(Value) -> Type;
    fn Type::of_kind(rt::value::layout::Kind) -> Type;
    fn Type::returned(rt::primitive::Returns) -> Type;
    fn Type::is_within(Type, Type) -> Option<bool>;
    fn Type::recognised_by(rt::primitive::Intrinsic) -> Option<Type>;
}
