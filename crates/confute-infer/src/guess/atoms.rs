//! What a predicate can read from the variables in scope: numbers, lengths, parts, and the answers
//! of helpers.

use super::vocabulary::Helper;
use confute_core::{IBig, Program, Scalar, Snapshot, Span, Symbol};
use confute_frontend::hole::Site;
use confute_frontend::notation::Notation;
use confute_frontend::simple_type::SimpleType;
use confute_frontend::spelling::fresh_name;

/// How many atoms the refined value gets, and how many all the other variables get.
const MAX_OWN: usize = 8;
const MAX_OTHERS: usize = 12;
const MAX_PLACES: usize = 40;
const MAX_DEPTH: usize = 3;

pub struct Atoms {
    pub notation: Notation,
    /// The other variables' come first.
    pub all: Vec<Atom>,
    places: Vec<Place>,
    /// The name that a predicate on every item of a list gives the item.
    pub item: String,
}

pub struct Atom {
    pub text: String,
    pub kind: Kind,
    /// It reads the refined value.
    pub is_own: bool,
    pub reading: Reading,
    pub places: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Int,
    /// Of a [`SimpleType::Ordered`].
    Ordered {
        name: String,
        is_number: bool,
    },
    Bool,
    /// It can only be equal or unequal to another of its type.
    Whole(SimpleType),
    /// The integers of a list.
    Items,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Value,
    Length,
    IsEmpty,
    /// Of a `Maybe`.
    IsJust,
    /// Of a dictionary and a key.
    Has,
    /// Of the helper whose name is there.
    Call(Span),
}

impl Reading {
    /// Whether a boolean that is read so is what a function was asked for, rather than a test of
    /// that.
    pub fn is_answer(self) -> bool {
        matches!(self, Reading::Value | Reading::IsJust)
    }
}

/// A variable, or a part of one.
#[derive(Clone)]
struct Place {
    variable: usize,
    steps: Vec<Step>,
    simple_type: SimpleType,
    text: String,
    /// The `let`s that `text` needs.
    lets: Vec<String>,
    is_own: bool,
}

#[derive(Clone)]
enum Step {
    First,
    Second,
    Field(String),
}

/// The value of each atom: a list for [`Kind::Items`], and else one number. It has none if it could
/// not be read.
pub type Row = Vec<Option<Vec<IBig>>>;

impl Atoms {
    /// With `own_items`, a predicate may speak of every item of the refined value.
    pub fn of(site: &Site, helpers: &[Helper], own_items: bool) -> Atoms {
        let is_taken = |name: &str| {
            site.scope.iter().any(|it| it.0 == name) || helpers.iter().any(|it| it.name == name)
        };
        let (item, mut places) = (fresh_name("item", is_taken), Vec::new());
        for (variable, (name, simple_type)) in site.scope.iter().enumerate().rev() {
            let (is_own, text, simple_type) = (
                variable + site.subjects >= site.scope.len(),
                name.clone(),
                simple_type.clone(),
            );
            let place = Place {
                variable,
                steps: Vec::new(),
                simple_type,
                text,
                lets: Vec::new(),
                is_own,
            };
            add_places(place, site.notation, &is_taken, &mut places);
        }
        places.sort_by_key(|place| place.variable);
        let mut atoms = Atoms {
            notation: site.notation,
            all: Vec::new(),
            places,
            item,
        };
        (0..atoms.places.len()).for_each(|place| atoms.add_readings(place, own_items));
        let visible = helpers
            .iter()
            .filter(|helper| site.scope.iter().all(|variable| variable.0 != helper.name));
        visible.for_each(|helper| atoms.add_calls(helper));
        let (mut own, mut others): (Vec<Atom>, Vec<Atom>) =
            atoms.all.into_iter().partition(|atom| atom.is_own);
        own.truncate(MAX_OWN);
        others.truncate(MAX_OTHERS);
        others.extend(own);
        Atoms {
            all: others,
            ..atoms
        }
    }

    fn add(&mut self, kind: Kind, reading: Reading, function: Option<&str>, places: &[usize]) {
        let texts = places.iter().map(|place| match &self.places[*place].text {
            text if function.is_some() && text.contains(' ') => format!("({text})"),
            text => text.clone(),
        });
        let text = function
            .map(str::to_owned)
            .into_iter()
            .chain(texts)
            .collect::<Vec<_>>()
            .join(" ");
        let is_own = places.iter().any(|place| self.places[*place].is_own);
        self.all.push(Atom {
            text,
            kind,
            is_own,
            reading,
            places: places.to_vec(),
        });
    }

