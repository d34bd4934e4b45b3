//! Each way out of the engine is shut until the host opens it.

use mlite::Permission::{self, Environment, Files, Network, Processes};
use mlite::{Dialect, Engine, ErrorKind};

use crate::support::Folder;

/// `file` is a routine in a scratch folder, and `folder` is that folder.
const WAYS_OUT: [(Permission, &str); 21] = [
    (Files, "open file"),
    (Files, "open file_\".new\":newversion"),
    (Files, "open \"/dev/zero\""),
    (Files, "write $zparse(file)"),
    (Files, "write $zsearch(file)"),
    (Files, "write $zdirectory"),
    (Files, "set $zdirectory=folder"),
    (Files, "set $zroutines=folder"),
    (Files, "zlink file"),
    (Files, "xecute \"open @\"\"file\"\"\""),
    (Processes, "zsystem \"true\""),
    (Processes, "zsystem"),
    (Processes, "open \"p\":(command=\"true\")::\"PIPE\""),
    (Processes, "job ^secret"),
    (Processes, "write $zsigproc($job,0)"),
    (Processes, "write $zgetjpi(1,\"ISPROCALIVE\")"),
    (Files, "open file_\".fifo\":fifo"),
    (Network, "open \"s\":(listen=\"127.0.0.1:0:TCP\"):0:\"SOCKET\""),
    (Files, "open \"s\":(listen=file_\".socket:LOCAL\"):0:\"SOCKET\""),
    (Files, "open \"s\":(connect=file_\".socket:LOCAL\"):0:\"SOCKET\""),
    (Environment, "write $ztrnlnm(\"PATH\")"),
];

fn engine_with(folder: &Folder, granted: impl Iterator<Item = Permission>) -> Engine {
    let mut m = granted.fold(Engine::builder(), mlite::Builder::grant).capture_output().build().unwrap();
    m.set("file", folder.path("secret.m").to_str().unwrap()).unwrap();
    m.set("folder", folder.path("").to_str().unwrap()).unwrap();
    m
}

#[test]
fn each_way_out_needs_its_own_permission() {
    let folder = Folder::new().with("secret.m", " quit");
    for (needed, commands) in WAYS_OUT {
        let others = [Files, Processes, Environment, Network].into_iter().filter(|&other| other != needed);
        assert_eq!(
            engine_with(&folder, others).exec(commands).map_err(|error| error.kind()),
            Err(ErrorKind::Permission),
            "{commands}"
        );
        let names = format!("set file={:?},folder=\"/\"", folder.path("secret.m"));
        Folder::new().run(&["--sandbox", "exec", &format!("{names} {commands}")]).failed(1, "RESTRICTEDOP");
    }
    let mut m = engine_with(&folder, std::iter::empty());
    m.set_dialect(Dialect::ObjectScript);
    assert_eq!(m.exec("open file:\"WN\":0").unwrap_err().kind(), ErrorKind::Permission);
    assert_eq!(folder.names() + &folder.read("secret.m"), "secret.m\n quit");
}

#[cfg(target_os = "linux")]
#[test]
fn files_alone_do_not_show_the_inside_of_a_process() {
    let folder = Folder::new();
    folder.shell("ln -s /proc/self/environ link.m; ln -s /proc/self self").ok();
    let id = std::process::id();
    let paths = [
        "/proc/self/environ".into(),
        "/proc/thread-self/environ".into(),
        format!("/proc/{id}/task/{id}/../../environ"),
        folder.path("link.m").display().to_string(),
        folder.path("self/environ").display().to_string(),
        "/proc/self/mem".into(),
    ];
    let mut m = engine_with(&folder, [Files].into_iter());
    for path in paths {
        m.set("path", &path).unwrap();
        for (dialect, commands) in [
            (Dialect::Gtm, "open path:readonly"),
            (Dialect::ObjectScript, "open path:\"R\":0"),
            (Dialect::ObjectScript, "do ##class(%File).CopyFile(path,file)"),
            (Dialect::ObjectScript, "do ##class(%Core.Reader).Open(path,0)"),
        ] {
            m.set_dialect(dialect);
            assert_eq!(m.exec(commands).map_err(|error| error.kind()), Err(ErrorKind::Permission), "{commands} {path}");
        }
    }
    m.set_dialect(Dialect::Gtm);
    assert!(m.exec("zlink folder_\"link.m\"").unwrap_err().message().contains("the inside of a process"));
    m.exec("open \"/proc/self/status\":readonly").unwrap();

    let mut m = engine_with(&folder, [Files, Environment].into_iter());
    m.exec("open \"/proc/self/environ\":readonly").unwrap();
    assert_eq!(m.exec("open \"/proc/self/mem\":readonly").unwrap_err().kind(), ErrorKind::Permission);
}

