//! Expands the templates of the grammar.

use super::grammar::{self, COMPARISONS, CONDITIONS, CONSTANTS, CONTROL, HAZARDS, NUMBERS};
use crate::random::Random;
use crate::text::needs_own_dialect;
use confute_syntax::Dialect;

/// A refinement that the declarations of a program share.
pub const NAMED_TYPE: &str = "shared";

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub sort: char,
}

/// What expressions may mention.
#[derive(Clone, Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    /// Templates that call a function, with the sort of the result.
    pub calls: Vec<(String, char)>,
    /// The type variable `a` is bound.
    pub is_polymorphic: bool,
}

pub struct Writer {
    pub random: Random,
    pub scope: Scope,
    pub dialect: Dialect,
    /// The sort of the type [`NAMED_TYPE`], if the program defines it.
    pub named_sort: Option<char>,
    names: usize,
}

impl Writer {
    pub fn new(seed: u64, dialect: Dialect) -> Writer {
        Writer {
            random: Random::new(seed),
            scope: Scope::default(),
            dialect,
            named_sort: None,
            names: 0,
        }
    }

    pub fn fresh(&mut self, sort: char) -> Variable {
        self.names += 1;
        Variable {
            name: format!("{sort}{}", self.names),
            sort,
        }
    }

    /// Newer variables are likelier, so that a body uses what it has just bound.
    pub fn variable(&mut self, sort: char) -> Option<Variable> {
        let known: Vec<Variable> = self
            .scope
            .variables
            .iter()
            .filter(|known| known.sort == sort)
            .cloned()
            .collect();
        if known.is_empty() {
            return None;
        }
        Some(known[self.random.late_index(known.len())].clone())
    }

    pub fn expression(&mut self, sort: char, depth: u32) -> String {
        let calls: Vec<String> = self
            .scope
            .calls
            .iter()
            .filter(|c| c.1 == sort)
            .map(|call| call.0.clone())
            .collect();
        let rules = grammar::sort(sort);
        let compound = match self.random.below(100) {
            _ if depth == 0 => None,
            0..30 if !calls.is_empty() => {
                let call = self.random.one_of(&calls);
                Some(self.expand(&call, sort, depth - 1, Vec::new()))
            }
            0..15 if let Some((call, result)) = self.any_call() => Some(self.expand(
                &format!("(let %{result} = {call} in @#_)"),
                sort,
                depth - 1,
                Vec::new(),
            )),
            30..33 => self.choose(HAZARDS, sort, depth - 1, None),
            33..58 if depth > 1 => self.choose(CONTROL, sort, depth - 1, None),
            85.. => None,
            _ => self.choose(rules.expressions, sort, depth - 1, None),
        };
        compound.unwrap_or_else(|| match self.variable(sort) {
            Some(variable) if sort == 'a' || self.random.chance(75) => variable.name,
            _ => self.choose_or_last(rules.leaves, sort, 0),
        })
    }

    pub fn ty(&mut self, sort: char, depth: u32) -> String {
        if self.named_sort == Some(sort) && self.random.chance(40) {
            return NAMED_TYPE.to_owned();
        }
        let types = grammar::sort(sort).types;
        depth
            .checked_sub(1)
            .and_then(|depth| self.choose(types, sort, depth, None))
            .unwrap_or(types[0].to_owned())
    }

    fn any_call(&mut self) -> Option<(String, char)> {
        self.random.any(&self.scope.calls)
    }

    /// A part of a predicate, which may call the program's own functions.
    fn term(&mut self, templates: &[&str], sort: char) -> String {
        match self.any_call() {
            Some((call, result)) if result == sort && self.random.chance(25) => {
                self.expand(&call, sort, 0, Vec::new())
            }
            _ => self.choose_or_last(templates, sort, 0),
        }
    }

    fn choose_or_last(&mut self, templates: &[&str], sort: char, depth: u32) -> String {
        let chosen = self.choose(templates, sort, depth, None);
        chosen
            .unwrap_or_else(|| self.expand(templates[templates.len() - 1], sort, depth, Vec::new()))
    }

