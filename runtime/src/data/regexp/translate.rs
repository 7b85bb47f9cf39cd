//! From Racket's syntaxes to the engine's. The result leaves nothing to the engine's defaults:
//! `#px"^\\d+."` becomes `\A[0-9]+(?s:.)`.

use std::fmt::Write;

use super::class::{self, Cursor, WORD, push_literal};
use super::{Complaint, Dialect};

type Result<T> = std::result::Result<T, Complaint>;

const PROPERTIES: &str = "Ll Lu Lt Lm Lo L Nd Nl No N Ps Pe Pi Pf Pc Pd Po P Mn Mc Me M Sc Sk Sm So S \
                          Zl Zp Zs Z Cc Cf Cn Co C";

pub fn translate(source: &str, dialect: Dialect) -> Result<String> {
    let (out, open) = (String::new(), Vec::new());
    let mut translator = Translator {
        input: Cursor(source),
        dialect,
        out,
        open,
        multi_line: false,
        groups: 0,
        highest_reference: 0,
    };
    while let Some(next) = translator.input.next() {
        translator.piece(next)?;
    }
    if !translator.open.is_empty() {
        Err("missing closing parenthesis in pattern".into())
    } else if translator.highest_reference > translator.groups {
        Err("backreference number is larger than the highest-numbered cluster".into())
    } else {
        Ok(translator.out)
    }
}

struct Translator<'a> {
    input: Cursor<'a>,
    dialect: Dialect,
    out: String,
    open: Vec<Group>,
    /// Whether `^` and `$` match at line breaks, and `.` does not match one.
    multi_line: bool,
    groups: usize,
    highest_reference: usize,
}

struct Group {
    closer: &'static str,
    /// The mode outside it.
    multi_line: bool,
}

