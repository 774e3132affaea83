//! Random calls of an exposed function, as a client could write them.
//!
//! The search makes up values with their constructors, and a failure that needs a hidden one may be
//! out of every caller's reach. These calls use only what is exposed. One counts if it fails when run.

use crate::lower::{Mono, Monos, Substitution, Ty};
use crate::module::Elm;
use crate::types::{Type, TypeId};
use crate::world::{ModuleId, Role, TypeNameId, World};
use confute_core::StatementId;
use confute_frontend::Guess;
use fastrand::Rng;
use rustc_hash::FxHashMap;

const CALLS: usize = 120;
/// How deep the calls and constructors in an argument may nest.
const MAX_DEPTH: usize = 7;
/// The most values that are tried for one call, whether they end up in it or not.
const MAX_STEPS: usize = 400;
/// How much more than the simplest maker one may cost, and still be chosen for an argument.
const MAX_SLACK: usize = 6;
/// Each call draws on a few of these. All the `Float`s are ordinary.
const INTS: [&str; 6] = ["0", "1", "(-1)", "2", "1000", "2147483648"];
const FLOATS: [&str; 6] = ["0", "1", "(-1)", "2", "1.0e-15", "1.0e15"];

/// An exposed function whose result is or holds a value of some type.
struct Maker {
    name: String,
    params: Vec<TypeId>,
    made: TypeId,
    /// `Maybe` or `Result`, if the result is one of those.
    wrapper: Option<&'static str>,
    /// How many of the values that it involves need a call of their own.
    cost: usize,
}

struct Client<'a> {
    elm: &'a Elm,
    monos: &'a mut Monos,
    makers: &'a FxHashMap<TypeNameId, Vec<Maker>>,
    random: Rng,
    /// The indexes of the numbers that this call uses.
    palette: Vec<usize>,
    steps: usize,
    is_inside_maker: bool,
    /// For each value that is taken out of a wrapper: its variable, the wrapper, and the wrapped value.
    unwrapped: Vec<(String, &'static str, String)>,
    /// The bodies of the lambdas. A maker in one may fail, and would not run until that is called.
    delayed: Vec<String>,
}

impl Elm {
    /// Gives none for a function with a contract, as its arguments would have to meet that.
    pub(crate) fn client_calls(&mut self, statement: StatementId) -> Vec<Guess> {
        let is_plain = self.program()[statement]
            .annotation
            .is_some_and(|it| !it.seals);
        let Some(declaration) = self.declaration(statement).filter(|_| is_plain) else {
            return Vec::new();
        };
        let (name, ty, makers) = (
            declaration.name.clone(),
            declaration.ty,
            self.reachable_makers(),
        );
        let mut monos = std::mem::take(self.lowered.monos_mut());
        let params = monos.spine(ty, usize::MAX).0;
        let mut calls = Vec::new();
        for seed in 0..CALLS {
            let mut random = Rng::with_seed(seed as u64);
            let palette = (0..=seed % 4).map(|_| random.usize(..FLOATS.len()));
            let mut client = Client {
                elm: self,
                monos: &mut monos,
                makers: &makers,
                palette: palette.collect(),
                random,
                steps: 0,
                is_inside_maker: false,
                unwrapped: Vec::new(),
                delayed: Vec::new(),
            };
            calls.extend(client.call(&name, &params));
        }
        *self.lowered.monos_mut() = monos;
        calls.sort_by_cached_key(|it| (it.call.len(), it.call.clone()));
        calls.dedup_by(|a, b| a.call == b.call);
        calls
    }

    /// Whether both a client and an expression in the root module can name what the module exposes.
    fn is_at_hand(&self, id: ModuleId) -> bool {
        let imports = self.module.iter().flat_map(|it| &self.world[*it].imports);
        let is_imported = imports.filter_map(|it| it.1).any(|it| it == id);
        (is_imported || Some(id) == self.module) && !self.world[id].is_out_of_reach
    }

