//! Shows that a function, and every check of its type, ends on all arguments.
//!
//! It follows each call into the code that is called, so it sees through a function that is passed
//! to another. A call of anything else may not end.

use super::effects::Effects;
use super::traits::Traits;
use crate::{Base, Expr, ExprId, Family, Lambda, Program, Slot, StatementId, TypeExpr};
use std::rc::Rc;

const FUEL: u32 = 20_000;
const MAX_DEPTH: u32 = 150;

/// What is known of a value: the function that it is, if any.
type Known = Option<Rc<Function>>;

#[derive(Clone, Default)]
struct Function {
    /// Absent for an argument of the function under proof.
    body: Option<ExprId>,
    params: usize,
    statement: Option<StatementId>,
    captures: Vec<Known>,
    given: Vec<Known>,
    /// It is, or holds, an argument of the function under proof.
    holds_argument: bool,
}

fn holds_argument(known: &Known) -> bool {
    known
        .as_ref()
        .is_some_and(|function| function.holds_argument)
}

impl Function {
    fn of(lambda: &Lambda) -> Self {
        Function {
            body: Some(lambda.body),
            params: lambda.params.len(),
            ..Function::default()
        }
    }
}

#[derive(Default)]
struct Frame {
    locals: Vec<Known>,
    captures: Vec<Known>,
    statement: Option<StatementId>,
    /// The body of a `mu`, whose first local is that type.
    is_mu: bool,
}

/// A type's code could test a value against that very type, if it got hold of it. So it may use
/// only closed types.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Code,
    CodeOfType,
    TypeThatTypeChecks,
}

struct Walk<'a> {
    program: &'a Program,
    effects: &'a Effects,
    place: Place,
    fuel: u32,
    depth: u32,
}

/// Whether the statement's calls all end, with no choice on the way. `arrows` has the arrow of each
/// parameter.
pub fn is_total(
    program: &Program,
    effects: &Effects,
    statement: StatementId,
    arrows: &[(ExprId, Family)],
) -> bool {
    let mut walk = Walk {
        program,
        effects,
        place: Place::Code,
        fuel: FUEL,
        depth: 0,
    };
    let argument = |arrow: &(ExprId, Family)| {
        completable(program, effects, arrow.0).filter(|_| matches!(arrow.1, Family::Fixed(_)))
    };
    let Some(Some(function)) = walk.statement(statement) else {
        return false;
    };
    let function = Function {
        statement: None,
        ..Rc::unwrap_or_clone(function)
    };
    walk.call(
        Some(Rc::new(function)),
        arrows.iter().map(argument).collect(),
    )
    .is_some_and(|it| !holds_argument(&it))
}

/// A function that is given may be taken to return, if its results are of a type with members:
/// a run that fails still does so once the function has an answer for every other argument.
/// That makes it another function, so no later type may mention it, and the code may only call
/// it or pass it on.
fn completable(program: &Program, effects: &Effects, mut ty: ExprId) -> Known {
    let mut params = 0;
    while let Expr::Type(TypeExpr::Arrow {
        domain,
        codomain: Family::Fixed(rest),
        ..
    }) = program[ty]
        && !effects
            .traits(domain)
            .intersects(Traits::ARROW | Traits::OPEN | Traits::MENTIONS_LOCAL)
    {
        params += 1;
        ty = rest;
    }
    let has_members = matches!(
        program[ty],
        Expr::Type(TypeExpr::List(_) | TypeExpr::Base(Base::Int | Base::Bool | Base::String))
    );
    (params > 0 && has_members).then(|| {
        Rc::new(Function {
            params,
            holds_argument: true,
            ..Function::default()
        })
    })
}

