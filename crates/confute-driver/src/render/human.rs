//! Reports for people.

use super::tally::Tally;
use crate::finding::{self, Finding, Label, Rule};
use crate::listing::{self, Listed, Site};
use crate::report::{Declaration, Report, Status};
use crate::text::count;
use crate::text::{inert, steers};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use anstyle::{AnsiColor, Style};
use confute_frontend::source::identity;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

/// A place of more lines than this is shown by its first line.
const MAX_LINES: usize = 8;
const MIN_ABRIDGED: usize = 3;

#[derive(Clone, Copy, Debug, Default)]
pub struct Human {
    pub colour: bool,
    pub verbose: bool,
}

/// What the reports of one run have printed so far.
#[derive(Default)]
pub struct Shown {
    errors: HashSet<(PathBuf, usize, String)>,
    sites: HashSet<Site>,
}

struct Abridged {
    finding: Finding,
    site: Option<Site>,
    /// Of the declarations that it is about.
    names: String,
}

impl Human {
    /// All that is printed when this is the only file.
    pub fn report(self, report: &Report) -> String {
        self.findings(report, &mut Shown::default())
            + &self.summary_of_one(report)
            + &assumptions(std::slice::from_ref(report))
    }

    /// What an earlier report has shown is left out, or gets one line.
    pub fn findings(self, report: &Report, shown: &mut Shown) -> String {
        let mut text = String::new();
        for listed in abridged(listing::list(report)) {
            let finding = &listed.finding;
            match (finding.place(), listed.site) {
                // The caller prints those about the project, once.
                (None, _) if finding.rule == Rule::Suspect => {}
                // An error in an imported file is an error of each importer.
                (Some(at), _)
                    if finding.rule == Rule::Error
                        && !shown.errors.insert((
                            identity(at.path()),
                            at.range.start,
                            finding.title.clone(),
                        )) => {}
                (_, Some(site))
                    if let Some(place) = &finding.site
                        && !shown.sites.insert(site.clone()) =>
                {
                    let (line, column) = place.start();
                    let note = format!(
                        "note: {}:{line}:{column}, shown above, is also reached from {}",
                        place.path().display(),
                        listed.names
                    );
                    let _ = writeln!(text, "{}", inert(&note));
                }
                _ => text += &(self.finding(finding) + "\n"),
            }
        }
        if self.verbose {
            text += &self.details(report);
        }
        for declaration in report.declarations.iter().filter(|it| !it.trace.is_empty()) {
            let _ = writeln!(text, "proof of `{}`:", inert(&declaration.name));
            for line in &declaration.trace {
                let _ = writeln!(text, "  {}", inert(line));
            }
        }
        text
    }

    pub fn summary_of_one(self, report: &Report) -> String {
        let tally = Tally::of(std::slice::from_ref(report));
        self.summary(&report.path().display().to_string(), tally, report.time)
    }

    fn details(self, report: &Report) -> String {
        let mut text = String::new();
        for declaration in &report.declarations {
            let status = self.status(declaration.status, &format!("{:>7}", declaration.status));
            let kind = declaration
                .kind()
                .map(|kind| format!(" [{kind}]"))
                .unwrap_or_default();
            let how = declaration
                .notes
                .first()
                .map(|note| format!(": {note}"))
                .unwrap_or_default();
            let ends = declaration
                .termination
                .map(|it| format!("; {it}"))
                .unwrap_or_default();
            let _ = writeln!(
                text,
                "{status} {} (line {}){}{ends}{kind}",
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
            nothing_to_check,
            allowed,
            refuted,
            unknown,
            errors,
        } = tally;
        let mut parts = Vec::new();
        if errors == 0 || proved + nothing_to_check + refuted + unknown + allowed > 0 {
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
        if allowed > 0 {
            parts.push(format!("{allowed} allowed"));
        }
        if nothing_to_check > 0 {
            parts.push(format!("{nothing_to_check} with nothing to check"));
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
        let level = if finding.level == finding::Level::Deny {
            Level::ERROR
        } else {
            Level::WARNING
        };
        let title = level.primary_title(inert(&finding.title));
        let title = match finding.rule {
            Rule::Error => title,
            Rule::Suspect => title.id(finding.kind.name()),
            rule => title.id(rule.id()),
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

/// One line on what the proofs in these reports take for granted, if they take anything.
pub fn assumptions(reports: &[Report]) -> String {
    let all: BTreeSet<&str> = reports.iter().flat_map(Report::assumes).collect();
    if all.is_empty() {
        return String::new();
    }
    format!(
        "The proofs assume that {}.\n",
        Vec::from_iter(all).join("; ")
    )
}

/// Of many declarations that wait for the same one, all but the first share a line.
fn abridged(all: Vec<Listed>) -> Vec<Abridged> {
    let mut waiting: HashMap<&str, Vec<&Declaration>> = HashMap::new();
    for declaration in all.iter().flat_map(|it| &it.declarations) {
        if let Some(lemma) = &declaration.waits_for {
            waiting.entry(lemma).or_default().push(declaration);
        }
    }
    let mut abridged = Vec::new();
    for listed in &all {
        let mut finding = listed.merged();
        if let Some(own) = listed.declarations.first()
            && let Some(lemma) = &own.waits_for
            && let [first, others @ ..] = &waiting[&**lemma][..]
            && others.len() >= MIN_ABRIDGED
        {
            if !std::ptr::eq(*first, *own) {
                continue;
            }
            finding.note(format!(
                "for the same reason, these are unknown too: {}",
                listing::names(others)
            ));
        }
        abridged.push(Abridged {
            finding,
            site: listed.site(),
            names: listing::names(&listed.declarations),
        });
    }
    abridged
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
        formatter.write_str(&Human::default().report(self))
    }
}
