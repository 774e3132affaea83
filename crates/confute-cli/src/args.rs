//! The command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use confute_core::IBig;
use confute_driver::Checker;
use confute_driver::levels::Selector;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  confute check                                Check every file under this folder
  confute check sort.cft --watch               Check again on each save
  confute run sort.cft --eval 'insert 0 [1]'   Run a counterexample
  confute infer sort.cft                       Print signatures for unannotated functions
  confute repl sort.cft                        Explore a file";

const CHECK_EXAMPLES: &str = "\
Examples:
  confute check src --require-proof            Fail unless everything is proved
  confute check sort.cft --only insert --timeout 30
  confute check --format sarif > confute.sarif
  echo 'let one : int = true' | confute check -

Exit codes:
  0  Nothing is refuted
  1  Something is refuted, or has a kind that is denied
  2  Bad usage, or a file cannot be read, parsed or resolved
  3  With --require-proof: nothing is refuted, but something is unknown";

const RUN_EXAMPLES: &str = "\
Examples:
  confute run sort.cft                         Run every statement
  confute run sort.cft --eval 'insert 0 [1]'   Print the value of an expression
  confute run dice.cft --input 3,-1            Give the answers to `input`

Exit codes:
  0  The program did not fail
  1  The program failed
  2  Bad usage, a file that cannot be read, parsed or resolved, or a run past a limit";

const INFER_EXAMPLES: &str = "\
Examples:
  confute infer sort.cft                       Print each signature that is proved
  confute infer src/Main.elm --only update
  echo 'let max a b = if a < b then b else a' | confute infer -

Exit codes:
  0  The file was read, whether or not each function got a signature
  2  Bad usage, or a file that cannot be read, parsed or resolved";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  confute completions bash > ~/.local/share/bash-completion/completions/confute
  confute completions zsh > ~/.zfunc/_confute
  confute completions fish > ~/.config/fish/completions/confute.fish";

/// A type checker that proves a declaration, or refutes it with a counterexample that you can run.
#[derive(Debug, Parser)]
#[command(name = "confute", version, after_help = EXAMPLES)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Prove or refute each declaration of .cft, .bjy, .caprice and .elm files
    #[command(after_help = CHECK_EXAMPLES)]
    Check(CheckArgs),
    /// Run a program, with its annotations as contracts
    #[command(after_help = RUN_EXAMPLES)]
    Run(RunArgs),
    /// Print signatures for unannotated functions, and solutions for `?` holes
    #[command(after_help = INFER_EXAMPLES)]
    Infer(InferArgs),
    /// Evaluate expressions and check declarations interactively
    Repl {
        /// A file to load first
        #[arg(value_hint = ValueHint::FilePath)]
        file: Option<PathBuf>,
        #[command(flatten)]
        effort: Effort,
    },
    /// Serve an editor over standard input and output
    Lsp {
        /// Accepted because editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
        #[command(flatten)]
        effort: Effort,
    },
    /// Print a completion script for a shell
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Args)]
pub struct CheckArgs {
    /// Files, folders, or - for standard input [default: the current folder]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Check only the declarations with this name; may be repeated
    #[arg(long, value_name = "NAME")]
    pub only: Vec<String>,
    /// Stop at the first refutation
    #[arg(long)]
    pub fail_fast: bool,
    /// Exit with 3 if anything is unknown
    #[arg(long)]
    pub require_proof: bool,
    /// Which Floats callers pass to an Elm function with no refinement
    #[arg(long, value_enum, value_name = "WHICH", default_value_t = Floats::Ordinary)]
    pub floats: Floats,
    /// Hide the findings of this kind; may be repeated
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = selector(), hide_possible_values = true)]
    pub allow: Vec<Selector>,
    /// Show the findings of this kind, and do not fail for them
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = selector(), hide_possible_values = true)]
    pub warn: Vec<Selector>,
    /// Fail for the findings of this kind
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = selector())]
    pub deny: Vec<Selector>,
    #[command(flatten)]
    pub effort: Effort,
    /// Check again whenever a file changes
    #[arg(long, short)]
    pub watch: bool,
    /// List every declaration, with how it was proved
    #[arg(long, short)]
    pub verbose: bool,
    /// Print the tree of each proof, with the reason that closed each path
    #[arg(long)]
    pub trace: bool,
    /// Check the checker: use no caches, and have Z3 confirm that each closed path has no model
    #[arg(long)]
    pub audit: bool,
    /// The path to assume for standard input, which sets its file kind and where its imports are
    #[arg(long, value_name = "PATH", value_hint = ValueHint::FilePath)]
    pub stdin_filename: Option<PathBuf>,
}

