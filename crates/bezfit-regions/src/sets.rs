//! Disjoint sets of numbered things.

/// Each set is named by its least member.
#[derive(Debug, Clone, Default)]
pub(crate) struct Sets {
    parents: Vec<u32>,
}

impl Sets {
    pub(crate) fn new(count: usize) -> Self {
        Self {
            parents: (0..count as u32).collect(),
        }
    }

    /// Adds a set of one new member.
    pub(crate) fn add(&mut self) -> u32 {
        self.parents.push(self.parents.len() as u32);
        self.parents.len() as u32 - 1
    }

    #[inline]
    pub(crate) fn find(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            self.parents[member as usize] = self.parents[self.parents[member as usize] as usize];
            member = self.parents[member as usize];
        }
        member
    }

    /// Returns the name of the union.
    #[inline]
    pub(crate) fn unite(&mut self, first: u32, second: u32) -> u32 {
        let [first, second] = [first, second].map(|member| self.find(member));
        self.parents[first.max(second) as usize] = first.min(second);
        first.min(second)
    }

    /// Numbers the sets from 0 in order of their names. Returns each member's number, and the count.
    pub(crate) fn into_numbers(self) -> (Vec<u32>, usize) {
        let (mut numbers, mut count) = (self.parents, 0);
        for member in 0..numbers.len() {
            // A parent comes before its child, so it already holds its number.
            numbers[member] = match numbers[member] as usize {
                parent if parent < member => numbers[parent],
                _ => {
                    count += 1;
                    count - 1
                }
            };
        }
        (numbers, count as usize)
    }
}
