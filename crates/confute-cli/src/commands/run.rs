//! `confute run`.

use crate::args::RunArgs;
use crate::discover::Input;
use crate::exit::Exit;
use crate::terminal::Stream;
use crate::terminal::tell;
use crate::terminal::tell_errors;
use confute_driver::evaluate;
use confute_driver::finding::Rule;
use confute_driver::languages;
use confute_driver::text::inert;
use confute_frontend::source::{Files, Source};
use confute_interp::{Goal, RunOptions};

pub fn main(args: &RunArgs) -> Result<Exit, String> {
    let source = Input::named(&args.file, None).read();
    let source =
        source.map_err(|reason| format!("cannot read {}: {reason}", args.file.display()))?;
    let unit = &mut *languages::load(source, &Files::default());
    let goal = match &args.eval {
        _ if !unit.errors().is_empty() => Err(unit.errors().to_vec()),
        Some(text) => unit
            .append_expression(Source::new("--eval", text.as_str()))
            .map(Goal::Value),
        None => Ok(Goal::All),
    };
    let goal = match goal {
        Ok(goal) => goal,
        Err(errors) => {
            tell_errors(Stream::Err, unit, &errors);
            return Ok(Exit::Error);
        }
    };
    match evaluate(
        unit,
        goal,
        &RunOptions {
            inputs: &args.input.0,
            ..RunOptions::default()
        },
    ) {
        Ok(_) if goal == Goal::All => Ok(Exit::Success),
        Ok(value) => {
            Stream::Out.write(&format!("{}\n", inert(&unit.show_value(&value, None))));
            Ok(Exit::Success)
        }
        Err(finding) => {
            tell(Stream::Err, &finding);
            Ok(match finding.rule {
                Rule::Failed => Exit::Failure,
                Rule::Ended => Exit::Success,
                _ => Exit::Error,
            })
        }
    }
}
