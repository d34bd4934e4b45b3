//! A rule that is compiled once and run over many records.

fn main() -> mlite::Result<()> {
    let mut m = mlite::Engine::new();
    let rule = m.compile("dose*weight>limit")?;
    m.set("limit", 1000)?;

    let mut flagged = Vec::new();
    for (patient, dose, weight) in [("Doe", 15.0, 70), ("Roe", 12.5, 80), ("Poe", 20.1, 50)] {
        m.set("dose", dose)?;
        m.set("weight", weight)?;
        if m.run(&rule)?.to()? {
            flagged.push(patient);
        }
    }
    println!("over the limit: {flagged:?}");
    assert_eq!(flagged, ["Doe", "Poe"]);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
