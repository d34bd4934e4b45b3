//! `mlite lsp`. editors/neovim/test.lua drives it with a real editor too.

use std::io::{BufRead, Read, Write};

use serde_json::{Value, json};

use crate::support::{Folder, Running, copy_contents, in_project};

const WARD: &str = "routines/WARD.m";
const PATIENT: &str = "classes/Ward/Patient.cls";
const ROUND: &str = "routines/Round.mac";

struct Editor {
    server: Running,
    folder: Folder,
    count: u64,
    /// What has come while a response was awaited.
    notifications: Vec<Value>,
}

fn start(range: &Value) -> String {
    format!("{}:{}", range["start"]["line"], range["start"]["character"])
}

impl Editor {
    fn new() -> Editor {
        let folder = Folder::new();
        copy_contents(&in_project("tests/fixtures/ward"), &folder.path(""));
        let mut editor =
            Editor { server: Running::of(&mut folder.mlite(&["lsp"])), folder, count: 0, notifications: Vec::new() };
        editor.ask(
            "initialize",
            json!({"rootUri": editor.uri(""), "capabilities": {"window": {"workDoneProgress": true}}}),
        );
        editor
    }

    fn uri(&self, name: &str) -> String {
        format!("file:///{}", self.folder.path(name).to_str().unwrap().replace('\\', "/").trim_start_matches('/'))
    }

