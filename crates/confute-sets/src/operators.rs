//! Sets computed from pairs and functions. Each operator gives `None` for an operand that it does
//! not apply to.

use crate::bdd::Op;
use crate::kind::Part;
use crate::meter::TooHard;
use crate::search::Path;
use crate::set::Set;
use crate::store::Sets;

impl Sets {
    /// The first components of a set of pairs.
    pub fn first(&mut self, pairs: Set) -> Result<Option<Set>, TooHard> {
        self.component(pairs, |(first, second)| (second, first))
    }

    /// The second components of a set of pairs.
    pub fn second(&mut self, pairs: Set) -> Result<Option<Set>, TooHard> {
        self.component(pairs, |sides| sides)
    }

    /// The arguments on which no member of a set of functions fails.
    pub fn domain(&mut self, functions: Set) -> Result<Option<Set>, TooHard> {
        self.begin_question();
        let Some(cases) = self.cases(functions, Part::Function)? else {
            return Ok(None);
        };
        self.shared_domain(&cases).map(Some)
    }

    /// The results that the functions may give for the arguments, which must be in their domain.
    pub fn apply(&mut self, functions: Set, arguments: Set) -> Result<Option<Set>, TooHard> {
        self.begin_question();
        let Some(cases) = self.cases(functions, Part::Function)? else {
            return Ok(None);
        };
        let domain = self.shared_domain(&cases)?;
        if !self.included(arguments, domain)? {
            return Ok(None);
        }
        let mut results = Set::BOTTOM;
        for case in &cases {
            let holes = self.forbidden_calls(&case.positive)?;
            self.project(arguments, Set::TOP, &holes, &mut results)?;
        }
        Ok(Some(results))
    }

    /// The arguments in the functions' domain for which one of them may give one of the results.
    pub fn invert(&mut self, functions: Set, results: Set) -> Result<Option<Set>, TooHard> {
        self.begin_question();
        let Some(cases) = self.cases(functions, Part::Function)? else {
            return Ok(None);
        };
        let domain = self.shared_domain(&cases)?;
        let mut arguments = Set::BOTTOM;
        for case in &cases {
            let holes: Vec<_> = self
                .forbidden_calls(&case.positive)?
                .into_iter()
                .map(|(from, to)| (to, from))
                .collect();
            self.project(results, domain, &holes, &mut arguments)?;
        }
        Ok(Some(arguments))
    }

    /// `orient` puts the wanted side of a pair last.
    fn component(
        &mut self,
        pairs: Set,
        orient: fn((Set, Set)) -> (Set, Set),
    ) -> Result<Option<Set>, TooHard> {
        self.begin_question();
        let Some(cases) = self.cases(pairs, Part::Pair)? else {
            return Ok(None);
        };
        let mut shadow = Set::BOTTOM;
        for case in &cases {
            let (dropped, kept) = orient(self.meet_two([Set::TOP; 2], &case.positive)?.into());
            let holes: Vec<_> = case
                .negative
                .iter()
                .map(|&atom| orient(self.constructors[atom].two()))
                .collect();
            self.project(dropped, kept, &holes, &mut shadow)?;
        }
        Ok(Some(shadow))
    }

    fn shared_domain(&mut self, cases: &[Path]) -> Result<Set, TooHard> {
        cases.iter().try_fold(Set::TOP, |shared, case| {
            let domain = self.joined_domains(&case.positive)?;
            self.combine(Op::Intersection, shared, domain)
        })
    }

    /// The inhabited paths of a set, if all its members are in `part`.
    fn cases(&mut self, set: Set, part: Part) -> Result<Option<Vec<Path>>, TooHard> {
        let whole = self.kind(part.kind());
        if !self.included(set, whole)? {
            return Ok(None);
        }
        let root = self.algebra.parts(set, &mut self.meter)?[part as usize];
        let mut cases = Vec::new();
        self.find_path(part, root, &mut Path::default(), &mut |sets, path| {
            if sets
                .search_path(part, &path.positive, &path.negative)?
                .is_some()
            {
                cases.push(path.clone());
            }
            Ok(None::<()>)
        })?;
        Ok(Some(cases))
    }
}
