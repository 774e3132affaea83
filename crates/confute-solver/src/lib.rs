//! Internal to Confute: terms, and deciding them.
#![allow(unused_variables, clippy::todo)]

use dashu_int::IBig;
use std::{path::PathBuf, sync::Arc};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);
impl Term {
    pub const TRUE: Term = Term(0);
    pub const FALSE: Term = Term(1);
}
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Int,
    Bool,
    String,
}
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(IBig),
    Bool(bool),
    String(Arc<str>),
}
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Path(u32);
impl Path {
    pub const ROOT: Path = Path(0);
}
#[derive(Debug)]
pub struct External;
impl External {
    pub fn new(program: &std::path::Path) -> External {
        External
    }
    pub fn trouble(&self) -> Option<String> {
        None
    }
}
pub fn find_external() -> Option<PathBuf> {
    None
}
pub struct Solver;
impl Solver {
    pub fn new(external: Option<Arc<External>>) -> Solver {
        Solver
    }
    pub fn fresh(&mut self, sort: Sort) -> Term {
        todo!()
    }
    pub fn int(&mut self, value: IBig) -> Term {
        todo!()
    }
    pub fn small(&mut self, value: i64) -> Term {
        todo!()
    }
    pub fn boolean(&mut self, value: bool) -> Term {
        todo!()
    }
    pub fn string(&mut self, value: &str) -> Term {
        todo!()
    }
    pub fn add(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn sub(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn mul(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn div(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn rem(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn less(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn less_or_equal(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn equal(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn and(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn or(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn implies(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn concat(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn contains(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn bit_and(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn bit_or(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn bit_xor(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn shift_left(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn shift_right(&mut self, a: Term, b: Term) -> Term {
        todo!()
    }
    pub fn neg(&mut self, a: Term) -> Term {
        todo!()
    }
    pub fn not(&mut self, a: Term) -> Term {
        todo!()
    }
    pub fn length(&mut self, a: Term) -> Term {
        todo!()
    }
    pub fn of_int(&mut self, a: Term) -> Term {
        todo!()
    }
    pub fn ite(&mut self, a: Term, b: Term, c: Term) -> Term {
        todo!()
    }
    pub fn substring(&mut self, a: Term, b: Term, c: Term) -> Term {
        todo!()
    }
    pub fn sort(&self, t: Term) -> Sort {
        todo!()
    }
    pub fn constant(&self, t: Term) -> Option<Constant> {
        todo!()
    }
    pub fn as_small(&self, t: Term) -> Option<i64> {
        todo!()
    }
    pub fn assume(&mut self, p: Path, t: Term) -> Option<Path> {
        todo!()
    }
    pub fn has_model(&self, p: Path) -> bool {
        todo!()
    }
    pub fn value(&mut self, p: Path, t: Term) -> Option<Constant> {
        todo!()
    }
    pub fn holds(&mut self, p: Path, t: Term) -> Option<bool> {
        todo!()
    }
    pub fn entails(&mut self, p: Path, t: Term) -> bool {
        todo!()
    }
    pub fn minimise(&mut self, p: Path, t: &[Term]) -> Path {
        todo!()
    }
    pub fn work(&self) -> u64 {
        todo!()
    }
    pub fn set_effort(&mut self, units: u64) {
        todo!()
    }
    pub fn memory(&self) -> usize {
        todo!()
    }
}
