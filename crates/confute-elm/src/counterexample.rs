//! Puts a failure into Elm's words, and judges whether a real caller could bring it about.

use crate::lower::{Mono, Ty, tags};
use crate::module::{Declaration, Elm};
use crate::print::{SmartConstructors, payload};
use crate::smart_constructor::SmartConstructor;
use crate::stack::deep;
use crate::text;
use crate::world::{ConstructorId, Definition, Role, TypeNameId};
use confute_core::*;
use confute_frontend::edits::contains;
use confute_frontend::{Explanation, Kind, Phrase, Run};

/// For each `Kernel.fail` of the models: how its message starts, the phrase, and the kind.
const CRASHES: [(&str, [&str; 2], &str, Kind); 5] = [
    (
        "`modBy",
        ["call", "called"],
        "`modBy` with 0",
        Kind::DivisionByZero,
    ),
    (
        "`remainderBy",
        ["call", "called"],
        "`remainderBy` with 0",
        Kind::DivisionByZero,
    ),
    (
        "`Debug.todo",
        ["reach", "reached"],
        "`Debug.todo`",
        Kind::Todo,
    ),
    (
        "a negative power",
        ["raise", "raised"],
        "an `Int` to a negative power",
        Kind::OutOfRange,
    ),
    (
        "rounding",
        ["round", "rounded"],
        "a `Float` that is not finite",
        Kind::NonFinite,
    ),
];

fn phrase([base, past]: [&str; 2], rest: &str, label: String) -> Phrase {
    Phrase {
        base: format!("{base} {rest}"),
        past: format!("{past} {rest}"),
        label,
    }
}

impl Elm {
    pub(crate) fn declaration(&self, statement: StatementId) -> Option<&Declaration> {
        self.declarations
            .iter()
            .chain(&self.at_float)
            .chain(&self.claims)
            .find(|declaration| declaration.statement == statement)
    }

    /// Expressions that should fail as `statement` did, best first.
    pub fn calls(&self, statement: StatementId, run: Run) -> Vec<String> {
        let mut calls = self.public_calls(statement, run);
        calls.extend(self.call(statement, run, &|_| None));
        calls
    }

    /// Why no caller may be able to bring the failure about. `call` is known to fail so.
    pub fn obstacle(
        &self,
        statement: StatementId,
        run: Run,
        call: Option<&str>,
    ) -> Option<Explanation> {
        let obstacle = self.first_obstacle(statement, run.failure, None)?;
        let is_public = self
            .public_calls(statement, run)
            .iter()
            .any(|it| Some(&**it) == call);
        if is_public { None } else { Some(obstacle) }
    }

    /// If the failure needs hidden constructors: calls that use exposed functions in their place.
    fn public_calls(&self, statement: StatementId, run: Run) -> Vec<String> {
        const TRIES: usize = 4;
        let mut calls = Vec::new();
        let Some(declaration) = self.declaration(statement) else {
            return calls;
        };
        if self.first_obstacle(statement, run.failure, None).is_none() {
            return calls;
        }
        for rank in 0..TRIES {
            let realisability = self.realisability(declaration, run.failure, Some(rank));
            if self
                .first_obstacle(statement, run.failure, Some(rank))
                .is_none()
            {
                calls.extend(self.call(statement, run, &|id| realisability.smart_constructor(id)));
            }
        }
        calls.dedup();
        calls
    }