    fn send(&mut self, body: &str) {
        write!(self.server.child.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn tell(&mut self, method: &str, parameters: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": parameters}).to_string());
    }

    fn receive(&mut self) -> Value {
        let mut body =
            vec![0; self.server.line().strip_prefix("Content-Length: ").expect("the server ended").parse().unwrap()];
        self.server.output.skip_until(b'\n').unwrap();
        self.server.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    fn response(&mut self, method: &str, parameters: Value) -> Value {
        self.count += 1;
        self.send(&json!({"jsonrpc": "2.0", "id": self.count, "method": method, "params": parameters}).to_string());
        loop {
            let message = self.receive();
            if message.get("method").is_none() {
                return message;
            }
            self.notifications.push(message);
        }
    }

    #[track_caller]
    fn ask(&mut self, method: &str, parameters: Value) -> Value {
        let response = self.response(method, parameters);
        assert!(response.get("error").is_none(), "{response}");
        response["result"].clone()
    }

    /// Gives the file's diagnostics.
    fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.count += 1;
        let item = json!({"uri": self.uri(name), "languageId": "", "version": self.count, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": item}));
        self.diagnostics(name, self.count)
    }

    fn diagnostics(&mut self, name: &str, version: u64) -> Vec<Value> {
        loop {
            let message = self.receive();
            if message["params"]["uri"] == self.uri(name) && message["params"]["version"] == version {
                return message["params"]["diagnostics"].as_array().unwrap().clone();
            }
            self.notifications.push(message);
        }
    }

    fn at(&mut self, method: &str, name: &str, before: &str) -> Value {
        let lines: Vec<&str> = before.split('\n').collect();
        let position = json!({"line": lines.len() - 1, "character": lines[lines.len() - 1].encode_utf16().count()});
        let place = json!({"textDocument": {"uri": self.uri(name)}, "position": position, "context": {"includeDeclaration": false}});
        self.ask(&format!("textDocument/{method}"), place)
    }

    /// Asks at the `|` in a part of a file.
    fn within(&mut self, method: &str, name: &str, part: &str) -> Value {
        let text = self.folder.read(name);
        self.at(method, name, &text[..text.find(&part.replace('|', "")).unwrap() + part.find('|').unwrap()])
    }

    /// Asks at the `|` in a text that is being typed.
    fn typing(&mut self, method: &str, name: &str, text: &str) -> Value {
        self.open(name, &text.replace('|', ""));
        self.at(method, name, text.split('|').next().unwrap())
    }

    fn places(&mut self, method: &str, name: &str, part: &str) -> String {
        let answer = self.within(method, name, part);
        let show = |place: &Value| {
            format!("{}:{}", place["uri"].as_str().unwrap().rsplit('/').next().unwrap(), start(&place["range"]))
        };
        let mut places: Vec<String> = answer.as_array().into_iter().flatten().map(show).collect();
        places.sort();
        places.join(" ")
    }
}

fn names(list: &Value, key: &str) -> String {
    list.as_array().into_iter().flatten().map(|item| item[key].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn diagnostics_follow_the_typing_in_utf16() {
    let mut editor = Editor::new();
    let found = editor.open("a.m", "a ;\r\n write \"😀é\",$lenght(1)\r\n");
    assert_eq!((start(&found[0]["range"]), &found[0]["code"], found.len()), ("1:13".into(), &json!("INVFCN"), 1));
    let range = json!({"start": {"line": 1, "character": 18}, "end": {"line": 1, "character": 20}});
    let document = json!({"uri": editor.uri("a.m"), "version": 99});
    editor.tell(
        "textDocument/didChange",
        json!({"textDocument": document, "contentChanges": [{"range": range, "text": "th"}]}),
    );
    assert_eq!(editor.diagnostics("a.m", 99), [] as [Value; 0]);
}

#[test]
fn a_file_sees_an_include_file_that_is_not_saved() {
    let mut editor = Editor::new();
    assert_eq!(editor.open("a.mac", "#include Ward\n write $$$Limit,$$$Beds").len(), 1);
    let version = editor.count;
    editor.open("classes/Ward.inc", "#define Limit 1\n#define Beds 2");
    assert_eq!(editor.diagnostics("a.mac", version).len(), 0);
}

#[test]
fn each_quick_fix_mends_its_fault() {
    let mut editor = Editor::new();
    for (name, wrong, right) in [
        ("a.m", " write \"é\",$lenght(1)", " write \"é\",$length(1)"),
        ("a.m", " WRIET 1", " WRITE 1"),
        ("a.m", " write $horlog", " write $horolog"),
        ("a.m", " quit:1 write 1", " quit:1  write 1"),
        ("a.m", " else write 1", " else  write 1"),
        ("a.m", "write 1", " write 1"),
        ("a.m", " write “a”", " write \"a\""),
        ("a.m", " set x = 1", " set x=1"),
        ("a.m", " write 1, 2", " write 1,2"),
        ("a.mac", " write 1 /* one", " write 1 /* one */"),
    ] {
        assert!(!editor.open(name, wrong).is_empty(), "{wrong}");
        let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": 0, "character": 0}});
        let request =
            json!({"textDocument": {"uri": editor.uri(name)}, "range": range, "context": {"diagnostics": []}});
        let actions = editor.ask("textDocument/codeAction", request);
        let mut text: Vec<char> = wrong.chars().collect();
        for edit in actions[0]["edit"]["changes"][editor.uri(name)].as_array().expect(wrong).iter().rev() {
            let [from, to] = ["start", "end"].map(|end| edit["range"][end]["character"].as_u64().unwrap() as usize);
            text.splice(from..to, edit["newText"].as_str().unwrap().chars());
        }
        assert_eq!(String::from_iter(text), right);
        assert_eq!(editor.open(name, right), [] as [Value; 0]);
    }
}

#[test]
fn definitions_are_found_across_routines_classes_and_macros() {
    let mut editor = Editor::new();
    for (file, part, expected) in [
        (WARD, "$$do|se^", "DOSE.m:2:0"),
        (WARD, "^DO|SE", "DOSE.m:0:0"),
        (ROUND, "#include Wa|rd", "Ward.inc:0:0"),
        (ROUND, "$$$Lim|it", "Ward.inc:2:8"),
        (ROUND, "Ward.Pat|ient", "Patient.cls:2:6"),
        (ROUND, "patient.Gr|eet", "Patient.cls:9:7"),
        (PATIENT, "Extends Per|son", "Person.cls:1:6"),
        (PATIENT, "Include Wa|rd", "Ward.inc:0:0"),
        (PATIENT, "##su|per", "Person.cls:9:7"),
        (PATIENT, "(..Wei|ght", "Patient.cls:5:9"),
        (PATIENT, "patient.Na|me", "Person.cls:6:9"),
        (PATIENT, "Doctor.Gr|eet", "Person.cls:9:7"),
        (PATIENT, "$$$Hea|vy", "Ward.inc:3:8"),
    ] {
        assert_eq!(editor.places("definition", file, part), expected, "{part}");
    }
    assert_eq!(editor.typing("definition", "a.mac", " do unknown.Gre|et()").as_array().unwrap().len(), 2);
}

#[test]
fn references_are_found_in_files_that_are_not_open() {
    let mut editor = Editor::new();
    for (file, part, expected) in [
        ("routines/DOSE.m", "do|se(", "Round.mac:4:53 WARD.m:4:21"),
        ("classes/Ward.inc", "Lim|it 250", "Patient.cls:17:49 Round.mac:4:39 Ward.inc:3:35"),
        ("classes/Ward/Person.cls", "Na|me As", "Patient.cls:17:16 Person.cls:11:34"),
        ("classes/Ward/Person.cls", "Ward.Per|son", "Patient.cls:18:33 Patient.cls:2:27 Patient.cls:7:19"),
        ("routines/DOSE.m", "new amo|unt", "DOSE.m:4:5 DOSE.m:5:5 DOSE.m:6:6"),
        (WARD, "\",^b|ed(bed)", "WARD.m:2:20 WARD.m:2:36 WARD.m:2:49 WARD.m:2:6 WARD.m:4:32 WARD.m:5:16"),
    ] {
        assert_eq!(editor.places("references", file, part), expected, "{part}");
    }
    let progress = editor.notifications.iter().filter_map(|message| message["params"]["value"]["kind"].as_str());
    assert_eq!(progress.collect::<Vec<_>>(), ["begin", "report", "end"]);
}

#[test]
fn files_that_come_and_go_are_noticed() {
    let mut editor = Editor::new();
    assert_eq!(names(&editor.ask("workspace/symbol", json!({"query": "dose"})), "name"), "DOSE DOSE^DOSE dose^DOSE");
    editor.folder.write("new/_NEW.m", "overdose quit\n");
    std::fs::remove_file(editor.folder.path("routines/DOSE.m")).unwrap();
    let changes =
        [("new/_NEW.m", 1), ("routines/DOSE.m", 3)].map(|(name, kind)| json!({"uri": editor.uri(name), "type": kind}));
    editor.tell("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    assert_eq!(names(&editor.ask("workspace/symbol", json!({"query": "dose"})), "name"), "overdose^%NEW");
    assert!(editor.typing("definition", "a.m", " do over|dose^%NEW").is_array());
}

#[test]
fn hover_and_signatures_come_from_comments_and_the_reference() {
    let mut editor = Editor::new();
    for (file, part, expected) in [
        (WARD, "$$do|se^", "dose^DOSE(weight,rate)\n```\n\nThe dose in mg  \nfor a weight in kg."),
        (PATIENT, "Doctor.Gr|eet", "As %String\n```\n\nSays hello."),
        (PATIENT, "$sel|ect", "$SELECT("),
        (PATIENT, "..%N|ew", "%New("),
        (ROUND, "$$$Lim|it", "#define Limit 250\n```\n\nThe most that a bed bears"),
    ] {
        let hover = editor.within("hover", file, part);
        assert!(hover["contents"]["value"].as_str().unwrap_or_default().contains(expected), "{part}: {hover}");
    }
    for (name, text, expected) in [
        ("a.m", " write $$dose^DOSE(^a(1,2),|", "rate"),
        ("a.m", " write $$dose^DOSE(^a(1,|2),3)", "weight"),
        ("a.m", " set x=$p(\"a,b\",|)", "delimiter"),
        ("a.m", "a(one,two) do a(1,|", "two"),
        ("a.mac", " if ##class(Ward.Person).%New().Greet(1, |) {\n }", "times As %Integer = 1"),
        ("a.mac", "#include Ward\n write $$$Heavy(|", "%weight"),
    ] {
        let help = editor.typing("signatureHelp", name, text);
        let signature = &help["signatures"][0];
        let span = &signature["parameters"][help["activeParameter"].as_u64().expect(text) as usize]["label"];
        let [from, to] = [0, 1].map(|end| span[end].as_u64().unwrap() as usize);
        assert_eq!(&signature["label"].as_str().unwrap()[from..to], expected);
    }
}

#[test]
fn completion_knows_what_can_stand_in_a_half_typed_line() {
    let mut editor = Editor::new();
    let method = |body: &str| {
        format!("Class Ward.New Extends Patient\n{{\nMethod A(ByRef other As Person)\n{{\n {body}\n}}\n}}")
    };
    for (name, text, expected) in [
        ("a.m", " set x=1 wri|".into(), "write"),
        ("a.m", " set x=$ZSTRI|".into(), "$ZSTRIP"),
        ("a.m", " if $l($$dose^DO|".into(), "DOSE"),
        ("a.m", " do te|^WARD".into(), "tell"),
        ("a.m", "alpha do al|".into(), "alpha"),
        ("a.m", " set weight=1 set we|".into(), "weight"),
        ("a.m", " write $select(^be|".into(), "bed"),
        ("a.m", " write \"wri|".into(), ""),
        ("a.m", " quit  ; wri|".into(), ""),
        ("a.mac", "#include Wa|".into(), "Ward"),
        ("a.mac", "#include Ward\n write $$$Hea|".into(), "Heavy"),
        ("a.mac", " quit $$$ISE|".into(), "ISERR"),
        ("a.mac", " do ##class(Ward.P|".into(), "Ward.Patient Ward.Person"),
        ("a.mac", " do ##class(%File).Exi|".into(), "Exists"),
        ("b.cls", method("set ..W|"), "Weight"),
        ("b.cls", method("write ..#K|"), "KIND"),
        ("b.cls", method("do other.G|"), "Greet"),
        ("b.cls", method("write oth|"), "other"),
        ("b.cls", method("if ..Admit(1).Doctor.N| {\n }"), "Name"),
        ("b.cls", "Class A.B\n{\nProperty C As Ward.Pe|\n}".into(), "Ward.Person"),
    ] {
        assert_eq!(names(&editor.typing("completion", name, &text)["items"], "label"), expected, "{text}");
    }
}

#[test]
fn a_file_has_an_outline_and_colours() {
    let mut editor = Editor::new();
    let outline = editor.at("documentSymbol", PATIENT, "");
    assert_eq!(names(&outline[0]["children"], "name"), "Weight Doctor Greet Admit");
    assert_eq!(names(&editor.at("documentSymbol", WARD, ""), "name"), "WARD tell");
    let tokens = editor.typing("semanticTokens/full", "a.mac", "| w \"😀\",$$$OK /* a\nb */");
    assert_eq!(tokens["data"], json!([0, 1, 1, 0, 0, 0, 2, 4, 7, 0, 0, 5, 5, 5, 0, 0, 6, 4, 1, 0, 1, 0, 4, 1, 0]));
}

#[test]
fn no_code_of_a_project_leaves_the_sandbox() {
    let mut editor = Editor::new();
    let open = "open \"made\":\"WN\" use \"made\" write 1 close \"made\"";
    let found = editor.open("a.mac", &format!("#execute {open}\n#execute for  {{ }}\n quit"));
    assert_eq!(found.len(), 2, "{found:?}");
    editor.open("b.cls", &format!("Class A.B {{\nClassMethod C() [ CodeMode = objectgenerator ]\n{{\n {open}\n}}\n}}"));
    editor.typing("hover", "c.mac", " write ##expression(##class(A.B).|C())");
    assert_eq!(editor.folder.names(), "classes\nroutines\n");
}

#[test]
fn nothing_that_is_typed_or_sent_ends_the_server() {
    let mut editor = Editor::new();
    let mut random = fastrand::Rng::with_seed(20);
    for name in [WARD, PATIENT, ROUND, "classes/Ward.inc"] {
        let whole = editor.folder.read(name);
        for _ in 0..25 {
            let [cut, rest] = [(); 2].map(|()| whole.floor_char_boundary(random.usize(..=whole.len())));
            editor.open(name, &[&whole[..cut], &whole[rest..]].concat());
            for method in
                ["completion", "hover", "signatureHelp", "references", "documentSymbol", "semanticTokens/full"]
            {
                editor.at(method, name, &whole[..cut]);
            }
        }
    }
    assert_eq!(editor.open("deep.mac", &format!(" write {}", "(".repeat(100_000))).len(), 1);
    assert_eq!(editor.open("faulty.m", &" write (\n".repeat(2000)).len(), 1001);
    assert!(editor.open("huge.m", &" ;".repeat(9 << 20))[0]["message"].as_str().unwrap().contains("16 MiB"));
    assert!(!editor.notifications.iter().any(|message| message["method"] == "window/logMessage"));
    editor.send("{");
    editor.tell("textDocument/didChange", json!(3));
    assert_eq!(editor.response("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(editor.response("textDocument/rename", json!({}))["error"]["code"], -32601);
    editor.ask("shutdown", Value::Null);
    editor.tell("exit", Value::Null);
    assert!(editor.server.child.wait().unwrap().success());
}
