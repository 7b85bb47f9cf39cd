//! The start of a file, which names its language.

use htdpc_runtime::data::diagnostic::{Diagnostic, Phase};
use htdpc_runtime::data::reader::{Datum, DatumKind, Options};
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{FileId, Language};

use super::Source;

#[derive(Clone, Debug)]
pub struct Header {
    pub form: HeaderForm,
    pub language: Language,
    /// The language's usual module path, such as `htdp/bsl`, `racket/base` or `racket`.
    pub module: &'static str,
    /// Module paths, as `require` takes them.
    pub teachpacks: Vec<Datum>,
    pub options: Options,
    /// Empty if the file names no language.
    pub span: Span,
    pub(crate) body_start: usize,
    pub(crate) base: Base,
}

/// What a module's language is built on.
#[derive(Clone, Debug)]
pub(crate) enum Base {
    /// One of the levels.
    Level,
    /// The Scheme level, with the syntax that it had before Racket 4.
    Mzscheme,
    /// The file that this module path names. The level is not known until that has been loaded.
    Helper(Datum),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeaderForm {
    /// `#lang htdp/bsl`.
    LangLine,
    /// `#reader(lib "htdp-beginner-reader.ss" "lang")((modname x) ...)`.
    DrRacket,
    /// `(module name racket ...)`.
    Module,
    /// The file names no language.
    Missing,
}

/// A language, with its usual module path and another that means the same.
type Dialect = (Language, &'static str, &'static str);

const DIALECTS: [Dialect; 7] = [
    (Language::Beginning, "htdp/bsl", "lang/htdp-beginner"),
    (Language::BeginningWithLists, "htdp/bsl+", "lang/htdp-beginner-abbr"),
    (Language::Intermediate, "htdp/isl", "lang/htdp-intermediate"),
    (Language::IntermediateWithLambda, "htdp/isl+", "lang/htdp-intermediate-lambda"),
    (Language::Advanced, "htdp/asl", "lang/htdp-advanced"),
    (Language::Scheme, "racket", "scheme"),
    (Language::Scheme, "racket/base", "scheme/base"),
];

const MZSCHEME_DIALECTS: [Dialect; 2] = [
    (Language::Scheme, "mzscheme", "mzscheme"),
    (Language::Scheme, "lang/plt-pretty-big", "lang/plt-pretty-big-text"),
];

pub fn parse(source: &Source, file: FileId, assumed: Language) -> Result<Header, Diagnostic> {
    let mut reader = source.reader(file, Options::SCHEME, 0);
    // An error in a leading comment comes up again when the body is read.
    let rest = reader.skip_comments().unwrap_or_default();
    let parser = Parser { source, file, start: reader.offset() };
    if rest.starts_with("#lang") {
        parser.lang_line("#lang".len())
    } else if rest.starts_with("#!") {
        parser.lang_line("#!".len())
    } else if rest.starts_with("#reader") {
        parser.drracket()
    } else {
        parser.module().unwrap_or_else(|| {
            let module = DIALECTS.iter().find(|dialect| dialect.0 == assumed).map_or("", |it| it.1);
            Ok(Parser { start: 0, ..parser }.header(HeaderForm::Missing, (assumed, module, ""), 0))
        })
    }
}

struct Parser<'a> {
    source: &'a Source,
    file: FileId,
    start: usize,
}