    fn realisability<'a>(
        &'a self,
        declaration: &Declaration,
        failure: &'a Failure,
        rank: Option<usize>,
    ) -> Realisability<'a> {
        Realisability {
            elm: self,
            role: self.world[declaration.definition].role,
            failure,
            rank,
        }
    }

    fn call(
        &self,
        statement: StatementId,
        Run { witness, failure }: Run,
        smart_constructors: SmartConstructors,
    ) -> Option<String> {
        let mut call = Applied {
            text: self.declaration(statement)?.name.clone(),
            is_atom: true,
        };
        for probe in own_probes(failure) {
            call = probe
                .path
                .iter()
                .try_fold(call, |call, step| self.select(call, step))?;
            let argument = witness
                .probes
                .get(probe.index)
                .map_or_else(|| probe.value.clone(), |it| snapshot(&it.value));
            call = Applied {
                text: format!(
                    "{} {}",
                    call.text,
                    self.show_argument_with(&argument, failure, smart_constructors)
                ),
                is_atom: false,
            };
        }
        Some(call.text)
    }

    fn select(&self, whole: Applied, step: &Step) -> Option<Applied> {
        let whole = if whole.is_atom {
            whole.text
        } else {
            format!("({})", whole.text)
        };
        let (text, is_atom) = match step {
            Step::Field(label) => (format!("{whole}.{}", self.program().name(*label)), true),
            Step::First => (format!("Tuple.first {whole}"), false),
            Step::Second => (format!("Tuple.second {whole}"), false),
            _ => return None,
        };
        Some(Applied { text, is_atom })
    }

    /// Gives nothing where the words for any language will do.
    pub fn describe(&self, failure: &Failure) -> Option<Phrase> {
        match &failure.fault {
            Fault::Error(Snapshot::Scalar(Scalar::String(message))) => {
                let (_, verb, rest, _) = CRASHES
                    .into_iter()
                    .find(|crash| message.starts_with(crash.0))?;
                Some(phrase(
                    verb,
                    rest,
                    text::decode(message.strip_suffix(": ").unwrap_or(message)),
                ))
            }
            Fault::Incomparable(..) => Some(phrase(
                ["compare", "compared"],
                "functions",
                "`==` crashes on functions".into(),
            )),
            Fault::Mismatch(mismatch) => self.describe_mismatch(mismatch, failure),
            _ => None,
        }
    }

    pub fn kind_of(&self, failure: &Failure) -> Kind {
        let own = match &failure.fault {
            Fault::Error(Snapshot::Scalar(Scalar::String(message))) => CRASHES
                .into_iter()
                .find(|crash| message.starts_with(crash.0))
                .map(|crash| crash.3),
            Fault::Mismatch(mismatch) => self.broken_statement(mismatch).map(|it| match it.role {
                Role::Property => Kind::Property,
                _ => Kind::Invariant,
            }),
            _ => None,
        };
        own.unwrap_or(Kind::of_fault(&failure.fault))
    }

    /// The property or the invariant whose predicate is false, if it is one of those.
    fn broken_statement(&self, mismatch: &Mismatch) -> Option<&Definition> {
        let Reason::Predicate { span, .. } = mismatch.reason else {
            return None;
        };
        let mut definitions = self.world.definitions.iter();
        definitions.find(|it| {
            matches!(it.role, Role::Property | Role::Invariant) && contains(it.span, span)
        })
    }

    fn describe_mismatch(&self, mismatch: &Mismatch, failure: &Failure) -> Option<Phrase> {
        let Mismatch { promise, part, .. } = mismatch;
        let stated = self.broken_statement(mismatch)?;
        if stated.role == Role::Property {
            return Some(phrase(["be", "was"], "`False`", "this is `False`".into()));
        }
        let broken = format!(
            "a value that breaks the invariant of `{}`",
            stated.name.text.rsplit(' ').next()?
        );
        let label = format!(
            "this {} {}",
            if mismatch.path.is_empty() {
                "is"
            } else {
                "holds"
            },
            self.show_value(part, Some(failure))
        );
        Some(match (promise.role, promise.blame, promise.name) {
            (confute_core::Role::Value, ..) => phrase(["be", "is"], &broken, label),
            (confute_core::Role::Result, Party::Function, _) => {
                phrase(["return", "returned"], &broken, label)
            }
            (_, Party::Caller, Some(name)) => phrase(
                ["give", "gave"],
                &format!("`{}` {broken}", self.program().name(name)),
                label,
            ),
            _ => phrase(["hand", "handed"], &format!("out {broken}"), label),
        })
    }

    fn first_obstacle(
        &self,
        statement: StatementId,
        failure: &Failure,
        rank: Option<usize>,
    ) -> Option<Explanation> {
        let declaration = self.declaration(statement)?;
        let realisability = self.realisability(declaration, failure, rank);
        let mut ty = Some(declaration.ty);
        for probe in own_probes(failure) {
            let tags = probe.path.iter().filter_map(|step| {
                if let Step::Payload(tag) = step {
                    Some(*tag)
                } else {
                    None
                }
            });
            if let Some(hidden) = tags
                .filter_map(|tag| self.constructor(tag))
                .find(|id| realisability.is_hidden(*id))
            {
                let name = &self.world[hidden].name.text;
                return Some(Explanation {
                    reason: format!("it can fail only if a function inside the hidden constructor `{name}` is called"),
                    help: "check the functions that call it, or give the function that it holds a refinement".into(),
                });
            }
            let arrow = ty
                .and_then(|ty| realisability.follow(ty, &probe.path))
                .map(|ty| &self.lowered.monos()[ty]);
            let (from, to) = if let Some(Mono::Arrow(from, to)) = arrow {
                (Some(*from), Some(*to))
            } else {
                (None, None)
            };
            ty = to;
            if let Some(obstacle) = realisability.value(&probe.value, from, false, 0) {
                return Some(obstacle);
            }
        }
        // Well-typed Elm has no other faults, so this one comes of a guess at an unseen type.
        match &failure.fault {
            Fault::Error(_)
            | Fault::Incomparable(..)
            | Fault::Endless(_)
            | Fault::DeepStack { .. } => None,
            Fault::Mismatch(mismatch) if matches!(mismatch.reason, Reason::Predicate { .. }) => {
                None
            }
            _ => Some(unseen("an imported type")),
        }
    }
}

