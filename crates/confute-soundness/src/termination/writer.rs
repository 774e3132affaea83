//! Random recursive functions, in `.cft` or Elm. Each takes two integers, a list and a tree, and about
//! half of them end.

use crate::random::Random;

const DEPTH: u32 = 3;

const CFT_HEAD: &str = "let tree = mu tree. `Leaf of int | `Node of list tree
let rec drop n xs = if n <= 0 then xs else match xs with [] -> [] | _ :: rest -> drop (n - 1) rest end
let kids t = match t with `Leaf _ -> [] | `Node all -> all end
";
const CFT_CLAIMS: &str = "let ends : total (int -> int -> list int -> tree -> int) = f
let returns (a : int) (b : int) (xs : list int) (t : tree) : { u : unit | f a b xs t == f a b xs t } = ()
let found (a : int) (b : int) (xs : list int) (t : tree) : int = f a b xs t
";
const ELM_HEAD: &str = "module Main exposing (found, Tree(..))
type Tree = Leaf Int | Node (List Tree)
drop = List.drop
kids t = case t of
  Leaf _ -> []
  Node all -> all
found : Int -> Int -> List Int -> Tree -> Int
found a b xs t = f a b xs t
";

pub struct Written {
    pub text: String,
    /// Elm compiles each of its recursive calls to a jump.
    pub is_loop: bool,
}

struct Writer {
    random: Random,
    is_elm: bool,
    is_loop: bool,
    callees: &'static [&'static str],
    /// The names in scope, by type.
    integers: Vec<String>,
    lists: Vec<String>,
    trees: Vec<String>,
}

pub fn write(seed: u64, is_elm: bool) -> Written {
    let mut random = Random::new(seed);
    let callees: &[&str] = if random.chance(25) {
        &["f", "g"]
    } else {
        &["f"]
    };
    let names = |names: &[&str]| names.iter().map(|it| (*it).to_owned()).collect();
    let mut writer = Writer {
        random,
        is_elm,
        is_loop: callees.len() == 1,
        callees,
        integers: names(&["a", "b"]),
        lists: names(&["xs"]),
        trees: names(&["t"]),
    };
    let mut text = if is_elm { ELM_HEAD } else { CFT_HEAD }.to_owned();
    for (name, keyword) in callees.iter().zip(["let rec ", "and "]) {
        if is_elm {
            text += &format!("{name} : Int -> Int -> List Int -> Tree -> Int\n");
        }
        let keyword = if is_elm { "" } else { keyword };
        text += &format!("{keyword}{name} a b xs t ={}\n", writer.branches(DEPTH));
    }
    text += if is_elm { "" } else { CFT_CLAIMS };
    Written {
        text,
        is_loop: writer.is_loop,
    }
}