/// Each method gives `None` where the code may not end.
impl Walk<'_> {
    fn statement(&mut self, id: StatementId) -> Option<Known> {
        let program = self.program;
        if self.effects.is_partial(id) {
            return None;
        }
        if let Some(annotation) = program[id].annotation {
            self.checked_type(annotation.ty, &mut Frame::default())?;
        }
        match &program[program[id].value] {
            Expr::Lambda(lambda) => Some(Some(Rc::new(Function {
                statement: Some(id),
                ..Function::of(lambda)
            }))),
            _ => self.eval(
                program[id].value,
                &mut Frame {
                    statement: Some(id),
                    ..Frame::default()
                },
            ),
        }
    }

    fn eval(&mut self, expr: ExprId, frame: &mut Frame) -> Option<Known> {
        self.fuel = self
            .fuel
            .checked_sub(1)
            .filter(|_| self.depth < MAX_DEPTH)?;
        self.depth += 1;
        let known = self.eval_form(expr, frame)?;
        self.depth -= 1;
        Some(known)
    }

    fn eval_form(&mut self, expr: ExprId, frame: &mut Frame) -> Option<Known> {
        let program = self.program;
        match &program[expr] {
            Expr::Var(slot) => self.read(*slot, frame),
            Expr::Lambda(lambda) => {
                let captures = self.capture(&lambda.captures, frame)?;
                let holds_argument = captures.iter().any(holds_argument);
                Some(Some(Rc::new(Function {
                    captures,
                    holds_argument,
                    ..Function::of(lambda)
                })))
            }
            Expr::Apply(function, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|it| self.eval(*it, frame))
                    .collect::<Option<Vec<_>>>()?;
                match program[*function] {
                    Expr::Var(Slot::Global(id)) if frame.statement == Some(id) && !frame.is_mu => {
                        self.recurse(id, &arguments, frame)
                    }
                    _ => self
                        .eval(*function, frame)
                        .and_then(|function| self.call(function, arguments)),
                }
            }
            Expr::Let { value, body } => {
                let value = self.eval(*value, frame)?;
                self.eval_with(vec![value], *body, frame)
            }
            Expr::Match { scrutinee, arms } => {
                self.eval_as_data(*scrutinee, frame)?;
                for arm in arms {
                    self.eval_with(vec![None; arm.bindings as usize], arm.body, frame)
                        .filter(|it| !holds_argument(it))?;
                }
                Some(None)
            }
            Expr::Is { value, ty } | Expr::Seal { value, ty, .. } if !frame.is_mu => self
                .checked_type(*ty, frame)
                .and_then(|_| self.eval_as_data(*value, frame)),
            Expr::AsType { value, .. } | Expr::Type(TypeExpr::Singleton(value))
                if !self.is_closed(*value, frame) =>
            {
                None
            }
            Expr::Type(ty) => self
                .code_of_type(ty, frame)
                .and_then(|()| self.parts(expr, frame)),
            Expr::Assume(_) => program.is_fact(expr).then_some(None),
            Expr::Vouched { call, .. } => self.eval(*call, frame),
            Expr::Is { .. } | Expr::Seal { .. } | Expr::LetRec { .. } | Expr::AssertSubtype(..) => {
                None
            }
            Expr::Input | Expr::Pick(_) | Expr::Abstract | Expr::Opaque { .. } => None,
            _ => self.parts(expr, frame),
        }
    }

    /// For a value that is not followed any further.
    fn eval_as_data(&mut self, expr: ExprId, frame: &mut Frame) -> Option<Known> {
        self.eval(expr, frame)
            .filter(|known| !holds_argument(known))
            .map(|_| None)
    }

    fn parts(&mut self, expr: ExprId, frame: &mut Frame) -> Option<Known> {
        let (code, mut ends) = (&self.program[expr], true);
        // The parts of these have frames of their own.
        if !matches!(code, Expr::Type(TypeExpr::Mu { .. } | TypeExpr::Sig { .. })) {
            code.for_each_part(|part| ends = ends && self.eval_as_data(part, frame).is_some());
        }
        ends.then_some(None)
    }

    fn eval_with(
        &mut self,
        bindings: Vec<Known>,
        body: ExprId,
        frame: &mut Frame,
    ) -> Option<Known> {
        let outer = frame.locals.len();
        frame.locals.extend(bindings);
        let known = self.eval(body, frame);
        frame.locals.truncate(outer);
        known
    }

    fn read(&mut self, slot: Slot, frame: &Frame) -> Option<Known> {
        match slot {
            Slot::Local(back) => frame.locals.iter().rev().nth(back as usize).cloned(),
            Slot::Captured(index) => frame.captures.get(index as usize).cloned(),
            // A front end may tie the knot of a `mu` through its statement.
            Slot::Global(id) if frame.is_mu && frame.statement == Some(id) => Some(None),
            Slot::Global(id) => self.statement(id),
        }
    }

    fn capture(&mut self, slots: &[Slot], frame: &Frame) -> Option<Vec<Known>> {
        slots.iter().map(|slot| self.read(*slot, frame)).collect()
    }

    fn call(&mut self, function: Known, arguments: Vec<Known>) -> Option<Known> {
        let mut function = Rc::unwrap_or_clone(function?);
        let is_given_argument = arguments.iter().any(holds_argument);
        let has_contract = function
            .statement
            .is_some_and(|id| self.program[id].annotation.is_some());
        if is_given_argument && (function.body.is_none() || has_contract) {
            return None;
        }
        function.holds_argument |= is_given_argument;
        function.given.extend(arguments);
        if function.given.len() < function.params {
            return Some(Some(Rc::new(function)));
        }
        let Function {
            body,
            params,
            statement,
            captures,
            given: mut locals,
            ..
        } = function;
        let rest = locals.split_off(params);
        let result = match body {
            Some(body) => self.eval(
                body,
                &mut Frame {
                    locals,
                    captures,
                    statement,
                    is_mu: false,
                },
            )?,
            None => None,
        };
        if rest.is_empty() {
            Some(result)
        } else {
            self.call(result, rest)
        }
    }

    /// The recursion is known to descend, so the walk under way stands for this call if it has the
    /// same functions.
    fn recurse(&self, id: StatementId, arguments: &[Known], frame: &Frame) -> Option<Known> {
        let program = self.program;
        let is_whole = matches!(&program[program[id].value], Expr::Lambda(own) if own.params.len() == arguments.len());
        let is_covered = |(own, new): (&Known, &Known)| {
            own.as_ref().map_or(!holds_argument(new), |own| {
                new.as_ref().is_some_and(|new| Rc::ptr_eq(own, new))
            })
        };
        (is_whole && frame.locals.iter().zip(arguments).all(is_covered)).then_some(None)
    }

    fn in_place<T>(&mut self, place: Place, walk: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.place;
        self.place = outer.max(place);
        let result = walk(self);
        self.place = outer;
        result
    }

    fn checked_type(&mut self, ty: ExprId, frame: &mut Frame) -> Option<Known> {
        let place = if self.place == Place::Code {
            Place::Code
        } else {
            Place::TypeThatTypeChecks
        };
        self.in_place(place, |walk| walk.eval(ty, frame))
    }

    fn is_closed(&self, ty: ExprId, frame: &Frame) -> bool {
        self.place < Place::TypeThatTypeChecks
            || frame.is_mu && frame.captures.is_empty()
            || matches!(
                self.program[ty],
                Expr::Var(Slot::Global(_)) | Expr::Literal(_) | Expr::Type(_)
            )
    }

    /// Follows the code that the type runs when a value is tested against it.
    fn code_of_type(&mut self, ty: &TypeExpr, frame: &mut Frame) -> Option<()> {
        match ty {
            TypeExpr::Refine {
                predicate: code, ..
            }
            | TypeExpr::Pair(_, Family::Dependent(code))
            | TypeExpr::Arrow {
                codomain: Family::Dependent(code),
                ..
            } => {
                let function = self.eval(*code, frame)?;
                self.in_place(Place::CodeOfType, |walk| walk.call(function, vec![None]))
                    .map(drop)
            }
            TypeExpr::Mu {
                captures,
                params: 0,
                body,
            } => {
                let (captures, statement) = (self.capture(captures, frame)?, frame.statement);
                let mut frame = Frame {
                    captures,
                    statement,
                    is_mu: true,
                    locals: Vec::new(),
                };
                self.in_place(Place::CodeOfType, |walk| {
                    walk.eval_with(vec![None], *body, &mut frame)
                })
                .map(drop)
            }
            TypeExpr::Mu { .. } | TypeExpr::Sig { .. } => None,
            _ => Some(()),
        }
    }
}
