//! Everything that a run takes from its witness. Nothing in it is trusted: each sample is tested
//! against its type.

mod admit;
mod apart;
mod code;
mod made_up;
mod members;
mod probe;

use crate::Stuck;
use crate::machine::{Context, Machine, Mode, Run};
use crate::state::Progress;
use crate::value::{Type, Value};
use confute_core::{Choice, Fault, Scalar};

struct Checkpoint {
    progress: Progress,
    memos: usize,
}

impl Machine<'_> {
    fn save_progress(&mut self) -> Run<Progress> {
        let Progress {
            tables,
            picked,
            homes,
            calls,
            ..
        } = &self.progress;
        self.spend(
            tables.len()
                + picked.len()
                + homes.len()
                + if self.mode == Mode::Replay { *calls } else { 0 },
        )?;
        Ok(self.progress.clone())
    }

    fn checkpoint(&mut self) -> Run<Checkpoint> {
        Ok(Checkpoint {
            progress: self.save_progress()?,
            memos: self.memos.len(),
        })
    }

    /// A memo may hold what a made-up function answered, so the newer ones go too.
    fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.progress = checkpoint.progress;
        self.forget_memos(checkpoint.memos);
    }

    fn choose(&mut self, choice: Choice) -> Run<()> {
        if let Some(owner) = self.context.in_type {
            let context = Context {
                owner,
                ..self.context
            };
            return self.within(context, |machine| machine.fail(Fault::ChoiceInType(choice)));
        }
        self.progress.choices += 1;
        Ok(())
    }

    pub fn input(&mut self) -> Run<Value> {
        self.choose(Choice::Input)?;
        let answer = self
            .witness
            .inputs
            .get(self.progress.inputs_read)
            .cloned()
            .unwrap_or_default();
        self.progress.inputs_read += 1;
        self.scalar(Scalar::Int(answer))
    }

    pub fn pick(&mut self, ty: &Type) -> Run<Value> {
        self.choose(Choice::Pick)?;
        let types = std::slice::from_ref(ty);
        if self.mode == Mode::Run {
            return self.small_member(types);
        }
        let Some(sample) = self.witness.picks.get(self.progress.picked.len()) else {
            return self.stuck(Stuck::NoMember);
        };
        let member = self.admit(sample, types)?;
        self.progress.picked.push(member.clone());
        Ok(member)
    }
}