    fn reachable_makers(&self) -> FxHashMap<TypeNameId, Vec<Maker>> {
        let (world, mut makers) = (&self.world, FxHashMap::<_, Vec<_>>::default());
        for definition in &world.definitions {
            if definition.role != Role::Exposed
                || !world[definition.module].exposing.has(&definition.name.text)
                || !self.is_at_hand(definition.module)
            {
                continue;
            }
            let (params, result) = world.types.spine(definition.ty);
            let (made, wrapper) = unwrap(world, result);
            if let Type::Named(ty, _) = world.types[made] {
                makers.entry(ty).or_default().push(Maker {
                    name: self.name_for_caller(definition),
                    cost: params
                        .iter()
                        .map(|it| cost(world, *it, MAX_DEPTH))
                        .sum::<usize>()
                        + usize::from(wrapper.is_some()),
                    params,
                    made,
                    wrapper,
                });
            }
        }
        makers
    }
}

fn unwrap(world: &World, ty: TypeId) -> (TypeId, Option<&'static str>) {
    if let Type::Named(name, arguments) = &world.types[ty]
        && let Some(wrapper) = ["Maybe", "Result"]
            .into_iter()
            .find(|it| world.is_model_type(*name, it))
        && let Some(inner) = arguments.last()
    {
        return (*inner, Some(wrapper));
    }
    (ty, None)
}

fn cost(world: &World, ty: TypeId, depth: usize) -> usize {
    let parts = match world.types[ty] {
        Type::Named(name, _) if !world.is_model(world[name].module) => {
            return usize::from(!world.is_open(name));
        }
        Type::Arrow(..) => return 1,
        _ => world.types.parts(ty),
    };
    let parts = parts.into_iter().take(depth);
    parts.map(|it| cost(world, it, depth - 1)).sum()
}

/// Without the parentheses that it has as an argument.
fn bare(argument: &str) -> &str {
    match argument
        .strip_prefix('(')
        .and_then(|it| it.strip_suffix(')'))
    {
        Some(inner) if !inner.is_empty() && !inner.starts_with(' ') => inner,
        _ => argument,
    }
}

fn listed(arguments: &[String]) -> String {
    Vec::from_iter(arguments.iter().map(|it| bare(it))).join(", ")
}

fn applied(head: &str, arguments: &[String]) -> String {
    if arguments.is_empty() {
        return head.to_owned();
    }
    format!("({head} {})", arguments.join(" "))
}

