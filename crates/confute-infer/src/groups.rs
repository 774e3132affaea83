//! Which holes are solved together, and which statements their solution must prove.

use confute_core::{Expr, Program, Span, StatementId, exprs_of, mentions};
use confute_frontend::hole::Site;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Group {
    pub sites: Vec<Site>,
    pub targets: BTreeSet<StatementId>,
}

/// Callees come before their callers.
pub fn groups(program: &Program, sites: Vec<Site>) -> Vec<Group> {
    let mut owners: FxHashMap<Span, Vec<StatementId>> = FxHashMap::default();
    let mut users: FxHashMap<StatementId, Vec<StatementId>> = FxHashMap::default();
    for id in (0..program.statements.len() as u32).map(StatementId) {
        let holes = exprs_of(program, id)
            .into_iter()
            .filter(|expr| matches!(program[*expr], Expr::Hole));
        holes.for_each(|hole| owners.entry(program.span(hole)).or_default().push(id));
        // A solution must not depend on who imports its file.
        let is_near = |it: &StatementId| {
            program[*it].span.file == program[id].span.file && !program[id].span.range().is_empty()
        };
        let mentioned = mentions(program, id).into_iter().filter(is_near);
        mentioned.for_each(|mentioned| users.entry(mentioned).or_default().push(id));
    }
    let users_of = |id: &StatementId| users.get(id).into_iter().flatten().copied();
    // What has no annotation is checked through its users.
    let close = |mut pending: Vec<StatementId>| {
        let mut found = BTreeSet::new();
        while let Some(id) = pending.pop() {
            if found.insert(id) {
                pending.extend(program[id].group.clone().map(StatementId));
                pending.extend(users_of(&id).filter(|_| program[id].annotation.is_none()));
            }
        }
        found
    };
    let mut groups: Vec<Group> = Vec::new();
    for site in sites {
        let mut targets = close(owners.get(&site.span).cloned().unwrap_or_default());
        if site.is_in_alias {
            targets = close(
                targets
                    .iter()
                    .flat_map(users_of)
                    .chain(targets.iter().copied())
                    .collect(),
            );
        }
        let mut group = Group {
            sites: vec![site],
            targets,
        };
        let shared = group.targets.clone();
        for other in groups.extract_if(.., |other| !other.targets.is_disjoint(&shared)) {
            group.sites.extend(other.sites);
            group.targets.extend(other.targets);
        }
        group.sites.sort_by_key(|site| site.span);
        groups.push(group);
    }
    groups.sort_by_key(|group| group.targets.last().copied());
    groups
}
