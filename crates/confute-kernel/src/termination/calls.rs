//! Calls of abstract functions. Each is followed into its code.

use super::state::{Flow, Interpreter, MAX_LAYERS, Setting, Stop, deep};
use super::text::scan;
use super::values::{Calls, Env, Node, Val};
use confute_core::{Code, Expr, ExprId, FileId, Lambda};
use confute_solver::Term;

/// Code that applies itself has no recursion to show for it, and meets this bound.
const MAX_DEPTH: u32 = 60;

impl<'a> Interpreter<'a> {
    pub fn call(&mut self, function: Val, arguments: &[Val], site: ExprId) -> Flow<Val> {
        let Some((&argument, rest)) = arguments.split_first() else {
            return Ok(function);
        };
        self.spend(1, site)?;
        let (result, rest) = match self.values[function].clone() {
            Node::Function(Code::Lambda(code), held) => {
                let used = self.missing(code, held.len()).min(arguments.len());
                let all = held.iter().chain(&arguments[..used]).copied().collect();
                let call = self.values.add(Node::Function(Code::Lambda(code), all));
                let is_complete = self.missing(code, held.len() + used) == 0;
                (
                    if is_complete {
                        self.make_call(call, code)?
                    } else {
                        call
                    },
                    &arguments[used..],
                )
            }
            Node::Function(Code::Member(..), _) => (self.member(function, site)?, arguments),
            Node::Choice(condition, then, otherwise) => {
                let case = |this: &mut Self, index: usize| {
                    this.call([then, otherwise][index], arguments, site)
                };
                return deep(|| self.cases(&[condition, Term::TRUE], case));
            }
            Node::Sealed(inner, arrow) => (
                deep(|| self.call_sealed(inner, arrow, argument, site))?,
                rest,
            ),
            Node::Unknown(_, calls) | Node::Part(_, _, calls) => {
                (self.call_unknown(calls, argument, site)?, rest)
            }
            Node::Table(rows) => match rows.iter().find(|row| row.0 == argument) {
                Some(row) => (row.1, rest),
                None => (self.call_unknown(Calls::End, argument, site)?, rest),
            },
            // It may be a `mu` with parameters.
            Node::Type(..) => (self.computed(), rest),
            _ => return self.fail(),
        };
        deep(|| self.call(result, rest, site))
    }

