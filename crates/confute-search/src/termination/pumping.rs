//! From a small input on which the stack grows to large ones that a short expression can write.

use confute_core::{IBig, Sample, Scalar, Witness};

/// How many lists and numbers of a witness are tried by themselves.
const MAX_PLACES: usize = 4;

#[derive(Clone, Copy)]
enum Growth {
    /// Copies of a list's first item, or a number with the same sign.
    Same,
    /// Integers that rise, or a number with the other sign.
    Other,
}

/// Likeliest first. A recursion may take several items in each call, so the sizes go past `depth`.
pub fn pumped(witness: Witness, depth: u32) -> impl Iterator<Item = Witness> {
    let mut places = 0;
    edit(&mut witness.clone(), &mut |_| places += 1);
    let chosen: Vec<Option<usize>> = (0..places)
        .rev()
        .take(MAX_PLACES)
        .map(Some)
        .chain((places > 1).then_some(None))
        .collect();
    let ways = [(1, Growth::Same), (1, Growth::Other), (5, Growth::Same)].into_iter();
    let tries: Vec<_> = ways
        .flat_map(|way| chosen.iter().map(move |place| (*place, way)))
        .collect();
    tries.into_iter().map(move |(place, (factor, growth))| {
        let (mut large, mut index) = (witness.clone(), 0);
        edit(&mut large, &mut |sample| {
            if place.is_none_or(|place| place == index) {
                grow(sample, depth * factor, growth);
            }
            index += 1;
        });
        large
    })
}

/// Visits each list, string and integer that is in no list.
fn edit(witness: &mut Witness, visit: &mut dyn FnMut(&mut Sample)) {
    let mut pending: Vec<&mut Sample> = witness
        .probes
        .iter_mut()
        .rev()
        .map(|probe| &mut probe.value)
        .collect();
    while let Some(sample) = pending.pop() {
        match sample {
            Sample::List(_) | Sample::Scalar(Scalar::Int(_) | Scalar::String(_)) => visit(sample),
            Sample::Pair(parts) => pending.extend([&mut parts.1, &mut parts.0]),
            Sample::Variant(_, payload) => pending.push(payload),
            Sample::Record(_, fields) => {
                pending.extend(fields.iter_mut().rev().map(|field| &mut field.1))
            }
            _ => {}
        }
    }
}

fn grow(sample: &mut Sample, size: u32, growth: Growth) {
    let integer = |n: u32| Sample::Scalar(Scalar::Int(n.into()));
    match (sample, growth) {
        (Sample::List(items), Growth::Other)
            if matches!(items.first(), Some(Sample::Scalar(Scalar::Int(_)))) =>
        {
            *items = (1..=size).map(integer).collect();
        }
        (Sample::List(items), _) => {
            *items = items
                .first()
                .map_or(Vec::new(), |first| vec![first.clone(); size as usize])
        }
        (Sample::Scalar(Scalar::String(text)), _) => {
            *text = text
                .chars()
                .take(1)
                .collect::<String>()
                .repeat(size as usize)
                .into();
        }
        (Sample::Scalar(Scalar::Int(n)), _) => {
            let is_negative = (*n < IBig::ZERO) == matches!(growth, Growth::Same);
            *n = if is_negative {
                -IBig::from(size)
            } else {
                size.into()
            };
        }
        _ => {}
    }
}
