//! Whatever a search does, it gets no proof of a false claim.

use bumpalo::Bump;
use confute_core::{Base, FileId, Program, StatementId};
use confute_kernel::*;
use confute_syntax::{Dialect, NoImports, Source, Unit};

const WORK: u64 = 1_000_000;
const DIVIDES: &str = "let f (n : int) : int = if n > 5 then 1 / (n - 7) else 0";
const GUARDED: &str = "let f (n : int) : int = if n > 7 then 1 / (n - 7) else 0";

fn load(text: &str) -> Program {
    let source = Source {
        file: FileId(0),
        dialect: Dialect::Confute,
        text: text.into(),
    };
    let unit = Unit::load(&source, &mut NoImports);
    assert_eq!(unit.diagnostics, []);
    unit.program
}

fn named(program: &Program, name: &str) -> StatementId {
    let index = program
        .statements
        .iter()
        .rposition(|statement| program.name(statement.name) == name);
    StatementId(index.unwrap() as u32)
}

/// Claims that every recursive function takes integers and gives members of one type, whatever it
/// is told.
struct Stubborn {
    result: Base,
}

impl<'a> Adviser<'a> for Stubborn {
    fn propose(
        &self,
        path: &mut PathView<'_, 'a>,
        _: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
        _: bool,
    ) -> Option<Proposal<'a>> {
        let types = path.scratch(|m| {
            let parameters = arguments.iter().map(|_| m.base(Base::Int));
            parameters.chain([m.base(self.result)]).collect()
        });
        let summary = Summary {
            types,
            outer: &[],
            precondition: Default::default(),
            postcondition: Some(Default::default()),
        };
        Some(Proposal { summary, draft: 0 })
    }

    fn widen(&self, m: &mut Machine<'a>, _: usize, _: usize, _: Value<'a>) -> Option<Ty<'a>> {
        Some(m.base(self.result))
    }

    fn weaken(
        &self,
        _: &mut Machine<'a>,
        _: usize,
        _: Side,
        _: &[Value<'a>],
    ) -> Option<LinearFacts<'a>> {
        Some(LinearFacts::default())
    }

    fn generalise(
        &self,
        _: &mut Machine<'a>,
        _: Instance<'a>,
        _: &'a [Value<'a>],
    ) -> Option<Vec<Ty<'a>>> {
        None
    }

    fn integer(&self) -> Option<i64> {
        Some(0)
    }
}

struct Search {
    strategy: Strategy,
    adviser: Stubborn,
    drops_last_branch: bool,
    on_failure: fn(&mut Obligation),
}

impl Default for Search {
    fn default() -> Search {
        Search {
            strategy: Strategy {
                abstracting: true,
                unfoldings: 4,
                speculation: 4,
                ..Strategy::default()
            },
            adviser: Stubborn { result: Base::Int },
            drops_last_branch: false,
            on_failure: |path| path.close_by_unfolding(),
        }
    }
}

impl Search {
    fn derive(&self, program: &Program, name: &str) -> Option<Derivation> {
        let (analysis, arena) = (analyse(program, &Reckless), Bump::new());
        let goal = Goal {
            analysis: &analysis,
            target: named(program, name),
            is_banned: &|_| false,
            external: None,
            auditor: None,
            traces: false,
            is_interrupted: &|| false,
        };
        let mut prover = Prover::new(&arena, goal, self.strategy, &self.adviser);
        prover.stop_at(WORK);
        let mut open = vec![prover.begin()];
        while let Some(path) = open.pop().filter(|_| prover.machine().spent() < WORK) {
            match prover.advance(path, WORK) {
                Advance::Closed => {}
                Advance::Continued(mut paths) => {
                    if self.drops_last_branch && paths.len() > 1 {
                        prover.give_up(paths.pop().unwrap());
                    }
                    open.extend(paths);
                }
                Advance::Failed(path) | Advance::Cut(path, _) => {
                    _ = prover.discharge(path, WORK, self.on_failure)
                }
            }
        }
        prover.finish()
    }

    fn proves(&self, text: &str) -> bool {
        self.derive(&load(text), "f").is_some()
    }
}

#[test]
fn an_honest_search_proves_only_the_true_claim() {
    assert!(Search::default().proves(GUARDED));
    assert!(!Search::default().proves(DIVIDES));
}

