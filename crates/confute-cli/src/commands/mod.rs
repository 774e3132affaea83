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
    let check = check::Check::new(args);
    if args.watch {
        watch::main(&check)
    } else {
        check.exit(&check.run(&check.inputs()))
    }
}