impl Writer {
    fn spell(&self, cft: &'static str, elm: &'static str) -> &'static str {
        if self.is_elm { elm } else { cft }
    }

    fn body(&mut self, depth: u32) -> String {
        match self.random.below(10) {
            0..3 if depth > 0 => self.branches(depth),
            0..8 => format!(" {}", self.call()),
            _ => format!(" {}", self.integer()),
        }
    }

    /// On lines of its own, indented by its depth.
    fn branches(&mut self, depth: u32) -> String {
        let line = format!("\n{}", "    ".repeat((DEPTH + 1 - depth) as usize));
        let (head, with, arm, end) = (
            self.spell("match", "case"),
            self.spell("with", "of"),
            self.spell("| ", "  "),
            self.spell(" end", ""),
        );
        let base = if self.random.chance(85) {
            " 0".to_owned()
        } else {
            self.body(depth - 1)
        };
        match self.random.below(4) {
            0 => {
                let (list, item, rest) = (
                    self.random.one_of(&self.lists),
                    format!("x{depth}"),
                    format!("rest{depth}"),
                );
                self.integers.push(item.clone());
                self.lists.push(rest.clone());
                let step = self.body(depth - 1);
                self.integers.pop();
                self.lists.pop();
                format!(
                    "{line}{head} {list} {with}{line}{arm}[] ->{base}{line}{arm}{item} :: {rest} ->{step}{end}"
                )
            }
            1 => {
                let (tree, tag) = (self.random.one_of(&self.trees), self.spell("`", ""));
                let step = self.over_children(depth);
                format!(
                    "{line}{head} {tree} {with}{line}{arm}{tag}Leaf _ ->{base}{line}{arm}{tag}Node all{depth} -> {step}{end}"
                )
            }
            _ => format!(
                "{line}if {} then{base}{line}else{}",
                self.condition(),
                self.body(depth - 1)
            ),
        }
    }

    /// A call for the first of some trees, so that runs stay short.
    fn over_children(&mut self, depth: u32) -> String {
        self.is_loop = false;
        let (all, kid, node) = (
            format!("all{depth}"),
            format!("kid{depth}"),
            self.spell("`Node", "Node"),
        );
        let (function, reverse) = (
            self.spell("fun ", "\\"),
            self.spell("List.rev", "List.reverse"),
        );
        let trees = match self.random.below(6) {
            0 => format!("({reverse} {all})"),
            1 => format!("(List.concat (List.map kids {all}))"),
            2 => format!("(List.map ({function}k -> {node} [k]) {all})"),
            3 => format!("(t :: {all})"),
            _ => all,
        };
        self.trees.extend([kid.clone(), kid.clone(), kid.clone()]);
        let call = self.call();
        self.trees.truncate(self.trees.len() - 3);
        let (fold, parameters) = match self.is_elm {
            true => ("List.foldl", format!("{kid} n{depth}")),
            false => ("List.fold_left", format!("n{depth} {kid}")),
        };
        format!(
            "{fold} ({function}{parameters} -> if n{depth} > 0 then 1 else if {call} > 0 then 1 else 2) 0 {trees}"
        )
    }

    fn call(&mut self) -> String {
        let callee = self.random.one_of(self.callees);
        let (a, b, list, tree) = (
            self.step("a"),
            self.step("b"),
            self.list(),
            self.random.one_of(&self.trees),
        );
        let call = format!("{callee} {a} {b} {list} {tree}");
        if self.random.chance(60) {
            return call;
        }
        self.is_loop = false;
        format!("1 + {call}")
    }

    fn step(&mut self, name: &str) -> String {
        let other = self.random.one_of(&self.integers);
        match self.random.below(12) {
            0..3 => format!("({name} - 1)"),
            3 => format!("({name} + 1)"),
            4 => format!("({name} - 2)"),
            5 => format!("({name} {} 2)", self.spell("/", "//")),
            6 => format!("({name} - {other})"),
            7 => other,
            _ => name.to_owned(),
        }
    }

    fn integer(&mut self) -> String {
        match self.random.below(6) {
            0 | 1 => self.random.below(3).to_string(),
            2 => format!("(List.length {})", self.random.one_of(&self.lists)),
            _ => self.random.one_of(&self.integers),
        }
    }

    fn list(&mut self) -> String {
        let list = self.lists[self.random.late_index(self.lists.len())].clone();
        match self.random.below(9) {
            0 => format!("({} :: {list})", self.integer()),
            1 => format!("(drop {} {list})", self.integer()),
            2 => format!(
                "(List.filter ({}y -> y > {}) {list})",
                self.spell("fun ", "\\"),
                self.integer()
            ),
            3 => format!("({} {list})", self.spell("List.rev", "List.reverse")),
            _ => list,
        }
    }

    fn condition(&mut self) -> String {
        let (left, right) = (self.random.one_of(&self.integers), self.integer());
        let test = format!(
            "{left} {} {right}",
            self.random.one_of(&["<=", "<=", "<", "==", ">", ">="])
        );
        match self.random.chance(25) {
            true => format!(
                "{test} {} {}",
                self.random.one_of(&["||", "&&"]),
                self.condition()
            ),
            false => test,
        }
    }
}
