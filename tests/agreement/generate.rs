//! Random programs, from the typed grammar in `grammar.txt`.
//!
//! A rule is `TYPE xWEIGHT = TEXT | TEXT…`, and continues over indented lines. Capitalised types,
//! such as `List Int` and `Fn Int Bool`, are those of values. A variable in scope is one more rule,
//! as is a function that can be called or an assignment that can be made, so whatever is generated
//! is well scoped. In a rule's text:
//!
//! | Text | Stands for |
//! |---|---|
//! | `$x` | A fresh name |
//! | `@N`, `@A`, `@D`, `@T` | A type of number, of atom, of data or of any value; see [`Class`] |
//! | `{TYPE; RULE; …}` | Something of that type, with further rules in scope |
//! | `{loop TYPE}` | The same, where it runs repeatedly. Loops nest only so deep |
//! | `{flat TYPE}` | The same, with no loop, since it could be called from anywhere |
//! | `{plain TYPE}` | The same, but small and with no fault |
//! | `{+ RULE}` | Nothing, but the rule comes into scope until the enclosing expression ends |
//! | `{latest}` | A use of the rule that last came into scope |
//!
//! When the size has run out, only rules without holes and those written `:=` apply.

use std::rc::Rc;

use fastrand::Rng;

const GRAMMAR: &str = include_str!("grammar.txt");
const LOOP_DEPTH: usize = 2;
const BINDING_WEIGHT: usize = 12;

thread_local! {
    static RULES: Vec<Rc<Rule>> = {
        let grammar = GRAMMAR.replace("\n  ", "\r");
        let lines = grammar.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        lines.map(|line| Rule::parse(&line.replace('\r', "\n"), 1, 0)).collect()
    };
}

pub fn program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let fault_rate = random.choice([0.0, 0.002, 0.01]).unwrap();
    let rules = RULES.with(Vec::clone);
    let mut generator =
        Generator { random, grammar_size: rules.len(), rules, names: 0, text: String::new() };
    for (part, count) in [("header", 1), ("definitions", 6), ("check", 3), ("ending", 1)] {
        for _ in 0..count {
            let size = generator.random.usize(6..40);
            generator.generate(part, Budget { size, loops: LOOP_DEPTH, fault_rate });
            generator.text.push('\n');
        }
    }
    generator.text
}

#[derive(Clone, Copy)]
struct Budget {
    size: usize,
    loops: usize,
    fault_rate: f64,
}

struct Rule {
    pattern: Vec<String>,
    weight: usize,
    text: String,
    ends: bool,
    has_holes: bool,
    /// How deep the loops nest in the function that the text calls.
    loops: usize,
    /// The same, for the loops that the text itself writes.
    own_loops: usize,
}

/// Each type variable's letter, and its type.
type Types = Vec<(char, String)>;

impl Rule {
    fn parse(rule: &str, weight: usize, loops: usize) -> Rc<Rule> {
        let (head, text) = rule.split_once("= ").unwrap_or_else(|| panic!("no rule: {rule}"));
        let has_holes = text.contains('{');
        let ends = head.ends_with(':') || !has_holes;
        let head = head.trim_end_matches(':').trim();
        let (pattern, weight) = match head.rsplit_once(" x") {
            Some((pattern, weight)) => (pattern, weight.parse().unwrap()),
            None => (head, weight),
        };
        Rc::new(Rule {
            pattern: pattern.split(' ').map(String::from).collect(),
            weight,
            text: text.into(),
            ends,
            has_holes,
            loops: if text.starts_with('(') { loops } else { 0 },
            own_loops: ["{loop", "{loop loop"].iter().filter(|hole| text.contains(*hole)).count(),
        })
    }