impl Client<'_> {
    fn call(&mut self, function: &str, params: &[Ty]) -> Option<Guess> {
        let arguments = self.values(params, MAX_DEPTH).filter(|it| !it.is_empty())?;
        let with = |head: &str, arguments: &[String]| {
            let call = format!("{head} {}", arguments.join(" "));
            self.unwrapped
                .iter()
                .rfold(call, |inner, (variable, wrapper, value)| {
                    format!("{wrapper}.map (\\{variable} -> {inner}) {value}")
                })
        };
        let parts = [&arguments[..], &self.delayed[..]].concat();
        Some(Guess {
            call: with(function, &arguments),
            without_call: with(&format!("(\\{}-> ())", "_ ".repeat(parts.len())), &parts),
        })
    }

    fn values(&mut self, types: &[Ty], depth: usize) -> Option<Vec<String>> {
        types.iter().map(|ty| self.value(*ty, depth)).collect()
    }

    /// As an argument.
    fn value(&mut self, ty: Ty, depth: usize) -> Option<String> {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return None;
        }
        let number = self.palette[self.random.usize(..self.palette.len())];
        let deeper = depth.checked_sub(1);
        Some(match self.monos[ty].clone() {
            Mono::Named(TypeNameId::INT, _) => INTS[number].to_owned(),
            Mono::Named(TypeNameId::FLOAT, _) => FLOATS[number].to_owned(),
            Mono::Named(TypeNameId::STRING, _) => format!("\"{}\"", bare(INTS[number])),
            Mono::Named(TypeNameId::CHAR, _) => "'a'".to_owned(),
            Mono::Named(TypeNameId::LIST, item) => {
                let items = vec![item[0]; self.random.usize(..=3)];
                let items = deeper.and_then(|depth| self.values(&items, depth));
                match items.filter(|it| !it.is_empty()) {
                    Some(items) => format!("[ {} ]", listed(&items)),
                    None => "[]".to_owned(),
                }
            }
            Mono::Tuple(parts) if parts.is_empty() => "()".to_owned(),
            Mono::Tuple(parts) => format!("( {} )", listed(&self.values(&parts, deeper?)?)),
            Mono::Record(fields) => {
                let field = |(label, ty): &(_, Ty)| {
                    Some(format!("{label} = {}", bare(&self.value(*ty, deeper?)?)))
                };
                let fields: Option<Vec<String>> = fields.iter().map(field).collect();
                format!("{{ {} }}", fields?.join(", "))
            }
            Mono::Arrow(_, result) => {
                let body = self.value(result, deeper?)?;
                let lambda = format!("(\\_ -> {})", bare(&body));
                self.delayed.push(body);
                lambda
            }
            Mono::Named(name, arguments) if self.is_open(name) => {
                let constructors = self.elm.world.constructors_of(name);
                let id = *self.random.choice(constructors.iter())?;
                let fields = self.monos.fields(&self.elm.world, id, &arguments);
                applied(&self.elm.spell(id), &self.values(&fields, deeper?)?)
            }
            Mono::Named(name, _) => self.made(ty, name, deeper?)?,
            _ => return None,
        })
    }

    fn is_open(&self, name: TypeNameId) -> bool {
        let (world, home) = (&self.elm.world, self.elm.world[name].module);
        world[home]
            .exposing
            .has_constructors_of(&world[name].name.text)
            && world.is_open(name)
            && self.elm.is_at_hand(home)
    }

    /// A maker that takes the type itself is left out, as it only puts the question off.
    fn made(&mut self, ty: Ty, name: TypeNameId, depth: usize) -> Option<String> {
        let world = &self.elm.world;
        let mut makers: Vec<&Maker> = self.makers.get(&name)?.iter().collect();
        self.random.shuffle(&mut makers);
        // An argument may come from nearly any maker. What that needs comes from the simplest ones,
        // which keeps the call short.
        let slack = if self.is_inside_maker { 0 } else { MAX_SLACK };
        let mut ranked: Vec<_> = makers
            .into_iter()
            .map(|it| (it.cost + self.random.usize(..=slack), it))
            .collect();
        ranked.sort_by_key(|it| it.0);
        let outer = std::mem::replace(&mut self.is_inside_maker, true);
        let made = ranked.into_iter().find_map(|(_, maker)| {
            let mut substitution = Substitution::default();
            if !self.monos.bind(world, maker.made, ty, &mut substitution) {
                return None;
            }
            let resolve = |it: &TypeId| self.monos.resolve(world, *it, &mut substitution);
            let params: Vec<Ty> = maker.params.iter().map(resolve).collect();
            if params.contains(&ty) {
                return None;
            }
            let (unwrapped, delayed) = (self.unwrapped.len(), self.delayed.len());
            let Some(arguments) = self.values(&params, depth) else {
                self.unwrapped.truncate(unwrapped);
                self.delayed.truncate(delayed);
                return None;
            };
            let value = applied(&maker.name, &arguments);
            let Some(wrapper) = maker.wrapper else {
                return Some(value);
            };
            let variable = format!("made{}", self.unwrapped.len() + 1);
            self.unwrapped.push((variable.clone(), wrapper, value));
            Some(variable)
        });
        self.is_inside_maker = outer;
        made
    }
}