impl Parser<'_> {
    fn lang_line(&self, keyword_length: usize) -> Result<Header, Diagnostic> {
        let text = &self.source.file.text;
        let rest = text[self.start + keyword_length..]
            .trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
        let in_name = |c: char| c.is_alphanumeric() || matches!(c, '/' | '+' | '-' | '_' | '.');
        let name = rest.split(|c| !in_name(c)).next().unwrap_or_default();
        let end = text.len() - rest.len() + name.len();
        if name.is_empty() {
            return Err(self.error(end, "expected the name of a language after `#lang`"));
        }
        if name == "s-exp" {
            let mut reader = self.source.reader(self.file, Options::SCHEME, end);
            let header = reader.read()?.and_then(|path| self.of_module_path(path, reader.offset()));
            let missing = || Err(self.error(end, "expected a module path after `#lang s-exp`"));
            return header.unwrap_or_else(missing);
        }
        Ok(self.header(HeaderForm::LangLine, self.dialect(name, end)?, end))
    }

    /// The header of a module whose language is a module path, if `path` is one.
    fn of_module_path(&self, path: Datum, end: usize) -> Option<Result<Header, Diagnostic>> {
        let header = |dialect| Header {
            // The language is named too late to have a say in how the file is read.
            options: Options::SCHEME,
            ..self.header(HeaderForm::LangLine, dialect, end)
        };
        if path.as_string().is_some() {
            let base = Base::Helper(path);
            return Some(Ok(Header { base, ..header((Language::Scheme, "racket/base", "")) }));
        }
        Some(self.dialect(&module_path(&path)?, end).map(header))
    }

    fn drracket(&self) -> Result<Header, Diagnostic> {
        let mut reader =
            self.source.reader(self.file, Options::SCHEME, self.start + "#reader".len());
        let path = reader.read()?.as_ref().and_then(module_path);
        let path = path.ok_or_else(|| self.damaged(reader.offset()))?;
        let dialect =
            self.dialect(path.strip_suffix("-reader").unwrap_or(&path), reader.offset())?;
        let table = reader.read()?;
        let settings = table.as_ref().and_then(Datum::as_list).unwrap_or_default();
        let setting = |name: &str| {
            settings.iter().find_map(|setting| match setting.as_list()? {
                [key, value] if key.as_symbol() == Some(name) => Some(&value.kind),
                _ => None,
            })
        };
        let (Some(DatumKind::List(teachpacks)), Some(&DatumKind::Boolean(case_sensitive))) =
            (setting("teachpacks"), setting("read-case-sensitive"))
        else {
            return Err(self.damaged(reader.offset()));
        };
        Ok(Header {
            teachpacks: teachpacks.clone(),
            options: Options { case_sensitive, ..Options::TEACHING },
            ..self.header(HeaderForm::DrRacket, dialect, reader.offset())
        })
    }

    /// The header of a file that begins `(module name language`.
    fn module(&self) -> Option<Result<Header, Diagnostic>> {
        self.source.file.text[self.start..].strip_prefix(['(', '['])?;
        let mut reader = self.source.reader(self.file, Options::SCHEME, self.start + 1);
        let mut next = || reader.read().ok().flatten();
        next().filter(|keyword| keyword.as_symbol() == Some("module"))?;
        next()?.as_symbol()?;
        let header = self.of_module_path(next()?, reader.offset())?;
        Some(header.map(|it| Header { form: HeaderForm::Module, body_start: self.start, ..it }))
    }

    fn dialect(&self, path: &str, end: usize) -> Result<Dialect, Diagnostic> {
        let mut dialects = DIALECTS.into_iter().chain(MZSCHEME_DIALECTS);
        let known = dialects.find(|dialect| path == dialect.1 || path == dialect.2);
        known.ok_or_else(|| {
            let names = DIALECTS.map(|dialect| dialect.1).join(", ");
            self.error(end, format!("the language `{path}` is not supported"))
                .with_hint(format!("the languages are {names}"))
        })
    }

    fn header(&self, form: HeaderForm, (language, module, _): Dialect, end: usize) -> Header {
        let (options, span) = (Options::of(language), self.span(end));
        let is_mzscheme = MZSCHEME_DIALECTS.iter().any(|dialect| dialect.1 == module);
        let base = if is_mzscheme { Base::Mzscheme } else { Base::Level };
        let teachpacks = Vec::new();
        Header { form, language, module, teachpacks, options, span, body_start: end, base }
    }

    fn damaged(&self, end: usize) -> Diagnostic {
        self.error(end, "DrRacket's header is damaged")
            .with_hint("replace it with a line such as `#lang htdp/bsl`")
    }

    fn error(&self, end: usize, message: impl AsRef<str>) -> Diagnostic {
        Diagnostic::new(Phase::Read, self.span(end), format!("read: {}", message.as_ref()))
    }

    fn span(&self, end: usize) -> Span {
        Span { file: self.file, start: self.start as u32, end: end as u32 }
    }
}

/// A library's path in its shortest spelling: `(lib "b.rkt" "a")` is `a/b`.
pub(super) fn module_path(path: &Datum) -> Option<String> {
    if let Some(name) = path.as_symbol() {
        return Some(name.to_owned());
    }
    let [keyword, file, folders @ ..] = path.as_list()? else { return None };
    keyword.as_symbol().filter(|&keyword| keyword == "lib")?;
    let parts: Option<Vec<&str>> = folders.iter().chain([file]).map(Datum::as_string).collect();
    let path = parts?.join("/");
    Some(path.strip_suffix(".rkt").or(path.strip_suffix(".ss")).unwrap_or(&path).to_owned())
}
