//! Finds weak conditions that admit the arguments on which a function returned, and exclude those
//! on which it failed.

use super::atoms::{Atoms, Row};
use super::conjecture::subjects;
use super::formula::Formula;
use super::vocabulary::Vocabulary;
use rustc_hash::FxHashSet;

const MAX_CONDITIONS: usize = 6;
/// How many tests are paired into disjunctions.
const MAX_PAIRED: usize = 600;

/// What one call showed at each hole, if it got there.
pub type Example = Vec<Option<Row>>;

/// One bit for each of the latest examples.
type Set = u128;

#[derive(Clone)]
struct Candidate {
    hole: usize,
    formula: Formula,
    /// The good examples that it excludes, and the bad ones.
    loses: Set,
    stops: Set,
}

fn excluded(hole: usize, formula: &Formula, examples: &[Example]) -> Set {
    let is_excluded = |example: &Example| {
        example[hole]
            .as_ref()
            .is_some_and(|row| !formula.holds(row))
    };
    examples
        .iter()
        .fold(0, |set, example| set << 1 | Set::from(is_excluded(example)))
}

fn all_of(examples: &[Example]) -> Set {
    examples.iter().fold(0, |set, _| set << 1 | 1)
}

/// The conjuncts for each of `holes`. They exclude every bad example, and as few good ones as they
/// can, never all.
pub fn separate(
    holes: &[&Atoms],
    vocabulary: &Vocabulary,
    good: &[Example],
    bad: &[Example],
) -> Option<Vec<Vec<Formula>>> {
    let [good, bad] =
        [good, bad].map(|examples| &examples[examples.len().saturating_sub(Set::BITS as usize)..]);
    let (mut singles, mut seen) = (Vec::new(), FxHashSet::default());
    // A condition reads best on the last parameter that it mentions.
    for (is_own, is_simple) in [(true, true), (false, true), (true, false), (false, false)] {
        for (hole, atoms) in holes.iter().enumerate() {
            let subjects = subjects(atoms, vocabulary)
                .filter(|subject| atoms.all[subject.atom].is_own == is_own);
            for formula in subjects.flat_map(|it| {
                if is_simple {
                    it.comparisons()
                } else {
                    [it.bounds_by_two(), it.on_items()].concat()
                }
            }) {
                let (loses, stops) = (
                    excluded(hole, &formula, good),
                    excluded(hole, &formula, bad),
                );
                if stops != 0 && seen.insert((hole, loses, stops)) {
                    singles.push(Candidate {
                        hole,
                        formula,
                        loses,
                        stops,
                    });
                }
            }
        }
    }
    let harmless: Vec<Candidate> = singles
        .iter()
        .filter(|candidate| candidate.loses == 0)
        .cloned()
        .collect();
    let choose = |candidates: &[Candidate]| choose(candidates, all_of(good), all_of(bad));
    let chosen = choose(&harmless)
        .or_else(|| choose(&[harmless, disjunctions(&singles)].concat()))
        .or_else(|| choose(&singles))?;
    let of_hole = |hole| {
        chosen
            .iter()
            .filter(|it| it.hole == hole)
            .map(|it| it.formula.clone())
            .collect()
    };
    Some((0..holes.len()).map(of_hole).collect())
}

/// Those that exclude no good example.
fn disjunctions(singles: &[Candidate]) -> Vec<Candidate> {
    let is_simple = |candidate: &&Candidate| !matches!(candidate.formula, Formula::Every(..));
    let mut singles: Vec<&Candidate> = singles.iter().filter(is_simple).collect();
    singles.sort_by_key(|candidate| candidate.formula.atoms().len());
    singles.truncate(MAX_PAIRED);
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for (index, second) in singles.iter().enumerate() {
        for first in singles[..index]
            .iter()
            .filter(|first| first.hole == second.hole && first.loses & second.loses == 0)
        {
            let stops = first.stops & second.stops;
            if stops != 0 && seen.insert(stops) {
                let mut parts = vec![first.formula.clone(), second.formula.clone()];
                parts.sort_by_key(|part| part.atoms().into_iter().max());
                found.push(Candidate {
                    hole: first.hole,
                    formula: Formula::Any(parts),
                    loses: 0,
                    stops,
                });
            }
        }
    }
    found
}

fn choose(candidates: &[Candidate], mut good: Set, all_bad: Set) -> Option<Vec<Candidate>> {
    let (mut chosen, mut bad) = (Vec::new(), all_bad);
    while bad != 0 {
        let merit =
            |it: &Candidate| (it.stops & bad).count_ones() * (good & !it.loses).count_ones();
        let best = (0..candidates.len())
            .rev()
            .max_by_key(|index| merit(&candidates[*index]))?;
        if merit(&candidates[best]) == 0 || chosen.len() >= MAX_CONDITIONS {
            return None;
        }
        good &= !candidates[best].loses;
        bad &= !candidates[best].stops;
        chosen.push(best);
    }
    chosen.sort_unstable();
    for index in chosen.clone() {
        let others = chosen
            .iter()
            .filter(|other| **other != index)
            .fold(0, |set, other| set | candidates[*other].stops);
        chosen.retain(|kept| *kept != index || others != all_bad);
    }
    Some(
        chosen
            .into_iter()
            .map(|index| candidates[index].clone())
            .collect(),
    )
}
