//! Random programs. The same seed always gives the same one.

mod declarations;
mod grammar;
mod mutate;
mod writer;

use crate::oracle::Oracle;
use crate::subject::Subject;
use confute_syntax::Dialect;
use fastrand::Rng;
use writer::Writer;

/// Written programs to mutate. A declaration is right unless a comment above it says `wrong`.
pub const SEEDS: [&str; 6] = [
    include_str!("../../seeds/recursion.cft"),
    include_str!("../../seeds/helpers.cft"),
    include_str!("../../seeds/functions.cft"),
    include_str!("../../seeds/data.cft"),
    include_str!("../../seeds/limits.cft"),
    include_str!("../../seeds/laws.cft"),
];

/// How many mutants are drawn in search of one that passes on its smallest inputs.
const DRAWS: usize = 8;

pub struct Generator {
    /// Each is one declaration with all that it needs.
    originals: Vec<Subject>,
    /// The share of programs that come from the grammar.
    percent_from_grammar: u32,
}

impl Default for Generator {
    fn default() -> Self {
        let seeds = SEEDS
            .map(|text| Subject::load(text, Dialect::Confute).expect("the seeds are programs"));
        Generator {
            percent_from_grammar: 60,
            ..Generator::mutating(&seeds).expect("the seeds have annotations")
        }
    }
}

impl Generator {
    /// Gives only mutants of these programs, if they have an annotated declaration.
    pub fn mutating(programs: &[Subject]) -> Option<Generator> {
        let slices = |program: &Subject| -> Vec<Subject> {
            let slice =
                |target| Subject::load(&mutate::slice(program, target), program.unit.dialect);
            program.targets().filter_map(slice).collect()
        };
        let originals: Vec<Subject> = programs.iter().flat_map(slices).collect();
        (!originals.is_empty()).then_some(Generator {
            originals,
            percent_from_grammar: 0,
        })
    }

    pub fn program(&self, seed: u64) -> Subject {
        let mut writer = Writer::new(Rng::with_seed(seed));
        let is_from_grammar = writer.chance(self.percent_from_grammar);
        loop {
            let found = if is_from_grammar {
                let program = declarations::program(&mut writer);
                if writer.chance(25) {
                    program.and_then(|it| near_miss(&mut writer, &it))
                } else {
                    program
                }
            } else {
                let original = &self.originals[writer.index(self.originals.len())];
                let first = near_miss(&mut writer, original);
                (0..writer.one_of(&[0, 0, 1, 2]))
                    .fold(first, |last, _| near_miss(&mut writer, &last?))
            };
            if let Some(subject) = found {
                return subject;
            }
        }
    }
}

/// A mutant, if possible one that does not fail at once.
fn near_miss(writer: &mut Writer, subject: &Subject) -> Option<Subject> {
    let (patience, mut last) = (writer.one_of(&[0, 2, 4, 4, 10]), None);
    for _ in 0..DRAWS {
        match mutate::mutant(writer, subject) {
            Some(mutant) if survives(&mutant, patience) => return Some(mutant),
            other => last = other.or(last),
        }
    }
    last
}

/// Whether the last declaration passes on its `count` smallest inputs.
fn survives(subject: &Subject, count: usize) -> bool {
    subject
        .targets()
        .last()
        .is_some_and(|target| Oracle::new(subject).search(target, count).is_none())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && !"._".contains(character))
}