    fn add_readings(&mut self, place: usize, own_items: bool) {
        let (
            Place {
                simple_type,
                is_own,
                ..
            },
            notation,
        ) = (self.places[place].clone(), self.notation);
        let kind = match &simple_type {
            SimpleType::Int => Some(Kind::Int),
            SimpleType::Bool => Some(Kind::Bool),
            SimpleType::Ordered { name, is_number } => Some(Kind::Ordered {
                name: name.clone(),
                is_number: *is_number,
            }),
            _ => notation
                .can_compare(&simple_type)
                .then(|| Kind::Whole(simple_type.clone())),
        };
        kind.into_iter()
            .for_each(|kind| self.add(kind, Reading::Value, None, &[place]));
        match (&simple_type, notation.has_library) {
            (SimpleType::List(item), true) => {
                self.add(Kind::Int, Reading::Length, Some("List.length"), &[place]);
                if **item == SimpleType::Int && (own_items || !is_own) {
                    self.add(Kind::Items, Reading::Value, None, &[place]);
                }
            }
            (SimpleType::List(_), false) => self.add(Kind::Bool, Reading::IsEmpty, None, &[place]),
            (SimpleType::Array(_), true) => {
                self.add(Kind::Int, Reading::Length, Some("Array.length"), &[place])
            }
            (SimpleType::String, true) => {
                self.add(Kind::Int, Reading::Length, Some("String.length"), &[place])
            }
            (SimpleType::Dict, true) => {
                let keys = Vec::from_iter(
                    (0..self.places.len())
                        .filter(|it| self.places[*it].simple_type == SimpleType::String),
                );
                keys.into_iter().for_each(|key| {
                    self.add(Kind::Bool, Reading::Has, Some("Dict.has"), &[place, key])
                });
            }
            (SimpleType::Named(name, _), true) if notation.optional == Some(name) => {
                self.add(Kind::Bool, Reading::IsJust, None, &[place])
            }
            (SimpleType::Named(name, _), true) => {
                if let Some((_, size)) = notation.sizes.iter().find(|it| it.0 == name) {
                    self.add(Kind::Int, Reading::Length, Some(size), &[place]);
                }
            }
            _ => {}
        }
    }

    fn add_calls(&mut self, helper: &Helper) {
        let count = self.places.len();
        let choices: Vec<Vec<usize>> = match helper.parameters.len() {
            1 => (0..count).map(|place| vec![place]).collect(),
            _ => (0..count)
                .flat_map(|a| (0..count).filter(move |b| a != *b).map(move |b| vec![a, b]))
                .collect(),
        };
        for places in choices {
            let (mut bound, mut pairs) = (Vec::new(), helper.parameters.iter().zip(&places));
            if pairs.all(|(parameter, place)| {
                parameter.accepts(&self.places[*place].simple_type, &mut bound)
            }) {
                let kind = if helper.is_predicate {
                    Kind::Bool
                } else {
                    Kind::Int
                };
                self.add(
                    kind,
                    Reading::Call(helper.name_span),
                    Some(&helper.name),
                    &places,
                );
            }
        }
    }

    /// The `let`s that the text of an atom needs.
    pub fn lets(&self, atom: usize) -> impl Iterator<Item = &str> {
        self.all[atom]
            .places
            .iter()
            .flat_map(|place| &self.places[*place].lets)
            .map(String::as_str)
    }