    /// A predicate does not compare its `subject` with itself, as that is out of scope for its
    /// other parts.
    fn choose(
        &mut self,
        templates: &[&str],
        sort: char,
        depth: u32,
        subject: Option<Variable>,
    ) -> Option<String> {
        let usable: Vec<&str> = templates
            .iter()
            .copied()
            .filter(|text| self.is_usable(text, sort))
            .collect();
        let template = self.random.any(&usable)?;
        let outer = self.scope.variables.clone();
        self.scope.variables.retain(|variable| {
            subject
                .as_ref()
                .is_none_or(|subject| subject.name != variable.name)
        });
        let text = self.expand(template, sort, depth, subject.into_iter().collect());
        self.scope.variables = outer;
        Some(text)
    }

    fn is_usable(&self, template: &str, own: char) -> bool {
        if self.dialect != Dialect::Confute && needs_own_dialect(template) {
            return false;
        }
        let (bytes, mut bound) = (template.as_bytes(), Vec::new());
        let needs_type_variable = ["is a)", "is a then", "(a \\/"]
            .iter()
            .any(|text| template.contains(text));
        (self.scope.is_polymorphic || !needs_type_variable)
            && bytes.windows(2).all(|pair| {
                match (pair[0], if pair[1] == b'_' { own } else { pair[1].into() }) {
                    (b'%', sort) => {
                        bound.push(sort);
                        true
                    }
                    (b'$', sort) => {
                        bound.contains(&sort)
                            || self.scope.variables.iter().any(|known| known.sort == sort)
                    }
                    _ => true,
                }
            })
    }

    /// `chosen` has the variables that `$` means, if they are settled already.
    pub fn expand(
        &mut self,
        template: &str,
        own: char,
        depth: u32,
        mut chosen: Vec<Variable>,
    ) -> String {
        let (height, mut pending, mut text) =
            (self.scope.variables.len(), Vec::new(), String::new());
        let mut characters = template.chars().peekable();
        while let Some(marker) = characters.next() {
            let mut letter = || {
                let letter =
                    characters.next_if(|next| next.is_ascii_alphabetic() || *next == '_')?;
                Some(if letter == '_' { own } else { letter })
            };
            let sort = if "#$%?".contains(marker) {
                letter()
            } else {
                None
            };
            match (marker, sort) {
                ('#', Some('K')) => text += self.random.one_of(CONSTANTS),
                ('#', Some('C')) => text += self.random.one_of(COMPARISONS),
                ('#', Some('N')) => text += &self.term(NUMBERS, 'i'),
                ('#', Some('Q')) => text += &self.term(CONDITIONS, 'b'),
                ('#', Some('T')) => text += &self.ty(letter().unwrap_or(own), depth.min(1)),
                ('#', Some(sort)) => text += &self.expression(sort, depth),
                ('%', Some(sort)) => {
                    let variable = self.fresh(sort);
                    text += &variable.name;
                    pending.push(variable);
                }
                ('$' | '?', Some(sort)) => {
                    let variable = self.meant(sort, &mut chosen, &pending, template);
                    text += &match marker {
                        '$' => variable.name,
                        _ => self
                            .choose(grammar::sort(sort).predicates, sort, 0, Some(variable))
                            .unwrap_or("true".into()),
                    };
                }
                ('@', _) => {
                    chosen.extend(pending.iter().cloned());
                    self.scope.variables.append(&mut pending);
                }
                ('!', _) => self.scope.variables.truncate(height),
                _ => text.push(marker),
            }
        }
        self.scope.variables.truncate(height);
        text
    }

    fn meant(
        &mut self,
        sort: char,
        chosen: &mut Vec<Variable>,
        pending: &[Variable],
        template: &str,
    ) -> Variable {
        let of_sort = |variable: &&Variable| variable.sort == sort;
        if let Some(known) = chosen
            .iter()
            .rfind(of_sort)
            .or(pending.iter().rfind(of_sort))
        {
            return known.clone();
        }
        let variable = self
            .variable(sort)
            .unwrap_or_else(|| panic!("`{template}` was used with no `{sort}` in scope"));
        chosen.push(variable.clone());
        variable
    }
}
