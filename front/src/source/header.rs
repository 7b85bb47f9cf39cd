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
        Ok(self.header(HeaderForm::LangLine, self.dialect(name, end)?, end))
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
        let (path, end) = (module_path(&next()?)?, reader.offset());
        Some(self.dialect(&path, end).map(|dialect| Header {
            // The language is named too late to have a say in how the file is read.
            options: Options::SCHEME,
            body_start: self.start,
            ..self.header(HeaderForm::Module, dialect, end)
        }))
    }

    fn dialect(&self, path: &str, end: usize) -> Result<Dialect, Diagnostic> {
        let known = DIALECTS.into_iter().find(|dialect| path == dialect.1 || path == dialect.2);
        known.ok_or_else(|| {
            let names = DIALECTS.map(|dialect| dialect.1).join(", ");
            self.error(end, format!("the language `{path}` is not supported"))
                .with_hint(format!("the languages are {names}"))
        })
    }

    fn header(&self, form: HeaderForm, (language, module, _): Dialect, end: usize) -> Header {
        let (options, span) = (Options::of(language), self.span(end));
        Header { form, language, module, teachpacks: Vec::new(), options, span, body_start: end }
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
