use std::collections::BTreeMap;

use super::*;

fn key_of(entry: Option<Entry>) -> Option<Vec<u8>> {
    let mut key = Vec::new();
    entry?.copy_key(&mut key);
    Some(key)
}

/// Keys of three globals, with zeros at their ends, and now and then as long as a key may be.
fn random_key(random: &mut fastrand::Rng, counter: &mut u16, long_one_in: u32) -> Vec<u8> {
    *counter += 1;
    let number = if *counter % 1000 < 500 { *counter } else { random.u16(..) };
    let mut key = vec![b'a' + (*counter / 300 % 3) as u8, 0];
    key.extend(number.to_be_bytes());
    let more = if random.u32(..long_one_in) == 0 { random.usize(900..=1016) } else { random.usize(..14) };
    key.resize(key.len() + more, 0);
    key
}

#[test]
fn a_tree_follows_the_model_and_gives_back_all_its_pages() {
    for long_one_in in [1, 3, 1000] {
        let (mut random, mut counter) = (fastrand::Rng::with_seed(long_one_in.into()), 0);
        let (mut tree, mut pages, mut model) = (Tree::new(1), HeapPages::default(), BTreeMap::new());
        for step in 0..12_000 {
            let key = random_key(&mut random, &mut counter, long_one_in);
            if random.u32(..40) > 0 {
                assert_eq!(tree.insert(&mut pages, &key, step).unwrap(), model.insert(key.clone(), step));
            } else {
                let until = [key[0], 0, key[2].saturating_add(random.u8(..2)), 0xff].to_vec().max(key.clone());
                let mut removed = Vec::new();
                tree.remove(&pages, &key, &until, |entry| removed.push(entry.number()));
                let expected: Vec<_> = model.extract_if(key.clone()..until, |_, _| true).map(|entry| entry.1).collect();
                assert_eq!(removed, expected);
            }
            let probe = if random.bool() { key } else { random_key(&mut random, &mut counter, long_one_in) };
            assert_eq!(tree.get(&pages, &probe), model.get(&probe).copied());
            let after = model.range(probe.clone()..).next().map(|entry| entry.0.clone());
            assert_eq!(key_of(tree.seek(&pages, &probe, Direction::Forward)), after);
            let before = model.range(..probe.clone()).next_back().map(|entry| entry.0.clone());
            assert_eq!(key_of(tree.seek(&pages, &probe, Direction::Backward)), before);
        }
        assert!(tree.entries(&pages).map(Entry::number).eq(model.values().copied()));
        tree.remove(&pages, b"", b"z", |_| {});
        assert_eq!(pages.heap_size(), 0);
    }
}

#[test]
fn ranges_follow_the_model() {
    let mut random = fastrand::Rng::with_seed(5);
    let (mut ranges, mut pages, mut model) = (Ranges::new(0), HeapPages::default(), [false; 64]);
    for _ in 0..3000 {
        let from = random.u8(..56);
        let (until, is_in) = (from + random.u8(1..8), random.bool());
        let span = usize::from(from)..usize::from(until);
        assert_eq!(ranges.overlaps(&pages, &[from], &[until]), model[span.clone()].contains(&true));
        let overlapping = ranges.overlapping(&pages, &[from], &[until]);
        for key in from..until {
            let is_listed = overlapping.iter().any(|(start, end)| (start[0]..end[0]).contains(&key));
            assert_eq!([is_listed, ranges.contains(&pages, &[key])], [model[usize::from(key)]; 2]);
        }
        if is_in {
            ranges.add(&mut pages, &[from], &[until]).unwrap();
        } else {
            ranges.subtract(&mut pages, &[from], &[until]).unwrap();
        }
        model[span].fill(is_in);
        let runs = model.chunk_by(|left, right| left == right).filter(|run| run[0]).count();
        assert_eq!(ranges.overlapping(&pages, &[], &[64]).len(), runs);
    }
}

#[test]
fn reading_pages_of_noise_ends_without_a_panic() {
    let mut random = fastrand::Rng::with_seed(7);
    let (mut tree, mut pages) = (Tree::new(0), HeapPages::default());
    for number in 0..5000u16 {
        tree.insert(&mut pages, &number.to_be_bytes(), 1).unwrap();
    }
    let mut found = 0;
    for _ in 0..20_000 {
        let word = if random.bool() { random.usize(..4) } else { random.usize(..page::WORDS) };
        pages.page(random.u32(1..20)).set_word(word, random.u64(..) >> random.u32(..64));
        let key = random.u16(..5000).to_be_bytes();
        found += usize::from(key_of(tree.seek(&pages, &key, Direction::Backward)).is_some());
        found += usize::from(key_of(tree.around(&pages, &key).1).is_some());
    }
    assert!(found > 0);
}
