//! What binds which names, judged by the look of the text alone. The expander has the last word
//! wherever it has got to, so this is only for the code that it has not.

use super::outline::Node;

/// A form that looks like a definition.
pub struct Definition<'a> {
    pub name: &'a Node,
    pub kind: Defined<'a>,
}

pub enum Defined<'a> {
    Constant,
    /// With its parameters.
    Function(&'a [Node]),
    /// With its fields.
    Structure(&'a [Node]),
}

impl<'a> Definition<'a> {
    pub fn of(form: &'a Node) -> Option<Definition<'a>> {
        let keyword = form.head().filter(|_| !form.is_quoted)?;
        let (target, value) = (form.items.get(1)?, form.items.get(2));
        let kind = match keyword {
            "define-struct" | "struct" => {
                let fields = form.items[2..].iter().find(|it| it.is_list());
                Defined::Structure(fields.map_or(&[], |it| &it.items))
            }
            _ if !keyword.starts_with("define") => return None,
            _ if target.is_list() => Defined::Function(target.items.get(1..)?),
            _ => match value.filter(|it| matches!(it.head(), Some("lambda" | "λ"))) {
                Some(lambda) => Defined::Function(&lambda.items.get(1)?.items),
                None => Defined::Constant,
            },
        };
        Some(Definition { name: name_in(target)?, kind })
    }
}

/// `name`, or that of `[name value]`.
pub fn name_in(node: &Node) -> Option<&Node> {
    Some(node.items.first().unwrap_or(node)).filter(|name| name.word().is_some())
}

/// The words that bind the local names which are in scope at `offset`, the innermost first.
pub fn locals_at(outline: &Node, offset: usize) -> Vec<&Node> {
    let forms = outline.path_to(offset).into_iter().skip(1).rev();
    forms.flat_map(|form| bound_by(form, offset)).collect()
}

/// The names that one form binds for the part of it at `offset`.
fn bound_by(form: &Node, offset: usize) -> Vec<&Node> {
    fn defined_in(forms: &[Node]) -> impl Iterator<Item = &Node> {
        forms.iter().filter_map(Definition::of).map(|it| it.name)
    }
    fn names_in(nodes: &[Node]) -> impl DoubleEndedIterator<Item = &Node> {
        nodes.iter().filter_map(name_in).filter(|it| it.word() != Some("."))
    }
    let (Some(keyword), [_, first, rest @ ..]) = (form.head(), &form.items[..]) else {
        return Vec::new();
    };
    let clause = rest.iter().find(|it| it.holds(offset)).map(|it| &it.items[..]);
    // Scheme's bodies may begin with definitions.
    let mut names = Vec::from_iter(defined_in(rest));
    match keyword {
        "local" => names.extend(defined_in(&first.items)),
        "lambda" | "λ" if first.is_list() => names.extend(names_in(&first.items)),
        "lambda" | "λ" => names.push(first),
        "letrec" | "shared" => names.extend(names_in(&first.items)),
        "let*" => names.extend(names_in(first.items_before(offset)).rev()),
        "let" | "recur" if !first.is_list() => {
            let bindings = rest.first().filter(|it| it.range.end <= offset);
            names.extend(bindings.into_iter().flat_map(|it| names_in(&it.items).chain([first])));
        }
        "match" if let Some([pattern, ..]) = clause => names.extend(pattern_variables(pattern)),
        "type-case" if let Some([_, fields, _, ..]) = clause => {
            names.extend(names_in(&fields.items));
        }
        "syntax-rules" if let Some([pattern, ..]) = clause => {
            names.extend(macro_variables(pattern, &first.items));
        }
        "define-syntax-rule" => names.extend(macro_variables(first, &[])),
        _ if keyword.starts_with("define") => {
            names.extend(names_in(first.items.get(1..).unwrap_or_default()));
        }
        _ if keyword == "let" || matches!(keyword.split('/').next(), Some("for" | "for*")) => {
            let count = if keyword.ends_with("/fold") { 2 } else { 1 };
            let bindings = form.items_before(offset).iter().skip(1).take(count);
            names.extend(bindings.flat_map(|it| names_in(&it.items)));
        }
        _ => {}
    }
    names.retain(|name| name.word().is_some());
    names
}

fn macro_variables<'a>(pattern: &'a Node, literals: &[Node]) -> Vec<&'a Node> {
    let is_variable = |node: &&Node| {
        !matches!(node.word(), Some("_" | "..." | "."))
            && literals.iter().all(|literal| literal.word() != node.word())
    };
    pattern.items.iter().skip(1).flat_map(Node::descendants).filter(is_variable).collect()
}

fn pattern_variables(pattern: &Node) -> Vec<&Node> {
    let is_variable = |word: &str| word.starts_with(char::is_alphabetic) && word != "else";
    match pattern.word() {
        _ if pattern.is_quoted && !pattern.is_list() || pattern.head() == Some("?") => Vec::new(),
        Some(word) => Vec::from_iter(is_variable(word).then_some(pattern)),
        None => {
            let parts = pattern.items.iter().skip(usize::from(!pattern.is_quoted));
            parts.flat_map(pattern_variables).collect()
        }
    }
}