impl Translator<'_> {
    fn piece(&mut self, first: char) -> Result<()> {
        match first {
            '(' => return self.open_group(),
            '|' => {
                self.out.push('|');
                return Ok(());
            }
            ')' => {
                let group = self.open.pop().ok_or("unmatched `)` in pattern")?;
                self.multi_line = group.multi_line;
                self.out.push_str(group.closer);
            }
            _ if self.is_repetition(first) => {
                return Err(format!("`{first}` follows nothing in pattern"));
            }
            ']' | '}' if self.dialect.perl => {
                return Err(format!("unmatched `{first}` in pattern"));
            }
            '[' => class::bracketed(&mut self.input, self.dialect, &mut self.out)?,
            '.' => self.by_mode("(?s:.)", r"[^\n]"),
            '^' => self.by_mode(r"\A", "(?m:^)"),
            '$' => self.by_mode(r"\z", "(?m:$)"),
            '\\' => self.escape()?,
            _ => push_literal(first, &mut self.out),
        }
        self.repetition()
    }

    fn by_mode(&mut self, whole_text: &str, multi_line: &str) {
        self.out.push_str(if self.multi_line { multi_line } else { whole_text });
    }

    fn is_repetition(&self, c: char) -> bool {
        matches!(c, '*' | '+' | '?') || c == '{' && self.dialect.perl
    }

    fn repetition(&mut self) -> Result<()> {
        let Some(mark) = self.input.peek().filter(|&c| self.is_repetition(c)) else {
            return Ok(());
        };
        self.input.next();
        if mark == '{' {
            let least = self.input.number().unwrap_or(0);
            let most = if self.input.eat(",") { self.input.number() } else { Some(least) };
            if !self.input.eat("}") {
                return Err(
                    "expected digit, `,`, or `}' for repetition specification started with `{`"
                        .into(),
                );
            }
            _ = write!(self.out, "{{{least},{}}}", most.map_or(String::new(), |it| it.to_string()));
        } else {
            self.out.push(mark);
        }
        if self.input.eat("?") {
            self.out.push('?');
        }
        match self.input.peek().filter(|&c| self.is_repetition(c)) {
            Some(mark) => Err(format!("nested `{mark}` in pattern")),
            None => Ok(()),
        }
    }

    fn begin(&mut self, opener: &str, closer: &'static str) {
        self.out.push_str(opener);
        self.open.push(Group { closer, multi_line: self.multi_line });
    }

    fn open_group(&mut self) -> Result<()> {
        if !self.input.eat("?") {
            self.groups += 1;
            self.begin("(", ")");
        } else if let Some(kind) = self.input.eat_any(&[":", ">", "=", "!", "<=", "<!"]) {
            self.begin(&format!("(?{kind}"), ")");
        } else if self.input.eat("(") {
            return self.open_conditional();
        } else {
            return self.open_modes();
        }
        Ok(())
    }

    fn open_conditional(&mut self) -> Result<()> {
        self.begin("(?(", ")");
        if let Some(look) = self.input.eat_any(&["?=", "?!", "?<=", "?<!"]) {
            self.begin(&format!("({look}"), "))");
        } else if let Some(group) = self.input.number().filter(|_| self.input.eat(")")) {
            self.highest_reference = self.highest_reference.max(group);
            _ = write!(self.out, "{group})");
        } else {
            return Err("expected `(?=`, `(?!`, `(?<`, or digit after `(?(`".into());
        }
        Ok(())
    }

    fn open_modes(&mut self) -> Result<()> {
        let (mut opener, mut multi_line, start) = ("(?:", self.multi_line, self.input.0);
        while let Some(mode) = self.input.eat_any(&["i", "-i", "m", "-m", "s", "-s"]) {
            match mode {
                "i" => opener = "(?i:",
                "-i" => opener = "(?-i:",
                _ => multi_line = matches!(mode, "m" | "-s"),
            }
        }
        if self.input.0 == start {
            return Err(
                "expected `:`, `=`, `!`, `<=`, `<!`, `i`, `-i`, `m`, `-m`, `s`, or `-s` after `(?`"
                    .into(),
            );
        }
        if !self.input.eat(":") {
            return Err("expected `:` or another mode after `(?` and a mode sequence".into());
        }
        self.begin(opener, ")");
        self.multi_line = multi_line;
        Ok(())
    }

    fn escape(&mut self) -> Result<()> {
        if self.dialect.perl
            && let Some(group) = self.input.number()
        {
            self.highest_reference = self.highest_reference.max(group);
            _ = write!(self.out, r"(?:\{group})");
            return Ok(());
        }
        match self.input.next().unwrap_or('\0') {
            c if !self.dialect.perl || !c.is_ascii_alphabetic() => push_literal(c, &mut self.out),
            'b' => _ = write!(self.out, "(?:(?<={WORD})(?!{WORD})|(?<!{WORD})(?={WORD}))"),
            'B' => _ = write!(self.out, "(?:(?<={WORD})(?={WORD})|(?<!{WORD})(?!{WORD}))"),
            letter @ ('p' | 'P') => self.property(letter)?,
            letter => self.out.push_str(class::escaped(letter)?),
        }
        Ok(())
    }

    fn property(&mut self, letter: char) -> Result<()> {
        if self.dialect.bytes {
            return Err(format!(r"`\{letter}` is not supported in a byte regexp"));
        }
        if !self.input.eat("{") {
            return Err(format!(r"expected `{{` after `\{letter}`"));
        }
        let negation = if self.input.eat("^") == (letter == 'P') { "" } else { "^" };
        let unclosed = || format!(r"missing `}}` to close `\{letter}{{`");
        let (name, rest) = self.input.0.split_once('}').ok_or_else(unclosed)?;
        self.input.0 = rest;
        let members = match name {
            "." => r"\x{0}-\x{10FFFF}".to_owned(),
            "L&" => r"\p{Ll}\p{Lu}\p{Lt}\p{Lm}".to_owned(),
            _ if PROPERTIES.split(' ').any(|it| it == name) => format!(r"\p{{{name}}}"),
            _ => return Err(format!(r"unrecognized property name in `\{letter}{{}}`: `{name}`")),
        };
        _ = write!(self.out, "[{negation}{members}]");
        Ok(())
    }
}
