//! Bounds the work of a backtracking match. The matcher cannot be interrupted, and `(a+)+b` would
//! keep it busy for years on sixty letters.

/// The most ways in which a pattern may be laid over a subject.
const MAX_WAYS: f64 = 1e8;

/// In how many ways a part of a pattern can match at one place.
#[derive(Clone, Copy)]
struct Ways {
    /// In all.
    total: f64,
    /// Between one unit of the subject and the next.
    per_unit: f64,
}

const ONE_WAY: Ways = Ways {
    total: 1.0,
    per_unit: 1.0,
};

impl Ways {
    fn then(self, next: Ways) -> Ways {
        Ways {
            total: self.total * next.total,
            per_unit: self.per_unit * next.per_unit,
        }
    }

    fn or(self, other: Ways) -> Ways {
        Ways {
            total: self.total + other.total,
            per_unit: self.per_unit + other.per_unit,
        }
    }

    /// From `least` to `most` times, on a subject of `length` units. Only the first `least` rounds
    /// may be empty.
    fn repeated(self, least: f64, most: f64, length: f64) -> Ways {
        let rounds = most.min(least + length);
        let each = self.total.powf(rounds);
        let by_unit = self.per_unit.powf(least + length + 1.0);
        let stops = (rounds - least).max(0.0) + 1.0;
        Ways {
            total: stops * each.min(by_unit),
            per_unit: stops.min(2.0) * self.per_unit.powf(least.max(1.0)),
        }
    }
}

/// A group that is being read.
struct Group {
    alternatives: Option<Ways>,
    sequence: Ways,
    /// What a quantifier would apply to.
    last: Ways,
}

impl Group {
    const EMPTY: Group = Group {
        alternatives: None,
        sequence: ONE_WAY,
        last: ONE_WAY,
    };

    fn push(&mut self, atom: Ways) {
        self.sequence = self.sequence.then(self.last);
        self.last = atom;
    }

    fn ways(&self) -> Ways {
        let current = self.sequence.then(self.last);
        self.alternatives.map_or(current, |it| it.or(current))
    }
}

/// The pattern must be valid.
pub fn is_affordable(pattern: &str, length: usize) -> bool {
    let length = length as f64;
    let mut open = Vec::new();
    let mut group = Group::EMPTY;
    let mut required_rounds = 1.0;
    let mut rest = pattern;
    while let Some(next) = rest.chars().next() {
        if let Some((least, most, after)) = quantifier(rest) {
            group.last = group.last.repeated(least, most, length);
            // Required rounds that match nothing take time without using up the subject.
            if least > length {
                required_rounds *= least;
            }
            rest = after.strip_prefix('?').unwrap_or(after);
            continue;
        }
        rest = &rest[next.len_utf8()..];
        match next {
            '(' => {
                open.push(std::mem::replace(&mut group, Group::EMPTY));
                rest = rest.strip_prefix('?').unwrap_or(rest);
            }
            ')' => {
                let ways = group.ways();
                group = open.pop().unwrap_or(Group::EMPTY);
                group.push(ways);
            }
            '|' => {
                group = Group {
                    alternatives: Some(group.ways()),
                    ..Group::EMPTY
                }
            }
            _ => {
                rest = after_atom(next, rest);
                group.push(ONE_WAY);
            }
        }
    }
    let ways = group.ways();
    let at_one_place = ways.total.min(ways.per_unit.powf(length + 1.0));
    at_one_place * (length + 1.0) * required_rounds <= MAX_WAYS
}

/// Skips the rest of an escape or a class that starts with `first`.
fn after_atom(first: char, rest: &str) -> &str {
    let mut characters = rest.chars();
    if first == '\\' {
        characters.next();
    } else if first == '[' {
        while let Some(next) = characters.next().filter(|next| *next != ']') {
            if next == '\\' {
                characters.next();
            }
        }
    }
    characters.as_str()
}

/// The least and most rounds that the quantifier at the start allows, and the text after it.
fn quantifier(text: &str) -> Option<(f64, f64, &str)> {
    let count = |digits: &str| {
        let is_count = digits.bytes().all(|digit| digit.is_ascii_digit());
        digits.parse::<f64>().ok().filter(|_| is_count)
    };
    match text.split_at_checked(1)? {
        ("*", rest) => Some((0.0, f64::INFINITY, rest)),
        ("+", rest) => Some((1.0, f64::INFINITY, rest)),
        ("?", rest) => Some((0.0, 1.0, rest)),
        ("{", rest) => {
            let (inside, rest) = rest.split_once('}')?;
            match inside.split_once(',').unwrap_or((inside, inside)) {
                (least, "") => Some((count(least)?, f64::INFINITY, rest)),
                (least, most) => Some((count(least)?, count(most)?, rest)),
            }
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::is_affordable;

    #[test]
    fn everyday_patterns_are_affordable() {
        assert!(is_affordable(r"\s+", 5_000));
        assert!(is_affordable(r"^[\w.+(]+@\w+\.[a-z]{2,}$", 60));
        assert!(is_affordable(r"(\d{4})-(\d\d)-(\d\d)|today", 10_000));
        assert!(is_affordable(r"(a+)+b", 12));
    }

    #[test]
    fn patterns_that_can_explode_are_not() {
        assert!(!is_affordable(r"(a+)+b", 60));
        assert!(!is_affordable(r"(a|a)*b", 60));
        assert!(!is_affordable(&"a?".repeat(40), 40));
        assert!(!is_affordable(r"((){99999}){99999}", 1));
    }
}
