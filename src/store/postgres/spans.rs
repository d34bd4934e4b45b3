//! Ranges of keys, in the form in which they are sent.

/// Each is from its low bound up to, and not including, its high one.
#[derive(Clone, Default)]
pub struct Spans {
    pub lows: Vec<Vec<u8>>,
    pub highs: Vec<Vec<u8>>,
}

pub fn common_length(one: &[u8], other: &[u8]) -> usize {
    one.iter().zip(other).take_while(|(one, other)| one == other).count()
}

impl Spans {
    pub fn push(&mut self, low: &[u8], high: &[u8]) {
        self.lows.push(low.into());
        self.highs.push(high.into());
    }

    pub fn is_empty(&self) -> bool {
        self.lows.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &[u8])> {
        self.lows.iter().zip(&self.highs).map(|(low, high)| (&low[..], &high[..]))
    }

    /// At most `most` that are apart and in order, and cover these. The gaps that are kept are those highest in the tree.
    pub fn coarsened(&self, most: usize) -> Spans {
        let mut sorted: Vec<(&[u8], &[u8])> = self.iter().collect();
        sorted.sort_unstable();
        sorted.dedup_by(|later, earlier| {
            let touches = later.0 <= earlier.1;
            if touches {
                earlier.1 = earlier.1.max(later.1);
            }
            touches
        });
        let mut starts: Vec<usize> = (0..sorted.len()).collect();
        starts.sort_by_cached_key(|&index| {
            index.checked_sub(1).map(|before| common_length(sorted[before].1, sorted[index].0))
        });
        starts.truncate(most);
        starts.sort_unstable();
        let mut coarse = Spans::default();
        for (number, &start) in starts.iter().enumerate() {
            coarse.push(sorted[start].0, sorted[starts.get(number + 1).unwrap_or(&sorted.len()) - 1].1);
        }
        coarse
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fewer_spans_cover_every_key_and_keep_globals_apart() {
        let mut random = fastrand::Rng::with_seed(21);
        for _ in 0..200 {
            let mut spans = Spans::default();
            for _ in 0..random.usize(..40) {
                let low = [random.u8(..3), random.u8(..200)];
                spans.push(&low, &[low[0], low[1] + random.u8(1..9)]);
            }
            let coarse = spans.coarsened(4);
            assert!(coarse.lows.len() <= 4 && coarse.iter().all(|(low, high)| low[0] == high[0]));
            assert!(spans.iter().all(|(low, high)| coarse.iter().any(|wide| wide.0 <= low && high <= wide.1)));
        }
    }
}
