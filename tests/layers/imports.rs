//! The paths that each module names. This reads tokens rather than syntax, so that it sees inside
//! macros. It leaves out tests, and cannot see where a method is defined.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{fmt, fs};

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

#[derive(Default)]
pub struct Project {
    /// None is in a `released` module, or is the glob that exports one.
    pub mentions: Vec<Mention>,
    modules: BTreeSet<String>,
    /// What each `use` defines, by its full path.
    aliases: BTreeMap<String, Mention>,
    /// The module that defines each exported macro, by the macro's full path.
    macros: BTreeMap<String, String>,
}

/// A path as it is written in a module.
pub struct Mention {
    pub module: String,
    path: String,
}

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} names {}", self.module, self.path)
    }
}

pub fn is_within(path: &str, module: &str) -> bool {
    path == module || child_toward(module, path).is_some()
}

/// The name that follows `module` in `path`.
fn child_toward<'a>(module: &str, path: &'a str) -> Option<&'a str> {
    path.strip_prefix(module)?.strip_prefix("::")?.split("::").next()
}

/// `a`, `a::b` and `a::b::c`, for the last.
fn prefixes(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices("::").map(|(end, _)| &path[..end]).chain([path])
}

fn crate_of(path: &str) -> &str {
    path.split_once("::").map_or(path, |(name, _)| name)
}

fn is_in_released(path: &str) -> bool {
    child_toward(crate_of(path), path) == Some("released")
}

impl Project {
    pub fn read(crates: &[(&str, &str)]) -> Project {
        let mut project = Project::default();
        for (name, root) in crates {
            let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(root);
            project.read_module(name, root.parent().unwrap(), tokens_in(&root));
        }
        project
    }

    pub fn of_text(name: &str, text: &str) -> Project {
        let mut project = Project::default();
        project.read_module(name, Path::new(""), text.parse().unwrap());
        project
    }

    pub fn children(&self, parent: &str) -> impl Iterator<Item = &str> {
        assert!(self.modules.contains(parent), "there is no module {parent}");
        let modules = self.modules.iter().filter(|module| !is_in_released(module));
        modules
            .filter_map(move |it| it.rsplit_once("::").filter(|it| it.0 == parent))
            .map(|it| it.1)
    }

    /// An example of each import of one child by another. The parent's own items count as the child
    /// `self`, so that they cannot carry a cycle unseen.
    pub fn imports_among_children(&self, parent: &str) -> BTreeMap<(String, String), String> {
        let children: BTreeSet<_> = self.children(parent).collect();
        let mut edges = BTreeMap::new();
        for mention in self.mentions.iter().filter(|it| is_within(&it.module, parent)) {
            let from = child_toward(parent, &mention.module).unwrap_or("self");
            let route = self.route(mention);
            for path in route.iter().filter(|path| !self.is_released_only(path)) {
                let to = match child_toward(parent, path) {
                    Some(child) if children.contains(child) => child,
                    Some(_) if Some(path) == route.last() => "self",
                    _ => continue,
                };
                if from != to {
                    edges.entry((from.into(), to.into())).or_insert_with(|| mention.to_string());
                }
            }
        }
        edges
    }

    /// The full path of a mention, and then of each re-export on the way to its definition.
    pub fn route(&self, mention: &Mention) -> Vec<String> {
        let mut route = vec![self.absolute(mention)];
        while let Some(next) = self.follow(&route[route.len() - 1]) {
            route.push(next);
        }
        route
    }

    /// Whether the path leads nowhere but for a `released` module.
    pub fn is_released_only(&self, path: &str) -> bool {
        let name = crate_of(path);
        let is_old = |prefix: &str| {
            let in_released = prefix.replacen(name, &format!("{name}::released"), 1);
            !self.defines(prefix) && self.defines(&in_released)
        };
        is_in_released(path) || !self.macros.contains_key(path) && prefixes(path).any(is_old)
    }

    fn defines(&self, path: &str) -> bool {
        self.modules.contains(path) || self.aliases.contains_key(path)
    }

    fn absolute(&self, mention: &Mention) -> String {
        let head = crate_of(&mention.path);
        let (rest, local) = (&mention.path[head.len()..], format!("{}::{head}", mention.module));
        match head {
            "crate" => format!("{}{rest}", crate_of(&mention.module)),
            "self" => format!("{}{rest}", mention.module),
            "super" => {
                let module = mention.module.rsplit_once("::").unwrap().0.to_owned();
                let path =
                    if rest.starts_with("::super") { &rest[2..] } else { &format!("self{rest}") };
                self.absolute(&Mention { module, path: path.to_owned() })
            }
            _ if self.modules.contains(&local) => local + rest,
            _ => match self.aliases.get(&local) {
                Some(alias) if crate_of(&alias.path) != head => self.absolute(alias) + rest,
                _ => mention.path.clone(),
            },
        }
    }

