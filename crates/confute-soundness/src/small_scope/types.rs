//! Small types as trees of formers: all of them in order of size, and samples of larger ones.

use super::formers::{
    ARROWS, ATOMS, BINARY, COMPLEMENT, DEPENDENT_ATOMS, FAILING_ATOMS, Former, SET_OPERATIONS,
    TESTED, UNARY,
};
use crate::random::Random;

#[derive(Clone)]
pub struct Type {
    pub former: &'static Former,
    pub parts: Vec<Type>,
}

/// How many types have exactly `size` formers.
fn count_of_size(size: u32) -> u64 {
    if size == 1 {
        return ATOMS.len() as u64;
    }
    let splits = (1..size - 1).map(|left| count_of_size(left) * count_of_size(size - 1 - left));
    UNARY.len() as u64 * count_of_size(size - 1) + BINARY.len() as u64 * splits.sum::<u64>()
}

/// How many types have at most `size` formers.
pub fn count_up_to(size: u32) -> u64 {
    (1..=size).map(count_of_size).sum()
}

/// The item that the lowest digit of `rank` chooses. It removes that digit.
fn take_digit(rank: &mut u64, choices: &'static [Former]) -> &'static Former {
    let chosen = &choices[(*rank % choices.len() as u64) as usize];
    *rank /= choices.len() as u64;
    chosen
}

impl Type {
    fn new(former: &'static Former, parts: Vec<Type>) -> Type {
        Type { former, parts }
    }

    /// The type at this place in the list of all types, smallest first.
    pub fn nth(mut rank: u64) -> Type {
        let mut size = 1;
        while rank >= count_of_size(size) {
            rank -= count_of_size(size);
            size += 1;
        }
        Type::nth_of_size(size, rank)
    }

    fn nth_of_size(size: u32, mut rank: u64) -> Type {
        if size == 1 {
            return Type::new(&ATOMS[rank as usize], Vec::new());
        }
        let unary = UNARY.len() as u64 * count_of_size(size - 1);
        if rank < unary {
            let former = take_digit(&mut rank, UNARY);
            return Type::new(former, vec![Type::nth_of_size(size - 1, rank)]);
        }
        rank -= unary;
        let former = take_digit(&mut rank, BINARY);
        let mut left = 1;
        loop {
            let right = size - 1 - left;
            let lefts = count_of_size(left);
            if rank < lefts * count_of_size(right) {
                let first = Type::nth_of_size(left, rank % lefts);
                let second = Type::nth_of_size(right, rank / lefts);
                return Type::new(former, vec![first, second]);
            }
            rank -= lefts * count_of_size(right);
            left += 1;
        }
    }

    /// A type with formers nested at most `depth` deep.
    pub fn random(random: &mut Random, depth: u32) -> Type {
        if depth == 0 {
            let atoms = match random.below(10) {
                0 => &ATOMS[..2],
                1 => &ATOMS[ATOMS.len() - FAILING_ATOMS..],
                _ => ATOMS,
            };
            return Type::new(&atoms[random.index(atoms.len())], Vec::new());
        }
        let inner = Type::random(random, depth - 1);
        inner.inside_a_former(random, depth - 1)
    }

    /// Operations on sets, over two types that overlap, and perhaps a predicate that may fail.
    pub fn set_expression(random: &mut Random) -> Type {
        let first = match random.below(3) {
            0 => Type::random(random, 0),
            1 => Type::random(random, 1),
            _ => {
                let parts = vec![Type::random(random, 0), Type::random(random, 0)];
                Type::new(random.one_of(&ARROWS), parts)
            }
        };
        let mut operands = vec![first.variation(random), first];
        let failing = &ATOMS[ATOMS.len() - 1 - random.index(FAILING_ATOMS)];
        match random.below(4) {
            0 => operands.push(Type::new(failing, Vec::new())),
            1 => operands.push(Type::random(random, 0)),
            _ => {}
        }
        let mut whole: Option<Type> = None;
        for mut operand in random.sample(operands, usize::MAX) {
            match random.below(10) {
                0 => operand = Type::new(COMPLEMENT, vec![operand]),
                1..4 => operand = Type::new(TESTED, vec![operand]),
                _ => {}
            }
            if let Some(earlier) = whole {
                let parts = random.sample(vec![earlier, operand], 2);
                operand = Type::new(&BINARY[random.index(SET_OPERATIONS)], parts);
            }
            whole = Some(operand);
        }
        whole.expect("there are operands")
    }

    /// A type that mentions the parameter `x`.
    pub fn dependent(random: &mut Random) -> Type {
        let atom = &DEPENDENT_ATOMS[random.index(DEPENDENT_ATOMS.len())];
        let atom = Type::new(atom, Vec::new());
        match random.chance(60) {
            true => atom,
            false => atom.inside_a_former(random, 1),
        }
    }

    /// If the former needs a second part, that is at most `depth` deep.
    fn inside_a_former(self, random: &mut Random, depth: u32) -> Type {
        if random.chance(35) {
            return Type::new(&UNARY[random.index(UNARY.len())], vec![self]);
        }
        let reach = random.one_of(&[SET_OPERATIONS, BINARY.len()]);
        let index = random.index(reach);
        // Two unrelated types seldom share a member.
        let other = if index < SET_OPERATIONS && random.chance(50) {
            self.variation(random)
        } else {
            let depth = random.below(depth + 1);
            Type::random(random, depth)
        };
        Type::new(&BINARY[index], random.sample(vec![self, other], 2))
    }

    /// A type that differs a little, and so is likely to overlap with this one.
    pub fn variation(&self, random: &mut Random) -> Type {
        let mut varied = self.clone();
        match (random.below(10), self.parts.len()) {
            (0..3, _) => varied = Type::new(TESTED, vec![self.variation(random)]),
            (3, _) => varied = varied.inside_a_former(random, 0),
            (4..8, 0) => {
                let overlaps =
                    |atom: &&Former| atom.values.iter().any(|it| self.former.values.contains(it));
                let mut atoms: Vec<&Former> = ATOMS.iter().filter(overlaps).collect();
                atoms.push(self.former);
                varied.former = random.one_of(&atoms);
            }
            (_, 0) => varied = Type::random(random, 0),
            (4, _) => varied = random.one_of(&self.parts),
            (5, 1) => varied.former = &UNARY[random.index(UNARY.len())],
            (5, _) => varied.former = &BINARY[random.index(BINARY.len())],
            (_, count) => {
                let index = random.index(count);
                varied.parts[index] = self.parts[index].variation(random);
            }
        }
        varied
    }

    pub fn text(&self) -> String {
        self.with_parts(self.former.text)
    }

    /// Puts the parts in the place of `$1` and `$2`.
    pub fn with_parts(&self, template: &str) -> String {
        let mut text = template.to_owned();
        for (marker, part) in ["$1", "$2"].into_iter().zip(&self.parts) {
            if text.contains(marker) {
                text = text.replace(marker, &part.text());
            }
        }
        text
    }

    /// The domains of all the arrows in it.
    pub fn domains(&self) -> Vec<&Type> {
        let mut found: Vec<&Type> = self.parts.iter().flat_map(Type::domains).collect();
        if self.former.text.contains("->") {
            found.extend(self.parts.first());
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn the_list_has_each_former_inside_each_former() {
        let texts: HashSet<String> = (0..count_up_to(4)).map(|n| Type::nth(n).text()).collect();
        let int = || Type::nth(0);
        let around = |inner: Type| {
            let unary = UNARY.iter().map(|it| Type::new(it, vec![inner.clone()]));
            unary.collect::<Vec<_>>()
        };
        let binary = BINARY.iter().map(|it| Type::new(it, vec![int(), int()]));
        for inner in around(int()).into_iter().chain(binary) {
            for outer in around(inner) {
                assert!(texts.contains(&outer.text()), "{}", outer.text());
            }
        }
        for (former, inner) in BINARY.iter().zip(around(int())) {
            let outer = Type::new(former, vec![int(), inner]);
            assert!(texts.contains(&outer.text()), "{}", outer.text());
        }
    }
}