const WAYS_OUT_OF_THE_LIBRARY: [(Permission, &str); 14] = [
    (Files, "write ##class(%File).Exists(file)"),
    (Files, "do ##class(%File).Delete(file)"),
    (Files, "do ##class(%File).RemoveDirectoryTree(folder)"),
    (Files, "do ##class(%File).TempFilename()"),
    (Files, "do ##class(%File).FileSetFunc(folder)"),
    (Files, "do ##class(%File).%New(file).Open(\"WN\")"),
    (Files, "do ##class(%Stream.FileCharacter).%New().LinkToFile(file)"),
    (Files, "do ##class(%Stream.FileBinary).%New().Write(1)"),
    (Files, "do ##class(%Core.Reader).Open(file,0)"),
    (Files, "do ##class(%Core.Draft).New(folder)"),
    (Processes, "do $zf(-1,\"true\")"),
    (Processes, "do $zf(-100,\"\",\"true\")"),
    (Environment, "write $system.Util.GetEnviron(\"PATH\")"),
    (Environment, "write $system.INetInfo.LocalHostName()"),
];

#[test]
fn the_system_classes_need_the_same_permissions() {
    let folder = Folder::new().with("secret.m", " quit");
    for (needed, commands) in WAYS_OUT_OF_THE_LIBRARY {
        let others = [Files, Processes, Environment, Network].into_iter().filter(|&other| other != needed);
        let mut m = engine_with(&folder, others);
        m.set_dialect(Dialect::ObjectScript);
        assert_eq!(m.exec(commands).map_err(|error| error.kind()), Err(ErrorKind::Permission), "{commands}");
    }
    assert_eq!(folder.names() + &folder.read("secret.m"), "secret.m\n quit");
}

#[test]
fn a_file_name_does_not_reveal_the_environment() {
    let mut m = engine_with(&Folder::new(), [Files].into_iter());
    assert_eq!(m.eval("$zparse(\"$PATH\",\"NAME\")").unwrap(), "$PATH");
}

#[test]
#[cfg_attr(windows, ignore = "it needs the shell and tools of Unix")]
fn the_principal_device_gives_no_way_to_a_file() {
    let folder = Folder::new();
    folder.shell("mlite --sandbox exec 'write 1 close $principal:(rename=\"moved\") close $io:delete' >out 2>&1");
    assert_eq!(folder.names(), "out\n");
}

#[test]
fn no_name_leads_out_of_a_routine_folder() {
    let folder = Folder::new()
        .with("secret.m", "secret set leak=1")
        .with("secret.inc", "#define Leak 1")
        .with("secret.cls", "Class secret { ClassMethod Leak() { quit 1 } }")
        .with("open/a/plain.m", " quit");
    for name in ["../secret", "..secret", "...secret", "a/../../secret", folder.path("secret").to_str().unwrap()] {
        for dialect in crate::support::DIALECTS {
            let mut m =
                Engine::builder().dialect(dialect).routines(folder.path("open")).capture_output().build().unwrap();
            m.set("name", name).unwrap();
            m.load("user.mac", format!("#include {name}\n set leak=$$$Leak")).unwrap();
            for commands in
                ["do ^@name", "zlink name", "zprint ^@name", "set leak=$classmethod(name,\"Leak\")", "do ^user"]
            {
                assert!(m.exec(commands).is_err(), "{commands} with {name}");
            }
            assert!(m.eval("$text(+1^@name)").unwrap_or_default() == "" && m.call(&format!("^{name}"), &[]).is_err());
            assert_eq!((m.get("leak").unwrap(), m.take_output()), (None, Vec::new()));
        }
    }
}

#[test]
fn an_extended_reference_opens_no_other_database() {
    let folder = Folder::new();
    folder.run(&["--sandbox", "exec", "set ^|\"other.db\"|a=1"]).failed(1, "other.db");
    assert_eq!(folder.names(), "");
}

#[test]
fn the_sandbox_keeps_the_standard_streams_and_the_routine_folders() {
    let folder = Folder::new().with("library/echo.m", " read line write line");
    assert_eq!(folder.feed(&["--sandbox", "-I", "library", "run", "echo"], "hello\n").ok(), "hello\n");
}
