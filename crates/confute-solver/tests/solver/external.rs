//! Tier 3, with Z3 and with scripts that misbehave.

use crate::formula::{Outcome, Session};
use crate::z3;
use confute_solver::External;
use std::sync::Arc;

/// Has no model, which tier 2 cannot show.
const HARD: &str = "(<= 0 a 4294967295) (<= 0 b 4294967295) (<= 0 c 4294967295)
    (distinct (band (+ a b) (bxor b (+ c a))) (bxor (band (+ a b) b) (band (+ a b) (+ c a))))
    (distinct (* a (band b 1)) 3)";

fn decide(external: &Arc<External>, effort: u64, query: &str) -> (Outcome, u64) {
    let mut session = Session::new(Some(external.clone()));
    session.solver.set_effort(effort);
    (session.decide_at_once(query), session.solver.work())
}

#[test]
fn z3_decides_what_tier_two_cannot() {
    let external = Arc::new(External::new(&z3()));
    for (query, expected) in [
        (HARD, Outcome::NoModel),
        (
            "(<= 0 x 4294967295) (= (band (* (bxor x (shr x 13)) 1540483477) 4294967295) 305419896)",
            Outcome::Model,
        ),
        (
            "(= (cat \"\\\";é\" s) (cat s \"\\;\"é\"))",
            Outcome::NoModel,
        ),
    ] {
        let mut alone = Session::new(None);
        alone.solver.set_effort(400_000);
        assert_eq!(alone.decide_at_once(query), Outcome::Undecided, "{query}");
        let first = decide(&external, 400_000, query);
        assert_eq!(first.0, expected, "{query}");
        assert_eq!(decide(&external, 400_000, query), first);
    }
    assert_eq!(external.trouble(), None);
}

#[test]
fn reaching_the_limit_is_no_trouble() {
    let external = Arc::new(External::new(&z3()));
    let cubes = "(< 0 x) (< 0 y) (< 0 z) (= (+ (* x x x) (* y y y)) (* z z z))";
    std::thread::scope(|scope| {
        for query in [
            cubes,
            "(< 1 x 4294967295) (< 1 y 4294967295) (= (* x (bor y 1)) 9223372036854775783)",
        ] {
            scope.spawn(|| assert_eq!(decide(&external, 200_000, query).0, Outcome::Undecided));
        }
    });
    assert_eq!(external.trouble(), None);
}

#[test]
fn a_missing_solver_matters_only_when_it_is_needed() {
    let external = Arc::new(External::new("/no/such/solver".as_ref()));
    assert_eq!(
        decide(&external, 200_000, "(< x y) (< y x)").0,
        Outcome::NoModel
    );
    assert_eq!(decide(&external, 199_999, HARD).0, Outcome::Undecided);
    assert_eq!(external.trouble(), None);
    assert_eq!(decide(&external, 200_000, HARD).0, Outcome::Undecided);
    assert!(
        external
            .trouble()
            .unwrap()
            .starts_with("the solver `/no/such/solver` could not be started")
    );
}

#[cfg(unix)]
mod fakes {
    use super::*;
    use std::path::{Path, PathBuf};
    use std::process::{Command, Stdio};
    use std::time::Duration;

