//! Seeded random types, and the small values to try them on.

use confute_sets::{Call, Kind, Sample};
use fastrand::Rng;

use crate::model::{Type, World};

const NAMES: usize = 3;
const SHAPES: u8 = 9;
pub const PAIRS: u8 = 0;
pub const ARROWS: u8 = 1;

pub struct Random {
    rng: Rng,
    /// Types with few constructors overlap often, which is where the algorithms have work to do.
    shapes: [u8; 2],
    /// Off in definitions with arrows, where a complement may leave a question open.
    complements: bool,
}

/// Runs `test` on each seed. `CONFUTE_SETS_SEEDS` asks for a longer run.
pub fn for_each_seed(test: impl Fn(u64, &mut Random, &mut World)) {
    let seeds = std::env::var("CONFUTE_SETS_SEEDS")
        .map_or(1500, |count| count.parse().expect("a number of seeds"));
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let shape = rng.u8(..SHAPES);
        let shapes = [shape, if rng.bool() { shape } else { rng.u8(..SHAPES) }];
        let mut random = Random {
            rng,
            shapes,
            complements: !shapes.contains(&ARROWS),
        };
        // Outside a constructor, a definition mentions only later ones, which are not defined when
        // it is built.
        let mut world = World::new((0..NAMES).map(|name| random.mixed(3, name + 1)).collect());
        random.complements = true;
        test(seed, &mut random, &mut world);
    }
}

impl Random {
    pub fn ty(&mut self) -> Type {
        self.mixed(3, 0)
    }

    pub fn small(&mut self) -> Type {
        self.mixed(1, 0)
    }

    /// A combination of atoms of one shape, within their kind.
    pub fn of_shape(&mut self, shape: u8, depth: u32) -> Type {
        if depth == 0 {
            return self.constructed(shape, 1);
        }
        let (a, b) = (
            self.of_shape(shape, depth - 1).into(),
            self.of_shape(shape, depth - 1).into(),
        );
        match self.rng.u8(..5) {
            0 => Type::Or(a, b),
            1 => Type::And(a, Type::Not(b).into()),
            2 => *a,
            _ => Type::And(a, b),
        }
    }

    fn mixed(&mut self, depth: u32, first_name: usize) -> Type {
        if depth == 0 {
            return self.leaf(first_name);
        }
        let (choice, complements) = (self.rng.u8(..12), self.complements);
        let mut operand = || Box::new(self.mixed(depth - 1, first_name));
        match choice {
            0..3 => Type::Or(operand(), operand()),
            3..5 => Type::And(operand(), operand()),
            5 if complements => Type::Not(operand()),
            5 => Type::Not(self.leaf(NAMES).into()),
            6 => self.leaf(first_name),
            _ => {
                let shape = self.shapes[self.rng.usize(..2)];
                self.constructed(shape, depth - 1)
            }
        }
    }

    fn constructed(&mut self, shape: u8, depth: u32) -> Type {
        let (a, b) = (
            Box::new(self.mixed(depth, 0)),
            Box::new(self.mixed(depth, 0)),
        );
        match shape {
            PAIRS => Type::Pair(a, b),
            ARROWS => Type::Arrow(a, b),
            2 => Type::Variant(self.rng.u32(..2), a),
            3 => Type::Record(
                self.rng.u8(..8) == 0,
                vec![(self.rng.u32(..3), *a), (self.rng.u32(..2), *b)],
            ),
            4 => Type::Record(false, vec![(self.rng.u32(..2), *a)]),
            5 if self.rng.bool() => Type::List(a),
            5 | 6 => Type::Cons(a, b),
            7 => Type::Array(a),
            _ => Type::Field(self.word(), a),
        }
    }

    fn leaf(&mut self, first_name: usize) -> Type {
        match self.rng.u8(..16) {
            0 => Type::Top,
            1 => Type::Kind(Kind::ALL[self.rng.usize(..Kind::ALL.len())]),
            2 => Type::Kind(Kind::Int),
            3 => Type::Kind(Kind::Bool),
            4 => Type::Bool(self.rng.bool()),
            5 => Type::String(self.word()),
            6 => Type::Nil,
            9.. if first_name < NAMES => Type::Name(self.rng.usize(first_name..NAMES)),
            _ => Type::Int(self.rng.i32(0..2)),
        }
    }

    fn word(&mut self) -> &'static str {
        if self.rng.bool() { "" } else { "a" }
    }

    /// Every leaf, every value of the chosen shapes over the leaves, and some of those nested.
    pub fn values(&mut self) -> Vec<Sample> {
        let mut values: Vec<Sample> = (0..3).map(|n| Sample::Int(n.into())).collect();
        values.extend([
            Sample::Bool(true),
            Sample::Bool(false),
            Sample::Unit,
            Sample::String("a".into()),
        ]);
        values.extend([Sample::List(vec![]), Sample::Function(vec![])]);
        let leaves = values.clone();
        for (a, b) in leaves
            .iter()
            .flat_map(|a| leaves.iter().map(move |b| (a, b)))
        {
            values.extend(
                self.shapes
                    .map(|shape| self.value(shape, a.clone(), b.clone())),
            );
        }
        for _ in 0..100 {
            let [a, b] = [(); 2].map(|()| values[self.rng.usize(..values.len())].clone());
            let shape = self.shapes[self.rng.usize(..2)];
            values.push(self.value(shape, a, b));
        }
        values.extend([
            Sample::Float,
            Sample::Type,
            Sample::Token,
            Sample::Array(vec![]),
            Sample::Dict(vec![]),
        ]);
        values
    }

    fn value(&mut self, shape: u8, a: Sample, b: Sample) -> Sample {
        let short = self.rng.u8(..3) == 0;
        match shape {
            PAIRS => Sample::Pair(a.into(), b.into()),
            ARROWS => Sample::Function(vec![Call {
                argument: a,
                result: (!short).then_some(b),
            }]),
            2 => Sample::Variant(self.rng.u32(..3), a.into()),
            3 | 4 if short => Sample::Record(vec![(self.rng.u32(..3), a)]),
            3 if self.rng.u8(..4) == 0 => Sample::Module(vec![(0, a), (1, b)]),
            3 | 4 => Sample::Record(vec![(0, a.clone()), (1, b), (2, a)]),
            5 | 6 => Sample::List(if short { vec![a] } else { vec![a, b] }),
            7 => Sample::Array(if short { vec![a] } else { vec![a, b] }),
            _ if short => Sample::Dict(vec![(self.word().into(), a)]),
            _ => Sample::Dict(vec![("".into(), a), ("a".into(), b)]),
        }
    }
}