    /// Only the last variable of a pattern can match several words.
    fn matches(&self, wanted: &str) -> Option<Types> {
        if self.pattern[0].as_bytes()[0] != b'@' && !wanted.starts_with(&self.pattern[0]) {
            return None;
        }
        let mut parts = wanted.splitn(self.pattern.len(), ' ');
        let mut types = Types::new();
        for word in &self.pattern {
            let part = parts.next()?;
            match word.strip_prefix('@').and_then(|name| name.chars().next()) {
                Some(letter) if types.iter().any(|(l, t)| *l == letter && t != part) => {
                    return None;
                }
                Some(letter) if Class::of(letter).has(part) => types.push((letter, part.into())),
                None if word == part => {}
                _ => return None,
            }
        }
        Some(types)
    }
}

/// What a type variable ranges over. Each class includes those before it.
#[derive(Clone, Copy)]
enum Class {
    Number,
    Atom,
    Data,
    Value,
}

impl Class {
    const SAMPLES: [&str; 4] = [
        "Int, Int, Float, Real",
        "Int, Int, Int, Float, Real, Complex, Bool, String, Symbol, Char",
        "Int, Int, Real, List Int, List Int, List Real, List Float, List String, List List Int, \
         List Body, Vector Int, Vector Float, Vector Real, Box Int, Posn, Body, Tree, Table Int, \
         Map Real",
        "Fn Int Int, Fn Real Real, Fn Int List Int, List Fn Int Int",
    ];

    fn of(letter: char) -> Class {
        match letter {
            'N' | 'M' => Class::Number,
            'A' | 'B' | 'C' => Class::Atom,
            'D' | 'E' => Class::Data,
            _ => Class::Value,
        }
    }

    fn samples(self) -> impl Iterator<Item = &'static str> {
        Class::SAMPLES[..=self as usize].iter().flat_map(|types| types.split(", "))
    }

    fn has(self, name: &str) -> bool {
        match self {
            Class::Number => matches!(name, "Int" | "Float" | "Real"),
            Class::Atom => {
                Class::Number.has(name)
                    || matches!(name, "Complex" | "Bool" | "String" | "Symbol" | "Char")
            }
            Class::Data => is_value(name) && !name.contains("Fn"),
            Class::Value => is_value(name),
        }
    }
}

