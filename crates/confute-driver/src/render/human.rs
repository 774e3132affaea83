//! Reports for people.

use crate::report::{Declaration, Finding, Kind, Label, Report, Status};
use crate::text::count;
use crate::text::{inert, steers};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use anstyle::{AnsiColor, Style};
use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::{self, Write};
use std::time::Duration;

/// A place of more lines than this is shown by its first line.
const MAX_LINES: usize = 8;
const MIN_ABRIDGED: usize = 3;
const MAX_NAMED: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub struct Human {
    pub colour: bool,
    pub verbose: bool,
}

/// How many declarations have each status, and how many errors there are.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub proved: usize,
    pub refuted: usize,
    pub unknown: usize,
    pub errors: usize,
}

impl Tally {
    pub fn of(reports: &[Report]) -> Tally {
        let with = |status| {
            reports
                .iter()
                .flat_map(|r| &r.declarations)
                .filter(|d| d.status == status)
                .count()
        };
        let errors = reports.iter().map(|report| report.errors.len()).sum();
        Tally {
            proved: with(Status::Proved),
            refuted: with(Status::Refuted),
            unknown: with(Status::Unknown),
            errors,
        }
    }
}

impl Human {
    /// The findings for which `show` holds, then a summary.
    pub fn report(self, report: &Report, mut show: impl FnMut(&Finding) -> bool) -> String {
        let findings = report
            .errors
            .iter()
            .map(|error| Cow::Borrowed(&error.finding))
            .chain(abridged(&report.declarations));
        let mut text: String = findings
            .filter(|found| show(found))
            .map(|found| self.finding(&found) + "\n")
            .collect();
        if self.verbose {
            text += &self.details(report);
        }
        for declaration in report.declarations.iter().filter(|it| !it.trace.is_empty()) {
            let _ = writeln!(text, "proof of `{}`:", inert(&declaration.name));
            for line in &declaration.trace {
                let _ = writeln!(text, "  {}", inert(line));
            }
        }
        let tally = Tally::of(std::slice::from_ref(report));
        text + &self.summary(&report.path().display().to_string(), tally, report.time)
    }

    fn details(self, report: &Report) -> String {
        let mut text = String::new();
        for declaration in &report.declarations {
            let status = self.status(declaration.status, &format!("{:>7}", declaration.status));
            let how = declaration
                .notes
                .first()
                .map(|note| format!(": {note}"))
                .unwrap_or_default();
            let _ = writeln!(
                text,
                "{status} {} (line {}){}",
                inert(&declaration.name),
                declaration.line,
                inert(&how)
            );
        }
        report.assumptions.iter().fold(text, |text, assumption| {
            format!("{text}note: {assumption}\n")
        })
    }

    pub fn summary(self, subject: &str, tally: Tally, time: Duration) -> String {
        let Tally {
            proved,
            refuted,
            unknown,
            errors,
        } = tally;
        let mut parts = Vec::new();
        if errors == 0 || proved + refuted + unknown > 0 {
            for (number, status) in [
                (proved, Status::Proved),
                (refuted, Status::Refuted),
                (unknown, Status::Unknown),
            ] {
                let part = format!("{number} {status}");
                parts.push(if number > 0 {
                    self.status(status, &part)
                } else {
                    part
                });
            }
        }
        if errors > 0 {
            parts.push(self.status(Status::Refuted, &count(errors, "error")));
        }
        format!(
            "{}: {} in {}\n",
            inert(subject),
            parts.join(", "),
            duration(time)
        )
    }

    /// `text` in the colour of `status`.
    pub fn status(self, status: Status, text: &str) -> String {
        let colour = match status {
            Status::Proved => AnsiColor::Green,
            Status::Refuted => AnsiColor::Red,
            Status::Unknown => AnsiColor::Yellow,
        };
        let style = if self.colour {
            colour.on_default().bold()
        } else {
            Style::new()
        };
        format!("{style}{text}{style:#}")
    }

    pub fn finding(self, finding: &Finding) -> String {
        let level = if finding.kind.is_warning() {
            Level::WARNING
        } else {
            Level::ERROR
        };
        let title = level.primary_title(inert(&finding.title));
        let title = if finding.kind == Kind::Error {
            title
        } else {
            title.id(finding.kind.id())
        };
        let notes = finding
            .notes
            .iter()
            .map(|note| Level::NOTE.with_name(note.topic).message(inert(&note.text)));
        let group = Group::with_title(title)
            .elements(snippets(&finding.labels))
            .elements(notes);
        let renderer = if self.colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group]) + "\n"
    }
}

