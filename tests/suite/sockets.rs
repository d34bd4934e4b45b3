//! Sockets and FIFOs, where a case cannot go: TCP, other processes, limits and signals. All is on loopback.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
#[cfg(unix)]
use std::os::{fd::OwnedFd, unix::fs::PermissionsExt, unix::net::UnixStream};
use std::time::Duration;

use mlite::{Builder, Engine, ErrorKind, Permission};

use crate::support::{Folder, Running, Signal, in_project, written};

const LISTEN: &str = r#"open "s":(listen="127.0.0.1:0:TCP")::"SOCKET" use "s" set port=$piece($key,"|",3)"#;

fn call(port: &str) -> TcpStream {
    let stream = TcpStream::connect(("127.0.0.1", port.parse().unwrap())).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    stream
}

fn rest_of(mut stream: impl Read) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    text
}

/// An engine whose current socket has accepted the stream.
fn connected(builder: Builder) -> (Engine, TcpStream) {
    let mut m = builder.grant(Permission::Network).capture_output().build().unwrap();
    m.exec(LISTEN).unwrap();
    let stream = call(&m.eval("port").unwrap().to_string());
    m.exec("write /wait").unwrap();
    (m, stream)
}

/// Runs `source` in a process whose current socket has accepted the stream.
fn serve(folder: &Folder, source: &str) -> (Running, TcpStream) {
    folder.write("server.m", format!(" {LISTEN} use 0 write port,! use \"s\" write /wait\n{source}"));
    let mut server = folder.start("do ^server");
    let stream = call(&server.line());
    (server, stream)
}

#[test]
fn the_example_listener_serves_several_senders() {
    let folder = Folder::new();
    let mut server =
        Running::of(&mut folder.mlite(&["run", in_project("examples/mllp.m").to_str().unwrap(), "0", "2"]));
    let port = server.line().replace("listening on port ", "");
    drop(call(&port));
    let (first, second) = (call(&port), call(&port));
    for (mut stream, id) in [(second, 7), (first, 8)] {
        write!(stream, "\x0bMSH|^~\\&|A|B|C|D|1||ORU^R01|{id}|P|2.5\rOBX|1\r\x1c\r").unwrap();
        stream.shutdown(Shutdown::Write).unwrap();
        let reply = rest_of(stream);
        assert!(reply.starts_with("\x0bMSH|^~\\&|C|D|A|B|"), "{reply:?}");
        assert!(reply.ends_with(&format!("||ACK|{id}|P|2.5\rMSA|AA|{id}\r\x1c\r")), "{reply:?}");
        assert_eq!(server.line(), format!("ORU^R01 {id} from A"));
    }
}