    /// The parts of the scope's `values` that each atom reads.
    pub fn parts<'a>(
        &self,
        values: &'a [Snapshot],
        program: &Program,
    ) -> Vec<Option<Vec<&'a Snapshot>>> {
        let step = |value: &'a Snapshot, step: &Step| match (value, step) {
            (Snapshot::Pair(both), Step::First) => Some(&both.0),
            (Snapshot::Pair(both), Step::Second) => Some(&both.1),
            (Snapshot::Record(_, fields), Step::Field(label)) => fields
                .iter()
                .find(|field| program.name(field.0) == label)
                .map(|field| &field.1),
            _ => None,
        };
        let part = |place: &Place| {
            place
                .steps
                .iter()
                .try_fold(values.get(place.variable)?, step)
        };
        self.all
            .iter()
            .map(|atom| {
                atom.places
                    .iter()
                    .map(|place| part(&self.places[*place]))
                    .collect()
            })
            .collect()
    }

    /// `just` is the tag of Elm's `Just`.
    pub fn row(
        &self,
        parts: &[Option<Vec<&Snapshot>>],
        just: Option<Symbol>,
        mut call: impl FnMut(Span, &[&Snapshot]) -> Option<Snapshot>,
    ) -> Row {
        let cell = |(atom, own): (&Atom, &Option<Vec<&Snapshot>>)| {
            let value = *own.as_ref()?.first()?;
            let number = match (atom.reading, &atom.kind, value) {
                (Reading::Call(helper), ..) => number(&call(helper, own.as_ref()?)?)?,
                (_, Kind::Items, Snapshot::List(items)) => {
                    return items.iter().map(number).collect();
                }
                (_, Kind::Whole(_), _) => parts.iter().position(|other| other == own)?.into(),
                (Reading::Value, ..) => number(value)?,
                (Reading::IsEmpty, _, Snapshot::List(items)) => items.is_empty().into(),
                (Reading::IsJust, _, Snapshot::Variant(tag, _)) => (Some(*tag) == just).into(),
                (Reading::Has, _, Snapshot::Dict(entries)) => {
                    let Snapshot::Scalar(Scalar::String(key)) = own.as_ref()?.get(1)? else {
                        return None;
                    };
                    entries.iter().any(|entry| *entry.0 == **key).into()
                }
                (_, _, Snapshot::Variant(..)) => size_of_elm_dict(value, just?)?.into(),
                (_, _, Snapshot::List(items) | Snapshot::Array(items)) => items.len().into(),
                (_, _, Snapshot::Scalar(Scalar::String(text))) => text.chars().count().into(),
                _ => return None,
            };
            Some(vec![number])
        };
        self.all.iter().zip(parts).map(cell).collect()
    }
}

fn number(value: &Snapshot) -> Option<IBig> {
    match value {
        Snapshot::Scalar(Scalar::Int(n)) => Some(n.clone()),
        Snapshot::Scalar(Scalar::Bool(truth)) => Some((*truth).into()),
        _ => None,
    }
}

/// Under its constructors, a `Dict` or a `Set` is a list of changes to keys, newest first.
fn size_of_elm_dict(mut value: &Snapshot, just: Symbol) -> Option<usize> {
    while let Snapshot::Variant(_, inner) = value {
        value = inner;
    }
    let (Snapshot::List(history), mut keys, mut size) = (value, Vec::new(), 0) else {
        return None;
    };
    for change in history {
        let Snapshot::Pair(change) = change else {
            return None;
        };
        size += usize::from(
            !keys.contains(&&change.0)
                && matches!(change.1, Snapshot::Variant(tag, _) if tag == just),
        );
        keys.push(&change.0);
    }
    Some(size)
}

fn add_places(
    place: Place,
    notation: Notation,
    is_taken: &dyn Fn(&str) -> bool,
    places: &mut Vec<Place>,
) {
    if places.len() == MAX_PLACES {
        return;
    }
    places.push(place.clone());
    let mut add = |step: Step, simple_type: &SimpleType, text: String, binding: Option<&String>| {
        let (steps, lets) = (
            [&place.steps[..], &[step]].concat(),
            place.lets.iter().chain(binding).cloned().collect(),
        );
        add_places(
            Place {
                steps,
                simple_type: simple_type.clone(),
                text,
                lets,
                ..place
            },
            notation,
            is_taken,
            places,
        );
    };
    let whole = if place.text.contains(' ') {
        format!("({})", place.text)
    } else {
        place.text.clone()
    };
    match &place.simple_type {
        _ if place.steps.len() == MAX_DEPTH => {}
        SimpleType::Record(_, fields) => {
            fields.iter().for_each(|(label, simple_type)| {
                add(
                    Step::Field(label.clone()),
                    simple_type,
                    format!("{whole}.{label}"),
                    None,
                )
            });
        }
        SimpleType::Pair(first, second) if let Some([left, right]) = notation.projections => {
            add(Step::First, first, format!("{left} {whole}"), None);
            add(Step::Second, second, format!("{right} {whole}"), None);
        }
        SimpleType::Pair(first, second) => {
            let [left, right] =
                [1, 2].map(|n| fresh_name(&format!("{}{n}", whole.replace('.', "_")), is_taken));
            let binding = format!("let ({left}, {right}) = {whole} in ");
            add(Step::First, first, left, Some(&binding));
            add(Step::Second, second, right, Some(&binding));
        }
        _ => {}
    }
}
