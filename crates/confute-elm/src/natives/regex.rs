//! JavaScript's regular expressions, on UTF-16 units.

use super::define::natives;
use super::regex_cost;
use crate::text;
use confute_core::{IBig, Native};
use regress::{Flags, Match, Regex};

/// A longer pattern could nest deeply enough to use up [`STACK`].
const MAX_PATTERN: usize = 2_000;
const STACK: usize = 16 << 20;
/// `regress` takes these for ASCII letters in another case, and JavaScript does not.
const FOLDS_TO_ASCII: [char; 4] = ['\u{130}', '\u{131}', '\u{17F}', '\u{212A}'];

pub static NATIVES: &[Native] = &natives! {
    Unknown "isRegex" (pattern: String, flags: String) -> bool =
        with_regex(&pattern, &flags, |regex| regex.is_some())?;
    Unknown "regexMatch" (pattern: String, flags: String, s: String, from: IBig) -> String =
        first_match(&pattern, &flags, &s, usize::try_from(from).ok()?)?;
    Unknown "regexGroups" (pattern: String) -> IBig = groups(&pattern)?.into();
    Unknown "regexBound" (found: String, index: IBig) -> IBig =
        found.split(',').nth(usize::try_from(index).ok()?)?.parse().ok()?;
};

/// How many groups a valid pattern has. An empty first alternative matches at once, and lists them.
fn groups(pattern: &str) -> Option<usize> {
    with_regex(&format!("|{pattern}"), "", |regex| {
        Some(regex?.find_from_ucs2(&[], 0).next()?.captures.len())
    })?
}

/// Whether `regress` may give the pattern another meaning than JavaScript does without the `u` flag.
fn may_read_differently(pattern: &str, flags: &str) -> bool {
    let has = |parts: &[&str]| parts.iter().any(|part| pattern.contains(part));
    let repeats_boundary = pattern
        .as_bytes()
        .windows(3)
        .any(|three| matches!(three, [b'\\', b'b' | b'B', b'*' | b'+' | b'?' | b'{']));
    // A class may hold one of these letters through `\W` or a range, and an escape may name one.
    let escapes_beyond_latin = pattern
        .split("\\u")
        .skip(1)
        .any(|rest| !rest.starts_with("00"));
    let ranges_beyond_latin = pattern
        .split('-')
        .skip(1)
        .any(|rest| rest.starts_with(|end| end > '\u{FF}'));
    let may_fold = pattern.contains(FOLDS_TO_ASCII)
        || escapes_beyond_latin
        || has(&["["]) && (has(&["\\W"]) || ranges_beyond_latin);
    has(&["\\u{", "\\uD", "\\ud", "(?i", "(?m", "(?s", "(?-"])
        || repeats_boundary
        || flags.contains('i') && may_fold
}

fn with_regex<T>(pattern: &str, flags: &str, then: impl FnOnce(Option<Regex>) -> T) -> Option<T> {
    let units = text::to_units(pattern);
    if units.len() > MAX_PATTERN || may_read_differently(pattern, flags) {
        return None;
    }
    // The optimiser unrolls counted loops, which can nest.
    let flags = Flags {
        no_opt: true,
        ..Flags::from(flags)
    };
    let source = units.iter().map(|unit| u32::from(*unit));
    Some(stacker::maybe_grow(STACK / 2, STACK, || {
        then(Regex::from_unicode(source, flags).ok())
    }))
}

/// Gives the start and the end of the match and then of each group, with commas between them. It
/// is empty if nothing matches.
fn first_match(pattern: &str, flags: &str, subject: &str, from: usize) -> Option<String> {
    let units = text::to_units(subject);
    if from > units.len() {
        return Some(String::new());
    }
    if !regex_cost::is_affordable(pattern, units.len())
        || flags.contains('i') && subject.contains(FOLDS_TO_ASCII)
    {
        return None;
    }
    with_regex(pattern, flags, |regex| {
        let found = regex?.find_from_ucs2(&units, from).next();
        Some(found.as_ref().map(bounds).unwrap_or_default())
    })?
}

/// Elm does not tell a group that took no part from one that matched nothing.
fn bounds(found: &Match) -> String {
    let ranges = found.groups().map(Option::unwrap_or_default);
    let pairs: Vec<String> = ranges
        .map(|it| format!("{},{}", it.start, it.end))
        .collect();
    pairs.join(",")
}

#[cfg(test)]
mod tests {
    use super::first_match;

    #[test]
    fn a_match_is_given_only_where_javascript_agrees() {
        assert_eq!(first_match(r"[\W_]", "", "a_", 0).as_deref(), Some("1,2"));
        assert_eq!(first_match("[a-z]", "i", "1K", 0).as_deref(), Some("1,2"));
        for (pattern, flags, subject) in [
            (r"[\W_]", "i", "ask"),
            ("[a-z]", "i", "ſ"),
            (r"\uD83D\uDE00", "", "😀"),
            (r"\u{61}", "", "a"),
            (r"\b+", "", "a"),
        ] {
            assert_eq!(first_match(pattern, flags, subject, 0), None, "{pattern}");
        }
    }
}
