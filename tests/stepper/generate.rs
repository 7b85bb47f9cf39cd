//! Small random programs for each level that can be stepped. Every one ends, and some fail.

use fastrand::Rng;

const LEVELS: [&str; 4] = ["bsl", "bsl+", "isl", "isl+"];
const TYPES: [char; 4] = ['N', 'B', 'L', 'P'];

/// A type, the lowest level, and the ways to make a value. `N`, `B`, `L` and `P` stand for a number,
/// a boolean, a list of numbers and a structure. `X` and `Y` are fresh names, which hold numbers in
/// a lower-case `n`, `b` or `l` after a `~`; after `^`, only `X` does.
const RULES: &[(char, usize, &str)] = &[
    ('N', 0, "(+ N N) | (- N N) | (* N N) | (quotient N 2) | (/ 6 N) | (length L) | (sum L)"),
    ('N', 0, "(first (cons N L)) | (first L) | (pt-x P) | (posn-y (make-posn N N))"),
    ('B', 0, "(< N N) | (= N N) | (not B) | (and B B) | (or B B B) | (empty? L) | (pt? P)"),
    ('L', 0, "(cons N L) | (list N N) | (append L L) | (rest (cons N L)) | (pt-y P)"),
    ('P', 0, "(make-pt N L)"),
    ('L', 1, "`(1 ,N ,@L) | '(4 5)"),
    ('N', 2, "(local [(define X N) (define Y ^n)] ~n) | (let ([X N] [Y N]) ~n) | (apply + L)"),
    ('N', 2, "(let* ([X N] [Y ^n]) ~n) | (local [(define (fX X Y) ~n)] (foldr fX N L))"),
    ('L', 2, "(local [(define (fX X) ^n)] (map fX L)) | (letrec ([X N] [Y ^n]) ~l)"),
    ('N', 3, "((lambda (X Y) ~n) N N) | (((lambda (X) (lambda (Y) ~n)) N) N)"),
    ('N', 3, "(foldl (lambda (X Y) ~n) N L) | (recur fX ([X 1] [Y N]) (if (= X 0) Y (fX 0 ~n)))"),
    ('B', 3, "(andmap (lambda (X) ^b) L)"),
    ('L', 3, "(filter (lambda (X) ^b) L) | (build-list 2 (lambda (X) ^n))"),
];

const PREAMBLE: &str = "(define-struct pt [x y])
(define (sum l) (cond [(empty? l) 0] [else (+ (first l) (sum (rest l)))]))";

/// Its only expression is the last form, and takes at least one step.
pub fn program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let level = random.usize(..LEVELS.len());
    let mut generator = Generator { random, level, scope: Vec::new(), names: 0 };
    let mut text = format!("#lang htdp/{}\n{PREAMBLE}\n", LEVELS[level]);
    text += &format!("(define size {})\n", generator.expression('N', 1));
    generator.scope.push(('N', "size".to_owned()));
    for name in ["f", "g"] {
        let result = generator.random.choice(TYPES).unwrap();
        let parameters = [('N', "a".to_owned()), ('L', "b".to_owned())];
        text += &format!("(define ({name} a b) {})\n", generator.within(&parameters, result, 2));
        generator.scope.push((result, format!("({name} N L)")));
    }
    text + &format!("(identity {})\n", generator.fill("(list (g N L) N B)", 2))
}

struct Generator {
    random: Rng,
    level: usize,
    /// Further rules: the variables, and the calls that can be made.
    scope: Vec<(char, String)>,
    names: usize,
}

impl Generator {
    fn expression(&mut self, kind: char, depth: usize) -> String {
        let known = self.scope.iter().filter(|(of, _)| *of == kind).map(|(_, rule)| rule.clone());
        let mut rules = Vec::from_iter(known.filter(|rule| depth > 0 || !rule.starts_with('(')));
        if depth == 0 {
            rules.push(match kind {
                'N' => self.random.i32(-1..5).to_string(),
                'B' => if self.random.bool() { "#true" } else { "#false" }.to_owned(),
                'L' => "(cons 7 '())".to_owned(),
                _ => "(make-pt 2 '())".to_owned(),
            });
        } else {
            let usable = RULES.iter().filter(|rule| rule.0 == kind && rule.1 <= self.level);
            rules.extend(usable.flat_map(|rule| rule.2.split(" | ")).map(str::to_owned));
            rules.push(format!("(if B {kind} {kind})"));
            rules.push(format!("(cond [B {kind}] [B {kind}] [else {kind}])"));
        }
        let rule = self.random.choice(rules).unwrap();
        self.fill(&rule, depth.saturating_sub(1))
    }

    fn fill(&mut self, rule: &str, depth: usize) -> String {
        self.names += 1;
        let fresh = ['x', 'y'].map(|letter| ('N', format!("{letter}{}", self.names)));
        let (mut text, mut characters) = (String::new(), rule.chars());
        while let Some(character) = characters.next() {
            match character {
                'X' | 'Y' => text += &fresh[usize::from(character == 'Y')].1,
                '^' | '~' => {
                    let kind = characters.next().unwrap().to_ascii_uppercase();
                    text +=
                        &self.within(&fresh[..if character == '^' { 1 } else { 2 }], kind, depth);
                }
                kind if TYPES.contains(&kind) => text += &self.expression(kind, depth),
                other => text.push(other),
            }
        }
        text
    }

    fn within(&mut self, variables: &[(char, String)], kind: char, depth: usize) -> String {
        self.scope.extend_from_slice(variables);
        let text = self.expression(kind, depth);
        self.scope.truncate(self.scope.len() - variables.len());
        text
    }
}