/// The findings on declarations. Of many that wait for the same one, all but the first share a
/// line.
fn abridged(declarations: &[Declaration]) -> impl Iterator<Item = Cow<'_, Finding>> {
    let mut waiting: HashMap<&str, Vec<&Declaration>> = HashMap::new();
    for declaration in declarations {
        declaration
            .waits_for
            .iter()
            .for_each(|lemma| waiting.entry(lemma).or_default().push(declaration));
    }
    declarations.iter().filter_map(move |declaration| {
        let finding = declaration.finding.as_ref()?;
        let fellows = declaration
            .waits_for
            .as_ref()
            .map_or(&[][..], |lemma| &waiting[&**lemma]);
        let [first, others @ ..] = fellows else {
            return Some(Cow::Borrowed(finding));
        };
        if others.len() < MIN_ABRIDGED {
            return Some(Cow::Borrowed(finding));
        }
        std::ptr::eq(*first, declaration).then(|| {
            let names: Vec<String> = others
                .iter()
                .take(MAX_NAMED)
                .map(|other| format!("`{}`", other.name))
                .collect();
            let rest = others.len().checked_sub(MAX_NAMED).filter(|rest| *rest > 0);
            let rest = rest
                .map(|rest| format!(" and {rest} more"))
                .unwrap_or_default();
            let mut finding = finding.clone();
            finding.note(format!(
                "for the same reason, these are unknown too: {}{rest}",
                names.join(", ")
            ));
            Cow::Owned(finding)
        })
    })
}

/// One snippet for each file, the main label's first.
fn snippets(labels: &[Label]) -> impl Iterator<Item = Snippet<'_, Annotation<'_>>> {
    let starts_file = |index: &usize| {
        !labels[..*index]
            .iter()
            .any(|l| labels[*index].place.is_in(&l.place.source))
    };
    (0..labels.len()).filter(starts_file).map(|first| {
        let source = &labels[first].place.source;
        let here = || {
            labels
                .iter()
                .enumerate()
                .filter(|(_, label)| label.place.is_in(source))
        };
        // Only the lines between the labels are handed over, so that many findings in a long file
        // stay cheap.
        let first_line = here()
            .map(|(_, label)| source.line_of(shown(label).start))
            .min()
            .unwrap_or(0);
        let last_line = here()
            .map(|(_, label)| source.line_of(shown(label).end))
            .max()
            .unwrap_or(0);
        let (start, end) = (source.line(first_line).start, source.line(last_line).end);
        let annotations = here().map(|(index, label)| {
            let kind = if index == 0 {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            let text = Some(inert(&label.text)).filter(|text| !text.is_empty());
            kind.span(shown(label).start - start..shown(label).end - start)
                .label(text)
        });
        Snippet::source(inert_source(&source.text[start..end]))
            .line_start(first_line + 1)
            .path(inert(&source.path.display().to_string()).into_owned())
            .annotations(annotations)
    })
}

fn shown(label: &Label) -> std::ops::Range<usize> {
    let (text, start) = (label.place.text(), label.place.range.start);
    let is_long = text.lines().nth(MAX_LINES).is_some();
    start
        ..start
            + if is_long {
                text.lines().next().map_or(0, str::len)
            } else {
                text.len()
            }
}

/// Keeps every offset. The renderer itself draws the ASCII control characters as pictures.
fn inert_source(text: &str) -> String {
    let stand_in = |character: char| {
        if character.len_utf8() == 2 {
            '¿'
        } else {
            char::REPLACEMENT_CHARACTER
        }
    };
    text.chars()
        .map(|c| {
            if steers(c) && !c.is_ascii() {
                stand_in(c)
            } else {
                c
            }
        })
        .collect()
}

fn duration(time: Duration) -> String {
    match time.as_millis() {
        0 => format!("{:.1} ms", (time.as_secs_f64() * 1e3).max(0.1)),
        millis @ 1..1000 => format!("{millis} ms"),
        _ => format!("{:.1} s", time.as_secs_f64()),
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&Human::default().report(self, |_| true))
    }
}
