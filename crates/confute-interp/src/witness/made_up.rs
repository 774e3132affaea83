//! Made-up functions.
//!
//! Such a function fails outside the domains of the arrows that it was granted, answers from its
//! table within them, and would run forever where the table is silent. So it is in those arrows as
//! long as its answers are admitted.

use crate::Stuck;
use crate::contract::Fit;
use crate::machine::{Machine, Mode, Run, Stop, Subject};
use crate::state::{Answer, Table};
use crate::value::{Contract, Function, FunctionKind, Type, Value, same_type, same_value};
use confute_core::{Choice, Determinism, Fault};

/// How many arguments are tried, to show that a function is outside an arrow.
const DENIAL_TRIES: usize = 8;

impl Table {
    fn has(&self, arrow: &Type) -> bool {
        self.arrows.iter().any(|granted| same_type(granted, arrow))
    }
}

/// What the arrows of a made-up function ask of one call.
struct Terms {
    /// The argument, as the function may see it.
    argument: Value,
    codomains: Vec<Type>,
    determinism: Determinism,
}

impl Machine<'_> {
    /// A function that the witness does not have. Reports show it with these arguments and results.
    pub fn new_made_up(&mut self, answers: Vec<(Value, Value)>, refusals: Vec<Value>) -> Value {
        let answers = answers
            .into_iter()
            .map(|(argument, result)| Answer {
                argument,
                result,
                entry: 0,
            })
            .collect();
        self.progress.tables.push(Table {
            answers,
            refusals,
            ..Table::default()
        });
        Value::made_up(self.progress.tables.len() - 1)
    }

    /// Whether a function is made up, and certainly in `arrow`.
    pub(super) fn is_granted(&self, function: &Function, arrow: &Type) -> bool {
        let Some(table) = function
            .made_up_index()
            .map(|index| &self.progress.tables[index])
        else {
            return false;
        };
        // A wrapper may refuse an argument, or hide part of a result, unless it is for this very
        // arrow.
        let is_harmless = |layer: &Function| match &layer.kind {
            FunctionKind::Wrapper(wrapper) => {
                wrapper.arrows.iter().all(|ty| table.has(ty))
                    && wrapper.arrows.iter().any(|ty| same_type(ty, arrow))
            }
            _ => true,
        };
        table.has(arrow) && function.layers().all(is_harmless)
    }

    /// Puts a made-up function in `arrow`, if what it has done so far allows that.
    pub(super) fn grant(&mut self, function: &Function, arrow: &Type) -> Run<bool> {
        let FunctionKind::MadeUp(index) = function.kind else {
            return Ok(false);
        };
        self.spend(self.progress.tables[index].arrows.len())?;
        let table = &self.progress.tables[index];
        if table.has(arrow) {
            return Ok(true);
        }
        let is_free = arrow
            .arrow()
            .is_some_and(|arrow| arrow.determinism == Determinism::Free);
        if table.closed || !is_free && table.answers.len() > 1 {
            return Ok(false);
        }
        for answer in table.answers.clone() {
            let terms = self.terms(std::slice::from_ref(arrow), &answer.argument)?;
            if !terms.map_or(Ok(true), |terms| {
                self.offer(&answer.result, &terms.codomains)
            })? {
                return Ok(false);
            }
        }
        self.progress.tables[index].arrows.push(arrow.clone());
        self.progress.grants += 1;
        Ok(true)
    }

    /// Keeps a made-up function out of `arrow` for good, if it fails on some argument that `arrow`
    /// takes.
    pub fn deny(&mut self, value: &Value, arrow: &Type) -> Run<bool> {
        let (Value::Function(function), Some(arrow)) = (value, arrow.arrow()) else {
            return Ok(false);
        };
        let FunctionKind::MadeUp(index) = function.kind else {
            return Ok(false);
        };
        let arrows = self.progress.tables[index].arrows.clone();
        let is_refused =
            |machine: &mut Self, argument: &Value| Ok(machine.terms(&arrows, argument)?.is_none());
        let is_denied = match self.find_member(&arrow.domain, DENIAL_TRIES, is_refused) {
            // The program makes none of these calls, so a domain that fails on one is no failure of it.
            Err(Stop::Failed(_)) => false,
            found => found?.is_some(),
        };
        self.progress.tables[index].closed |= is_denied;
        Ok(is_denied)
    }

    /// `None` if the argument is in no domain. An arrow binds the call unless its domain certainly
    /// does not hold it.
    fn terms(&mut self, arrows: &[Type], argument: &Value) -> Run<Option<Terms>> {
        let contract = Contract::new(None, self.at, self.context.owner);
        let (mut domains, mut codomains, mut determinism) =
            (Vec::new(), Vec::new(), Determinism::Free);
        let mut all_certain = true;
        for (ty, arrow) in arrows.iter().filter_map(|ty| Some((ty, ty.arrow()?))) {
            match self.check(argument, &arrow.domain, Subject::Tested(self.at), false)? {
                Fit::No(_) => continue,
                fit => all_certain &= matches!(fit, Fit::Yes),
            }
            domains.push(arrow.domain.clone());
            codomains.push(self.codomain(ty, argument, contract)?);
            // Behaviour tells fewer arguments apart than code does, so it is the stronger promise.
            if arrow.determinism != Determinism::Free && determinism != Determinism::ByBehaviour {
                determinism = arrow.determinism;
            }
        }
        if domains.is_empty() {
            return Ok(None);
        }
        let wraps = all_certain || domains.len() == 1;
        let argument = if wraps {
            self.wrap_in_all(argument, &domains, false, contract)?
        } else {
            argument.clone()
        };
        Ok(Some(Terms {
            argument,
            codomains,
            determinism,
        }))
    }

    pub fn call_made_up(&mut self, index: usize, argument: &Value) -> Run<Value> {
        self.progress.calls += 1;
        let arrows = self.progress.tables[index].arrows.clone();
        let terms = self.terms(&arrows, argument)?;
        let is_free = terms
            .as_ref()
            .is_some_and(|terms| terms.determinism == Determinism::Free);
        self.progress.tables[index].closed |=
            terms.is_none() || is_free && self.context.in_type.is_some();
        let Some(terms) = terms else {
            if arrows.is_empty() {
                let (function, argument) = (
                    self.snapshot(&Value::made_up(index)),
                    self.snapshot(argument),
                );
                return self.fail(Fault::NoDomain { function, argument });
            }
            return self.refuse_argument(argument, &arrows);
        };
        let is_settled = matches!(&terms.codomains[..], [only] if only.site.is_some_and(|site| self.program.leaves_no_choice(site)));
        if is_free && !is_settled {
            self.choose(Choice::Call)?;
        }
        // A function that a report made up has no sample.
        if self.mode == Mode::Run || index >= self.witness.functions.len() {
            return self.small_member(&terms.codomains);
        }
        let earlier = if is_free {
            None
        } else {
            self.earlier_answer(index, &terms)?
        };
        let answer = match earlier {
            Some(earlier) if self.offer(&earlier.result, &terms.codomains)? => {
                self.repeat(index, earlier, &terms)?
            }
            Some(_) => return self.stuck(Stuck::NoMember),
            None => self.new_answer(index, terms)?,
        };
        Ok(answer)
    }

    /// Gives a function that has no answer one that its arrows allow, for a report to show.
    pub fn find_answer(&mut self, index: usize) -> Run<()> {
        let Some(table) = self
            .progress
            .tables
            .get(index)
            .filter(|table| table.answers.is_empty())
        else {
            return Ok(());
        };
        let arrows = table.arrows.clone();
        let Some(first) = arrows.first().and_then(|ty| ty.arrow()) else {
            return Ok(());
        };
        let argument = self.small_member(std::slice::from_ref(&first.domain))?;
        if let Some(Terms {
            argument,
            codomains,
            ..
        }) = self.terms(&arrows, &argument)?
        {
            let result = self.small_member(&codomains)?;
            self.progress.tables[index].answers.push(Answer {
                argument,
                result,
                entry: 0,
            });
        }
        Ok(())
    }

    /// The answer that a deterministic function gave for an argument that cannot be told from this
    /// one.
    fn earlier_answer(&mut self, index: usize, terms: &Terms) -> Run<Option<Answer>> {
        let (experiments, mut found) = (&self.witness.functions[index].experiments, None::<Answer>);
        for answer in self.progress.tables[index].answers.clone() {
            if !self.tell_apart(
                &answer.argument,
                &terms.argument,
                terms.determinism,
                experiments,
            )? {
                match &found {
                    Some(other) if !same_value(&other.result, &answer.result) => {
                        return self.stuck(Stuck::Undecidable);
                    }
                    _ => found = Some(answer),
                }
            }
        }
        Ok(found)
    }

    /// A sample may list a repeated call, or leave it out. It lists it if the next entry repeats
    /// the result.
    fn repeat(&mut self, index: usize, earlier: Answer, terms: &Terms) -> Run<Value> {
        let calls = &self.witness.functions[index].calls;
        let unused = self.unused_entry(index, &terms.argument)?;
        let table = &mut self.progress.tables[index];
        table
            .used
            .extend(unused.filter(|entry| calls[*entry].result == calls[earlier.entry].result));
        let result = earlier.result.clone();
        if !same_value(&earlier.argument, &terms.argument) {
            table.answers.push(Answer {
                argument: terms.argument.clone(),
                ..earlier
            });
        }
        Ok(result)
    }

    fn new_answer(&mut self, index: usize, terms: Terms) -> Run<Value> {
        let entry = match self.unused_entry(index, &terms.argument)? {
            Some(entry) => {
                self.progress.tables[index].used.push(entry);
                Some(entry)
            }
            None => {
                let used = self.progress.tables[index].used.clone();
                self.first_entry_for(index, used.into_iter().rev(), &terms.argument)?
            }
        };
        let Some(entry) = entry else {
            return self.stuck(Stuck::NoMember);
        };
        let calls = self.progress.tables[index].answers.len();
        let result = self.admit(
            &self.witness.functions[index].calls[entry].result,
            &terms.codomains,
        )?;
        // Admission runs predicates, which may have called this function with an equal argument
        // meanwhile.
        if terms.determinism != Determinism::Free
            && self.progress.tables[index].answers.len() != calls
            && self
                .earlier_answer(index, &terms)?
                .is_some_and(|earlier| !same_value(&earlier.result, &result))
        {
            return self.stuck(Stuck::NoMember);
        }
        self.progress.tables[index].answers.push(Answer {
            argument: terms.argument,
            result: result.clone(),
            entry,
        });
        Ok(result)
    }

    fn unused_entry(&mut self, index: usize, argument: &Value) -> Run<Option<usize>> {
        let mut unused = vec![true; self.witness.functions[index].calls.len()];
        self.spend(unused.len() / 4)?;
        self.progress.tables[index]
            .used
            .iter()
            .for_each(|entry| unused[*entry] = false);
        self.first_entry_for(
            index,
            (0..unused.len()).filter(|entry| unused[*entry]),
            argument,
        )
    }

    fn first_entry_for(
        &mut self,
        index: usize,
        entries: impl Iterator<Item = usize>,
        argument: &Value,
    ) -> Run<Option<usize>> {
        for entry in entries {
            if self.describes(
                &self.witness.functions[index].calls[entry].argument,
                argument,
                false,
            )? {
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }
}
