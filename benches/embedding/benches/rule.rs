//! One small rule with two inputs on mlite, Rhai and Lua 5.4, each used as its own documentation advises.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};

fn create(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("create an engine");
    group.bench_function("mlite", |bencher| bencher.iter(mlite::Engine::new));
    group.bench_function("rhai", |bencher| bencher.iter(rhai::Engine::new));
    group.bench_function("mlua", |bencher| bencher.iter(mlua::Lua::new));
}

/// Each pass gives the engine both inputs, runs the compiled rule and takes its answer as a `bool`.
fn run(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("run the rule");
    let inputs = || (black_box(15_i64), black_box(70_i64));

    let mut engine = mlite::Engine::new();
    let rule = engine.compile("dose*weight>1000").unwrap();
    group.bench_function("mlite", |bencher| {
        bencher.iter(|| {
            let (dose, weight) = inputs();
            engine.set("dose", dose).unwrap();
            engine.set("weight", weight).unwrap();
            assert!(engine.run(&rule).unwrap().to::<bool>().unwrap());
        })
    });

    let (engine, mut scope) = (rhai::Engine::new(), rhai::Scope::new());
    let rule = engine.compile_expression("dose * weight > 1000").unwrap();
    group.bench_function("rhai", |bencher| {
        bencher.iter(|| {
            let (dose, weight) = inputs();
            scope.set_value("dose", dose).set_value("weight", weight);
            assert!(engine.eval_ast_with_scope::<bool>(&mut scope, &rule).unwrap());
        })
    });

    // Arguments are Lua's quickest way in; globals take longer.
    let lua = mlua::Lua::new();
    let rule: mlua::Function = lua.load("function(dose, weight) return dose * weight > 1000 end").eval().unwrap();
    group.bench_function("mlua", |bencher| bencher.iter(|| assert!(rule.call::<bool>(inputs()).unwrap())));
}

criterion_group!(benches, create, run);
criterion_main!(benches);
