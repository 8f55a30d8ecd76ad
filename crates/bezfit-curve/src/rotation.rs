//! A start for a ring that does not depend on which of its points came first.

/// Where a ring must start to be first in dictionary order, in linear time.
pub fn least_rotation<T: PartialOrd>(ring: &[T]) -> usize {
    let count = ring.len();
    let at = |index: usize| &ring[if index < count { index } else { index - count }];
    let mut starts = [0, 1];
    let mut agreed = 0;
    while starts[0].max(starts[1]).max(agreed) < count {
        let [first, second] = starts.map(|start| at(start + agreed));
        if first == second {
            agreed += 1;
            continue;
        }
        // No start within the stretch that agreed can be the least either.
        let beaten = if first > second { 0 } else { 1 };
        starts[beaten] += agreed + 1;
        if starts[0] == starts[1] {
            starts[1] += 1;
        }
        agreed = 0;
    }
    starts[0].min(starts[1])
}

#[cfg(test)]
mod tests {
    use super::least_rotation;

    #[test]
    fn it_is_the_least_of_all_rotations_of_every_short_ring() {
        for count in 1..=7 {
            for code in 0..3_usize.pow(count) {
                let ring = Vec::from_iter((0..count).map(|place| code / 3_usize.pow(place) % 3));
                let from = |start: usize| [&ring[start..], &ring[..start]].concat();
                let least = (0..ring.len()).map(from).min();
                assert_eq!(Some(from(least_rotation(&ring))), least);
            }
        }
    }
}
