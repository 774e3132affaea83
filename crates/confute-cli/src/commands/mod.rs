//! The subcommands that run once.

mod check;
mod infer;
mod run;
mod watch;

pub use infer::main as infer;
pub use run::main as run;

use crate::args::CheckArgs;
use crate::exit::Exit;

pub fn check(args: &CheckArgs) -> Result<Exit, String> {
    if args.audit && args.effort.checker().solver.is_none() {
        return Err("`--audit` needs Z3: install it, or give its path with `--solver`".to_owned());
    }
    let check = check::Check::new(args);
    if args.watch {
        watch::main(&check)
    } else {
        check.exit(&check.run(&check.inputs()))
    }
}
