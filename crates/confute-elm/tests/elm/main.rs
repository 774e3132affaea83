//! The front end, driven through its API. Verdicts are tested in the `confute` crate.

mod editing;
mod errors;
mod limits;
mod ranges;
mod recorded;
mod syntax;
mod values;
mod vouching;

use confute_core::{Effects, FileId};
use confute_elm::{Elm, Source};
use confute_interp::{Goal, Outcome, RunOptions};

/// Loads the first text. Each of the others is a module that it may import.
fn load_all(texts: &[&str]) -> Elm {
    let source = |index: usize| Source {
        file: FileId(index as u32),
        text: texts[index].into(),
        is_package: texts[index].contains("-- package"),
    };
    let find = |name: &str| {
        texts
            .iter()
            .position(|text| text.starts_with(&format!("module {name} ")))
    };
    Elm::load(&source(0), &mut |name, _| find(name).map(source))
}

#[track_caller]
fn load(text: &str) -> Elm {
    let elm = load_all(&[text]);
    assert_eq!(
        elm.errors(),
        [],
        "in:\n{}",
        text.chars().take(2000).collect::<String>()
    );
    elm
}

/// The value of an expression as Elm, or what went wrong.
fn eval(elm: &mut Elm, expression: &str) -> String {
    let statement = match elm.append_expression(FileId(1000), expression) {
        Ok(statement) => statement,
        Err(error) => return format!("error: {}", error.message),
    };
    let program = elm.program();
    match confute_interp::run(
        program,
        &Effects::of(program),
        Goal::Value(statement),
        &RunOptions::default(),
    ) {
        Outcome::Finished(value) => elm.show_value(&value, None),
        Outcome::Failed(failure) => {
            format!(
                "fails: {}",
                elm.describe(&failure)
                    .map_or("contract".into(), |it| it.past)
            )
        }
        Outcome::Opaque(name) => format!("opaque: {}", program.name(name)),
        other => format!("{other:?}"),
    }
}

/// The value of `x` in a module.
#[track_caller]
fn x_in(text: &str) -> String {
    eval(&mut load(text), "x")
}
