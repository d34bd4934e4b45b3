use std::collections::BTreeMap;

use super::*;
use crate::value::collate;

/// Subscripts in collation order, so that the model can go by their indexes.
fn subscripts(kind: usize) -> Vec<Value> {
    let mut all: Vec<Value> = (-20..200).map(|integer| Value::integer(integer * [1, 1, 1000][kind])).collect();
    if kind > 0 {
        all.extend([Value::EMPTY, Value::decimal(-15, -1), Value::decimal(25, -1), Value::decimal(1, 30)]);
        all.extend([Value::from("a"), Value::from("a subscript that is not short")]);
    }
    all.sort_by(collate);
    all
}

#[test]
fn every_form_behaves_as_an_ordered_map_of_paths() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..30 {
        let names = subscripts(round % 3);
        let values = |path: &[usize]| path.iter().map(|&index| names[index].clone()).collect::<Vec<_>>();
        let (mut array, mut model) = (Node::default(), BTreeMap::<Vec<usize>, i64>::new());
        for step in 0..1500 {
            let mut path = vec![if round % 2 == 0 { random.usize(..names.len()) } else { step / 3 % names.len() }];
            path.extend((0..random.usize(..3)).map(|_| random.usize(..3)));
            match random.usize(..if step < 800 { 40 } else { 4 }) {
                0 | 1 => {
                    array.remove(&values(&path[..1]));
                    model.retain(|other, _| other[0] != path[0]);
                }
                2 => {
                    array.remove_value(&values(&path));
                    model.remove(&path);
                }
                _ => {
                    array.descendant_or_insert(&values(&path)).value = Value::integer(step as i64);
                    model.insert(path.clone(), step as i64);
                }
            }
            path[0] = random.usize(..names.len());
            let found = array.descendant(&values(&path)).and_then(|node| node.value.as_integer());
            assert_eq!(found, model.get(&path).copied());
            let after = model.range(path.clone()..).find(|(other, _)| **other != path);
            let before = model.range(..path.clone()).next_back();
            for (direction, expected) in [(Direction::Forward, after), (Direction::Backward, before)] {
                let mut moved = values(&path);
                let value = array.query(&mut moved, direction).and_then(Value::as_integer);
                let expected = expected.map(|(path, &value)| (format!("{:?}", values(path)), value));
                assert_eq!(value.map(|value| (format!("{moved:?}"), value)), expected);
            }
        }
        let mut copy = Node::default();
        copy.descendant_or_insert(&[Value::from("z")]).value = Value::EMPTY;
        copy.merge(array.clone());
        assert_eq!(copy.extent().1, array.extent().1 + 1);
    }
}

#[test]
fn integers_come_and_go_in_any_order() {
    let mut random = fastrand::Rng::with_seed(8);
    for start in [0, i64::MIN + 4000, i64::MAX - 4000].into_iter().cycle().take(24) {
        let (mut array, mut model) = (Node::default(), BTreeMap::new());
        for _ in 0..24 {
            let (from, step) = (random.i64(-300..300), *random.choice(&[1, 1, -1, -1, 2, -3, 7]).unwrap());
            let removes = random.usize(..3) == 0;
            for integer in (0..random.i64(1..400)).map(|count| start + from + count * step) {
                let path = [Value::integer(integer)];
                if removes {
                    array.remove(&path);
                    model.remove(&integer);
                } else {
                    array.descendant_or_insert(&path).value = Value::integer(step);
                    model.insert(integer, step);
                }
            }
            let children = array.children().map(|(subscript, node)| (subscript.as_integer(), node.value.as_integer()));
            assert!(children.eq(model.iter().map(|(&integer, &step)| (Some(integer), Some(step)))));
        }
    }
}

#[test]
fn a_long_gap_takes_no_room() {
    let mut array = Node::default();
    for integer in 0..1000 {
        array.child_or_insert(&Value::integer(integer)).value = Value::EMPTY;
    }
    let is_dense = |array: &Node| matches!(array.children.as_deref(), Some(Children::Dense(_)));
    let mut hollow = array.clone();
    assert!(is_dense(&array));
    array.child_or_insert(&Value::integer(2000)).value = Value::EMPTY;
    for integer in 400..600 {
        hollow.remove(&[Value::integer(integer)]);
    }
    assert!(!is_dense(&array) && !is_dense(&hollow));
}

#[test]
fn a_node_is_three_words() {
    assert_eq!(size_of::<Node>(), 24);
}
