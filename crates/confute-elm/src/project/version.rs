//! Versions, and the constraints on them.

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(Vec<u32>);

impl Version {
    pub fn parse(text: &str) -> Option<Version> {
        let parts: Option<Vec<u32>> = text.split('.').map(|part| part.parse().ok()).collect();
        parts.map(Version)
    }

    /// A constraint is one version, or a range such as `1.0.0 <= v < 2.0.0`.
    pub fn meets(&self, constraint: &str) -> bool {
        let below = |a: &Version, relation, b: &Version| a < b || relation == "<=" && a == b;
        match constraint.split_whitespace().collect::<Vec<_>>()[..] {
            [exact] => Version::parse(exact).as_ref() == Some(self),
            [low, from, "v", to, high] => {
                Version::parse(low).is_some_and(|low| below(&low, from, self))
                    && Version::parse(high).is_some_and(|high| below(self, to, &high))
            }
            _ => false,
        }
    }
}