fn is_value(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

struct Generator {
    random: Rng,
    /// The grammar, followed by the rules in scope.
    rules: Vec<Rc<Rule>>,
    grammar_size: usize,
    names: usize,
    text: String,
}

impl Generator {
    /// Writes something of a type. Like the other methods, it returns how deep its loops nest.
    fn generate(&mut self, wanted: &str, budget: Budget) -> usize {
        let faulty = is_value(wanted) && self.random.f64() < budget.fault_rate;
        let (rule, types) = self.choose(if faulty { "fault" } else { wanted }, budget);
        let scope = self.rules.len();
        let loops = self.apply(&rule, types, budget);
        if !wanted.starts_with("definition") && !wanted.starts_with("signed") {
            self.rules.truncate(scope);
        }
        loops
    }

    fn choose(&mut self, wanted: &str, budget: Budget) -> (Rc<Rule>, Types) {
        let rules = self.rules.iter().filter(|rule| rule.loops.max(rule.own_loops) <= budget.loops);
        let mut choices: Vec<_> =
            rules.filter_map(|rule| Some((rule.clone(), rule.matches(wanted)?))).collect();
        let suits = |rule: &Rule| match budget.size {
            0 => rule.ends,
            _ => !is_value(wanted) || rule.has_holes,
        };
        if choices.iter().any(|(rule, _)| suits(rule)) {
            choices.retain(|(rule, _)| suits(rule));
        }
        assert!(!choices.is_empty(), "no rule makes {wanted}");
        let mut ticket = self.random.usize(..choices.iter().map(|c| c.0.weight).sum::<usize>());
        let winner = choices.into_iter().find(|(rule, _)| {
            let wins = ticket < rule.weight;
            ticket = ticket.saturating_sub(rule.weight);
            wins
        });
        winner.unwrap()
    }

    fn apply(&mut self, rule: &Rule, types: Types, budget: Budget) -> usize {
        let alternative = self.random.choice(split_outside_holes(&rule.text, '|')).unwrap();
        let text = self.instantiate(alternative, types);
        let pieces = pieces(&text);
        let holes = pieces.iter().skip(1).step_by(2).filter(|hole| !hole.starts_with('+'));
        let share = budget.size.saturating_sub(1) as f64 / holes.count() as f64;
        let mut loops = rule.loops;
        for (index, piece) in pieces.into_iter().enumerate() {
            if index % 2 == 0 {
                self.text.push_str(piece);
            } else if let Some(rule) = piece.strip_prefix("+ ") {
                self.rules.push(Rule::parse(rule, BINDING_WEIGHT, loops));
            } else {
                let size = (share * (0.5 + self.random.f64())).round() as usize;
                loops = loops.max(self.fill(piece, Budget { size, ..budget }));
            }
        }
        loops
    }

    /// Replaces the names and the type variables.
    fn instantiate(&mut self, text: &str, mut types: Types) -> String {
        self.names += 1;
        let mut result = String::new();
        let mut chars = text.chars().peekable();
        while let Some(c) = chars.next() {
            match chars.next_if(|next| matches!(c, '$' | '@') && next.is_alphabetic()) {
                None => result.push(c),
                Some(letter) if c == '$' => result += &format!("{letter}{}", self.names),
                Some(letter) => {
                    let known = types.iter().find(|(known, _)| *known == letter);
                    let name = known.map_or_else(|| self.pick(Class::of(letter)), |k| k.1.clone());
                    result += &name;
                    types.push((letter, name));
                }
            }
        }
        result
    }

    /// Favours the types of the nearest variables, so that they get used.
    fn pick(&mut self, class: Class) -> String {
        let nearest = self.rules[self.grammar_size..].iter().rev().take(3);
        let mut names: Vec<String> = nearest.map(|rule| rule.pattern.join(" ")).collect();
        names.retain(|name| class.has(name) && !name.contains(char::is_numeric));
        if names.is_empty() || self.random.bool() {
            names = class.samples().map(String::from).collect();
        }
        self.random.choice(names).unwrap()
    }

    fn fill(&mut self, hole: &str, budget: Budget) -> usize {
        match hole.split_once(' ').unwrap_or((hole, "")) {
            ("loop", hole) => 1 + self.fill(hole, Budget { loops: budget.loops - 1, ..budget }),
            ("flat", hole) => self.fill(hole, Budget { loops: 0, ..budget }),
            ("plain", hole) => self.fill(hole, Budget { size: 0, loops: 0, fault_rate: 0.0 }),
            ("latest", _) => {
                let rule = self.rules.last().unwrap().clone();
                self.apply(&rule, Types::new(), Budget { size: budget.size / 2, ..budget })
            }
            _ => {
                let parts = split_outside_holes(hole, ';');
                let scope = self.rules.len();
                let bindings = parts[1..].iter().map(|rule| Rule::parse(rule, BINDING_WEIGHT, 0));
                self.rules.extend(bindings);
                let loops = self.generate(parts[0], budget);
                self.rules.drain(scope..scope + parts.len() - 1);
                loops
            }
        }
    }
}

/// Plain text and the contents of the outermost holes, in turn.
fn pieces(text: &str) -> Vec<&str> {
    split_by_depth(text, |c, depth| matches!((c, depth), ('{', 1) | ('}', 0)))
}

fn split_outside_holes(text: &str, separator: char) -> Vec<&str> {
    let parts = split_by_depth(text, |c, depth| c == separator && depth == 0);
    parts.into_iter().map(str::trim).collect()
}

/// `is_separator` is given each character, and the depth of braces just after it.
fn split_by_depth(text: &str, is_separator: impl Fn(char, i32) -> bool) -> Vec<&str> {
    let mut depth = 0;
    let parts = text.split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        is_separator(c, depth)
    });
    parts.collect()
}