    fn follow(&self, path: &str) -> Option<String> {
        if let Some(module) = self.macros.get(path) {
            return Some(module.clone());
        }
        let prefix = prefixes(path).find(|prefix| !self.modules.contains(*prefix))?;
        Some(self.absolute(self.aliases.get(prefix)?) + &path[prefix.len()..])
    }

    /// `folder` holds the files of the module's children.
    fn read_module(&mut self, module: &str, folder: &Path, tokens: TokenStream) {
        self.modules.insert(module.to_owned());
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (word(first).as_str(), after) {
                ("#", [TokenTree::Group(attribute), item @ ..]) if is_test(attribute) => {
                    &item[item.iter().position(ends_item).unwrap() + 1..]
                }
                ("mod", [TokenTree::Ident(name), body, after @ ..]) => {
                    let folder = folder.join(name.to_string());
                    let tokens = match body {
                        TokenTree::Group(body) => body.stream(),
                        _ if folder.join("mod.rs").exists() => tokens_in(&folder.join("mod.rs")),
                        _ => tokens_in(&folder.with_extension("rs")),
                    };
                    self.read_module(&format!("{module}::{name}"), &folder, tokens);
                    after
                }
                ("macro_rules", [_, name, ..]) => {
                    self.macros.insert(format!("{}::{name}", crate_of(module)), module.to_owned());
                    after
                }
                (
                    "cfg" | "cfg_attr",
                    [TokenTree::Group(test), ..] | [_, TokenTree::Group(test), ..],
                ) if asks_about_target(test) => {
                    self.mention(module, "cfg::target");
                    after
                }
                ("use", _) => self.read_path(module, "", after, true),
                _ => match first {
                    TokenTree::Group(group) => {
                        self.read_module(module, folder, group.stream());
                        after
                    }
                    TokenTree::Ident(_) if after_colons(after).is_some() => {
                        self.read_path(module, "", rest, false)
                    }
                    _ => after,
                },
            };
        }
    }

    /// Reads one path, or a tree of them, and returns the tokens that follow.
    fn read_path<'t>(
        &mut self,
        module: &str,
        prefix: &str,
        tokens: &'t [TokenTree],
        is_use: bool,
    ) -> &'t [TokenTree] {
        match tokens {
            [TokenTree::Ident(name), rest @ ..] => {
                let path = match prefix {
                    "" => name.to_string(),
                    _ if name == "self" => prefix.to_owned(),
                    _ => format!("{prefix}::{name}"),
                };
                if let Some(rest) = after_colons(rest) {
                    return self.read_path(module, &path, rest, is_use);
                }
                if is_use {
                    let name = match rest {
                        [keyword, name, ..] if word(keyword) == "as" => word(name),
                        _ => path.rsplit("::").next().unwrap().to_owned(),
                    };
                    let mention = Mention { module: module.to_owned(), path: path.clone() };
                    self.aliases.insert(format!("{module}::{name}"), mention);
                }
                self.mention(module, &path);
                rest
            }
            [TokenTree::Group(list), rest @ ..] if is_use => {
                let list: Vec<_> = list.stream().into_iter().collect();
                for tree in list.split(|token| word(token) == ",").filter(|it| !it.is_empty()) {
                    self.read_path(module, prefix, tree, true);
                }
                rest
            }
            // A glob, or generic arguments.
            _ => {
                if !prefix.is_empty() && !prefix.split("::").any(|name| name == "released") {
                    self.mention(module, prefix);
                }
                tokens
            }
        }
    }

    fn mention(&mut self, module: &str, path: &str) {
        if !is_in_released(module) {
            self.mentions.push(Mention { module: module.to_owned(), path: path.to_owned() });
        }
    }
}

fn tokens_in(file: &Path) -> TokenStream {
    let text = fs::read_to_string(file).unwrap_or_else(|it| panic!("{}: {it}", file.display()));
    text.parse().unwrap()
}

/// The text of a name or a punctuation mark, and nothing for any other token.
fn word(token: &TokenTree) -> String {
    match token {
        TokenTree::Ident(_) | TokenTree::Punct(_) => token.to_string(),
        _ => String::new(),
    }
}

fn after_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let (colons, rest) = tokens.split_at_checked(2)?;
    let is_joint = matches!(&colons[0], TokenTree::Punct(it) if it.spacing() == Spacing::Joint);
    (is_joint && colons.iter().all(|token| word(token) == ":")).then_some(rest)
}

fn is_test(attribute: &Group) -> bool {
    ["test", "cfg(test)"].contains(&attribute.stream().to_string().replace(' ', "").as_str())
}

fn ends_item(token: &TokenTree) -> bool {
    word(token) == ";"
        || matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace)
}

fn asks_about_target(condition: &Group) -> bool {
    condition.stream().into_iter().any(|token| match &token {
        TokenTree::Group(inner) => asks_about_target(inner),
        _ => word(&token).starts_with("target_") || ["unix", "windows"].contains(&&*word(&token)),
    })
}