    /// Answers the opening query correctly, and then runs what follows.
    const OPENING: &str = r#"
        reply() { while read -r line; do case $line in "(echo"*) echo "$1"; echo confute-end-of-reply; return;; esac; done; exit; }
        reply sat; reply "((t (- 7)))"
    "#;
    const HANG: &str = r#"sleep 600 & echo $$ $! > "$0.tmp"; mv "$0.tmp" "$0.pids"; wait"#;

    /// A shell writes the file, since another thread's fork could inherit our handle and make it
    /// busy.
    fn script(name: &str, body: &str) -> PathBuf {
        let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("fake-solver-{name}"));
        let write = r#"rm -f "$0.pids"; printf '#!/bin/sh\n%s\n' "$1" > "$0" && chmod +x "$0""#;
        assert!(
            Command::new("sh")
                .args(["-c", write])
                .arg(&file)
                .arg(body)
                .status()
                .unwrap()
                .success()
        );
        file
    }

    fn trouble(file: &Path, patience: u64) -> Option<String> {
        let external = Arc::new(External::new(file).with_patience(Duration::from_secs(patience)));
        for _ in 0..3 {
            assert_eq!(decide(&external, 200_000, HARD).0, Outcome::Undecided);
        }
        external.trouble()
    }

    fn eventually<T>(what: &str, probe: impl Fn() -> Option<T>) -> T {
        let wait = || std::thread::sleep(Duration::from_millis(20));
        (0..3000)
            .find_map(|_| probe().ok_or_else(wait).ok())
            .unwrap_or_else(|| panic!("waited in vain until {what}"))
    }

    fn pids(file: &Path) -> String {
        eventually("the script starts", || {
            std::fs::read_to_string(file.with_extension("pids")).ok()
        })
    }

    fn assert_gone(pids: &str) {
        for pid in pids.split_whitespace() {
            eventually("the script ends", || {
                let state = match std::fs::read_to_string(format!("/proc/{pid}/stat")) {
                    Ok(stat) => stat.rsplit(") ").next()?.to_owned(),
                    Err(_) if cfg!(target_os = "linux") => String::new(),
                    Err(_) => String::from_utf8(
                        Command::new("ps")
                            .args(["-o", "stat=", "-p", pid])
                            .output()
                            .ok()?
                            .stdout,
                    )
                    .ok()?,
                };
                (state.trim().is_empty() || state.trim().starts_with('Z')).then_some(())
            });
        }
    }

    #[test]
    fn one_that_dies() {
        for (name, body) in [
            ("dies", "exit 3".to_owned()),
            ("dies-later", format!("{OPENING} exit 3")),
        ] {
            assert!(
                trouble(&script(name, &body), 60)
                    .unwrap()
                    .ends_with("exited without answering"),
                "{name}"
            );
        }
    }

    #[test]
    fn one_that_prints_nonsense() {
        for (name, body) in [
            ("babbles", "echo hello; sleep 600".to_owned()),
            ("binary", r"printf '\377\033[2J\n'; sleep 600".to_owned()),
            ("floods", "exec cat /dev/zero".to_owned()),
            (
                "denies",
                "while :; do echo unsat; echo confute-end-of-reply; done".to_owned(),
            ),
            ("errs", format!("{OPENING} reply '(error \"what\") unsat'")),
            ("garbles", format!("{OPENING} reply sat; reply '((what'")),
        ] {
            assert!(
                trouble(&script(name, &body), 60)
                    .unwrap()
                    .ends_with("makes no sense"),
                "{name}"
            );
        }
    }

    #[test]
    fn a_wrong_model_is_not_used() {
        let zeros = r#"
            while read -r line; do case $line in
                "(check-sat"*) echo sat;;
                "(get-value"*) echo "$line" | sed 's/(get-value //; s/)$//; s/t[0-9][0-9]*/(& 0)/g';;
                "(echo"*) echo confute-end-of-reply;;
            esac; done"#;
        assert_eq!(
            trouble(&script("lies", &format!("{OPENING}{zeros}")), 60),
            None
        );
    }

    #[test]
    fn one_that_hangs_is_killed_with_its_children() {
        for (name, body) in [
            ("hangs", HANG.to_owned()),
            ("hangs-later", format!("{OPENING}{HANG}")),
        ] {
            let file = script(name, &body);
            assert!(
                trouble(&file, 1)
                    .unwrap()
                    .ends_with("did not answer in time, and was stopped")
            );
            assert_gone(&pids(&file));
        }
    }

    /// Runs itself in a second process, and kills that with no chance to clean up.
    #[test]
    fn none_outlives_a_killed_parent() {
        const SOLVER: &str = "CONFUTE_TEST_HANGING_SOLVER";
        if let Some(file) = std::env::var_os(SOLVER) {
            trouble(file.as_ref(), 120);
            return;
        }
        let file = script("orphan", HANG);
        let mut command = Command::new(std::env::current_exe().unwrap());
        command
            .arg("none_outlives_a_killed_parent")
            .env(SOLVER, &file)
            .stdout(Stdio::null());
        let mut parent = command.spawn().unwrap();
        let pids = pids(&file);
        parent.kill().unwrap();
        parent.wait().unwrap();
        assert_gone(&pids);
    }
}
