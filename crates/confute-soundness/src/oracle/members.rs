//! The smallest members of an outline, as source.
//!
//! Data need only be a good guess, since the contract of the function under test turns away what
//! does not fit. No contract can do that for a function, so a function made here is in its arrow
//! for certain: it ends the run with `assume` before it would give a wrong result.

use super::outline::{Arrow, Outline};
use super::series::{Series, ascending, lists, map, merge, product};
use confute_core::{Base, RecordKind};

/// It is in every arrow.
const NEVER_RETURNS: &str = "(fun _ -> assume false)";
const MAX_FUNCTIONS: usize = 14;

/// What the program under test makes worth trying.
#[derive(Default)]
pub struct Pool {
    pub integers: Series,
    pub strings: Vec<String>,
    /// The members of `func`.
    pub functions: Vec<String>,
    /// Whether the program's file kind has dictionaries and arrays.
    pub has_prelude: bool,
}

#[derive(Clone, Copy)]
pub struct Members<'a> {
    pool: &'a Pool,
    /// No contract will check these values.
    exact: bool,
    /// No wrapper will check the arguments of these functions, so they do it themselves.
    bare: bool,
    deterministic: bool,
    /// The parameters of the functions being made around these values.
    parameters: &'a [(&'a str, &'a Outline)],
}

impl<'a> Members<'a> {
    pub fn new(pool: &'a Pool) -> Self {
        Members {
            pool,
            exact: false,
            bare: false,
            deterministic: false,
            parameters: &[],
        }
    }

    pub fn bare(self) -> Self {
        Members { bare: true, ..self }
    }

    pub fn of(self, outline: &Outline, count: usize) -> Series {
        let fits = |part: &Outline| {
            part == outline && !outline.any_part(&|part| matches!(part, Outline::Narrowed(_, None)))
        };
        let parameters = self
            .parameters
            .iter()
            .filter(|(_, known)| fits(known) || fits(known.widened()));
        merge(
            [
                parameters
                    .map(|(name, _)| (1, (*name).to_owned()))
                    .collect(),
                self.built(outline, count),
            ],
            count,
        )
    }

    fn built(self, outline: &Outline, count: usize) -> Series {
        let few = count.min(2 + count / 3);
        match outline {
            Outline::Base(base) => self.base(*base, count),
            Outline::Value(source, _) => ascending([source]),
            Outline::List(item) => lists(&self.of(item, count.min(16)), count.min(128)),
            Outline::Array(item) => map(
                lists(&self.of(item, count.min(16)), count.min(64)),
                0,
                |list| format!("(Array.of_list {list})"),
            ),
            Outline::Pair(name, a, b) => product(
                &self.of(a, few),
                &self.of(b, few),
                count,
                |a, b| match name {
                    Some(name) => format!("(let {name} = {a} in ({name}, {b}))"),
                    None => format!("({a}, {b})"),
                },
            ),
            Outline::Record(kind, fields) => {
                self.records(*kind, fields.iter().map(|f| (&*f.0, &*f.1)), count)
            }
            Outline::Variant(tag, payload) => map(self.of(payload, count), 1, |payload| {
                format!("(`{tag} {payload})")
            }),
            Outline::Field(key, bound) => product(
                &self.base(Base::Dict, few),
                &self.of(bound, few),
                count,
                |d, v| format!("(Dict.set {d} {key} {v})"),
            ),
            Outline::Arrow(arrow) => self.functions(arrow, count.min(MAX_FUNCTIONS)),
            Outline::Either(a, b) => {
                let this = Members {
                    bare: self.bare || a.has_arrow() || b.has_arrow(),
                    ..self
                };
                let are_records = [a, b]
                    .iter()
                    .all(|arm| matches!(***arm, Outline::Record(..)) && !arm.has_arrow());
                let mut parts = vec![this.of(a, count), this.of(b, count)];
                if are_records && !self.exact {
                    parts.push(this.of(&Outline::Both(a.clone(), b.clone()), few));
                }
                merge(parts, count)
            }
            Outline::Both(..) if outline.has_arrow() => {
                self.overloaded(outline, count.min(MAX_FUNCTIONS))
            }
            Outline::Both(a, b) => match (a.widened(), b.widened()) {
                (Outline::Record(kind, a), Outline::Record(_, b)) => {
                    let others = b
                        .iter()
                        .filter(|field| a.iter().all(|known| known.0 != field.0));
                    self.records(*kind, a.iter().chain(others).map(|f| (&*f.0, &*f.1)), count)
                }
                (Outline::Base(Base::Top), only) | (only, Outline::Base(Base::Top)) => {
                    self.of(only, count)
                }
                _ => merge([self.of(a, count), self.of(b, count)], count),
            },
            Outline::Narrowed(wider, _) if !self.exact => self.of(wider, count),
            Outline::Narrowed(wider, Some(ty)) if self.pool.has_prelude && !wider.has_arrow() => {
                let guesses = Members {
                    exact: false,
                    ..self
                }
                .of(wider, count);
                map(guesses, 0, |guess| {
                    format!("(let v' = {guess} in let _ = assume (v' is {ty}) in v')")
                })
            }
            Outline::Narrowed(..) => Series::new(),
        }
    }

