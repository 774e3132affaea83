//! Seeded random formulas.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theory {
    Linear,
    HugeLinear,
    Nonlinear,
    Bits,
    Strings,
}

pub struct Generator {
    pub random: Rng,
    theory: Theory,
    pub integers: usize,
}

pub fn numeral(value: i128) -> String {
    if value < 0 {
        format!("(- {})", -value)
    } else {
        value.to_string()
    }
}

impl Generator {
    pub fn new(seed: u64, theory: Theory) -> Generator {
        let mut random = Rng::with_seed(seed);
        let integers = match theory {
            Theory::Linear | Theory::HugeLinear => random.usize(1..=5),
            Theory::Nonlinear | Theory::Bits => random.usize(1..=3),
            Theory::Strings => 1,
        };
        Generator {
            random,
            theory,
            integers,
        }
    }

    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.random.usize(..options.len())]
    }

    fn constant(&mut self) -> String {
        let near = self.random.i128(-9..=9);
        numeral(match self.theory {
            Theory::HugeLinear if self.random.u8(..3) == 0 => {
                let far =
                    [1 << 31, 1 << 63, 1 << 64, 10_i128.pow(30), 1_000_003][self.random.usize(..5)];
                near + if self.random.bool() { far } else { -far }
            }
            Theory::Strings => near.rem_euclid(4),
            _ => near,
        })
    }

    pub fn variable(&mut self) -> String {
        format!("x{}", self.random.usize(..self.integers))
    }

    pub fn integer(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.random.u8(..4) == 0 {
                self.constant()
            } else {
                self.variable()
            };
        };
        let [a, b] = [depth, self.random.usize(..=depth)].map(|depth| self.integer(depth));
        match (self.random.u8(..10), self.theory) {
            (0..=3, Theory::Nonlinear) => {
                format!("({} {a} {b})", self.pick(&["*", "*", "*", "quot", "rest"]))
            }
            (0..=2, Theory::Bits) => format!("({} {a} {b})", self.pick(&["band", "bor", "bxor"])),
            (3, Theory::Bits) => format!("({} {a} (rest {b} 6))", self.pick(&["shl", "shr"])),
            (0..=5, Theory::Strings) => format!("(len {})", self.text(depth)),
            (_, Theory::Strings) => self.integer(0),
            (0 | 1 | 4, _) => format!("(* {} {a})", self.constant()),
            (2 | 5, _) => format!("({} {a} {})", self.pick(&["quot", "rest"]), self.constant()),
            (6, _) => format!("(ite {} {a} {b})", self.formula(depth)),
            _ => format!("({} {a} {b})", self.pick(&["+", "-"])),
        }
    }

    fn text(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self
                .pick(&[
                    "s0", "s0", "s0", "s1", "s1", "s1", "\"\"", "\"a\"", "\"é\"", "\"aé\"", "\"1\"",
                ])
                .to_owned();
        };
        match self.random.u8(..12) {
            0 => format!(
                "(ite {} {} {})",
                self.formula(depth),
                self.text(depth),
                self.text(0)
            ),
            1 => format!("(digits {})", self.integer(depth)),
            2 => format!(
                "(part {} {} {})",
                self.text(depth),
                self.integer(0),
                self.integer(0)
            ),
            3..=7 => format!("(cat {} {})", self.text(depth), self.text(depth)),
            _ => self.text(0),
        }
    }

    pub fn formula(&mut self, depth: usize) -> String {
        let lower = depth.saturating_sub(1);
        match self.random.u8(..16) {
            0 => format!("f{}", self.random.u8(..2)),
            1..=4 if depth > 0 => {
                format!(
                    "({} {} {})",
                    self.pick(&["and", "or", "=>", "="]),
                    self.formula(lower),
                    self.formula(lower)
                )
            }
            5 if depth > 0 => format!("(not {})", self.formula(lower)),
            6 if depth > 0 => format!(
                "(ite {} {} {})",
                self.formula(0),
                self.formula(lower),
                self.formula(lower)
            ),
            ..=12 if self.theory == Theory::Strings => {
                format!(
                    "({} {} {})",
                    self.pick(&["=", "=", "distinct", "has"]),
                    self.text(depth),
                    self.text(lower)
                )
            }
            _ => format!(
                "({} {} {})",
                self.pick(&["<", "<=", "=", "=", "distinct"]),
                self.integer(depth),
                self.integer(lower)
            ),
        }
    }

    pub fn formulas(&mut self, most: usize) -> Vec<String> {
        let count = self.random.usize(1..=most);
        let depths: Vec<usize> = (0..count).map(|_| self.random.usize(1..=3)).collect();
        depths
            .into_iter()
            .map(|depth| self.formula(depth))
            .collect()
    }

    /// Equations and thin strips with no bounds on the variables. Most have rational solutions.
    pub fn lattice_system(&mut self) -> String {
        let rows = (0..self.random.usize(1..=self.integers + 1)).map(|_| {
            let scale = self.random.u8(1..=3);
            let mut summands = String::new();
            for index in 0..self.integers {
                let scale = if self.random.u8(..5) == 0 { 1 } else { scale };
                summands += &format!(" (* {scale} {} x{index})", self.constant());
            }
            let (sum, low) = (format!("(+ 0{summands})"), self.constant());
            match self.random.u8(..4) {
                0 => format!("(= {sum} {low})"),
                1 => format!("(<= {low} {sum})"),
                _ => format!("(<= {low} {sum} (+ {low} {}))", self.random.u8(1..4)),
            }
        });
        rows.collect::<Vec<_>>().join(" ")
    }
}
