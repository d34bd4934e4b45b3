//! Closures that M calls as `$&name(…)`.

use std::collections::HashMap;

fn main() -> mlite::Result<()> {
    let stock = HashMap::from([("aspirin", 120), ("heparin", 8)]);
    let mut m = mlite::Engine::new();
    m.register("stock", move |drug: String| stock.get(&*drug).copied().ok_or(format!("{drug} is not stocked")));
    m.register("days", |units: u32, daily: Option<u32>| units.checked_div(daily.unwrap_or(1)));

    assert_eq!(m.eval(r#"$&days($&stock("aspirin"),4)"#)?, "30");

    // A closure's error is an M error, which the script could trap.
    let error = m.eval(r#"$&stock("tea")"#).unwrap_err();
    println!("{error}");
    assert_eq!(error.kind(), mlite::ErrorKind::Host);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
