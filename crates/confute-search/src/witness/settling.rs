//! What a failing path amounts to: nothing, a counterexample, or a doubt.

use super::completion::fill_the_rest;
use super::guesses::guess;
use super::replay::{Replayer, Settled};
use super::sampling::{Scalars, witness};
use confute_core::{Span, Symbol, Traits};
use confute_kernel::{End, Machine, Obligation, Obstacle, Split, Value};

/// How many completions of one failure are replayed.
const MAX_REPLAYS: u32 = 3;

/// `None` if the kernel has closed the path.
pub fn settle(path: &mut Obligation, replayer: &mut Replayer) -> Option<Settled> {
    let m = path.machine();
    let failure = m
        .program()
        .span(m.state.failed_at.unwrap_or(m.state.context.site));
    let (doubt, effort) = (doubt_about(m, failure), m.strategy().unfoldings);
    // An abstract failure is only a hint, so it gets one try.
    let (forks, mut tries) = if m.state.context.abstracting {
        (effort, 1)
    } else {
        (0, effort)
    };
    let mut settled = None;
    path.split(Split::Refine { forks }, m.work_left() * 3 / 4, |case, _| {
        let Some(found) = confirm(case, replayer, failure, &doubt) else {
            return true;
        };
        tries -= 1;
        let goes_on = tries > 0 && matches!(found, Settled::Doubtful(_));
        settled = Some(found);
        goes_on
    });
    if settled.is_some() || path.is_closed() {
        return settled;
    }
    confirm(path, replayer, failure, &doubt)
}

fn confirm(
    path: &mut Obligation,
    replayer: &mut Replayer,
    failure: Span,
    doubt: &Obstacle,
) -> Option<Settled> {
    let mut outcome = Settled::Doubtful(doubt.clone());
    // Most failures do not depend on what the calls gave, so those are run only in a second attempt.
    let attempts: &[(bool, u32)] = if path.scratch(|m| m.folded_calls().is_empty()) {
        &[(false, MAX_REPLAYS)]
    } else {
        &[(false, 1), (true, MAX_REPLAYS)]
    };
    for &(runs_calls, mut replays) in attempts {
        let work = path.machine().work_left() / if runs_calls { 8 } else { 2 };
        path.split(Split::Complete { runs_calls }, work, |case, end| {
            replays -= 1;
            if let End::Returned(_) = end
                && let Some(found) = case.scratch(|m| replay_path(m, replayer, failure))
            {
                outcome = found;
            }
            replays > 0 && !matches!(outcome, Settled::Confirmed(..))
        });
        if path.is_closed() {
            return None;
        }
        if let Settled::Confirmed(..) = outcome {
            return Some(outcome);
        }
    }
    path.close_by_empty_type();
    (!path.is_closed()).then_some(outcome)
}

/// `None` if the replay says nothing about why it did not fail.
fn replay_path(m: &mut Machine, replayer: &mut Replayer, failure: Span) -> Option<Settled> {
    if !fill_the_rest(m) {
        return None;
    }
    let (_, terms) = witness(m, Scalars::Draft)?;
    let has_model = m.has_model();
    m.minimise(&terms);
    let (plain, _) = witness(m, Scalars::Model)?;
    let mut outcome = replayer.replay(m, plain.clone(), failure).or_else(|| {
        let (other, _) =
            witness(m, Scalars::ModelWithRepeats).filter(|(other, _)| *other != plain)?;
        replayer.replay(m, other, failure)
    });
    let natives = m.state.path.natives;
    let is_blind = !has_model || !natives.is_empty() || m.target_traits().contains(Traits::FLOAT);
    if is_blind && outcome.is_none() {
        outcome = guess(m, replayer, failure);
    }
    let undecided = (!has_model).then(|| Obstacle::Undecided {
        failure,
        external: m.goal().external.is_some(),
    });
    let opaque = natives.iter().next().map(|call| Obstacle::Opaque {
        name: call.0.name.to_owned(),
        failure,
    });
    outcome.or(undecided.or(opaque).map(Settled::Doubtful))
}

/// Why the failure on this path may be no real one.
fn doubt_about<'a>(m: &Machine<'a>, failure: Span) -> Obstacle {
    if let Some((code, in_predicate)) = m.state.path.may_not_end {
        return Obstacle::may_not_end(m.program(), code, in_predicate);
    }
    let Some(call) = m
        .state
        .path
        .calls
        .iter()
        .filter(|call| call.context.generation == 0)
        .min_by_key(|call| call.context.type_depth)
    else {
        let name = m
            .state
            .path
            .opaque
            .map(|name| m.program().name(name).to_owned());
        return name.map_or(Obstacle::Unconfirmed { failure }, |name| Obstacle::Opaque {
            name,
            failure,
        });
    };
    let (callee, span) = (
        name_of(m, call.function),
        m.program().span(call.context.site),
    );
    match callee {
        Some(function) if !call.declared => Obstacle::Recursion {
            function,
            call: span,
        },
        _ => Obstacle::WeakType {
            callee,
            call: span,
            failure,
        },
    }
}

fn name_of<'a>(m: &Machine<'a>, function: Value<'a>) -> Option<Symbol> {
    let Value::Closure(closure) = function else {
        return None;
    };
    let earlier = m
        .program()
        .statements
        .iter()
        .take(m.goal().target.0 as usize)
        .rev();
    closure.lambda.recursive.or_else(|| {
        earlier
            .take(2_000)
            .find(|it| it.value == closure.site)
            .map(|it| it.name)
    })
}
