//! Scripts that are not trusted, under limits.

use std::time::Duration;

use mlite::{Engine, ErrorKind};

fn main() -> mlite::Result<()> {
    let mut m = Engine::builder().timeout(Duration::from_millis(200)).max_memory(8 << 20).capture_output().build()?;
    for (script, kind) in [
        (r#"zsystem "date""#, ErrorKind::Permission),
        (r#"set $etrap="set $ecode=""""" for  set busy=1"#, ErrorKind::Limit),
        ("for i=1:1 set hoard(i)=$justify(i,10000)", ErrorKind::Limit),
    ] {
        let error = m.exec(script).unwrap_err();
        println!("{error}");
        assert_eq!(error.kind(), kind);
    }

    m.exec(r#"kill  write "still here""#)?;
    assert_eq!(m.take_output(), b"still here");
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
