//! Checks that patterns cover every value, as Elm demands. Vouching that code cannot fail relies on
//! it.

use crate::error::{Result, error};
use crate::stack::deep;
use crate::syntax::{Literal, Pat, Pattern};
use crate::world::{ConstructorId, World};
use confute_core::Span;
use rustc_hash::FxHashMap;

/// The most cells to visit for one `case`.
const MAX_WORK: usize = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head {
    Constructor(ConstructorId),
    Tuple(usize),
    Nil,
    Cons,
    /// One of endlessly many.
    Literal,
}

#[derive(Clone, Copy)]
enum Cell {
    Any,
    /// For a list pattern, the number is how many items to skip.
    Pattern(Pat, usize),
}

/// Columns from last to first.
type Row = Vec<Cell>;

pub fn check(world: &World, patterns: &[Pat], span: Span, what: &str) -> Result<()> {
    if let [only] = patterns
        && matches!(world.ast[*only], Pattern::Any | Pattern::Variable(_))
    {
        return Ok(());
    }
    let mut search = Search { world, work: 0 };
    let missing = search.missing(
        patterns
            .iter()
            .map(|pattern| vec![Cell::Pattern(*pattern, 0)])
            .collect(),
        1,
    );
    match missing {
        _ if search.work > MAX_WORK => Err(error(
            span,
            format!("{what} is too complex to check for missing cases"),
        )),
        Some(example) => Err(error(
            span,
            format!("{what} does not cover `{}`", example[0].0),
        )),
        None => Ok(()),
    }
}

struct Search<'a> {
    world: &'a World,
    work: usize,
}

impl Search<'_> {
    /// A pattern with an unseen constructor counts as matching everything, so that no valid code is
    /// refused.
    fn split(&self, cell: Cell) -> Option<(Head, Vec<Cell>)> {
        let Cell::Pattern(pattern, skip) = cell else {
            return None;
        };
        let cells = |parts: &[Pat]| parts.iter().map(|part| Cell::Pattern(*part, 0)).collect();
        match &self.world.ast[pattern] {
            Pattern::Alias(whole, _) => self.split(Cell::Pattern(*whole, 0)),
            Pattern::Literal(Literal::Unit) => None,
            Pattern::Literal(_) => Some((Head::Literal, Vec::new())),
            Pattern::Tuple(parts) => Some((Head::Tuple(parts.len()), cells(parts))),
            Pattern::Cons(head, tail) => Some((Head::Cons, cells(&[*head, *tail]))),
            Pattern::List(items) => Some(match items.get(skip) {
                Some(item) => (
                    Head::Cons,
                    vec![Cell::Pattern(*item, 0), Cell::Pattern(pattern, skip + 1)],
                ),
                None => (Head::Nil, Vec::new()),
            }),
            Pattern::Constructor(id, arguments) => Some((Head::Constructor(*id), cells(arguments))),
            _ => None,
        }
    }

    fn siblings(&self, head: Head) -> Vec<(Head, usize)> {
        match head {
            Head::Constructor(id) => {
                let all = self.world.constructors_of(self.world[id].owner);
                let all = if all.is_empty() { &[id][..] } else { &all };
                all.iter()
                    .map(|id| (Head::Constructor(*id), self.world[*id].fields.len()))
                    .collect()
            }
            Head::Tuple(size) => vec![(head, size)],
            Head::Nil | Head::Cons => vec![(Head::Nil, 0), (Head::Cons, 2)],
            Head::Literal => Vec::new(),
        }
    }

    /// Values that no row matches, one for each column, with whether each needs parentheses as an
    /// argument.
    fn missing(&mut self, rows: Vec<Row>, width: usize) -> Option<Vec<(String, bool)>> {
        self.work += (rows.len() + 1) * (width + 1);
        let any = || ("_".to_string(), false);
        if rows.is_empty() {
            return Some(vec![any(); width]);
        }
        if self.work > MAX_WORK
            || rows
                .iter()
                .any(|row| row.iter().all(|cell| self.split(*cell).is_none()))
        {
            return None;
        }
        let (mut by_head, mut others, mut all) =
            (FxHashMap::<Head, Vec<Row>>::default(), Vec::new(), None);
        for mut row in rows {
            let Some((head, parts)) = self.split(row.pop()?) else {
                others.push(row);
                continue;
            };
            all.get_or_insert_with(|| self.siblings(head));
            row.extend(parts.into_iter().rev());
            by_head.entry(head).or_default().push(row);
        }
        let all = all.unwrap_or_default();
        let absent = all.iter().find(|sibling| !by_head.contains_key(&sibling.0));
        if all.is_empty() || absent.is_some() {
            let mut example = deep(|| self.missing(others, width - 1))?;
            example.push(
                absent.map_or_else(any, |(head, arity)| self.show(*head, vec![any(); *arity])),
            );
            return Some(example);
        }
        all.into_iter().find_map(|(head, arity)| {
            let mut rows = by_head.remove(&head)?;
            rows.extend(
                others
                    .iter()
                    .map(|row| [&row[..], &vec![Cell::Any; arity]].concat()),
            );
            let mut example = deep(|| self.missing(rows, width - 1 + arity))?;
            let parts = example.split_off(width - 1).into_iter().rev().collect();
            example.push(self.show(head, parts));
            Some(example)
        })
    }

    fn show(&self, head: Head, parts: Vec<(String, bool)>) -> (String, bool) {
        let wrapped = |(text, is_compound): &(String, bool)| {
            if *is_compound {
                format!("({text})")
            } else {
                text.clone()
            }
        };
        match head {
            Head::Constructor(id) => {
                let words = [self.world[id].name.text.to_string()]
                    .into_iter()
                    .chain(parts.iter().map(wrapped));
                (words.collect::<Vec<_>>().join(" "), !parts.is_empty())
            }
            Head::Tuple(_) => (
                format!(
                    "( {} )",
                    parts
                        .into_iter()
                        .map(|it| it.0)
                        .collect::<Vec<_>>()
                        .join(", ")
                ),
                false,
            ),
            Head::Cons => (format!("{} :: {}", wrapped(&parts[0]), parts[1].0), true),
            Head::Nil | Head::Literal => ("[]".into(), false),
        }
    }
}
