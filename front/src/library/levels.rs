//! How the languages differ, other than in the names they export.

use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::tables::Language;

/// What may follow the open parenthesis of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operators {
    /// The name of a function. Such names can be used in no other way.
    Functions,
    Names,
    Expressions,
}

#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub title: &'static str,
    pub library: Libraries,
    pub operators: Operators,
    /// Whether a function may have no parameters.
    pub thunks: bool,
    pub mutable_structures: bool,
    /// Whether a program's own definition wins over the names of signatures and properties.
    pub signatures_yield: bool,
    /// Whether it is one of the five teaching levels, which alone have keywords.
    pub teaching: bool,
}

const BEGINNING: Level = Level {
    title: "Beginning Student",
    library: Libraries::BSL,
    operators: Operators::Functions,
    thunks: false,
    mutable_structures: false,
    signatures_yield: true,
    teaching: true,
};

const BEGINNING_WITH_LISTS: Level = Level {
    title: "Beginning Student with List Abbreviations",
    library: Libraries::BSL_PLUS,
    ..BEGINNING
};

const INTERMEDIATE: Level = Level {
    title: "Intermediate Student",
    library: Libraries::ISL,
    operators: Operators::Names,
    ..BEGINNING
};

const INTERMEDIATE_WITH_LAMBDA: Level = Level {
    title: "Intermediate Student with Lambda",
    library: Libraries::ISL_PLUS,
    operators: Operators::Expressions,
    ..INTERMEDIATE
};

const ADVANCED: Level = Level {
    title: "Advanced Student",
    library: Libraries::ASL,
    thunks: true,
    mutable_structures: true,
    signatures_yield: false,
    ..INTERMEDIATE_WITH_LAMBDA
};

const SCHEME: Level =
    Level { title: "Racket", library: Libraries::SCHEME, teaching: false, ..ADVANCED };

/// From the lowest to the highest.
pub const TEACHING_LEVELS: [Level; 5] =
    [BEGINNING, BEGINNING_WITH_LISTS, INTERMEDIATE, INTERMEDIATE_WITH_LAMBDA, ADVANCED];

impl Level {
    pub fn of(language: Language) -> Level {
        match language {
            Language::Beginning => BEGINNING,
            Language::BeginningWithLists => BEGINNING_WITH_LISTS,
            Language::Intermediate => INTERMEDIATE,
            Language::IntermediateWithLambda => INTERMEDIATE_WITH_LAMBDA,
            Language::Advanced => ADVANCED,
            Language::Scheme => SCHEME,
        }
    }

    /// The level of the language that these libraries make up, if they make up one.
    pub(crate) fn with_library(libraries: Libraries) -> Option<Level> {
        TEACHING_LEVELS.into_iter().chain([SCHEME]).find(|level| libraries.contains(level.library))
    }

    /// Whether a program may define `name` although the level has it.
    pub fn yields(&self, name: &str) -> bool {
        name == "pair?" || self.signatures_yield && is_listed(SIGNATURE_NAMES, name)
    }

    /// Whether `name`, if the level has it, cannot be the name of a variable.
    pub fn reserves(&self, name: &str) -> bool {
        self.teaching && is_listed(KEYWORDS, name)
    }
}

const KEYWORDS: &str = ".. ... .... ..... ...... and begin begin0 case cond define define-datatype \
    define-struct delay else empty false if lambda let let* letrec local match or quasiquote quote \
    recur require set! shared time true unless unquote unquote-splicing when λ";

const SIGNATURE_NAMES: &str = ": -> ==> ===> Any Boolean Char ConsOf EmptyList False Integer ListOf \
    Natural Number Property Rational Real String Symbol True check-property combined enum expect \
    expect-member-of expect-range expect-within for-all mixed predicate signature";

/// Whether `name` is one of the words in `list`.
pub fn is_listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|word| word == name)
}
