/// The functions that the compiler turns into calls of the methods with their names.
Class %Core.Functions [ Abstract ]
{

ClassMethod ZSEEK(offset As %Integer, origin As %Integer) As %Integer [ CodeMode = native ]
{
}

/// For -100 the text is the flags, and the first argument may be an array of them all.
ClassMethod ZF(number As %Integer, text As %String = "", program As %String = "", ByRef first As %String, others... As %String) As %Integer
{
    if number=-1 quit ##class(%Core.System).Shell(text)
    if number=-2 quit ##class(%Core.System).Shell(..InBackground(text))
    if number=-100 {
        set words = $listbuild(program), item = ""
        if $data(first)=1 set words = words_$listbuild(first)
        for {
            set item = $order(first(item),1,word)
            quit:item=""
            set words = words_$listbuild(word)
        }
        for index = 1:1:$get(others) set words = words_$listbuild($get(others(index)))
        quit ..Run(text,words)
    }
    do ##class(%Core.System).Refuse("$ZF("_number_")")
}

ClassMethod InBackground(line As %String) As %String [ Private ]
{
    quit "("_line_$char(10)_") </dev/null >/dev/null 2>&1 &"
}

/// A word that the shell takes as it is.
ClassMethod Quoted(word As %String) As %String [ Private ]
{
    quit "'"_$replace(word,"'","'\''")_"'"
}

/// <code>$ZF(-100)</code>. Under /SHELL the program is a line for the shell, and so under /NOQUOTE are its arguments.
ClassMethod Run(flags As %String, words As %List) As %Integer [ Private ]
{
    do ..ReadFlags(flags,.flag)
    set line = $select($data(flag("SHELL")):"",1:"exec")
    for index = 1:1:$listlength(words) {
        set word = $list(words,index), isBare = $data(flag("SHELL")) && ((index=1) || $data(flag("NOQUOTE")))
        set line = line_" "_$select(isBare:word,1:..Quoted(word))
    }
    set redirections = ""
    for stream = "STDIN","STDOUT","STDERR" {
        continue:'$data(flag(stream),file)
        set operator = $case(stream,"STDIN":"<","STDOUT":">",:"2>")_$select($data(flag(stream,"+")):">",1:"")
        if stream="STDIN", '##class(%File).Exists(file) do ##class(%Core.System).Raise("<NOTOPEN>",file)
        set isShared = (stream="STDERR") && (file=$get(flag("STDOUT")))
        set redirections = redirections_" "_$select(isShared:"2>&1",1:operator_..Quoted(file))
    }
    set line = "("_line_$char(10)_")"_redirections
    quit ##class(%Core.System).Shell($select($data(flag("ASYNC")):..InBackground(line),1:line))
}

ClassMethod ReadFlags(flags As %String, Output flag As %String) [ Private ]
{
    set matcher = ##class(%Regex.Matcher).%New("\s*/([A-Za-z]+)\s*(?:(\+?)=\s*(?:""([^""]*)""|([^\s/]*)))?\s*")
    while $zstrip(flags,"<W")'="" {
        set matcher.Text = flags
        if 'matcher.LookingAt() do ##class(%Core.System).Raise("<ILLEGAL VALUE>",flags)
        set name = $zconvert(matcher.Group(1),"U"), flag(name) = matcher.Group(3)_matcher.Group(4)
        if '$listfind($listbuild("ASYNC","SHELL","NOQUOTE","STDIN","STDOUT","STDERR"),name) {
            do ##class(%Core.System).Refuse("$ZF(-100)'s flag /"_name)
        }
        if matcher.Group(2)="+" set flag(name,"+") = ""
        set flags = $extract(flags,matcher.End,*)
    }
}

ClassMethod ZUTIL(number As %Integer, arguments... As %String) As %String
{
    set first = $get(arguments(1)), second = $get(arguments(2))
    if number=5, (first="") || ($zconvert(first,"U")=$namespace) quit $namespace
    if number=12 quit ..Normalized(first,second)
    if number=68, first=40 quit $select(second="":$system.Process.SetZEOF(),1:$system.Process.SetZEOF(second))
    if number=82, first=12 quit ##class(%Device).ReDirectIO(second)
    if number=96, first=12 quit ##class(%Device).GetMnemonicRoutine()
    if number=110 quit $system.INetInfo.LocalHostName()
    if number=140 quit ..OnFile(first,second,$get(arguments(3)))
    if number=168 quit $system.Process.CurrentDirectory(first)
    do ##class(%Core.System).Refuse("$ZUTIL("_number_$select(first?1.3N:","_first,1:"")_")")
}

/// <code>$ZUTIL(12)</code>. With 2 the name must be a directory's, and with 3 a file's.
ClassMethod Normalized(name As %String, check As %Integer) As %String [ Private ]
{
    if check=2, '##class(%File).DirectoryExists(name) quit ""
    if check=3 quit $select(##class(%File).Exists(name):##class(%File).NormalizeFilename(name),1:"")
    quit ##class(%File).NormalizeDirectory(name)
}

/// <code>$ZUTIL(140)</code>.
ClassMethod OnFile(operation As %Integer, name As %String, other As %String) As %String [ Private ]
{
    if operation=1 quit ##class(%File).GetFileSize(name)
    if operation=2 quit ##class(%File).GetFileDateModified(name)
    if operation=3 quit ##class(%File).GetFileDateCreated(name)
    set method = $case(operation,4:"Exists",5:"Delete",9:"CreateDirectory",10:"RemoveDirectory",:"")
    if method'="" {
        do $classmethod("%File",method,name,.outcome)
    } elseif operation=6 {
        do ##class(%File).Rename(name,other,.outcome)
    } else {
        do ##class(%Core.System).Refuse("$ZUTIL(140,"_operation_")")
    }
    quit outcome
}

/// The types are: 0 a local, 1 a routine, 2 a label, 3 a global, 4 a class, 5 a method and 6 a property.
ClassMethod ZNAME(name As %String, type As %Integer = 0, language As %Integer = "") As %Boolean
{
    set plain = "[%\p{L}][\p{L}0-9]*", dotted = plain_"(?:\.+[\p{L}0-9]+)*", qualified = plain_"(?:\.\p{L}[\p{L}0-9]*)+"
    set pattern = $case(+type,0:plain,1:dotted,2:"[%\p{L}0-9][\p{L}0-9]*",3:dotted,4:qualified,5:plain,6:plain,:"")
    if pattern="" do ##class(%Core.System).Raise("<FUNCTION>")
    quit $match(name,pattern)
}

}
