//! Builds operations on strings.

use super::{Node, Sort, Term, Terms};
use crate::number::Int;
use dashu_int::IBig;
use std::sync::Arc;

/// Strings beyond this many bytes are neither folded nor evaluated.
pub(crate) const MAX_TEXT: usize = 1 << 20;
/// Longer concatenations are grouped.
const MAX_PIECES: usize = 32;
/// A longer literal inside a concatenation is grouped, so that appending to it does not copy it
/// again and again.
const MAX_MERGED_TEXT: usize = 1 << 10;

/// The part of the range that lies in `text`, and nothing for a negative start, as in SMT-LIB.
pub(crate) fn slice_text(text: &str, start: &Int, length: &Int) -> String {
    if start.is_negative() {
        String::new()
    } else {
        text.chars()
            .skip(start.to_count())
            .take(length.to_count())
            .collect()
    }
}

impl Terms {
    pub fn text(&mut self, value: &str) -> Term {
        self.intern(Sort::String, Node::Text(value.into()))
    }

    pub fn as_text(&self, term: Term) -> Option<&Arc<str>> {
        match self.node(term) {
            Node::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn pieces<'a>(&'a self, term: &'a Term) -> &'a [Term] {
        match self.node(*term) {
            Node::Concat(pieces) => pieces,
            Node::Text(text) if text.is_empty() => &[],
            _ => std::slice::from_ref(term),
        }
    }

    /// Concatenates pieces that are not concatenations, however many there are.
    pub fn join(&mut self, pieces: &[Term]) -> Term {
        let mut merged = Vec::with_capacity(pieces.len());
        let mut rest = pieces;
        while let Some(&first) = rest.first() {
            let literals = rest
                .iter()
                .take_while(|piece| self.as_text(**piece).is_some())
                .count();
            if literals > 1 {
                let text: String = rest[..literals]
                    .iter()
                    .filter_map(|t| self.as_text(*t))
                    .map(|t| &**t)
                    .collect();
                merged.push(self.text(&text));
            } else {
                merged.push(first);
            }
            rest = &rest[literals.max(1)..];
        }
        merged.retain(|piece| !self.pieces(piece).is_empty());
        match merged[..] {
            [] => self.text(""),
            [only] => only,
            _ => self.intern(Sort::String, Node::Concat(merged.into())),
        }
    }

    pub fn concat(&mut self, a: Term, b: Term) -> Term {
        debug_assert_eq!((self.sort(a), self.sort(b)), (Sort::String, Sort::String));
        let bytes = |piece: Option<&Term>| {
            piece
                .and_then(|piece| self.as_text(*piece))
                .map(|text| text.len())
        };
        let (left, right) = (self.pieces(&a), self.pieces(&b));
        let limit = if left.len() + right.len() == 2 {
            MAX_TEXT
        } else {
            MAX_MERGED_TEXT
        };
        let merges_too_much = bytes(left.last())
            .zip(bytes(right.first()))
            .is_some_and(|(x, y)| x + y > limit);
        let is_too_long = left.len() + right.len() > MAX_PIECES;
        let [a, b] = [a, b].map(|operand| {
            let is_long = is_too_long && self.pieces(&operand).len() > MAX_PIECES / 2;
            if merges_too_much || is_long {
                self.group(operand)
            } else {
                operand
            }
        });
        let pieces = [self.pieces(&a), self.pieces(&b)].concat();
        self.join(&pieces)
    }

    pub fn length(&mut self, text: Term) -> Term {
        debug_assert_eq!(self.sort(text), Sort::String);
        match self.node(text).clone() {
            Node::Text(text) => {
                self.meter.tick(text.len() / 64);
                self.int(text.chars().count().into())
            }
            Node::Concat(pieces) => pieces.iter().fold(self.small(0), |sum, piece| {
                let length = self.length(*piece);
                self.add(sum, length)
            }),
            _ => self.intern(Sort::Int, Node::Length(text)),
        }
    }

    pub fn digits(&mut self, number: Term) -> Term {
        match self.as_int(number) {
            Some(value) => self.text(&value.to_string()),
            None => self.intern(Sort::String, Node::Digits(number)),
        }
    }

    pub fn substring(&mut self, text: Term, start: Term, length: Term) -> Term {
        match (
            self.as_text(text).cloned(),
            self.as_int(start).cloned(),
            self.as_int(length).cloned(),
        ) {
            (Some(text), Some(start), Some(length)) => {
                self.text(&slice_text(&text, &start, &length))
            }
            (_, _, Some(length)) if !length.is_positive() => self.text(""),
            (_, Some(Int::Small(0)), _) if self.length(text) == length => text,
            _ => self.intern(Sort::String, Node::Substring(text, start, length)),
        }
    }

    pub fn contains(&mut self, text: Term, part: Term) -> Term {
        let (pieces, wanted) = (self.pieces(&text), self.pieces(&part));
        if wanted.is_empty() || pieces.windows(wanted.len()).any(|window| window == wanted) {
            return Term::TRUE;
        }
        if self.is_foreign_to_digits(text, part) {
            return Term::FALSE;
        }
        if let Some(wanted) = self.as_text(part) {
            if pieces
                .iter()
                .filter_map(|piece| self.as_text(*piece))
                .any(|piece| piece.contains(&**wanted))
            {
                return Term::TRUE;
            }
            if self.as_text(text).is_some() {
                return Term::FALSE;
            }
        }
        self.intern(Sort::Bool, Node::Contains(text, part))
    }

    /// Whether `number` is a number's digits, and `text` has a character that no number has.
    fn is_foreign_to_digits(&self, number: Term, text: Term) -> bool {
        let mut literals = self
            .pieces(&text)
            .iter()
            .filter_map(|piece| self.as_text(*piece));
        matches!(self.node(number), Node::Digits(_))
            && literals.any(|it| it.contains(|c: char| c != '-' && !c.is_ascii_digit()))
    }

    pub(super) fn same_text(&mut self, a: Term, b: Term) -> Term {
        if self.as_text(a).is_some() && self.as_text(b).is_some() {
            return Term::from_bool(a == b);
        }
        let mut sides = [self.pieces(&a).to_vec(), self.pieces(&b).to_vec()];
        for backwards in [true, false] {
            if !self.cancel_last_pieces(&mut sides, backwards) {
                return Term::FALSE;
            }
            sides.iter_mut().for_each(|side| side.reverse());
        }
        let [a, b] = sides.map(|side| self.join(&side));
        for (one, other) in [(a, b), (b, a)] {
            match (self.node(one).clone(), self.node(other).clone()) {
                (Node::Text(text), _) if text.is_empty() => {
                    let length = self.length(other);
                    return self.equals(length, &Int::ZERO);
                }
                (Node::Text(text), Node::Digits(number)) => {
                    let value = text
                        .parse::<IBig>()
                        .ok()
                        .filter(|value| value.to_string() == *text);
                    return value.map_or(Term::FALSE, |value| self.equals(number, &value.into()));
                }
                (Node::Text(text), Node::Concat(pieces))
                    if pieces
                        .iter()
                        .filter_map(|piece| self.as_text(*piece))
                        .any(|part| !text.contains(&**part)) =>
                {
                    return Term::FALSE;
                }
                _ if self.is_foreign_to_digits(one, other) => return Term::FALSE,
                (Node::Digits(x), Node::Digits(y)) => return self.equal(x, y),
                _ => {}
            }
        }
        self.intern(Sort::Bool, Node::SameText(a.min(b), a.max(b)))
    }

    /// Drops what the ends of both lists share: a suffix if `backwards`, else a prefix, of lists in
    /// reverse. Gives `false` if they differ there.
    fn cancel_last_pieces(&mut self, [left, right]: &mut [Vec<Term>; 2], backwards: bool) -> bool {
        while let (Some(&a), Some(&b)) = (left.last(), right.last()) {
            if a == b {
                left.pop();
                right.pop();
                continue;
            }
            let (Some(x), Some(y)) = (self.as_text(a).cloned(), self.as_text(b).cloned()) else {
                break;
            };
            let (long, short, has_long, has_short) = if x.len() > y.len() {
                (x, y, &mut *left, &mut *right)
            } else {
                (y, x, &mut *right, &mut *left)
            };
            let rest = if backwards {
                long.strip_suffix(&*short)
            } else {
                long.strip_prefix(&*short)
            };
            let Some(rest) = rest else { return false };
            has_short.pop();
            has_long.pop();
            has_long.push(self.text(rest));
        }
        true
    }
}
