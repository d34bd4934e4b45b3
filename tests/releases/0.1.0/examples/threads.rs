//! An engine for each thread, with one compiled program and one database between them.

use mlite::Engine;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let open = || Engine::builder().database(folder.path().join("ward.db")).build();
    let admit = open()?.compile("tstart () set bed=$get(^beds)+1,^beds=bed,^beds(bed)=ward tcommit")?;

    let work = |ward: &str| {
        let mut m = open()?;
        m.set("ward", ward)?;
        (0..25).try_for_each(|_| m.run(&admit).map(drop))
    };
    let outcomes = std::thread::scope(|scope| {
        ["north", "south", "east", "west"].map(|ward| scope.spawn(move || work(ward))).map(|thread| thread.join())
    });
    for outcome in outcomes {
        outcome.expect("no worker panics")?;
    }

    let beds = open()?.variable("^beds").children()?.len();
    println!("{beds} beds are taken");
    assert_eq!(beds, 100);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
