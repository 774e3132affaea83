//! Random programs. The same seed always gives the same one.

mod declarations;
mod files;
mod grammar;
mod history;
mod mutate;
mod writer;

use crate::oracle::survives;
use crate::subject::Subject;
use confute_syntax::Dialect;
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
const IMPORTING_PERCENT: u32 = 30;

pub struct Generator {
    /// Each is one declaration with all that it needs.
    originals: Vec<Subject>,
    /// The share of programs that come from the grammar.
    percent_from_grammar: u32,
    dialect: Dialect,
}

impl Generator {
    pub fn new(dialect: Dialect) -> Generator {
        let seeds = SEEDS
            .map(|text| Subject::load(text, Dialect::Confute).expect("the seeds are programs"));
        let slices = seeds.iter().flat_map(slices);
        Generator {
            originals: slices
                .filter_map(|it| files::in_dialect(&it, dialect))
                .collect(),
            percent_from_grammar: 60,
            dialect,
        }
    }

    /// Gives only mutants of these programs, if they have an annotated declaration.
    pub fn mutating(programs: &[Subject]) -> Option<Generator> {
        let originals: Vec<Subject> = programs.iter().flat_map(slices).collect();
        Some(Generator {
            dialect: originals.first()?.unit.dialect,
            originals,
            percent_from_grammar: 0,
        })
    }

    /// A program of one file.
    pub fn single_file(&self, seed: u64) -> Subject {
        self.write(&mut Writer::new(seed, self.dialect))
    }

    /// The same, but some import their first declarations.
    pub fn program(&self, seed: u64) -> Subject {
        let mut writer = Writer::new(seed, self.dialect);
        let subject = self.write(&mut writer);
        let imported = writer.random.index(subject.unit.bindings.len().max(1));
        if imported > 0 && writer.random.chance(IMPORTING_PERCENT) {
            return files::split(&subject, imported).unwrap_or(subject);
        }
        subject
    }

    /// A program as it is edited. Its versions may have imports and holes.
    pub fn history(&self, seed: u64) -> Vec<Subject> {
        let mut writer = Writer::new(seed, self.dialect);
        let first = self.write(&mut writer);
        history::history(&mut writer, first)
    }

    fn write(&self, writer: &mut Writer) -> Subject {
        let is_from_grammar = writer.random.chance(self.percent_from_grammar);
        loop {
            let (mut found, mutations);
            if is_from_grammar {
                found = declarations::program(writer);
                mutations = writer.random.one_of(&[0, 0, 0, 1]);
            } else {
                found = Some(writer.random.one_of(&self.originals));
                mutations = writer.random.one_of(&[1, 1, 2, 3]);
            }
            for _ in 0..mutations {
                found = found.and_then(|last| near_miss(writer, &last));
            }
            if let Some(subject) = found {
                return subject;
            }
        }
    }
}

/// Each annotated declaration, with all that it needs.
fn slices(program: &Subject) -> Vec<Subject> {
    let slice = |target| Subject::load(&mutate::slice(program, target), program.unit.dialect);
    program.targets().filter_map(slice).collect()
}

/// A mutant, if possible one that does not fail at once.
fn near_miss(writer: &mut Writer, subject: &Subject) -> Option<Subject> {
    let (patience, mut last) = (writer.random.one_of(&[0, 2, 4, 4, 10]), None);
    for _ in 0..DRAWS {
        match mutate::mutant(writer, subject) {
            Some(mutant) if survives(&mutant, patience) => return Some(mutant),
            other => last = other.or(last),
        }
    }
    last
}
