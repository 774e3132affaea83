//! Formulas as source.

use super::atoms::{Atoms, Kind, Reading};
use super::formula::{Formula, Operator, Relation, Term};
use confute_frontend::notation::Remainder;

/// How tightly a form binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Implication,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Application,
    Word,
}

fn at(needed: Level, (text, level): (String, Level)) -> String {
    if level < needed {
        format!("({text})")
    } else {
        text
    }
}

impl Atoms {
    /// Their conjunction, unless there are none.
    pub fn show(&self, conjuncts: &[Formula]) -> Option<String> {
        let mut lets: Vec<&str> = Vec::new();
        for binding in conjuncts
            .iter()
            .flat_map(Formula::atoms)
            .flat_map(|atom| self.lets(atom))
        {
            if !lets.contains(&binding) {
                lets.push(binding);
            }
        }
        (!conjuncts.is_empty()).then(|| lets.concat() + &self.join(conjuncts, " && ", Level::And).0)
    }

    fn join(&self, parts: &[Formula], operator: &str, level: Level) -> (String, Level) {
        match parts {
            [only] => self.formula(only),
            _ => (
                parts
                    .iter()
                    .map(|part| at(level, self.formula(part)))
                    .collect::<Vec<_>>()
                    .join(operator),
                level,
            ),
        }
    }

    fn formula(&self, formula: &Formula) -> (String, Level) {
        let notation = &self.notation;
        match formula {
            Formula::Compare(left, relation, right) => {
                let relation = match relation {
                    Relation::Equal => "==",
                    Relation::AtLeast => ">=",
                    Relation::AtMost => "<=",
                    Relation::Above => ">",
                    Relation::Below => "<",
                    Relation::Unequal => notation.unequal,
                };
                (
                    format!("{} {relation} {}", self.term(left).0, self.term(right).0),
                    Level::Comparison,
                )
            }
            Formula::Is(atom, truth) if self.all[*atom].reading == Reading::IsEmpty => {
                let list = &self.all[*atom].text;
                (
                    format!("(match {list} with [] -> {truth} | _ -> {} end)", !truth),
                    Level::Word,
                )
            }
            Formula::Is(atom, truth) if self.all[*atom].reading == Reading::IsJust => (
                format!(
                    "{} {} Nothing",
                    self.all[*atom].text,
                    if *truth { "/=" } else { "==" }
                ),
                Level::Comparison,
            ),
            Formula::Is(atom, true) => self.atom(*atom),
            Formula::Is(atom, false) => (
                format!("not {}", at(Level::Word, self.atom(*atom))),
                Level::Comparison,
            ),
            Formula::Iff(atom, formula) => {
                let [left, right] =
                    [&Formula::Is(*atom, true), formula].map(|it| at(Level::Sum, self.formula(it)));
                (format!("{left} == {right}"), Level::Comparison)
            }
            Formula::Implies(guard, formula) => {
                match negations(guard).filter(|_| !notation.has_implication) {
                    Some(negations) => self.join(
                        &[negations, vec![(**formula).clone()]].concat(),
                        " || ",
                        Level::Or,
                    ),
                    None => (
                        format!("{} ==> {}", self.formula(guard).0, self.formula(formula).0),
                        Level::Implication,
                    ),
                }
            }
            Formula::Any(parts) if parts.is_empty() => {
                (self.notation.truth(false).to_owned(), Level::Word)
            }
            Formula::Any(parts) => self.join(parts, " || ", Level::Or),
            Formula::All(parts) => self.join(parts, " && ", Level::And),
            Formula::Every(atom, formula) => {
                let start = notation.for_all;
                let (list, body) = (words(&self.all[*atom].text), self.formula(formula).0);
                (
                    format!("{start}{} -> {body}) {}", self.item, at(Level::Word, list)),
                    Level::Application,
                )
            }
        }
    }

    fn atom(&self, atom: usize) -> (String, Level) {
        words(if self.all[atom].kind == Kind::Items {
            &self.item
        } else {
            &self.all[atom].text
        })
    }

    fn term(&self, term: &Term) -> (String, Level) {
        let (left, operator, right) = match term {
            Term::Constant(constant) => {
                return (
                    constant.to_string(),
                    if *constant < 0 {
                        Level::Sum
                    } else {
                        Level::Word
                    },
                );
            }
            Term::Atom(atom) => return self.atom(*atom),
            Term::Negative(term) => {
                return (format!("-{}", at(Level::Word, self.term(term))), Level::Sum);
            }
            Term::Binary(left, operator, right) => (self.term(left), operator, self.term(right)),
        };
        let (operator, level, right_level) = match (operator, self.notation.remainder) {
            (Operator::Remainder, Remainder::Function(name)) => {
                return (
                    format!(
                        "{name} {} {}",
                        at(Level::Word, right),
                        at(Level::Word, left)
                    ),
                    Level::Application,
                );
            }
            (Operator::Add, _) => ("+", Level::Sum, Level::Product),
            (Operator::Subtract, _) => ("-", Level::Sum, Level::Product),
            (Operator::Multiply, _) => ("*", Level::Product, Level::Application),
            (Operator::Divide, _) => (self.notation.divide, Level::Product, Level::Application),
            (Operator::Remainder, Remainder::Operator(sign)) => {
                (sign, Level::Product, Level::Application)
            }
        };
        (
            format!("{} {operator} {}", at(level, left), at(right_level, right)),
            level,
        )
    }
}

fn words(text: &str) -> (String, Level) {
    (
        text.to_owned(),
        if text.contains(' ') {
            Level::Application
        } else {
            Level::Word
        },
    )
}

/// Formulas of which one holds exactly if this does not.
fn negations(formula: &Formula) -> Option<Vec<Formula>> {
    match formula {
        Formula::Is(atom, truth) => Some(vec![Formula::Is(*atom, !truth)]),
        Formula::Compare(left, relation, right) => Some(vec![Formula::Compare(
            left.clone(),
            relation.opposite(),
            right.clone(),
        )]),
        Formula::All(parts) => Some(
            parts
                .iter()
                .map(negations)
                .collect::<Option<Vec<_>>>()?
                .concat(),
        ),
        _ => None,
    }
}
