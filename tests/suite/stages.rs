//! What the lexer, the parser and the compiler make of a few lines.

use mlite::Dialect::{Gtm, ObjectScript};
use mlite::tools::{Prompt, highlight};

use crate::support::{engine, snapshot};

#[test]
fn tokens_tree_and_bytecode() {
    for (name, dialect, source) in [
        ("no_reserved_words", Gtm, "set set=1 write:set $piece(^write(set),\"^\",2),! ; a comment"),
        ("left_to_right", Gtm, "write 1+2*3,x+2*3,x'?1.N"),
        ("counted_loop", Gtm, "for i=1:1:n set:i#2=0 sum=sum+a(i),text=text_i"),
        ("calls", Gtm, "sum(a,b) new c do add^other(.c,a) quit @b+$$sum(c)"),
        ("blocks", ObjectScript, "while x < 3 { try { set x = x + 1 } catch error { continue } }"),
    ] {
        let token = |(place, role)| format!("{:<9}{}\n", format!("{role:?}"), &source[place as std::ops::Range<usize>]);
        let tokens: String = highlight(source, dialect).into_iter().map(token).collect();
        let mut engine = engine(dialect);
        let mut prompt = Prompt::new(&mut engine);
        let stages = [("tokens", tokens), ("tree", prompt.syntax_tree(source)), ("bytecode", prompt.bytecode(source))];
        for (stage, text) in stages {
            snapshot(&format!("{stage}_{name}"), &format!("{source}\n\n{text}"));
        }
    }
}