    pub fn lambda(&self, code: ExprId) -> Option<&'a Lambda> {
        if let Expr::Lambda(lambda) = &self.program[code] {
            Some(lambda)
        } else {
            None
        }
    }

    fn missing(&self, code: ExprId, held: usize) -> usize {
        self.lambda(code)
            .map_or(0, |it| it.captures.len() + it.params.len() - held)
    }

    fn call_unknown(&mut self, calls: Calls, argument: Val, site: ExprId) -> Flow<Val> {
        self.may_fail();
        let result = match calls {
            Calls::End => self.release(argument, site).and(Ok(Calls::End))?,
            Calls::Total(arity) if arity > 1 => Calls::Total(arity - 1),
            Calls::Total(_) => Calls::MayLoop,
            Calls::MayLoop if self.is_excused => Calls::MayLoop,
            Calls::MayLoop => return Err(Stop::Lost(site)),
        };
        Ok(self.values.unknown(result))
    }

    /// The closure of a member of a `let rec`.
    fn member(&mut self, member: Val, site: ExprId) -> Flow<Val> {
        let Node::Function(Code::Member(code, index), captures) = self.values[member].clone()
        else {
            return Err(Stop::Lost(site));
        };
        let Expr::LetRec { group, .. } = &self.program[code] else {
            return Err(Stop::Lost(site));
        };
        let (own, locals) = (
            &group.members[index as usize],
            self.members(code, group.members.len(), &captures),
        );
        // Elm ties the knot of a value that is no function through one.
        self.lambda(own.function).ok_or(Stop::Lost(own.function))?;
        let closure = self.eval(own.function, &mut Env { locals, captures })?;
        Ok(own.ty.map_or(closure, |ty| self.seal(closure, ty)))
    }

    /// `call` holds all its arguments.
    fn make_call(&mut self, call: Val, code: ExprId) -> Flow<Val> {
        let is_under_way = self
            .active
            .iter()
            .any(|it| self.clauses.recursions[it.recursion].site == code);
        if is_under_way
            || !self
                .setting
                .statements
                .get(&code)
                .copied()
                .is_some_and(self.setting.always_ends)
        {
            return self.enter_function(call, code);
        }
        let held = self.held(call);
        let is_given_code =
            self.is_typed() && held.iter().any(|it| !self.is_harmless(*it, MAX_LAYERS));
        // What it passes to a function may be why a recursion through that function ends.
        if is_given_code && (!self.active.is_empty() || self.inlining.is_some()) {
            return self.enter_function(call, code);
        }
        if is_given_code {
            held.iter().try_for_each(|it| self.release(*it, code))?;
        }
        self.inline(code, |this| this.enter_function(call, code))
            .unwrap_or_else(|| Ok(self.computed()))
    }

    /// Whether the text shows that the functions in a value of a typed program end.
    fn is_harmless(&mut self, value: Val, layers: u32) -> bool {
        let Node::Function(Code::Lambda(code), held) = self.values[value].clone() else {
            return !self.values.holds_code(value);
        };
        let Setting {
            program,
            always_ends,
            statements,
            ..
        } = self.setting;
        let is_evident =
            *self
                .harmless
                .entry(code)
                .or_insert_with(|| match statements.get(&code) {
                    Some(id) => always_ends(*id),
                    None => {
                        let found = scan(program, code);
                        found.is_plain && found.mentioned.into_iter().all(always_ends)
                    }
                });
        is_evident && layers > 0 && held.iter().all(|it| self.is_harmless(*it, layers - 1))
    }

    /// Follows code that always ends, if its result is worth the work.
    pub fn inline(
        &mut self,
        code: ExprId,
        work: impl FnOnce(&mut Self) -> Flow<Val>,
    ) -> Option<Flow<Val>> {
        let is_written = self.program.span(code).file != FileId::BUILT_IN;
        let inner = self
            .inlining
            .and_then(|levels| levels.checked_sub(u32::from(is_written)));
        self.has_passed_over |= inner.is_none();
        let outer = self.inlining.replace(inner?);
        let result = self.learn(work);
        self.inlining = outer;
        result
    }

    fn enter_function(&mut self, call: Val, code: ExprId) -> Flow<Val> {
        match self.lambda(code) {
            Some(lambda) if lambda.recursive.is_some() => self.call_recursive(call, code),
            _ => self.run_body(call, code),
        }
    }

    pub fn held(&self, function: Val) -> Vec<Val> {
        match &self.values[function] {
            Node::Function(_, held) => held.to_vec(),
            _ => Vec::new(),
        }
    }

    pub fn run_body(&mut self, call: Val, code: ExprId) -> Flow<Val> {
        let lambda = self
            .lambda(code)
            .filter(|_| self.depth < MAX_DEPTH)
            .ok_or(Stop::Lost(code))?;
        let mut captures = self.held(call);
        let locals = captures.split_off(lambda.captures.len());
        self.depth += 1;
        let result = self.eval(
            lambda.body,
            &mut Env {
                locals,
                captures: captures.into(),
            },
        );
        self.depth -= 1;
        result
    }

    /// Lets a value out of sight. Each function in it is followed on unknown arguments, so that a
    /// call of an unknown value ends.
    pub fn release(&mut self, value: Val, site: ExprId) -> Flow<()> {
        if !self.values.holds_code(value)
            || self.is_excused
            || self.is_typed() && self.is_harmless(value, MAX_LAYERS)
        {
            return Ok(());
        }
        self.spend(1, site)?;
        let missing = match self.values[value].clone() {
            Node::Function(Code::Lambda(code), held) => self.missing(code, held.len()),
            Node::Function(..) | Node::Sealed(..) => 1,
            Node::Unknown(..) | Node::Part(..) if self.is_typed() || self.expects_functions => {
                return Err(Stop::Lost(site));
            }
            data => {
                return deep(|| {
                    data.contents()
                        .into_iter()
                        .try_for_each(|it| self.release(it, site))
                });
            }
        };
        if self.depth >= MAX_DEPTH {
            return Err(Stop::Lost(site));
        }
        let arguments: Vec<Val> = (0..missing)
            .map(|_| self.values.unknown(self.given))
            .collect();
        self.depth += 1;
        let outcome = self.aside(|this| {
            let result = this.call(value, &arguments, site)?;
            deep(|| this.release(result, site))
        });
        self.depth -= 1;
        outcome
    }
}
