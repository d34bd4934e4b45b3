//! What engines cost their host: memory when idle, and the wait for a script to stop.

use std::time::{Duration, Instant};

use mlite::{Engine, ErrorKind};

/// Scripts that never end, most of them inside one long operation at a time. `text` is a megabyte.
const ENDLESS: [&str; 14] = [
    "for  set x=1",
    "hang 1000",
    "for  set x=text?1000(1.900(1P,2P))1A",
    "for  set x=text?.E.E.E.E.E.E.E.E.E.E.E.E.E.E.E.E.E.E.E.E1A",
    r#"for  set x=$match(text,"( *)*\1b")"#,
    r#"for  set x=$locate(text,"( {1,30}){1,30}[^ ]")"#,
    r#"for  set x=$regexreplace(text,"( )|(b)","$2","G")"#,
    r#"for  set x=$zconvert(text,"U")_$piece($reverse(text),"a",2)"#,
    r#"for  set x=$find(text,$extract(text,1,5E5)_"a"),x=$zwrite($extract(text,1,1E5))"#,
    "for  set x=$listlength($listfromstring($extract(text,1,4E5),\" \"))",
    "for  set x=1.0000001**123456789.5,x=$zsin(1E17),x=$zln(x+2)",
    "for  merge b=a kill b",
    "for  merge ^b=a kill ^b",
    "for  zwrite a",
];

fn resident_mebibytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<f64>().unwrap() / 1024.0
}

fn main() {
    let before = resident_mebibytes();
    let mut engines: Vec<Engine> = (0..1000).map(|_| Engine::new()).collect();
    engines.iter_mut().for_each(|engine| engine.exec("set x=1,^y=2").unwrap());
    println!("{:6.1} MiB  1,000 engines, each after one line", resident_mebibytes() - before);

    for script in ENDLESS {
        let mut engine = Engine::builder().output(std::io::sink()).build().unwrap();
        engine.exec("set text=$justify(\"\",1E6) for i=1:1:1E6 set a(i#1000,i)=i").unwrap();
        let mut longest = Duration::ZERO;
        for delay in (5..200).step_by(23) {
            let handle = engine.interrupt_handle();
            let interrupter = std::thread::spawn(move || {
                std::thread::sleep(Duration::from_millis(delay));
                handle.interrupt();
                Instant::now()
            });
            let (error, stopped) = (engine.exec(script).unwrap_err(), Instant::now());
            longest = longest.max(stopped - interrupter.join().unwrap());
            assert!(error.kind() == ErrorKind::Interrupted || error.code() == "REGEXLIMIT", "{error}");
            // A script that met a limit of its own before the interrupt has left it for the next.
            drop(engine.exec("halt"));
        }
        println!("{:6.1} ms   {script}", longest.as_secs_f64() * 1e3);
    }
}
