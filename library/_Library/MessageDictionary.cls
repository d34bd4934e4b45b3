/// A program's messages in one language and domain, which are kept in <code>^IRIS.Msg(domain,language,id)</code>.
Class %Library.MessageDictionary Extends %RegisteredObject
{

Property Language As %String;

Property Domain As %String;

/// <var>initvalue</var> is <code>language:domain</code>, where the language may be left out.
Method %OnNew(initvalue As %String = "") As %Status
{
    set ..Language = $zconvert($piece(initvalue,":"),"L"), ..Domain = $piece(initvalue,":",2)
    if ..Language="" set ..Language = ..GetSessionLanguage()
    if ..Domain="" quit $$$ERROR($$$GeneralError,"a message dictionary needs a domain")
    quit 1
}

/// The text, with the other arguments in the places of <code>%1</code> to <code>%9</code>.
ClassMethod FormatText(text As %String, args...) As %String [ CodeMode = native ]
{
}

/// A message as it is kept.
Method GetMessage(id As %String, default As %String = "") As %String
{
    quit ..%Find(..Language,..Domain,id,default)
}

/// A message with its arguments filled in.
Method FormatMessage(id As %String, default As %String = "", args...) As %String
{
    quit ..%Format(..Language,..Domain,id,default,args...)
}

/// Moves <var>id</var> on to the next message, and gives that. The walk starts and ends with the empty string.
Method GetNextMessage(ByRef id As %String = "") As %String
{
    set text = "", id = $order(^IRIS.Msg(..Domain,..Language,id),1,text)
    quit text
}

/// The language that is used where none is given.
ClassMethod GetSessionLanguage() As %String
{
    quit $get(^||%Language,"en")
}

/// Sets that language, and gives the one before.
ClassMethod SetSessionLanguage(language As %String) As %String
{
    set previous = ..GetSessionLanguage()
    kill ^||%Language
    if language'="" set ^||%Language = $zconvert(language,"L")
    quit previous
}

/// A message in a language, or else in that without its region, in the domain's own, or in English.
ClassMethod %Find(language As %String, domain As %String, id As %String, default As %String = "") As %String [ Internal ]
{
    if (domain="") || (id="") quit default
    set language = $select(language="":..GetSessionLanguage(),1:$zconvert(language,"L"))
    for candidate = language,$piece(language,"-"),$get(^IRIS.Msg(domain)),"en" {
        if (candidate'="") && ($data(^IRIS.Msg(domain,candidate,id),text)#2) return text
    }
    quit default
}

/// <code>$$$FormatMessage</code>.
ClassMethod %Format(language As %String = "", domain As %String = "", id As %String = "", default As %String = "", args...) As %String [ Internal ]
{
    quit ..FormatText(..%Find(language,domain,id,default),args...)
}

/// <code>$$$Text</code>. A text's id is its checksum, unless it starts with <code>@id@</code>.
ClassMethod %Text(class As %String, text As %String, domain As %String = "", language As %String = "") As %String [ Internal ]
{
    set id = $zcrc(text,7)
    if text?1"@"1.E1"@".E set id = $piece(text,"@",2), text = $piece(text,"@",3,*)
    if (domain="") && (class'="") set domain = $parameter(class,"DOMAIN")
    quit ..%Find(language,domain,id,text)
}

/// <code>$$$QUOTE</code>: an expression whose value is this one.
ClassMethod %Quote(value As %String) As %String [ Internal ]
{
    if $isvalidnum(value) && (value=+value) quit value
    set expression = "", state = ""
    for index = 1:1:$length(value) {
        set character = $extract(value,index), code = $ascii(character)
        set next = $select((code<32)||((code>126)&&(code<160)):")",1:"""")
        if next'=state {
            set expression = expression_$select(state="":"",1:state_"_")_$select(next=")":"$c(",1:"""")
        } elseif next=")" {
            set expression = expression_","
        }
        set expression = expression_$select(next=")":code,character="""":"""""",1:character), state = next
    }
    quit $select(value="":"""""",1:expression_state)
}

}
