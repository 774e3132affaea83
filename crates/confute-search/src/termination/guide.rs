//! Guesses why a recursion ends. The kernel checks each guess.

use confute_kernel::{Claim, Combination, Gauge, Guide, Quantity};

pub struct Templates;

/// The gauges of one quantity, by index.
fn of(gauges: &[Gauge], quantity: Quantity) -> impl Iterator<Item = usize> + Clone {
    (0..gauges.len()).filter(move |index| gauges[*index].quantity == quantity)
}

fn varying(gauges: &[Gauge], quantity: Quantity) -> impl Iterator<Item = usize> + Clone {
    of(gauges, quantity).filter(|index| gauges[*index].varies)
}

fn sum(indices: impl IntoIterator<Item = usize>, factor: i64) -> Combination {
    indices.into_iter().map(|index| (index, factor)).collect()
}

fn pairs(indices: impl Iterator<Item = usize> + Clone) -> impl Iterator<Item = [usize; 2]> {
    indices
        .clone()
        .flat_map(move |a| indices.clone().filter(move |b| a < *b).map(move |b| [a, b]))
}

/// A limit less a counter, as `hi - lo` and `length xs - i` are.
fn distances(call: &[Gauge]) -> Vec<Combination> {
    let numbers = || of(call, Quantity::Value).chain(of(call, Quantity::Length));
    let mut found = Vec::new();
    for (high, low) in numbers().flat_map(|high| numbers().map(move |low| (high, low))) {
        let has_counter = [high, low]
            .iter()
            .any(|it| call[*it].varies && call[*it].quantity == Quantity::Value);
        let is_padding = call[low].varies && call[high].quantity == Quantity::Value;
        if high != low && (has_counter || is_padding) {
            found.push(vec![(high, 1), (low, -1)]);
        }
    }
    found
}

/// Arguments may swap places, or pass items from one to another.
fn totals(call: &[Gauge], quantity: Quantity) -> Vec<Combination> {
    let all = varying(call, quantity);
    let mut found: Vec<Combination> = pairs(all.clone()).map(|pair| sum(pair, 1)).collect();
    found.extend((all.clone().count() > 2).then(|| sum(all, 1)));
    found
}

impl Guide for Templates {
    fn measures(&self, call: &[Gauge]) -> Vec<Combination> {
        use Quantity::{Length, Magnitude, Size, Tag, Value};
        let single =
            |quantity, factor| varying(call, quantity).map(move |index| vec![(index, factor)]);
        let mut found: Vec<Combination> = [Length, Size, Value, Magnitude]
            .into_iter()
            .flat_map(|it| single(it, 1))
            .collect();
        found.extend(distances(call));
        found.extend(single(Value, -1).chain(single(Length, -1)));
        found.extend(single(Tag, 1).chain(single(Tag, -1)));
        found.extend(
            [Length, Size, Value]
                .into_iter()
                .flat_map(|it| totals(call, it)),
        );
        found
    }

    fn invariants(&self, call: &[Gauge]) -> Vec<Claim> {
        use Quantity::{Length, Size, Value};
        let no_more = |sum: Combination| Claim {
            later: negated(&sum),
            earlier: sum,
            least: 0,
        };
        let at_least = |later: &Combination, least| Claim {
            later: later.clone(),
            earlier: Vec::new(),
            least,
        };
        let single = |quantity| varying(call, quantity).map(|index| vec![(index, 1)]);
        let mut found = Vec::new();
        for number in single(Value).chain(single(Length)) {
            let opposite = negated(&number);
            found.extend(
                [0, 1]
                    .into_iter()
                    .flat_map(|least| [at_least(&number, least), at_least(&opposite, least)]),
            );
            found.extend([no_more(number), no_more(opposite)]);
        }
        found.extend(
            single(Size)
                .chain(totals(call, Size))
                .chain(totals(call, Length))
                .map(no_more),
        );
        found.extend(
            distances(call)
                .iter()
                .flat_map(|it| [at_least(it, 0), at_least(it, 1)]),
        );
        found
    }

    fn postconditions(&self, result: &[Gauge], call: &[Gauge]) -> Vec<Claim> {
        let mut found = Vec::new();
        for (index, Gauge { quantity, .. }) in result.iter().enumerate() {
            let own = vec![(index, 1)];
            let mut bounds: Vec<Combination> =
                of(call, *quantity).map(|it| vec![(it, 1)]).collect();
            bounds.extend(pairs(of(call, *quantity)).map(|pair| sum(pair, 1)));
            bounds.push(Vec::new());
            for bound in bounds {
                found.push(Claim {
                    later: negated(&own),
                    earlier: bound.clone(),
                    least: 0,
                });
                if *quantity != Quantity::Size {
                    found.push(Claim {
                        later: own.clone(),
                        earlier: negated(&bound),
                        least: 0,
                    });
                }
            }
        }
        found
    }
}

fn negated(sum: &Combination) -> Combination {
    sum.iter()
        .map(|(index, factor)| (*index, -factor))
        .collect()
}
