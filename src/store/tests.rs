//! One suite for both stores.

use std::collections::BTreeMap;
use std::time::Duration;

use super::*;
use crate::meter::Meter;
use crate::value::{Direction, Value, collate};

fn subscripts() -> Vec<Value> {
    let numbers = [(-1, 100), (-15, -1), (-1, -80), (1, -40), (25, -1), (1, 30)]
        .map(|(digits, power)| Value::decimal(digits, power));
    let others = [i64::MIN, -100, -1, 0, 1, 10, 101, i64::MAX].map(Value::integer);
    let texts = ["\0", "\x01", "a", "a\0", "ab", "a subscript that is not short"].map(Value::from);
    let mut all = [&numbers[..], &others, &texts].concat();
    all.sort_by(collate);
    all
}

fn key(path: &[usize]) -> Key {
    let all = subscripts();
    Key::of(b"g", &path.iter().map(|&index| all[index].clone()).collect::<Vec<_>>()).unwrap()
}

#[test]
fn keys_sort_as_subscripts_collate_and_read_back() {
    let keys: Vec<Key> = (0..subscripts().len()).map(|index| key(&[index, 3])).collect();
    assert!(keys.is_sorted_by(|left, right| left < right));
    assert!(keys.iter().zip(subscripts()).all(|(key, subscript)| key.subscripts().next().unwrap().equals(&subscript)));
}

fn follows_the_model(mut globals: Globals) {
    let (mut random, count) = (fastrand::Rng::with_seed(11), subscripts().len());
    let (mut model, mut levels) = (BTreeMap::<Vec<usize>, i64>::new(), Vec::new());
    for step in 0..2500 {
        let [path, probe] = [(); 2].map(|()| {
            (0..random.usize(1..4)).map(|depth| random.usize(..if depth == 0 { count } else { 3 })).collect::<Vec<_>>()
        });
        match random.usize(..40) {
            0..3 => model.retain(|other, _| globals.kill(&key(&path)).is_ok() && !other.starts_with(&path)),
            3..6 => drop((globals.kill_value(&key(&path)), model.remove(&path))),
            6 => drop((globals.begin(), levels.push(model.clone()))),
            7 if levels.pop().is_some() => assert_eq!(globals.commit().unwrap(), Outcome::Committed),
            8 if !levels.is_empty() => {
                let level = random.usize(..levels.len());
                globals.rollback(level);
                model = levels.drain(level..).next().unwrap();
            }
            9 => globals.synchronize().unwrap(),
            _ => drop((globals.set(&key(&path), &step.into()), model.insert(path, step))),
        }
        let at = key(&probe);
        assert_eq!(globals.get(&at).unwrap().and_then(|value| value.as_integer()), model.get(&probe).copied());
        let after = model.keys().find(|other| **other > probe);
        assert_eq!(
            globals.data(&at).unwrap(),
            u8::from(model.contains_key(&probe)) + 10 * u8::from(after.is_some_and(|other| other.starts_with(&probe)))
        );
        assert_eq!(globals.query(&at, Direction::Forward).unwrap(), after.map(|path| key(path)));
        let (&last, parent) = probe.split_last().unwrap();
        let siblings = || model.keys().filter_map(|other| other.strip_prefix(parent)?.first().copied());
        for (direction, expected) in [
            (Direction::Forward, siblings().find(|&other| other > last)),
            (Direction::Backward, siblings().rfind(|&other| other < last)),
        ] {
            assert_eq!(
                format!("{:?}", globals.order(&at, direction).unwrap()),
                format!("{:?}", expected.map(|index| subscripts()[index].clone()))
            );
        }
    }
}

#[test]
fn memory_follows_the_model() {
    follows_the_model(Globals::default());
}

#[test]
fn the_database_follows_the_model() {
    let folder = tempfile::tempdir().unwrap();
    follows_the_model(Globals::open(folder.path()).unwrap());
}

#[test]
fn a_transaction_conflicts_with_a_change_to_what_it_read_and_with_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let [mut first, mut second] = [(); 2].map(|()| Globals::open(folder.path()).unwrap());
    for (changed, outcome) in [(2, Outcome::Committed), (1, Outcome::Conflict)] {
        first.begin().unwrap();
        first.get(&key(&[1])).unwrap();
        first.set(&key(&[3]), &Value::EMPTY).unwrap();
        second.set(&key(&[changed]), &Value::EMPTY).and_then(|()| second.synchronize()).unwrap();
        assert_eq!(first.commit().unwrap(), outcome);
    }
}

#[test]
fn the_map_grows_while_another_engine_has_it_open() {
    let folder = tempfile::tempdir().unwrap();
    let [mut writer, mut reader] = [(); 2].map(|()| Globals::open(folder.path()).unwrap());
    let (value, key) = (Value::from(vec![b'x'; 1 << 20]), |index: i64| Key::of(b"g", &[index.into()]).unwrap());
    (0..80).try_for_each(|index| writer.set(&key(index), &value)).and_then(|()| writer.synchronize()).unwrap();
    assert!(reader.get(&key(79)).unwrap().unwrap().equals(&value));
}

#[test]
fn a_lock_excludes_its_ancestors_and_descendants_and_no_sibling() {
    let folder = tempfile::tempdir().unwrap();
    let [mut holder, mut other] = [(); 2].map(|()| Globals::open(folder.path()).unwrap().new_locks());
    let take = |locks: &mut Locks, path: &[usize]| {
        locks.acquire(&[key(path)], Some(Duration::ZERO), &Meter::default()).unwrap()
    };
    assert!(take(&mut holder, &[1, 1]));
    assert_eq!(
        [&[1][..], &[1, 1], &[1, 1, 1], &[1, 2]].map(|path| take(&mut other, path)),
        [false, false, false, true]
    );
    drop(holder);
    assert!(take(&mut other, &[1]));
}
