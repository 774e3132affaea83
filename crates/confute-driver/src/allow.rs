//! Comments that allow one finding: `-- confute: allow KIND: REASON`.
//!
//! One stands on a line of its own, above the line that fails or above a declaration. Only blank
//! lines and other comments of one line may come between.

use crate::finding::{Finding, Level, Rule};
use crate::levels::Selector;
use crate::report::{Declaration, Report};
use confute_frontend::source::{Place, Source};
use confute_frontend::{Kind, Unit};
use std::sync::Arc;

const MARK: &str = "confute: allow";

struct Allowance {
    place: Place,
    /// The line of code that it stands above, counted from 0.
    target: usize,
    /// What it allows and why, or else what is wrong with it.
    content: Result<(Selector, String), String>,
    /// Where the finding is that it has allowed.
    spent_on: Option<Place>,
}

/// With `is_complete`, the report covers all that the file's comments can be about.
pub fn apply(unit: &dyn Unit, report: &mut Report, is_complete: bool) {
    let sources = unit.sources().all().iter();
    let mut allowances: Vec<Allowance> = sources
        .flat_map(|it| read(it, unit.language().comment))
        .collect();
    if allowances.is_empty() {
        return;
    }
    for declaration in &mut report.declarations {
        let lines = lines_of(unit, declaration);
        if let Some(finding) = &mut declaration.finding {
            declaration.allowed_because = allow(finding, &lines, &mut allowances);
        }
    }
    for warning in &mut report.warnings {
        let mut lines = warning
            .site
            .as_ref()
            .map_or(Vec::new(), |site| lines_around(unit, site));
        lines.extend(warning.place().map(line_of));
        lines.extend(
            warning
                .about
                .as_ref()
                .map(|about| (unit.root().clone(), about.1 - 1)),
        );
        allow(warning, &lines, &mut allowances);
    }
    for allowance in allowances
        .into_iter()
        .filter(|it| it.place.is_in(unit.root()))
    {
        let title = match allowance.content {
            Err(mistake) => mistake,
            Ok((selector, _)) if is_complete && allowance.spent_on.is_none() => {
                format!(
                    "this comment allows `{}`, but there is no such finding here",
                    selector.name()
                )
            }
            Ok(_) => continue,
        };
        let mut finding = Finding::new(Rule::Suspect, title);
        finding.kind = Kind::UnusedAllow;
        finding.label(Some(allowance.place), "");
        report.warnings.push(finding);
    }
}

type Line = (Arc<Source>, usize);

fn line_of(place: &Place) -> Line {
    (
        place.source.clone(),
        place.source.line_of(place.range.start),
    )
}

/// Those above which a comment can allow the declaration's finding: the line that fails, the start
/// of the definition that holds it, and the start of the declaration.
fn lines_of(unit: &dyn Unit, declaration: &Declaration) -> Vec<Line> {
    let site = declaration.finding.as_ref().and_then(|it| it.site.as_ref());
    let mut lines = site.map_or(Vec::new(), |site| lines_around(unit, site));
    lines.push((declaration.name_place.source.clone(), declaration.line - 1));
    lines
}

/// Its own, and the start of the definition that holds it.
fn lines_around(unit: &dyn Unit, site: &Place) -> Vec<Line> {
    let mut definitions = unit
        .program()
        .statements
        .iter()
        .filter_map(|it| unit.place(it.span));
    let definition = definitions.find(|it| it.contains(site));
    [site].into_iter().chain(&definition).map(line_of).collect()
}

/// Gives the reason, if a comment above one of these lines allows the finding.
fn allow(finding: &mut Finding, lines: &[Line], allowances: &mut [Allowance]) -> Option<String> {
    let site = finding.site.as_ref().or(finding.place())?.clone();
    for allowance in allowances {
        let Ok((selector, reason)) = &allowance.content else {
            continue;
        };
        let is_above =
            |(source, line): &Line| allowance.place.is_in(source) && allowance.target == *line;
        let is_free = allowance
            .spent_on
            .as_ref()
            .is_none_or(|it| it.contains(&site) && site.contains(it));
        if is_free && selector.selects(finding) && lines.iter().any(is_above) {
            allowance.spent_on = Some(site);
            finding.level = Level::Allow;
            return Some(reason.clone());
        }
    }
    None
}

fn read(source: &Arc<Source>, [open, close]: [&str; 2]) -> Vec<Allowance> {
    if !source.text.contains(MARK) {
        return Vec::new();
    }
    let (mut found, mut placed) = (Vec::<Allowance>::new(), 0);
    for (number, line) in source.text.lines().enumerate() {
        let text = line.trim();
        let Some(comment) = text.strip_prefix(open.trim()) else {
            if !text.is_empty() {
                found[placed..].iter_mut().for_each(|it| it.target = number);
                placed = found.len();
            }
            continue;
        };
        if let Some(content) = comment.trim_start().strip_prefix(MARK) {
            let start = source.line(number).start + line.len() - line.trim_start().len();
            found.push(Allowance {
                place: Place::new(source, start..start + text.len()),
                target: usize::MAX,
                content: parse(content.strip_suffix(close.trim()).unwrap_or(content)),
                spent_on: None,
            });
        }
    }
    found
}

fn parse(content: &str) -> Result<(Selector, String), String> {
    match content.split_once(':') {
        Some((name, reason)) if !reason.trim().is_empty() => {
            Ok((name.trim().parse()?, reason.trim().to_owned()))
        }
        _ => Err(format!(
            "this comment allows nothing without a reason: `{MARK} KIND: REASON`"
        )),
    }
}
