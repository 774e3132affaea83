//! Strings as rows of cells. Once the abstraction has fixed every length, equations merge cells,
//! and the cells left free are filled so that what must differ does. A clash rules out those
//! lengths.

use super::Decider;
use crate::term::{MAX_TEXT, Node, Term};
use crate::valuation::Value;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// Numbers with more digits are not reasoned about.
const MAX_DIGITS: usize = 1000;

type Cell = usize;

/// Classes of cells that hold the same character.
#[derive(Default)]
struct Cells {
    parents: Vec<Cell>,
    characters: Vec<Option<char>>,
    constants: FxHashMap<char, Cell>,
    words: FxHashMap<Term, Range<Cell>>,
    /// Pairs of classes that must differ, in both directions.
    apart: FxHashMap<Cell, Vec<Cell>>,
}

impl Cells {
    fn allocate(&mut self, count: usize) -> Range<Cell> {
        let range = self.parents.len()..self.parents.len() + count;
        self.parents.extend(range.clone());
        self.characters.resize(range.end, None);
        range
    }

    fn constant(&mut self, character: char) -> Cell {
        if let Some(cell) = self.constants.get(&character) {
            return *cell;
        }
        let cell = self.allocate(1).start;
        self.characters[cell] = Some(character);
        self.constants.insert(character, cell);
        cell
    }

    fn class(&mut self, mut cell: Cell) -> Cell {
        while self.parents[cell] != cell {
            self.parents[cell] = self.parents[self.parents[cell]];
            cell = self.parents[cell];
        }
        cell
    }

    fn known(&mut self, cell: Cell) -> Option<char> {
        let class = self.class(cell);
        self.characters[class]
    }

    /// Gives `false` if two different characters meet.
    fn merge(&mut self, left: &[Cell], right: &[Cell]) -> bool {
        left.iter().zip(right).all(|(a, b)| {
            let (a, b) = (self.class(*a), self.class(*b));
            let (free, other) = if self.characters[a].is_none() {
                (a, b)
            } else {
                (b, a)
            };
            self.parents[free] = if self.characters[free].is_none() {
                other
            } else {
                free
            };
            self.parents[free] == other
        })
    }

    /// Makes two rows of one length differ somewhere. Gives `false` if they cannot.
    fn separate(&mut self, left: &[Cell], right: &[Cell]) -> bool {
        let mut choice = None;
        for (a, b) in left.iter().zip(right) {
            let (a, b) = (self.class(*a), self.class(*b));
            if a != b && self.characters[a].is_some() && self.characters[b].is_some() {
                return true;
            }
            choice = if a == b { choice } else { Some((a, b)) };
        }
        let Some((a, b)) = choice else { return false };
        self.apart.entry(a).or_default().push(b);
        self.apart.entry(b).or_default().push(a);
        true
    }

    /// The cell's character. A free one gets the first letter that its neighbours leave.
    fn fill(&mut self, cell: Cell) -> char {
        let class = self.class(cell);
        if self.characters[class].is_none() {
            let neighbours = self.apart.get(&class).into_iter().flatten();
            let taken: FxHashSet<char> = neighbours
                .filter_map(|other| self.characters[*other])
                .collect();
            let mut alphabet = ('a'..='z')
                .chain('A'..='Z')
                .chain('0'..='9')
                .chain('\u{c0}'..);
            self.characters[class] = alphabet.find(|letter| !taken.contains(letter));
        }
        self.characters[class].unwrap_or('a')
    }
}