/// What a check may use.
#[derive(Debug, Args)]
pub struct Effort {
    /// Seconds for each declaration [default: a fixed amount of work, about a second's]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// What to ask when the built-in solver gives up: auto (Z3, if it is found), builtin (nothing),
    /// or an SMT-LIB solver
    #[arg(long, value_name = "auto|builtin|PATH", default_value = "auto")]
    pub solver: PathBuf,
    /// The most threads to use [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Human,
    Json,
    Sarif,
}

#[derive(Debug, Args)]
pub struct RunArgs {
    /// The program, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// Print the value of this expression, and run only the statements that it needs
    #[arg(long, short, value_name = "EXPR", allow_hyphen_values = true)]
    pub eval: Option<String>,
    /// The integers that `input` gives, in order; later ones are 0
    #[arg(long, value_name = "N,N", allow_hyphen_values = true, value_parser = inputs, default_value = "")]
    #[arg(hide_default_value = true)]
    pub input: Inputs,
}

#[derive(Debug, Args)]
pub struct InferArgs {
    /// The program, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// How to print the signatures
    #[arg(long, value_enum, default_value_t)]
    pub format: InferFormat,
    /// Infer only the declarations with this name; may be repeated
    #[arg(long, value_name = "NAME")]
    pub only: Vec<String>,
    /// Seconds for each proof, of which an attempt gets a tenth [default: a fixed amount of work,
    /// about a second's]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// The most threads to use [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Accepted as `check` does; only the built-in solver is asked
    #[arg(long, hide = true)]
    pub solver: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum InferFormat {
    #[default]
    Human,
    Json,
}

#[derive(Clone, Debug)]
pub struct Inputs(pub Vec<IBig>);

fn inputs(text: &str) -> Result<Inputs, String> {
    let items = text
        .split(',')
        .map(str::trim)
        .filter(|item| !item.is_empty());
    let numbers = items.map(|item| {
        item.parse()
            .map_err(|_| format!("{item:?} is not an integer"))
    });
    numbers.collect::<Result<_, _>>().map(Inputs)
}

fn selector() -> impl TypedValueParser<Value = Selector> {
    PossibleValuesParser::new(Selector::all().map(Selector::name))
        .try_map(|name| name.parse::<Selector>())
}

fn seconds(text: &str) -> Result<Duration, String> {
    const YEAR: f64 = 365.0 * 24.0 * 3600.0;
    let positive = text.parse().ok().filter(|seconds: &f64| *seconds > 0.0);
    // Capped so that a deadline can always be computed.
    positive
        .map(|seconds| Duration::from_secs_f64(seconds.min(YEAR)))
        .ok_or("expected a number above 0".to_owned())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Floats {
    Ordinary,
    All,
}

impl Effort {
    pub fn checker(&self) -> Checker {
        let solver = match self.solver.to_str() {
            Some("auto") => confute_solver::find_external(),
            Some("builtin") => None,
            _ => Some(self.solver.clone()),
        };
        Checker {
            solver,
            timeout: self.timeout,
            jobs: self.jobs,
            ..Checker::default()
        }
    }
}

pub fn undeclared(name: &str) -> String {
    format!("`--only` names `{name}`, but no top-level declaration is called that")
}