struct Applied {
    text: String,
    is_atom: bool,
}

/// The probes that apply the statement, and then its results.
fn own_probes(failure: &Failure) -> impl Iterator<Item = &EnteredProbe> {
    failure
        .probes
        .iter()
        .take_while(|probe| matches!(probe.origin, Origin::Target | Origin::Result))
}

fn unseen(name: &str) -> Explanation {
    let name = if name.contains(' ') {
        name.to_owned()
    } else {
        format!("`{name}`")
    };
    Explanation {
        reason: format!("a failure needs a value of {name}, which Confute cannot see into"),
        help:
            "if it comes from a package, `elm make` puts that in `ELM_HOME`, where Confute reads it"
                .into(),
    }
}

struct Realisability<'a> {
    elm: &'a Elm,
    role: Role,
    failure: &'a Failure,
    /// Which smart constructors stand in for the hidden ones, if any do.
    rank: Option<usize>,
}

impl Realisability<'_> {
    fn is_hidden(&self, id: ConstructorId) -> bool {
        let (world, owner) = (&self.elm.world, self.elm.world[id].owner);
        let home = world[owner].module;
        let is_at_hand = match self.role {
            Role::Private => true,
            Role::Property => !world[home].exposing.has(&world[owner].name.text),
            _ => false,
        };
        !(world.is_open(owner) || (is_at_hand && Some(home) == self.elm.module))
    }

    fn smart_constructor(&self, id: ConstructorId) -> Option<SmartConstructor> {
        let rank = self.rank.filter(|_| self.is_hidden(id))?;
        self.elm.smart_constructor(id, rank)
    }

    /// The type of the part that `path` leads to.
    fn follow(&self, ty: Ty, path: &[Step]) -> Option<Ty> {
        // The parts of a tuple or a payload are pairs, nested to the right.
        let (monos, whole) = (self.elm.lowered.monos(), [ty]);
        let mut parts = &whole[..];
        for step in path {
            if let [only] = parts
                && let (Mono::Tuple(inner), Step::First | Step::Second) = (&monos[*only], step)
            {
                parts = inner;
            }
            parts = match (parts, &monos[*parts.first()?], step) {
                ([_, _, ..], _, Step::First) => &parts[..1],
                ([_, _, ..], _, Step::Second) => &parts[1..],
                (_, Mono::Tuple(_), Step::Payload(_)) => parts,
                (_, Mono::Record(fields), Step::Field(label)) => std::slice::from_ref(
                    &fields
                        .iter()
                        .find(|it| &*it.0 == self.elm.program().name(*label))?
                        .1,
                ),
                (_, Mono::Named(_, item), Step::ListItem(_) | Step::ArrayItem(_)) => item,
                (_, Mono::Named(_, arguments), Step::Payload(tag)) => {
                    monos.known_fields(self.elm.constructor(*tag)?, arguments)
                }
                _ => return None,
            };
        }
        if let [only] = parts {
            Some(*only)
        } else {
            None
        }
    }

    /// If `vetted`, the value is part of one that meets an invariant.
    fn value(
        &self,
        value: &Snapshot,
        ty: Option<Ty>,
        vetted: bool,
        functions: usize,
    ) -> Option<Explanation> {
        const MAX_FUNCTIONS: usize = 16;
        let (world, monos) = (&self.elm.world, self.elm.lowered.monos());
        let part = |value, step: Step| {
            deep(|| {
                self.value(
                    value,
                    ty.and_then(|ty| self.follow(ty, &[step])),
                    vetted,
                    functions,
                )
            })
        };
        match (value, ty.map(|ty| &monos[ty])) {
            (_, Some(Mono::Unseen(name))) => Some(unseen(name)),
            (Snapshot::Pair(pair), _) => {
                part(&pair.0, Step::First).or_else(|| part(&pair.1, Step::Second))
            }
            (Snapshot::List(items) | Snapshot::Array(items), _) => {
                items.iter().find_map(|it| part(it, Step::ListItem(0)))
            }
            (Snapshot::Record(_, fields), _) => {
                fields.iter().find_map(|it| part(&it.1, Step::Field(it.0)))
            }
            (Snapshot::MadeUp(index), mono) if functions < MAX_FUNCTIONS => {
                let to = if let Some(Mono::Arrow(_, to)) = mono {
                    Some(*to)
                } else {
                    None
                };
                self.failure
                    .made_up_calls
                    .get(*index)?
                    .iter()
                    .find_map(|call| self.value(&call.1, to, vetted, functions + 1))
            }
            (Snapshot::Variant(tag, inner), mono) => {
                let constructor = self.elm.constructor(*tag);
                let vetted = vetted
                    || constructor.is_some_and(|id| world[world[id].owner].invariant.is_some());
                let smart = constructor.and_then(|id| self.smart_constructor(id));
                if smart.as_ref().is_some_and(|it| it.arguments.is_some()) {
                    return None;
                }
                let (size, types) = match (constructor, mono) {
                    (Some(id), _)
                        if self.is_hidden(id) && world.is_model(world[world[id].owner].module) =>
                    {
                        return Some(unseen(&world[world[id].owner].name.text));
                    }
                    (Some(id), _) if !vetted && smart.is_none() && self.is_hidden(id) => {
                        return Some(self.hidden(id, world[id].owner));
                    }
                    (Some(id), Some(Mono::Named(_, arguments))) => {
                        (world[id].fields.len(), monos.known_fields(id, arguments))
                    }
                    (_, Some(Mono::Tuple(parts)))
                        if self.elm.program().name(*tag) == tags::TRIPLE =>
                    {
                        (3, &parts[..])
                    }
                    _ => (1, &[][..]),
                };
                let mut parts = payload(inner, size).into_iter().enumerate();
                parts.find_map(|(index, part)| {
                    deep(|| self.value(part, types.get(index).copied(), vetted, functions))
                })
            }
            _ => None,
        }
    }

    fn hidden(&self, id: ConstructorId, owner: TypeNameId) -> Explanation {
        let (constructor, owner) = (
            &self.elm.world[id].name.text,
            &self.elm.world[owner].name.text,
        );
        Explanation {
            reason: format!(
                "a failure needs the hidden constructor `{constructor}`, which no caller may be able to use so"
            ),
            help: format!(
                "say which values of `{owner}` can be built: `{{-@ invariant {owner} : \\value -> .. @-}}`"
            ),
        }
    }
}

/// Unlike the snapshots in a failure, this is never cut short.
fn snapshot(sample: &Sample) -> Snapshot {
    deep(|| match sample {
        Sample::Scalar(scalar) => Snapshot::Scalar(scalar.clone()),
        Sample::Pair(pair) => Snapshot::Pair(Box::new((snapshot(&pair.0), snapshot(&pair.1)))),
        Sample::List(items) => Snapshot::List(items.iter().map(snapshot).collect()),
        Sample::Array(items) => Snapshot::Array(items.iter().map(snapshot).collect()),
        Sample::Variant(tag, inner) => Snapshot::Variant(*tag, Box::new(snapshot(inner))),
        Sample::Record(kind, fields) => Snapshot::Record(
            *kind,
            fields.iter().map(|it| (it.0, snapshot(&it.1))).collect(),
        ),
        Sample::Function(index) => Snapshot::MadeUp(*index),
        Sample::Shared(_, inner) => snapshot(inner),
        Sample::Dict(_) | Sample::Type(_) | Sample::Token { .. } | Sample::Given => {
            Snapshot::Elided
        }
    })
}