impl Decider<'_> {
    pub(super) fn solve_characters(&mut self, literals: &[Term]) -> Option<()> {
        let mut cells = self.allocate_cells()?;
        let is_equation = |literal: &Term| {
            !literal.is_negated() && matches!(self.terms.node(*literal), Node::SameText(..))
        };
        let equations: Vec<Term> = literals.iter().copied().filter(is_equation).collect();
        for (index, &equation) in equations.iter().enumerate() {
            let [left, right] = self.sides(equation, &mut cells)?;
            if !cells.merge(&left, &right) {
                return self.rule_out(equation, &equations[..index], false, Term::FALSE);
            }
        }
        self.write_digits(&equations, &mut cells)?;
        for &literal in literals.iter().filter(|literal| literal.is_negated()) {
            let [left, right] = self.sides(literal, &mut cells)?;
            let is_possible = match self.terms.node(literal) {
                Node::SameText(..) => left.len() != right.len() || cells.separate(&left, &right),
                _ => {
                    self.terms
                        .meter
                        .tick(left.len().saturating_mul(right.len()));
                    let is_affordable = !self.terms.meter.is_spent() && !right.is_empty();
                    is_affordable.then(|| {
                        left.windows(right.len())
                            .all(|window| cells.separate(window, &right))
                    })?
                }
            };
            if !is_possible {
                self.rule_out(literal, &equations, true, Term::FALSE);
            }
        }
        for &word in &self.words {
            if matches!(self.terms.node(word), Node::Variable) {
                let text: String = cells
                    .words
                    .get(&word)?
                    .clone()
                    .map(|cell| cells.fill(cell))
                    .collect();
                self.valuation
                    .set(self.terms, word, Value::Text(text.into()));
            }
        }
        Some(())
    }

    fn allocate_cells(&mut self) -> Option<Cells> {
        let mut cells = Cells::default();
        for word in self.words.clone() {
            let length = self.terms.length(word);
            let count = self.value(length).map_or(0, |length| length.to_count());
            if let Node::Digits(number) = *self.terms.node(word) {
                let written = self.value(number)?.to_string().len();
                if written != count && written.min(count) < MAX_DIGITS {
                    self.digit_count_axioms(word, number, written.min(count).max(1));
                }
            }
            self.terms.meter.tick(count.min(MAX_TEXT));
            if count > MAX_TEXT.saturating_sub(cells.parents.len()) {
                return None;
            }
            let range = cells.allocate(count);
            cells.words.insert(word, range);
        }
        self.pending.is_empty().then_some(cells)
    }

    fn sides(&mut self, literal: Term, cells: &mut Cells) -> Option<[Vec<Cell>; 2]> {
        let (Node::SameText(a, b) | Node::Contains(a, b)) = *self.terms.node(literal) else {
            return None;
        };
        let mut rows = [Vec::new(), Vec::new()];
        for (side, row) in [a, b].iter().zip(&mut rows) {
            for piece in self.terms.pieces(side) {
                match self.terms.as_text(*piece) {
                    Some(text) => {
                        row.extend(text.chars().map(|character| cells.constant(character)))
                    }
                    None => row.extend(cells.words.get(piece)?.clone()),
                }
            }
        }
        self.terms.meter.tick(8 + rows[0].len() + rows[1].len());
        (!self.terms.meter.is_spent()).then_some(rows)
    }

    /// Writes each number into its cells. Where the equations already spell something else, says
    /// what.
    fn write_digits(&mut self, equations: &[Term], cells: &mut Cells) -> Option<()> {
        let numbers = self
            .words
            .iter()
            .filter_map(|word| match *self.terms.node(*word) {
                Node::Digits(number) => Some((*word, number)),
                _ => None,
            });
        let numbers: Vec<(Term, Term)> = numbers.collect();
        for &(word, number) in &numbers {
            let forced: Vec<Option<char>> = cells
                .words
                .get(&word)?
                .clone()
                .map(|cell| cells.known(cell))
                .collect();
            let is_foreign = |(index, it): (usize, &Option<char>)| {
                it.is_some_and(|c| !c.is_ascii_digit() && (c != '-' || index > 0))
            };
            if forced.iter().enumerate().any(is_foreign) {
                return self.rule_out(word, equations, false, Term::FALSE);
            }
            if let Some(text) = forced.into_iter().collect::<Option<String>>()
                && text != self.value(number)?.to_string()
            {
                let text = self.terms.text(&text);
                let is_spelled = self.terms.equal(word, text);
                return self.rule_out(word, equations, false, is_spelled);
            }
        }
        for &(word, number) in &numbers {
            let row: Vec<Cell> = cells.words.get(&word)?.clone().collect();
            let digits: Vec<Cell> = self
                .value(number)?
                .to_string()
                .chars()
                .map(|digit| cells.constant(digit))
                .collect();
            if !cells.merge(&row, &digits) {
                return self.rule_out(word, equations, true, Term::FALSE);
            }
        }
        Some(())
    }

    fn words_of(&self, term: Term) -> Vec<Term> {
        let sides = match *self.terms.node(term) {
            Node::SameText(a, b) | Node::Contains(a, b) => vec![a, b],
            _ => vec![term],
        };
        let pieces = sides.iter().flat_map(|side| self.terms.pieces(side));
        pieces
            .copied()
            .filter(|piece| self.terms.as_text(*piece).is_none())
            .collect()
    }

    /// Adds the lemma that `conclusion` follows from `culprit` (a literal, or a word), the
    /// equations connected to it, the lengths of their words and, if `by_numbers`, the numbers
    /// written in them. Always gives `None`.
    fn rule_out(
        &mut self,
        culprit: Term,
        equations: &[Term],
        by_numbers: bool,
        conclusion: Term,
    ) -> Option<()> {
        let mut words = self.words_of(culprit);
        let mut premises: Vec<Term> = self.literal(culprit).map(|_| culprit).into_iter().collect();
        let mut others: Vec<(Term, Vec<Term>)> = equations
            .iter()
            .map(|it| (*it, self.words_of(*it)))
            .collect();
        let mut seen = FxHashSet::default();
        while let Some(word) = words.pop() {
            if !seen.insert(word) {
                continue;
            }
            self.terms.meter.tick(others.len());
            for (equation, mentioned) in
                others.extract_if(.., |(_, mentioned)| mentioned.contains(&word))
            {
                premises.push(equation);
                words.extend(mentioned);
            }
            let number = match *self.terms.node(word) {
                Node::Digits(number) if by_numbers => Some(number),
                _ => None,
            };
            for fixed in [self.terms.length(word)].into_iter().chain(number) {
                premises.push(self.terms.equals(fixed, &self.value(fixed)?));
            }
        }
        self.axiom(&premises, conclusion);
        None
    }
}
