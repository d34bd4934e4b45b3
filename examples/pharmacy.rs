//! An application that keeps its data in the engine: transactions, a lock, walks, a callback and an object.

use std::time::Duration;

use mlite::{Context, Engine, Error, Limits, Result, Value};

/// The ward's own rules. They may change without a new build of the host.
const ORDER: &str = r#"Class Ward.Order Extends %RegisteredObject
{
Property Drug;
Property Quantity;

/// Takes the drug from stock, and gives the number of the entry in the log.
Method Dispense(bed)
{
    set entry("bed")=bed, entry("drug")=..Drug, entry("quantity")=..Quantity
    set ^stock(..Drug)=^stock(..Drug)-..Quantity
    return $&log(.entry)
}
}"#;

/// `$&log(.entry)`: a host function that takes an array, and writes in its caller's transaction.
fn log(m: &mut Context, _: &[Value]) -> Result<Value> {
    let name = m.reference(0).ok_or_else(|| Error::host("pass the entry by reference"))?;
    let entry: serde_json::Value = m.variable(&name).read()?;
    let number = m.variable("^log").increment(1)?;
    m.variable("^log").at(&number).write(&entry)?;
    Ok(number)
}

/// The stock and the log change together or not at all, whatever other processes do meanwhile.
fn dispense(m: &mut Engine, drug: &str, quantity: i64, bed: u32) -> Result<Value> {
    let order = m.call("Ward.Order.%New", &[])?;
    m.object(&order).set("Drug", drug)?;
    m.object(&order).set("Quantity", quantity)?;
    m.transaction(|m| {
        let limits = Limits::new().timeout(Duration::from_secs(5));
        let number = m.with_limits(limits, |m| m.object(&order).call("Dispense", &[bed.into()]))?;
        if m.variable("^stock").at(drug).get()?.unwrap_or_default().to::<i64>()? < 0 {
            return Err(Error::host(format!("there is too little {drug}")));
        }
        Ok(number)
    })
}

/// The latest entries first, and the stock as it was at the same moment.
fn report(m: &mut Context) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    let mut entries = m.variable("^log").entries().reversed().detach();
    while let Some(entry) = entries.step(m)? {
        m.set("number", &entry.subscripts[0])?;
        lines.push(m.eval(r#"^log(number,"quantity")_" "_^("drug")_" to bed "_^("bed")"#)?.to()?);
    }
    for entry in m.variable("^stock").entries() {
        let entry = entry?;
        lines.push(format!("{} {} left", entry.value.unwrap_or_default(), entry.subscripts[0]));
    }
    Ok(lines)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let database = || Engine::builder().database(folder.path().join("pharmacy.db"));
    let mut m = database().build()?;
    m.load("Ward.Order.cls", ORDER)?;
    m.register_with_context("log", log);

    // One delivery is booked at a time. The guard stands for the engine until it is dropped.
    let mut delivery = m.variable("^delivery").lock(Some(Duration::from_secs(5)))?.ok_or("a delivery is under way")?;
    delivery.variable("^stock").at("aspirin").increment(100)?;
    delivery.variable("^stock").at("heparin").increment(10)?;
    delivery.sync()?;
    drop(delivery);

    dispense(&mut m, "aspirin", 30, 7)?;
    let refusal = dispense(&mut m, "heparin", 12, 7).unwrap_err();
    assert_eq!(refusal.message(), "there is too little heparin");
    assert_eq!(dispense(&mut m, "heparin", 4, 9)?, "2");

    let lines = database().read_only(true).build()?.snapshot(report)?;
    println!("{}", lines.join("\n"));
    assert_eq!(lines, ["4 heparin to bed 9", "30 aspirin to bed 7", "70 aspirin left", "6 heparin left"]);
    Ok(m.close()?)
}

#[test]
fn runs() {
    main().unwrap();
}
