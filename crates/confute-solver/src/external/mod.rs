//! Tier 3: Z3, as a pool of child processes.

mod process;
mod reply;
mod script;
#[cfg(test)]
mod tests;

use crate::facts::Facts;
use crate::number::Int;
use crate::term::{Sort, Term, Terms};
use crate::valuation::{Valuation, Value};
use process::{Fault, Process};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// With less effort than this, a call would cost more than the query may.
pub(crate) const LEAST_EFFORT: u64 = 200_000;
/// Units charged for any call, and for each of Z3's resource counts.
const UNITS_PER_CALL: u64 = 100_000;
const UNITS_PER_RESOURCE: u64 = 3;
const MOST_RESOURCES: u64 = 20_000_000;
/// Z3 overruns its limit on rare queries, so one hang does not end its use.
const MOST_HANGS: usize = 2;

/// An external solver, shared by threads. It starts no process until it is first asked.
pub struct External {
    program: PathBuf,
    patience: Option<Duration>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    idle: Vec<Process>,
    first_fault: Option<Fault>,
    hangs: usize,
    is_abandoned: bool,
}

/// Z3 on `PATH`, or else beside this executable, where `pip` puts it.
pub fn find_external() -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let beside = std::env::current_exe()
        .ok()
        .and_then(|executable| executable.parent().map(Path::to_owned));
    // A relative entry would run a program from the folder being checked.
    let folders = std::env::split_paths(&path)
        .filter(|folder| folder.is_absolute())
        .chain(beside);
    folders
        .map(|folder| folder.join(format!("z3{}", std::env::consts::EXE_SUFFIX)))
        .find(|file| is_executable(file))
}

fn is_executable(file: &Path) -> bool {
    let Ok(metadata) = file.metadata() else {
        return false;
    };
    #[cfg(unix)]
    if std::os::unix::fs::PermissionsExt::mode(&metadata.permissions()) & 0o111 == 0 {
        return false;
    }
    metadata.is_file()
}

impl External {
    pub fn new(program: &Path) -> External {
        External {
            program: program.to_owned(),
            patience: None,
            state: Mutex::default(),
        }
    }

    /// Sets how long a reply may take before the solver is killed. By default that grows with the
    /// effort.
    pub fn with_patience(self, patience: Duration) -> External {
        External {
            patience: Some(patience),
            ..self
        }
    }

    /// The first thing that went wrong with the solver, as a warning for the user.
    pub fn trouble(&self) -> Option<String> {
        let what = match self.state().first_fault.clone()? {
            Fault::CannotStart(why) => format!("could not be started: {why}"),
            Fault::Died => "exited without answering".to_owned(),
            Fault::Hung => "did not answer in time, and was stopped".to_owned(),
            Fault::Nonsense => "gave a reply that makes no sense".to_owned(),
        };
        Some(format!("the solver `{}` {what}", self.program.display()))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether the goals have a model, which is then checked and left in the valuation.
    pub(crate) fn solve(
        &self,
        terms: &mut Terms,
        valuation: &mut Valuation,
        facts: &Facts,
        goals: &[Term],
        effort: u64,
    ) -> Option<bool> {
        let script = script::write(terms, facts, goals)?;
        let variables: Vec<_> = script
            .variables
            .iter()
            .map(|it| (script::name(*it), terms.sort(*it)))
            .collect();
        let resources = effort.min(MOST_RESOURCES);
        let answer = self.ask(&Question {
            script: &script.text,
            variables: &variables,
            resources,
        });
        let used = answer
            .as_ref()
            .and_then(|answer| answer.used)
            .unwrap_or(0)
            .min(resources);
        terms
            .meter
            .charge(UNITS_PER_CALL + UNITS_PER_RESOURCE * used);
        let answer = answer?;
        if !answer.has_model? {
            return Some(false);
        }
        if answer.values.contains(&Value::TooLarge) {
            return None;
        }
        let mark = valuation.mark();
        for (variable, value) in script.variables.iter().zip(answer.values) {
            valuation.set(terms, *variable, value);
        }
        let is_model = valuation.satisfies(terms, goals);
        if !is_model {
            valuation.roll_back(mark);
        }
        is_model.then_some(true)
    }

    fn ask(&self, question: &Question) -> Option<Answer> {
        let idle = Some(self.state())
            .filter(|state| !state.is_abandoned)?
            .idle
            .pop();
        let process = idle.map_or_else(|| self.start(), Ok);
        let outcome =
            process.and_then(|mut process| Ok((self.converse(&mut process, question)?, process)));
        let mut state = self.state();
        match outcome {
            Ok((answer, process)) => {
                state.idle.push(process);
                Some(answer)
            }
            Err(fault) => {
                state.hangs += usize::from(fault == Fault::Hung);
                state.is_abandoned |= fault != Fault::Hung || state.hangs >= MOST_HANGS;
                state.first_fault.get_or_insert(fault);
                None
            }
        }
    }

    /// An `unsat` cannot be checked, so a new process must first solve a query whose answer we
    /// know.
    fn start(&self) -> Result<Process, Fault> {
        let mut process = Process::start(&self.program)?;
        let script = "(set-logic QF_LIA)\n(declare-const t Int)\n(assert (= (+ t 9) 2))\n";
        let question = Question {
            script,
            variables: &[("t".to_owned(), Sort::Int)],
            resources: LEAST_EFFORT,
        };
        let answer = self
            .converse(&mut process, &question)
            .inspect_err(|_| self.state().is_abandoned = true)?;
        if answer.values == [Value::Int(Int::Small(-7))] {
            Ok(process)
        } else {
            Err(Fault::Nonsense)
        }
    }

    fn converse(&self, process: &mut Process, question: &Question) -> Result<Answer, Fault> {
        let Question {
            script,
            variables,
            resources,
        } = question;
        let patience = self
            .patience
            .unwrap_or(Duration::from_secs(3) + Duration::from_micros(4 * resources));
        // After a reset, the answer does not depend on what this process was asked before.
        let commands = format!(
            "(reset)\n(set-option :rlimit 0)\n{script}(set-option :rlimit {resources})\n(check-sat)\n\
             (set-option :rlimit 0)\n(get-info :rlimit)"
        );
        let (has_model, used) =
            reply::verdict(&process.exchange(&commands, patience)?).ok_or(Fault::Nonsense)?;
        let mut values = Vec::new();
        if has_model == Some(true) && !variables.is_empty() {
            let names: Vec<&str> = variables.iter().map(|(name, _)| &**name).collect();
            let reply =
                process.exchange(&format!("(get-value ({}))", names.join(" ")), patience)?;
            values = reply::values(&reply, variables).ok_or(Fault::Nonsense)?;
        }
        Ok(Answer {
            has_model,
            values,
            used,
        })
    }
}

struct Question<'a> {
    script: &'a str,
    variables: &'a [(String, Sort)],
    resources: u64,
}

struct Answer {
    has_model: Option<bool>,
    values: Vec<Value>,
    used: Option<u64>,
}

impl std::fmt::Debug for External {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("External")
            .field("program", &self.program)
            .finish_non_exhaustive()
    }
}
