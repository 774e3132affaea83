//! Loads a program, and builds witnesses for its last statement from source text.

use confute_core::*;
use confute_interp::{Goal, Outcome, Replay, RunOptions};
use confute_syntax::{Dialect, NoImports, Source, Unit};

pub const FUEL: u64 = 1_000_000;

pub struct Case {
    pub unit: Unit,
    pub text: String,
    pub target: StatementId,
    pub witness: Witness,
    /// The parameter of the target that the next `argument` is for.
    parameter: Option<ExprId>,
    files: u32,
}

pub fn case(text: &str) -> Case {
    case_in(Dialect::Confute, text)
}

pub fn case_in(dialect: Dialect, text: &str) -> Case {
    let unit = Unit::load(
        &Source {
            file: FileId(0),
            dialect,
            text: text.into(),
        },
        &mut NoImports,
    );
    assert_eq!(unit.diagnostics, [], "{text}");
    let own = unit
        .program
        .statements
        .iter()
        .rposition(|statement| statement.span.file == FileId(0));
    let target = StatementId(own.expect("a statement") as u32);
    let parameter = unit.program[target]
        .annotation
        .map(|annotation| annotation.ty);
    Case {
        unit,
        text: text.to_owned(),
        target,
        witness: Witness::default(),
        parameter,
        files: 0,
    }
}

impl Case {
    pub fn append(&mut self, expression: &str) -> StatementId {
        self.files += 1;
        self.unit
            .append_expression(FileId(self.files), expression, &mut NoImports)
            .expect(expression)
    }

    pub fn run(&self, goal: Goal, options: &RunOptions) -> Outcome {
        confute_interp::run(
            &self.unit.program,
            &Effects::of(&self.unit.program),
            goal,
            options,
        )
    }

    pub fn eval(&mut self, expression: &str) -> Outcome {
        let goal = Goal::Value(self.append(expression));
        self.run(goal, &RunOptions::default())
    }

    pub fn shows(&mut self, expression: &str) -> String {
        match self.eval(expression) {
            Outcome::Finished(value) => self.unit.show_value(&value, None),
            other => panic!("{expression}: {other:?}"),
        }
    }

    pub fn fails(&mut self, expression: &str) -> Failure {
        match self.eval(expression) {
            Outcome::Failed(failure) => *failure,
            other => panic!("{expression}: {other:?}"),
        }
    }

    /// The tags `Fun`, `Type`, `Token` and `Given` stand for the samples of those names.
    pub fn sample(&mut self, expression: &str) -> Sample {
        match self.eval(expression) {
            Outcome::Finished(value) => self.sample_of(&value),
            other => panic!("{expression}: {other:?}"),
        }
    }

    fn sample_of(&self, value: &Snapshot) -> Sample {
        let all = |items: &[Snapshot]| items.iter().map(|item| self.sample_of(item)).collect();
        let index = |value: &Snapshot| match value {
            Snapshot::Scalar(Scalar::Int(n)) => usize::try_from(n).unwrap(),
            other => panic!("{other:?}"),
        };
        let home = self
            .unit
            .program
            .exprs()
            .iter()
            .position(|expr| matches!(expr, Expr::Abstract));
        match value {
            Snapshot::Scalar(scalar) => Sample::Scalar(scalar.clone()),
            Snapshot::Pair(pair) => {
                Sample::Pair(Box::new((self.sample_of(&pair.0), self.sample_of(&pair.1))))
            }
            Snapshot::List(items) => Sample::List(all(items)),
            Snapshot::Array(items) => Sample::Array(all(items)),
            Snapshot::Dict(entries) => Sample::Dict(
                entries
                    .iter()
                    .map(|e| (e.0.clone(), self.sample_of(&e.1)))
                    .collect(),
            ),
            Snapshot::Record(kind, fields) => Sample::Record(
                *kind,
                fields.iter().map(|f| (f.0, self.sample_of(&f.1))).collect(),
            ),
            Snapshot::Variant(tag, payload) => match self.unit.program.name(*tag) {
                "Fun" => Sample::Function(index(payload)),
                "Type" => Sample::Type(index(payload)),
                "Token" => Sample::Token {
                    id: index(payload) as u32,
                    home: home.map(|home| ExprId(home as u32)),
                },
                "Given" => Sample::Given,
                _ => Sample::Variant(*tag, Box::new(self.sample_of(payload))),
            },
            other => panic!("{other:?}"),
        }
    }

