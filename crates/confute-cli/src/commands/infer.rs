//! `confute infer`.

use crate::args::undeclared;
use crate::args::{InferArgs, InferFormat};
use crate::discover::Input;
use crate::exit::Exit;
use crate::terminal::Stream;
use crate::terminal::tell_errors;
use confute_driver::render::json::to_line;
use confute_driver::text::inert;
use confute_driver::{Checker, infer, languages};
use confute_frontend::signature::{Signature, Trouble};
use confute_frontend::source::Files;
use confute_infer::Untyped;
use serde::Serialize;

/// Its fields are a promise: add to them, never change them.
#[derive(Serialize)]
struct Json<'a> {
    version: u32,
    signatures: Vec<JsonSignature<'a>>,
    untyped: Vec<JsonUntyped<'a>>,
}

#[derive(Serialize)]
struct JsonSignature<'a> {
    name: &'a str,
    line: usize,
    r#type: &'a str,
    source: &'a str,
}

#[derive(Serialize)]
struct JsonUntyped<'a> {
    name: &'a str,
    line: usize,
    reason: &'a str,
}

pub fn main(args: &InferArgs) -> Result<Exit, String> {
    let source = Input::named(&args.file, None).read();
    let source =
        source.map_err(|reason| format!("cannot read {}: {reason}", args.file.display()))?;
    let unit = &*languages::load(source, &Files::default());
    if !unit.errors().is_empty() {
        tell_errors(Stream::Err, unit, unit.errors());
        return Ok(Exit::Error);
    }
    if let Some(name) = args
        .only
        .iter()
        .find(|name| !unit.items().iter().any(|item| item.name == **name))
    {
        return Err(undeclared(name));
    }
    let checker = Checker {
        only: args.only.clone(),
        timeout: args.timeout,
        jobs: args.jobs,
        ..Checker::default()
    };
    let found = infer::signatures(&checker, unit);
    let line = |span| unit.place_or_start(span).start().0;
    if args.format == InferFormat::Json {
        let signatures = found.iter().flatten().map(
            |Signature {
                 name,
                 span,
                 ty,
                 source,
                 ..
             }| JsonSignature {
                name,
                line: line(*span),
                r#type: ty,
                source,
            },
        );
        let untyped = found.iter().filter_map(|found| found.as_ref().err());
        let untyped = untyped.map(|it| JsonUntyped {
            name: &it.name,
            line: line(it.span),
            reason: reason(it.trouble),
        });
        Stream::Out.write(&to_line(&Json {
            version: 1,
            signatures: signatures.collect(),
            untyped: untyped.collect(),
        }));
        return Ok(Exit::Success);
    }
    let [open, close] = unit.language().comment;
    let comment = |text: &str| format!("{open}{text}{close}");
    let text = |found: &Result<Signature, Untyped>| match found {
        Ok(signature) => signature.source.clone(),
        Err(it) => comment(&format!(
            "cannot type `{}` (line {}): {}",
            it.name,
            line(it.span),
            reason(it.trouble)
        )),
    };
    let mut texts: Vec<String> = found.iter().map(text).collect();
    if found.is_empty() {
        texts.push(comment("there is no unannotated function or hole to infer"));
    }
    texts
        .iter()
        .flat_map(|text| text.lines())
        .for_each(|line| Stream::Out.write(&format!("{}\n", inert(line))));
    Ok(Exit::Success)
}

fn reason(trouble: Trouble) -> &'static str {
    match trouble {
        Trouble::Fails => "it can fail, and no precondition that was tried prevents that",
        Trouble::Unproved => "no type that was tried could be proved",
        Trouble::TooLarge => "its type is too large to write down",
        Trouble::Polymorphic => {
            "it is given functions of several types, so it needs a type parameter"
        }
    }
}
