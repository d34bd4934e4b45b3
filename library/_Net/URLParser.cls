/// Takes a URL apart, and puts one together. Nothing is decoded.
Class %Net.URLParser Extends %RegisteredObject
{

/// Sets those that the URL has of "scheme", "netloc", "username", "password", "host", "port", "path", "params", "query"
/// and "fragment".
ClassMethod Decompose(Url As %String, ByRef Components As %String)
{
    kill Components
    set rest = Url
    if rest["#" set Components("fragment") = $piece(rest,"#",2,*), rest = $piece(rest,"#")
    if rest["?" set Components("query") = $piece(rest,"?",2,*), rest = $piece(rest,"?")
    if $match(rest,"(?s)[A-Za-z][A-Za-z0-9+.-]*:.*") set Components("scheme") = $zconvert($piece(rest,":"),"L"), rest = $piece(rest,":",2,*)
    if $extract(rest,1,2)="//" {
        set Components("netloc") = $piece(rest,"/",3), rest = $extract(rest,$length(Components("netloc"))+3,*)
        do ..DecomposeLocation(Components("netloc"),.Components)
    }
    if rest[";" set Components("params") = $piece(rest,";",2,*), rest = $piece(rest,";")
    if rest'="" set Components("path") = rest
}

ClassMethod DecomposeLocation(location As %String, ByRef components As %String) [ Private ]
{
    if location["@" {
        set user = $piece(location,"@",1,*-1), location = $piece(location,"@",*), components("username") = $piece(user,":")
        if user[":" set components("password") = $piece(user,":",2,*)
    }
    // An IPv6 address has colons of its own, in brackets.
    if $piece(location,"]",*)[":" set components("port") = $piece(location,":",*), location = $piece(location,":",1,*-1)
    set components("host") = location
}

/// The old name of <method>Decompose</method>.
ClassMethod Parse(Url As %String, ByRef Components As %String) [ Deprecated ]
{
    do ..Decompose(Url,.Components)
}

/// The URL of such an array. The user, the host and the port count only if "netloc" is empty.
ClassMethod Compose(ByRef Components As %String) As %String
{
    set location = $get(Components("netloc"))
    if location="" {
        set user = $get(Components("username"))_..Part(":",$get(Components("password")))
        set location = $select(user="":"",1:user_"@")_$get(Components("host"))_..Part(":",$get(Components("port")))
    }
    set url = $select($get(Components("scheme"))="":"",1:Components("scheme")_":"), path = $get(Components("path"))
    if (location'="") || $data(Components("netloc")) set url = url_"//"_location_$select(path="":"",$extract(path)="/":"",1:"/")
    quit url_path_..Part(";",$get(Components("params")))_..Part("?",$get(Components("query")))_..Part("#",$get(Components("fragment")))
}

ClassMethod Part(mark As %String, text As %String) As %String [ Private ]
{
    quit $select(text="":"",1:mark_text)
}

}
