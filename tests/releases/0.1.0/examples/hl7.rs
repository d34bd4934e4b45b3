//! An HL7 message, cleaned up by an M routine that also hands back a tree of fields.

use mlite::Argument;

const ROUTINE: &str = r#"
clean(message,patient) ; Tidies the PID segment, and returns the message.
 new index,segment
 for index=1:1:$length(message,$char(13)) set segment=$piece(message,$char(13),index) do:$extract(segment,1,4)="PID|"
 . set patient("name")=$zconvert($zstrip($piece(segment,"|",6),"<=>W"),"U")
 . set patient("phone")=$zstrip($piece(segment,"|",14),"*E'N")
 . set $piece(segment,"|",6)=patient("name"),$piece(segment,"|",14)=patient("phone")
 . set $piece(message,$char(13),index)=segment
 quit message
"#;

#[derive(Debug, serde::Deserialize)]
struct Patient {
    name: String,
    phone: String,
}

fn main() -> mlite::Result<()> {
    let mut m = mlite::Engine::new();
    m.load("hl7", ROUTINE)?;

    let message = "MSH|^~\\&|LAB\rPID|1||42||  doe^mary   jane ||||||||(555) 010-0199";
    let cleaned = m.call("clean^hl7", &[message.into(), Argument::Reference("patient".into())])?;
    assert_eq!(cleaned, "MSH|^~\\&|LAB\rPID|1||42||DOE^MARY JANE||||||||5550100199");

    let Patient { name, phone } = m.variable("patient").read()?;
    println!("{name}: {phone}");
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