#[test]
fn connects_by_number_and_by_name() {
    for (address, host) in [("127.0.0.1:0", "127.0.0.1"), ("127.0.0.1:0", "localhost"), ("[::1]:0", "[::1]")] {
        let listener = match TcpListener::bind(address) {
            Err(_) if host == "[::1]" => continue,
            bound => bound.unwrap(),
        };
        let own = listener.local_addr().unwrap();
        let open = format!(r#"open "c":(connect="{host}:{}:TCP":attach="h"):5:"SOCKET""#, own.port());
        let key = Folder::new().run(&["exec", &format!(r#"{open} use "c" write "hi" set k=$key use 0 write k"#)]).ok();
        assert_eq!(key, format!("ESTABLISHED|h|{}\n", own.ip()));
        assert_eq!(rest_of(listener.accept().unwrap().0), "hi");
    }
}

#[test]
fn a_character_may_come_in_two_parts() {
    let (mut m, mut stream) = connected(Engine::builder());
    stream.write_all(b"a\xc3").unwrap();
    m.exec("read x").unwrap();
    stream.write_all(b"\xa9").unwrap();
    assert_eq!(written(&mut m, "read y#1 use 0 write x,\"/\",y"), "a/é");
}

#[test]
fn the_time_limit_reaches_inside_each_wait() {
    let folder = Folder::new();
    let waits = [
        "write /wait",
        "read x",
        "for  write $justify(1,100000)",
        r#"open "c":(connect=name_":LOCAL")::"SOCKET""#,
        r#"open "t":(listen="127.0.0.1:"_port_":TCP")::"SOCKET""#,
        "open name:(fifo:writeonly)",
        "open name:fifo use name read x",
    ];
    // Windows has no FIFOs, and Wine no local sockets.
    let is_possible = |commands: &&str| cfg!(unix) || !commands.contains("name");
    for commands in waits.into_iter().filter(is_possible) {
        let (mut m, _stream) =
            connected(Engine::builder().grant(Permission::Files).timeout(Duration::from_millis(300)));
        m.set("name", folder.path("nobody").to_str().unwrap()).unwrap();
        assert_eq!(m.exec(commands).map_err(|error| error.kind()), Err(ErrorKind::Limit), "{commands}");
    }
}

#[test]
fn what_has_been_received_counts_as_memory() {
    let (mut m, mut stream) = connected(Engine::builder().max_memory(2 << 20).max_string(1 << 29));
    std::thread::scope(|scope| {
        scope.spawn(move || while stream.write_all(&[b'x'; 1 << 16]).is_ok() {});
        let error = m.exec(r#"use "s":delimiter="|" read x for i=1:1:9999 set y=i"#).unwrap_err();
        assert!(error.to_string().contains("memory"), "{error}");
        drop(m);
    });
}

#[test]
fn an_interrupt_loses_nothing_of_a_read() {
    let folder = Folder::new();
    let source = r#" set $zinterrupt="use 0 write ""interrupted"",! use ""s"""
 use "s":delimiter="|" read x use 0 write x,! use "s" read x use 0 write x,!"#;
    let (mut server, mut stream) = serve(&folder, source);
    stream.write_all(b"ready|first ").unwrap();
    assert_eq!(server.line(), "ready");
    server.signal(Signal::Interrupt);
    assert_eq!(server.line(), "interrupted");
    stream.write_all(b"second|").unwrap();
    assert_eq!(server.line(), "first second");
}

#[test]
fn a_job_takes_over_a_socket_and_the_locals() {
    let folder = Folder::new();
    let source = r#" set handle=$piece($key,"|",2),stream="""SOCKET:"_handle_""""
 use "s":delimiter="|" read first use "s":detach=handle
 set a(1,"x")=$char(0,10),*b=a,*c(1)=gone,gone=5,*gone(2)=deep,deep=6,given="old" kill *gone,*deep,port
 job @("child(3):(passcurlvn:startup=""echo 1 >started"":input="_stream_":output="_stream_")")
 quit
child(given) write $key=("ESTABLISHED|"_handle_"|127.0.0.1")
 use $principal:delimiter=$char(10) read rest kill handle,stream write ! zwrite"#;
    let (_server, mut stream) = serve(&folder, source);
    stream.write_all(b"one|two\n").unwrap();
    let listing = [
        "1",
        "a(1,\"x\")=$C(0,10)",
        "*b=a",
        "$ZWRTAC=\"\"",
        "*c(1)=$ZWRTAC1",
        "$ZWRTAC1=5 ;*",
        "*$ZWRTAC1(2)=$ZWRTAC2",
        "$ZWRTAC2=6 ;*",
        "first=\"one\"\ngiven=3\nrest=\"two\"\n$ZWRTAC=\"\"\n",
    ];
    assert_eq!(rest_of(stream), listing.join("\n"));
    assert!(folder.path("started").exists());
}

#[test]
fn a_job_has_the_network_only_if_its_parent_has() {
    let source = format!(" set $etrap=\"set ^end=$zstatus halt\" {LISTEN} set ^end=\"listened\"");
    for (also, end) in [(Permission::Files, "RESTRICTEDOP"), (Permission::Network, "listened")] {
        let folder = Folder::new().with("child.m", &source);
        let builder = Engine::builder().database(folder.path("db")).routines(folder.path(""));
        let builder = builder.job_program(env!("CARGO_BIN_EXE_mlite")).timeout(Duration::from_secs(60));
        let mut m = builder.grant(Permission::Processes).grant(also).build().unwrap();
        m.exec(r#"job ^child:(output="/dev/null":error="/dev/null") for  quit:$data(^end)  hang .01"#).unwrap();
        assert!(m.eval("^end").unwrap().to_string().contains(end));
    }
}

#[test]
#[cfg(unix)] // Windows passes no sockets over a connection.
fn a_socket_is_passed_to_another_process() {
    let folder = Folder::new();
    let source = r#" set handle=$piece($key,"|",2) read first#1 use "s":detach=handle
 open "u":(listen="way:LOCAL":world="":group="")::"SOCKET" use 0 write "waiting",!
 use "u" write /wait,/pass(,60,handle) set passed=$test use 0 write passed,$zsocket(,"NUMBER"),! read x"#;
    let (mut server, mut stream) = serve(&folder, source);
    stream.write_all(b"abc").unwrap();
    assert_eq!(server.line(), "waiting");
    assert_eq!(folder.path("way").metadata().unwrap().permissions().mode() & 0o077, 0);
    let take = r#"open "u":(connect="way:LOCAL")::"SOCKET" use "u" write /accept(.got,,60,"mine")
 open "t":::"SOCKET" use "t":attach=got read x#2 write got," ",x," ",$zsocket("t","HOWCREATED")"#;
    folder.exec(&take.replace('\n', "")).ok();
    assert_eq!(server.line(), "10");
    assert_eq!(rest_of(stream), "mine bc PASSED");
}

#[test]
#[cfg(unix)] // It has a pair of local sockets.
fn a_connection_as_the_standard_streams_is_the_principal_device() {
    let start = |socket: OwnedFd, commands: &str, folder: &Folder| {
        let mut command = folder.mlite(&["exec", commands]);
        command.stdin(socket.try_clone().unwrap()).stdout(socket).stderr(std::process::Stdio::piped()).spawn().unwrap()
    };
    let folder = Folder::new();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut stream = call(&listener.local_addr().unwrap().port().to_string());
    let commands = r#"write $piece($key,"|"),! use $p:delimiter=";" read x write x,! set $etrap="halt" for  read x"#;
    let child = start(listener.accept().unwrap().0.into(), commands, &folder);
    stream.write_all(b"hello;").unwrap();
    stream.shutdown(Shutdown::Write).unwrap();
    assert_eq!(rest_of(stream), "ESTABLISHEDhello;");
    assert!(String::from_utf8_lossy(&child.wait_with_output().unwrap().stderr).contains("NOPRINCIO"));

    let (near, far) = UnixStream::pair().unwrap();
    let mut child = start(far.into(), r#"write 1,! use $p:delimiter=";" write 2,!"#, &folder);
    assert_eq!(rest_of(near), "1\n2;");
    assert!(child.wait().unwrap().success());
}

#[test]
#[cfg_attr(windows, ignore = "Windows has no FIFOs")]
fn a_fifo_joins_two_processes_and_fails_without_a_reader() {
    let folder = Folder::new();
    assert_eq!(folder.exec(r#"open "f":(fifo:writeonly):0 write $test"#).ok(), "0\n");
    let mut reader = folder.start(r#"open "f":(fifo:readonly) use "f" read x close "f" write x,!"#);
    folder.exec(r#"open "f":(fifo:writeonly) use "f" for  write "line",! hang .01"#).failed(1, "Broken pipe");
    assert_eq!(reader.line(), "line");
}