    /// Probes the target's next parameters.
    pub fn arguments(mut self, samples: &[&str]) -> Case {
        for sample in samples {
            let mut site = self.parameter.expect("a parameter");
            while let Expr::AsType { value: inner, .. } | Expr::Lambda(Lambda { body: inner, .. }) =
                self.unit.program[site]
            {
                site = inner;
            }
            let Expr::Type(TypeExpr::Arrow { codomain, .. }) = self.unit.program[site] else {
                panic!("no arrow")
            };
            self.parameter = Some(codomain.expr());
            let value = self.sample(sample);
            self.witness.probes.push(Probe {
                site,
                value,
                repeat: None,
            });
        }
        self
    }

    /// Probes the smallest claim whose text holds `site`.
    pub fn probe(mut self, site: &str, sample: &str) -> Case {
        let program = &self.unit.program;
        let is_claim = |id: &ExprId| {
            matches!(
                program[*id],
                Expr::Type(TypeExpr::Arrow { .. } | TypeExpr::Singleton(_))
                    | Expr::AssertSubtype(..)
            )
        };
        let claims = (0..program.exprs().len() as u32)
            .map(ExprId)
            .filter(is_claim);
        let found = claims.filter(|id| self.text_at(program.span(*id)).contains(site));
        let site = found
            .min_by_key(|id| program.span(*id).range().len())
            .expect(site);
        let value = self.sample(sample);
        self.witness.probes.push(Probe {
            site,
            value,
            repeat: None,
        });
        self
    }

    pub fn repeated(mut self, experiment: &[&str]) -> Case {
        let experiment = experiment
            .iter()
            .map(|sample| self.sample(sample))
            .collect();
        self.witness.probes.last_mut().unwrap().repeat = Some(experiment);
        self
    }

    pub fn function(mut self, calls: &[(&str, &str)]) -> Case {
        let calls = calls
            .iter()
            .map(|call| Call {
                argument: self.sample(call.0),
                result: self.sample(call.1),
            })
            .collect();
        self.witness.functions.push(FunctionSample {
            calls,
            experiments: Vec::new(),
        });
        self
    }

    pub fn experiment(mut self, arguments: &[&str]) -> Case {
        let experiment = arguments.iter().map(|sample| self.sample(sample)).collect();
        self.witness
            .functions
            .last_mut()
            .unwrap()
            .experiments
            .push(experiment);
        self
    }

    pub fn variable(mut self, members: &[&str]) -> Case {
        let members = members.iter().map(|sample| self.sample(sample)).collect();
        self.witness.types.push(members);
        self
    }

    pub fn inputs(mut self, inputs: &[i64]) -> Case {
        self.witness.inputs = inputs.iter().map(|n| IBig::from(*n)).collect();
        self
    }

    pub fn replay(&self) -> Replay {
        confute_interp::replay(
            &self.unit.program,
            &Effects::of(&self.unit.program),
            self.target,
            &self.witness,
            FUEL,
        )
    }

    #[track_caller]
    pub fn failure(&self) -> Failure {
        match self.replay() {
            Replay::Failed(failure) => *failure,
            other => panic!("{other:?}"),
        }
    }

    /// The replay must fail, and blame the target.
    #[track_caller]
    pub fn fault(&self) -> Fault {
        let failure = self.failure();
        assert_eq!(failure.culprit, Some(self.target), "{failure:?}");
        failure.fault
    }

    pub fn text_at(&self, span: Span) -> &str {
        if span.file == FileId(0) {
            &self.text[span.range()]
        } else {
            ""
        }
    }

    pub fn culprit(&self, failure: &Failure) -> &str {
        self.unit
            .program
            .name(self.unit.program[failure.culprit.unwrap()].name)
    }
}

#[track_caller]
pub fn mismatch(fault: Fault) -> Mismatch {
    match fault {
        Fault::Mismatch(mismatch) => *mismatch,
        other => panic!("{other:?}"),
    }
}

pub fn int(n: i64) -> Snapshot {
    Snapshot::Scalar(Scalar::Int(n.into()))
}
