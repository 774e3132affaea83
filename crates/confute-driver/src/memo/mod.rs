//! Verdicts that outlive their program, so that an edit or a second import does not repeat their
//! work.

mod fingerprint;
mod references;

use confute_core::{Effects, ExprId, Features, Program, Span, StatementId, Symbol, exprs_of};
use confute_search::{Obstacle, Unknown, Verdict};
use fingerprint::{Fingerprint, fingerprints};
use references::{Reference, references};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Memo {
    verdicts: FxHashMap<Fingerprint, Arc<Portable>>,
    /// Those of the attempts to solve holes, which had a smaller budget.
    pub attempts: Option<Box<Memo>>,
}

/// A verdict, with what each of its references stands for.
#[derive(Debug)]
struct Portable {
    verdict: Verdict,
    anchors: Vec<Anchor>,
}

#[derive(Debug)]
enum Anchor {
    Statement(Fingerprint),
    /// The expression with this number in a statement, or its span.
    Expr(Fingerprint, usize),
    Name(String),
    /// It is the same in every program.
    Fixed,
}

/// Translates between the verdicts of one program and portable ones.
pub struct Index<'a> {
    program: &'a Program,
    prints: Vec<Fingerprint>,
    statements: FxHashMap<Fingerprint, StatementId>,
    features: OnceCell<Features>,
    owners: OnceCell<Owners>,
}

#[derive(Default)]
struct Owners {
    of_expr: FxHashMap<ExprId, (Fingerprint, usize)>,
    of_span: FxHashMap<Span, (Fingerprint, usize)>,
}

impl Memo {
    /// The verdicts that still hold for the statements of a program.
    pub fn recall(&self, index: &Index) -> Vec<(StatementId, Verdict)> {
        let recall =
            |(id, print)| Some((StatementId(id), index.import(self.verdicts.get(print)?)?));
        (0..).zip(&index.prints).filter_map(recall).collect()
    }

    pub fn remember(&mut self, index: &Index, id: StatementId, verdict: &Verdict) {
        let unfinished = matches!(
            verdict,
            Verdict::Unknown(Unknown {
                obstacle: Obstacle::Stopped,
                ..
            })
        );
        if let Some(portable) = (!unfinished).then(|| index.export(verdict)).flatten() {
            self.verdicts
                .insert(index.prints[id.0 as usize], Arc::new(portable));
        }
    }

    /// Adds what `other` knows and this does not.
    pub fn absorb(&mut self, other: &Memo) {
        for (print, verdict) in &other.verdicts {
            self.verdicts
                .entry(*print)
                .or_insert_with(|| verdict.clone());
        }
        other
            .attempts
            .iter()
            .for_each(|attempts| self.attempts.get_or_insert_default().absorb(attempts));
    }

    /// Once it holds much more than a program needs, forgets the rest. Until then, an undone edit
    /// costs nothing.
    pub fn trim(&mut self, index: &Index) {
        if self.verdicts.len() > 2 * index.prints.len() + 4096 {
            self.verdicts
                .retain(|print, _| index.statements.contains_key(print));
        }
    }
}

impl<'a> Index<'a> {
    pub fn of(program: &'a Program) -> Index<'a> {
        let prints = fingerprints(program);
        let statements = prints.iter().copied().zip((0..).map(StatementId)).collect();
        Index {
            program,
            prints,
            statements,
            features: OnceCell::new(),
            owners: OnceCell::new(),
        }
    }

    fn owners(&self) -> &Owners {
        self.owners.get_or_init(|| {
            let mut owners = Owners::default();
            for (id, print) in (0..).zip(&self.prints) {
                for (number, expr) in exprs_of(self.program, StatementId(id))
                    .into_iter()
                    .enumerate()
                {
                    owners.of_expr.insert(expr, (*print, number));
                    owners
                        .of_span
                        .entry(self.program.span(expr))
                        .or_insert((*print, number));
                }
            }
            owners
        })
    }

    fn export(&self, verdict: &Verdict) -> Option<Portable> {
        let mut verdict = verdict.clone();
        let to_expr = |&(print, number): &(Fingerprint, usize)| Anchor::Expr(print, number);
        let anchors = references(&mut verdict)
            .into_iter()
            .map(|reference| match reference {
                Reference::Statement(id) => Some(Anchor::Statement(self.prints[id.0 as usize])),
                Reference::Expr(expr) => self.owners().of_expr.get(expr).map(to_expr),
                Reference::Span(span) => self.owners().of_span.get(span).map(to_expr),
                Reference::Symbol(&mut Symbol::UNUSED) => Some(Anchor::Fixed),
                Reference::Symbol(symbol) => {
                    Some(Anchor::Name(self.program.name(*symbol).to_owned()))
                }
            });
        let anchors = anchors.collect::<Option<_>>()?;
        Some(Portable { verdict, anchors })
    }

    fn import(&self, portable: &Portable) -> Option<Verdict> {
        if let Verdict::Proved(proof) = &portable.verdict
            && !proof.absent().is_empty()
            && self
                .features
                .get_or_init(|| Effects::of(self.program).features())
                .intersects(proof.absent())
        {
            return None;
        }
        let statement = |print: &Fingerprint| self.statements.get(print).copied();
        let expr = |print, number: &usize| {
            exprs_of(self.program, statement(print)?)
                .get(*number)
                .copied()
        };
        let mut verdict = portable.verdict.clone();
        for pair in references(&mut verdict).into_iter().zip(&portable.anchors) {
            match pair {
                (Reference::Statement(id), Anchor::Statement(print)) => *id = statement(print)?,
                (Reference::Expr(id), Anchor::Expr(print, number)) => *id = expr(print, number)?,
                (Reference::Span(span), Anchor::Expr(print, number)) => {
                    *span = self.program.span(expr(print, number)?)
                }
                (Reference::Symbol(symbol), Anchor::Name(name)) => {
                    *symbol = self.program.symbol(name)?
                }
                (_, Anchor::Fixed) => {}
                _ => return None,
            }
        }
        Some(verdict)
    }
}