    fn base(self, base: Base, count: usize) -> Series {
        let numbers = self
            .parameters
            .iter()
            .filter(|(_, outline)| *outline.widened() == Outline::Base(Base::Int));
        let numbers: Vec<&str> = numbers.map(|parameter| parameter.0).collect();
        let computed = |alone: [&str; 2], together: &str| -> Series {
            let of_one = numbers
                .iter()
                .flat_map(|x| alone.map(|rest| (2, format!("({x} {rest})"))));
            of_one
                .chain(
                    numbers
                        .windows(2)
                        .map(|xy| (1, format!("({} {together} {})", xy[0], xy[1]))),
                )
                .collect()
        };
        let parts = match base {
            Base::Int => vec![
                self.pool.integers.iter().take(count).cloned().collect(),
                computed(["+ 1", "- 1"], "+"),
            ],
            Base::Bool => vec![ascending(["false", "true"]), computed(["> 0", "== 0"], "<")],
            Base::Unit => vec![ascending(["()"])],
            Base::String => vec![ascending(&self.pool.strings)],
            Base::Func => vec![ascending(&self.pool.functions)],
            Base::Type { .. } => vec![ascending(["int", "bool"])],
            Base::Dict => vec![self.dictionaries(count.min(40))],
            Base::Bottom | Base::Float => Vec::new(),
            Base::Top => {
                let kinds = [
                    Base::Int,
                    Base::Bool,
                    Base::Unit,
                    Base::Func,
                    Base::String,
                    Base::Dict,
                ];
                let kinds = kinds
                    .into_iter()
                    .take(if self.pool.has_prelude { 6 } else { 4 });
                let kinds = kinds.filter(|kind| *kind != Base::Func || self.may_hide_function());
                let mut data = vec![
                    "[]",
                    "(0, 0)",
                    "[0]",
                    "{ a = 0 }",
                    "(`Other' ())",
                    "(true, 1)",
                    "[true]",
                    "int",
                    "{ a = 0 ; b = 1 }",
                ];
                if self.pool.has_prelude {
                    data.push("(Array.make 1 0)");
                }
                kinds
                    .map(|kind| self.base(kind, count.min(6)))
                    .chain([data.into_iter().map(|x| (2, x.to_owned())).collect()])
                    .collect()
            }
        };
        merge(parts, count)
    }

    /// Each call would make a new one, and under `top` the results of a deterministic function are
    /// compared with `==`.
    fn may_hide_function(self) -> bool {
        !self.deterministic
    }

    fn dictionaries(self, count: usize) -> Series {
        let values = [(0, "0"), (1, "true"), (1, "1"), (2, "(-1)"), (2, "\"a\"")]
            .map(|(w, v)| (w, v.to_owned()));
        let functions = if self.may_hide_function() {
            self.base(Base::Func, 3)
        } else {
            Series::new()
        };
        let values = merge([values.into(), map(functions, 2, str::to_owned)], count);
        let mut all = ascending(["Dict.empty"]);
        for key in self.pool.strings.iter().take(4).rev() {
            let extended = product(&all, &values, count, |dict, value| {
                format!("(Dict.set {dict} {key} {value})")
            });
            all = merge([map(extended, 1, str::to_owned), all], count);
        }
        all
    }