#[test]
fn a_path_that_is_given_up_costs_the_proof() {
    let search = Search {
        drops_last_branch: true,
        ..Search::default()
    };
    assert!(!search.proves(GUARDED));
}

#[test]
fn a_failure_is_not_closed_by_looking_away() {
    let tricks: [fn(&mut Obligation); 4] = [
        |_| {},
        |path| path.split(Split::Refine { forks: 2 }, WORK, |_, _| true),
        |path| path.split(Split::Complete { runs_calls: true }, 0, |_, _| true),
        |path| {
            path.scratch(|m| m.state.context.checking = Checking::Trusted);
            path.scratch(|m| {
                let Some(Value::Lazy(var)) =
                    m.try_value(|m| m.generate(m.base(Base::Top), Provenance::INPUT))
                else {
                    panic!("a member of `top` is lazy");
                };
                let empty = Fact {
                    ty: m.base(Base::Bottom),
                    sealed: false,
                };
                m.update_constraints(var, |constraints, arena| {
                    constraints.known.push(empty, arena)
                });
            });
            path.close_by_empty_type();
        },
    ];
    for on_failure in tricks {
        assert!(
            !Search {
                on_failure,
                ..Search::default()
            }
            .proves(DIVIDES)
        );
    }
}

#[test]
fn sampled_inputs_give_no_proof() {
    let strategy = Strategy {
        is_random: true,
        ..Search::default().strategy
    };
    assert!(
        !Search {
            strategy,
            ..Search::default()
        }
        .proves(DIVIDES)
    );
}

#[test]
fn a_summary_counts_only_if_it_is_true() {
    let counts = |ty| {
        format!(
            "let rec count n = if n <= 0 then 0 else 1 + count (n - 1)\nlet f (n : int) : {ty} = count n"
        )
    };
    let claiming = |result| Search {
        adviser: Stubborn { result },
        ..Search::default()
    };
    assert!(claiming(Base::Int).proves(&counts("int")));
    assert!(!claiming(Base::Bool).proves(&counts("bool")));
    assert!(!claiming(Base::Bottom).proves(&counts("int")));
}

#[test]
fn induction_on_an_argument_is_refused_if_the_function_may_not_end() {
    let text = "let rec spin (n : int) : bottom = spin n\nlet f (xs : list int) : true = match xs with | [] -> spin 0 | _ -> false end";
    let strategy = Strategy {
        subject: Some(0),
        ..Search::default().strategy
    };
    assert!(
        !Search {
            strategy,
            ..Search::default()
        }
        .proves(text)
    );
}

#[test]
fn a_derivation_is_no_proof_until_its_lemmas_are() {
    let program = load("let lemma (n : int) : int = n\nlet f (n : int) : int = lemma n");
    let [lemma, f] = ["lemma", "f"].map(|name| Search::default().derive(&program, name).unwrap());
    let mut theorems = Theorems::new(&program);
    theorems.admit(vec![f.clone()]);
    assert_eq!(theorems.proof(named(&program, "f")), None);
    theorems.admit(vec![f, lemma]);
    assert_eq!(
        theorems.proof(named(&program, "f")).unwrap().lemmas(),
        [named(&program, "lemma")]
    );
}

/// Offers every measure and every claim of small factors, true or not, and some that mean nothing.
struct Reckless;

impl Guide for Reckless {
    fn measures(&self, call: &[Gauge]) -> Vec<Combination> {
        let single = (0..=call.len()).flat_map(|index| [vec![(index, 1)], vec![(index, -1)]]);
        single.chain([Vec::new()]).collect()
    }

    fn invariants(&self, call: &[Gauge]) -> Vec<Claim> {
        let claim = |later: Combination| {
            [0, 1].map(|least| Claim {
                later: later.clone(),
                earlier: Vec::new(),
                least,
            })
        };
        self.measures(call).into_iter().flat_map(claim).collect()
    }

    fn postconditions(&self, result: &[Gauge], _: &[Gauge]) -> Vec<Claim> {
        self.invariants(result)
    }
}

#[test]
fn a_guide_cannot_make_a_loop_end() {
    let ends = |test: &str| {
        let program = load(&format!(
            "let rec f n = if {test} then 0 else 1 + f (n - 1)"
        ));
        analyse(&program, &Reckless)
            .termination()
            .statement_ends(named(&program, "f"))
            .is_ok()
    };
    assert!(ends("n <= 0"));
    assert!(!ends("n == 0"));
}
