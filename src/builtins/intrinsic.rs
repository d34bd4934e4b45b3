//! The rows of functions that look at variables, at code or at the evaluator, and not only at values.

use super::{Builtin, Intrinsic};
use crate::mode::Dialect::Gtm;

pub const STANDARD: &[Builtin] = &[
    Builtin::intrinsic("GET", "(variable[,default])", Intrinsic::Get).or(&["G"]).about(
        "The variable's value or, if it has none, the default or the empty string.",
        &[(r#"write $get(missing,"none")"#, "none")],
    ),
    Builtin::intrinsic("DATA", "(variable[,target])", Intrinsic::Data).or(&["D"]).about(
        "1 if the variable has a value, plus 10 if it has descendants. Any value is copied to target.",
        &[("set a(1,2)=3 write $data(a(1))", "10")],
    ),
    Builtin::intrinsic("ORDER", "(variable[,direction[,target]])", Intrinsic::Order).or(&["O"]).about(
        "The next subscript at the same level, or with -1 the previous one. Any value there is copied to target.",
        &[(r#"set a(2)=0,a("x")=0 write $order(a("")),$order(a(""),-1)"#, "2x")],
    ),
    Builtin::intrinsic("SELECT", "(condition:value...)", Intrinsic::Select)
        .or(&["S"])
        .about("The value after the first true condition.", &[(r#"write $select(0:"a",1:"b")"#, "b")]),
    Builtin::intrinsic("NAME", "(variable[,depth])", Intrinsic::Name).or(&["NA"]).about(
        "The variable's name with its subscripts evaluated, cut to depth subscripts.",
        &[(r#"write $name(^a(1+1,"x"),1)"#, "^a(2)")],
    ),
    Builtin::intrinsic("QUERY", "(variable[,direction[,target]])", Intrinsic::Query).or(&["Q"]).about(
        "The name of the next node that has a value, or with -1 the previous one. The value is copied to target.",
        &[("set a(1,2)=3 write $query(a)", "a(1,2)")],
    ),
];

pub const EXTENDED: &[Builtin] = &[
    Builtin::intrinsic("TEXT", "(label+offset^routine)", Intrinsic::Text).or(&["T"]).about(
        "A line of a routine's source, or with +0 its name. Empty if there is no such line.",
        &[("write $text(+0^%DH)", "%DH")],
    ),
    Builtin::intrinsic("INCREMENT", "(variable[,amount])", Intrinsic::Increment)
        .spelled(&["I", "INCR", "ZI", "ZIN", "ZINC", "ZINCR", "ZINCREMENT"], &["I", "SEQ", "SEQUENCE"])
        .about("Adds to a variable in one atomic step, and gives the sum.", &[("write $increment(^n,5)", "5")]),
    Builtin::intrinsic("NEXT", "(variable)", Intrinsic::Next)
        .or(&["N"])
        .about("The old form of $ORDER, which starts and ends with -1.", &[("set a(4)=0 write $next(a(4))", "-1")]),
    Builtin::intrinsic("ZPREVIOUS", "(variable)", Intrinsic::Previous)
        .spelled(&["ZP", "ZPR*"], &[])
        .about("$ORDER with direction -1.", &[(r#"set a(4)=0 write $zprevious(a(""))"#, "4")]),
    Builtin::intrinsic("ZDATA", "(variable)", Intrinsic::Zdata)
        .spelled(&["ZDA*"], &[])
        .only(Gtm)
        .about("$DATA, plus 100 for an alias or an alias container.", &[("set a=1,*b=a write $zdata(b)", "101")]),
    Builtin::intrinsic("ZAHANDLE", "(variable)", Intrinsic::AliasHandle).spelled(&["ZAH*"], &[]).only(Gtm).about(
        "An identifier that the names and containers of one array share.",
        &[("set a=1,*b=a write $zahandle(a)=$zahandle(b)", "1")],
    ),
    Builtin::intrinsic("STACK", "(level[,item])", Intrinsic::Stack).or(&["ST"]).about(
        "How a level of the stack was entered, or its PLACE, MCODE or ECODE. Level -1 gives the deepest level.",
        &[("write $stack(-1)=$stack", "1")],
    ),
    Builtin::intrinsic("VIEW", "(keyword[,argument...])", Intrinsic::View)
        .or(&["V"])
        .only(Gtm)
        .about("A setting of the VIEW command.", &[(r#"view "NOUNDEF" write $view("UNDEF")"#, "0")]),
    Builtin::intrinsic("ZJOBEXAM", "([file[,codes]])", Intrinsic::Examine).spelled(&["ZJ*"], &[]).only(Gtm).about(
        "Writes what ZSHOW would, by default all of it, to a file; and gives the file's name.",
        &[(r#"set f=$zjobexam("dump.txt") open f close f:delete write $zparse(f,"name")"#, "dump")],
    ),
    Builtin::intrinsic("CASE", "(value,key:result...[,:default])", Intrinsic::Case).about(
        "The result after the first key that equals the value.",
        &[(r#"write $case(2,1:"one",2:"two",:"many")"#, "two")],
    ),
    Builtin::intrinsic("XECUTE", "(code[,argument...])", Intrinsic::Xecute).about(
        "Runs ObjectScript commands that may open with a formal list, and gives what they QUIT with.",
        &[(r#"write $xecute("(a,b) quit a*b",6,7)"#, "42")],
    ),
    Builtin::intrinsic("CLASSMETHOD", "(class,method[,argument...])", Intrinsic::ClassMethod)
        .or(&["ZOBJCLASSMETHOD"])
        .about("Calls a class method by name.", &[(r#"write $classmethod("%SYSTEM.Status","OK")"#, "1")]),
    Builtin::intrinsic("CLASSNAME", "([object])", Intrinsic::ClassName).or(&["ZOBJCLASS"]).about(
        "The full name of an object's class, or of the class whose method is running.",
        &[(r#"write $classname($classmethod("%DynamicArray","%New"))"#, "%Library.DynamicArray")],
    ),
    Builtin::intrinsic("METHOD", "(object,method[,argument...])", Intrinsic::Method).or(&["ZOBJMETHOD"]).about(
        "Calls a method of an object by name.",
        &[(r#"write $method($classmethod("%DynamicArray","%New"),"%Size")"#, "0")],
    ),
    Builtin::intrinsic("PROPERTY", "(object,property[,subscript...])", Intrinsic::Property)
        .or(&["ZOBJPROPERTY"])
        .about(
            "A property of an object by name. It can be SET.",
            &[(r#"set o=$classmethod("%DynamicObject","%New"),$property(o,"a")=7 write $property(o,"a")"#, "7")],
        ),
    Builtin::intrinsic("PARAMETER", "(class,parameter)", Intrinsic::Parameter).about(
        "The value of a class's parameter, or the empty string if it has no such one.",
        &[(r#"write $length($parameter("%DynamicObject","NONE"))"#, "0")],
    ),
];
