//! Pieces of source in order of weight, lightest first. A weight is about the size of a value.

pub type Series = Vec<(u32, String)>;

/// Each is one heavier than the one before it.
pub fn ascending<T: Into<String>>(texts: impl IntoIterator<Item = T>) -> Series {
    (0..).zip(texts.into_iter().map(Into::into)).collect()
}

pub fn map(series: Series, extra_weight: u32, build: impl Fn(&str) -> String) -> Series {
    series
        .into_iter()
        .map(|(weight, text)| (weight + extra_weight, build(&text)))
        .collect()
}

/// The `count` lightest of all.
pub fn merge(parts: impl IntoIterator<Item = Series>, count: usize) -> Series {
    let mut all: Series = parts.into_iter().flatten().collect();
    all.sort_by_key(|entry| entry.0);
    all.truncate(count);
    all
}

/// The `count` lightest combinations.
pub fn product(
    left: &Series,
    right: &Series,
    count: usize,
    build: impl Fn(&str, &str) -> String,
) -> Series {
    // The pair (i, j) comes after i * j others, so most pairs need no look.
    let row = |i: usize| {
        (0..right.len().min(count / (i + 1))).map(move |j| (left[i].0 + right[j].0, i, j))
    };
    let mut pairs: Vec<_> = (0..left.len()).flat_map(row).collect();
    pairs.sort_unstable();
    pairs
        .into_iter()
        .take(count)
        .map(|(weight, i, j)| (weight, build(&left[i].1, &right[j].1)))
        .collect()
}

/// The `count` lightest lists. Each item adds one to its own weight.
pub fn lists(items: &Series, count: usize) -> Series {
    let mut by_weight: Vec<Vec<String>> = vec![vec![String::new()]];
    let heaviest = items.last().map_or(0, |item| 5 * (item.0 as usize + 1));
    while by_weight.len() <= heaviest && by_weight.iter().map(Vec::len).sum::<usize>() < count {
        let with_head = |(weight, head): &(u32, String)| {
            let tails = by_weight
                .len()
                .checked_sub(*weight as usize + 1)
                .map_or(&[][..], |rest| &by_weight[rest]);
            let cons = |tail: &String| {
                if tail.is_empty() {
                    head.clone()
                } else {
                    format!("{head}; {tail}")
                }
            };
            tails.iter().map(cons).collect::<Vec<_>>()
        };
        by_weight.push(items.iter().flat_map(with_head).collect());
    }
    let rows = (0..)
        .zip(by_weight)
        .flat_map(|(weight, rows)| rows.into_iter().map(move |row| (weight, row)));
    rows.take(count)
        .map(|(weight, row)| (weight, format!("[{row}]")))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(series: Series) -> Vec<String> {
        series.into_iter().map(|entry| entry.1).collect()
    }

    #[test]
    fn nothing_light_is_skipped() {
        let digits = ascending(["0", "1", "2"]);
        assert_eq!(
            texts(product(&digits, &digits, 6, |a, b| [a, b].concat())),
            ["00", "01", "10", "02", "11", "20"]
        );
        assert_eq!(
            texts(lists(&digits, 8)),
            [
                "[]",
                "[0]",
                "[0; 0]",
                "[1]",
                "[0; 0; 0]",
                "[0; 1]",
                "[1; 0]",
                "[2]"
            ]
        );
        assert_eq!(texts(lists(&Series::new(), 8)), ["[]"]);
    }
}