    fn records<'s>(
        self,
        kind: RecordKind,
        fields: impl Iterator<Item = (&'s str, &'s Outline)>,
        count: usize,
    ) -> Series {
        let rows = fields.fold(ascending([""]), |rows, (label, outline)| {
            product(
                &rows,
                &self.of(outline, count.min(2 + count / 3)),
                count,
                |row, value| match kind {
                    RecordKind::Module => format!("{row} let {label} = {value}"),
                    RecordKind::Record if row.is_empty() => format!("{label} = {value}"),
                    RecordKind::Record => format!("{row} ; {label} = {value}"),
                },
            )
        });
        if kind == RecordKind::Module {
            return map(rows, 0, |row| format!("(struct {row} end)"));
        }
        let wider = rows.iter().filter(|row| !row.1.is_empty()).take(2);
        let wider = wider
            .map(|(weight, row)| (weight + 2, format!("{{ {row} ; extra' = 0 }}")))
            .collect();
        merge([map(rows, 0, |row| format!("{{ {row} }}")), wider], count)
    }

    fn functions(self, arrow: &Arrow, count: usize) -> Series {
        let name = arrow
            .parameter
            .clone()
            .unwrap_or_else(|| format!("x{}'", self.parameters.len()));
        let check = match &arrow.sources {
            Some((domain, _)) if self.bare && self.pool.has_prelude => {
                format!("let _ = assert ({name} is {domain}) in ")
            }
            _ => String::new(),
        };
        let functions = map(self.bodies(arrow, &name, count), 0, |body| {
            format!("(fun {name} -> {check}{body})")
        });
        merge([functions, vec![(4, NEVER_RETURNS.to_owned())]], count)
    }

    /// What a function in `arrow` may do with its parameter `name`.
    fn bodies(self, arrow: &Arrow, name: &str, count: usize) -> Series {
        let parameters = [self.parameters, &[(name, &*arrow.domain)]].concat();
        let deterministic = self.deterministic || arrow.deterministic;
        let inner = Members {
            exact: true,
            deterministic,
            parameters: &parameters,
            ..self
        };
        let results = inner.of(&arrow.codomain, count.min(9));
        let Some((_, first)) = results.first() else {
            return results;
        };
        let mut branching = Series::new();
        if let Some((_, second)) = results
            .iter()
            .rfind(|result| result.0 <= results[0].0 + 1 && result.1 != *first)
        {
            let is_scalar = matches!(
                arrow.domain.widened(),
                Outline::Base(Base::Int | Base::Bool)
            );
            let points = if is_scalar {
                Members::new(self.pool).of(&arrow.domain, 2)
            } else {
                Series::new()
            };
            let mut tests: Vec<String> = points
                .iter()
                .map(|point| format!("{name} == {}", point.1))
                .collect();
            if !deterministic {
                tests.push("input == 0".to_owned());
            }
            branching.extend(
                tests
                    .iter()
                    .map(|test| (2, format!("if {test} then {first} else {second}"))),
            );
        }
        // A function may call the function that it is given, but then it could pass on that one's
        // choices.
        if let Outline::Arrow(given) = &*arrow.domain
            && (given.deterministic || !deterministic)
        {
            let calls = map(inner.of(&given.domain, 3), 1, |argument| {
                format!("{name} {argument}")
            });
            let is_result =
                given.codomain == arrow.codomain && matches!(*given.codomain, Outline::Base(_));
            branching.extend(if is_result {
                calls
            } else {
                map(calls, 0, |call| format!("let _ = {call} in {first}"))
            });
        }
        merge([results, branching], count)
    }

    /// Functions in an intersection of arrows: they answer by the first arm that applies, and keep
    /// to the others.
    fn overloaded(self, outline: &Outline, count: usize) -> Series {
        let (mut pending, mut arms) = (vec![outline], Vec::new());
        while let Some(outline) = pending.pop() {
            match outline {
                Outline::Both(a, b) => pending.extend([&**a, &**b]),
                Outline::Arrow(
                    arrow @ Arrow {
                        sources: Some(sources),
                        ..
                    },
                ) if self.pool.has_prelude => {
                    arms.push((arrow, sources));
                }
                _ => return Series::new(),
            }
        }
        let deterministic = self.deterministic || arms.iter().any(|arm| arm.0.deterministic);
        let (mut bodies, mut checks) = (ascending(["error \"in no domain\""]), String::new());
        for (arrow, (domain, codomain)) in arms {
            let name = arrow.parameter.as_deref().unwrap_or("x'");
            let answers = Members {
                deterministic,
                ..self
            }
            .bodies(arrow, name, count);
            bodies = product(&answers, &bodies, count, |answer, rest| {
                format!("if x' is {domain} then (let {name} = x' in {answer}) else {rest}")
            });
            checks += &format!(
                "let _ = assume (x' is {domain} ==> (let {name} = x' in r' is {codomain})) in "
            );
        }
        map(bodies, 0, |body| {
            format!("(fun x' -> let r' = {body} in {checks}r')")
        })
    }
}
