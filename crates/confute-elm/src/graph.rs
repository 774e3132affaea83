//! Strongly connected components.

/// The components of the graph in which node `n` needs `edges[n]`. Each comes after all those that
/// it needs.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = usize::MAX;
    const DONE: usize = usize::MAX - 1;
    // For an open node: the lowest place on `open` that it reaches.
    let mut low = vec![UNSEEN; edges.len()];
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for root in 0..edges.len() {
        let mut path = if low[root] == UNSEEN {
            vec![(root, 0, 0)]
        } else {
            Vec::new()
        };
        while let Some((node, place, next)) = path.pop() {
            if low[node] == UNSEEN {
                low[node] = place;
                open.push(node);
            }
            match edges[node].get(next) {
                Some(&needed) if low[needed] == UNSEEN => {
                    path.extend([(node, place, next), (needed, open.len(), 0)])
                }
                Some(&needed) => {
                    low[node] = low[node].min(low[needed]);
                    path.push((node, place, next + 1));
                }
                None if low[node] == place => {
                    let mut component = open.split_off(place);
                    component.iter().for_each(|member| low[*member] = DONE);
                    component.sort_unstable();
                    found.push(component);
                }
                None => {}
            }
        }
    }
    found
}

pub fn is_cycle(edges: &[Vec<usize>], component: &[usize]) -> bool {
    component.len() > 1 || component.iter().any(|node| edges[*node].contains(node))
}

#[cfg(test)]
mod tests {
    #[test]
    fn components_come_after_what_they_need() {
        let edges = [vec![1], vec![2], vec![1, 3], vec![], vec![0, 4]];
        assert_eq!(
            super::components(&edges),
            [vec![3], vec![1, 2], vec![0], vec![4]]
        );
    }
}
