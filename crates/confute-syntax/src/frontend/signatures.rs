//! Spells an inferred signature.

use confute_core::Span;
use confute_frontend::edits::Edit;
use confute_frontend::spelling::{fresh_name, has_word};
use confute_frontend::template::{FilledParameter, Written};

/// The part of a definition before its `=`.
pub struct Header {
    pub name: String,
    pub place: Span,
    pub is_recursive: bool,
    /// How many parameters stand in it.
    pub parameters: usize,
    /// Whether a parameter that is mentioned has to be marked with `dep`.
    pub needs_dep: bool,
}

impl Header {
    pub fn write(&self, parameters: &[FilledParameter], result: &str) -> Written {
        let arrows: Vec<String> = (0..parameters.len())
            .map(|index| arrow(parameters, index, result))
            .collect();
        let mut header = self.name.clone();
        for parameter in &parameters[..self.parameters] {
            header += &match parameter.binder {
                "()" => " ()".to_owned(),
                _ if self.needs_dep && parameter.is_mentioned => {
                    format!(" (dep {})", typed(parameter))
                }
                _ => format!(" ({})", typed(parameter)),
            };
        }
        header += &format!(" : {}{result}", arrows[self.parameters..].concat());
        let keyword = if self.is_recursive { "let rec" } else { "let" };
        Written {
            ty: arrows.concat() + result,
            source: format!("{keyword} {header}"),
            edit: Edit {
                span: self.place,
                text: header,
            },
        }
    }
}

fn typed(parameter: &FilledParameter) -> String {
    let FilledParameter { binder, ty, .. } = parameter;
    match &parameter.predicate {
        Some(predicate) => format!("{binder} : {ty} | {predicate}"),
        None => format!("{binder} : {ty}"),
    }
}

/// The domain of the parameter with this index, and the arrow after it.
fn arrow(parameters: &[FilledParameter], index: usize, result: &str) -> String {
    let parameter = &parameters[index];
    let FilledParameter { binder, ty, .. } = parameter;
    if !parameter.is_mentioned && parameter.predicate.is_none() {
        return format!("{} -> ", parameter.domain());
    }
    if !binder.starts_with(['(', '`', '{']) {
        return format!("({}) -> ", typed(parameter));
    }
    // An arrow binds only a name, so a `let` takes that apart.
    let is_taken = |name: &str| {
        let mut texts = parameters
            .iter()
            .flat_map(|it| it.predicate.iter().chain([&it.ty]));
        has_word(result, name) || texts.any(|text| has_word(text, name))
    };
    let whole = fresh_name(&format!("arg{}", index + 1), is_taken);
    let opened = format!("let {binder} = {whole} in ");
    let domain = match &parameter.predicate {
        Some(predicate) => format!("({whole} : {ty} | {opened}{predicate})"),
        None => format!("({whole} : {ty})"),
    };
    if parameter.is_mentioned {
        format!("{domain} -> {opened}")
    } else {
        format!("{domain} -> ")
    }
}
