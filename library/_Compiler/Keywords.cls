/// A keyword of a class or of a member, in the form that the <code>%Dictionary</code> classes and the macros of
/// <code>%occReference</code> have. A keyword is named as its property is there, and that has its default.
/// A <var>view</var> is <class>%Core.Class</class> or <class>%Core.Definition</class>.
Class %Compiler.Keywords [ Abstract ]
{

/// The keywords whose values are words in lower case, and those whose values are lists.
Parameter WORDS = ",Cardinality,ClassType,CodeMode,Collection,Inheritance,Language,OnDelete,OnUpdate,Type,";

Parameter LISTS = ",Aliases,CompileAfter,Data,DependsOn,GenerateAfter,PlaceAfter,Properties,PropertyClass,PublicList,SqlComputeOnChange,";

/// The kind of member that a macro such as <code>$$$cCLASSproperty</code> stands for.
ClassMethod Kind(letter As %String) As %String
{
    quit $case(letter,"a":"Property","m":"Method","p":"Parameter","i":"Index","q":"Query","x":"XData","t":"Trigger",
        "f":"ForeignKey","k":"Projection","s":"Storage",:letter)
}

/// Empty for a class that is not there.
ClassMethod OfClass(view As %String, class As %String, keyword As %String) As %String
{
    set class = ##class(%Core.Class).Resolve(class)
    if class="" quit ""
    if keyword="Name" quit class
    if keyword="Super" quit $listtostring($classmethod(view,"Supers",class))
    if keyword="PrimarySuper" quit ..PrimarySupers(class)
    if keyword="SqlSchemaName" quit $case($piece(class,".",1,*-1),"User":"SQLUser",:$translate($piece(class,".",1,*-1),".","_"))
    if keyword="SqlQualifiedNameQ" quit ..OfClass(view,class,"SqlSchemaName")_"."_..OfClass(view,class,"SqlTableName")
    set default = ..Default("Class",keyword)
    if (keyword="SqlTableName") && (view="%Core.Class") set default = $piece(class,".",*)
    quit ..Normal(keyword,$classmethod(view,"ClassKeyword",class,keyword,default))
}

/// The class, its first superclass, that one's and so on, each between tildes.
ClassMethod PrimarySupers(class As %String) As %String [ Private ]
{
    set names = "~"
    while class'="" {
        set names = names_class_"~"
        quit:'##class(%Core.Class).Exists(class)
        set class = $listget(##class(%Core.Class).Supers(class))
    }
    quit names
}

/// Whether the class is there and has the member.
ClassMethod Has(view As %String, class As %String, kind As %String, member As %String) As %Boolean
{
    set class = ##class(%Core.Class).Resolve(class)
    quit (class'="") && ($classmethod(view,"Origin",class,kind,member)'="")
}

/// Empty for a member that is not there.
ClassMethod OfMember(view As %String, class As %String, kind As %String, member As %String, keyword As %String) As %String
{
    if '..Has(view,class,kind,member) quit ""
    if keyword="Name" quit member
    if (keyword="Origin") || (keyword="Description") quit $classmethod(view,keyword,class,kind,member)
    if keyword="SequenceNumber" {
        set origin = $classmethod(view,"Origin",class,kind,member)
        quit $listfind(##class(%Core.Definition).Members(origin,kind),member)
    }
    if keyword=$case(kind,"Storage":"","Method":"ReturnType","Index":"TypeClass",:"Type") quit $classmethod(view,"Type",class,kind,member)
    if kind="Storage" quit $property(##class(%Dictionary.StorageDefinition).%OpenId($classmethod(view,"Origin",class,kind,member)_"||"_member),keyword)
    if keyword="PropertyCount" quit $listlength(..IndexProperties(view,class,member))
    if keyword="RuntimeType" quit ..RuntimeType(class,member)
    if keyword="ReturnTypeParams" quit ..ReturnTypeParameters(view,class,member)
    if keyword="FormalSpec" quit ..FormalSpec($classmethod(view,"Formals",class,kind,member))
    if keyword="FormalSpecParsed" quit ..ParsedFormals($classmethod(view,"Formals",class,kind,member))
    if (keyword="SqlQuery") || (keyword="Code") quit $zstrip(..Lines($classmethod(view,"Body",class,kind,member)),">","",$char(13,10))
    if keyword="InitialExpression" quit ..Expression(..Written(view,class,kind,member,keyword))
    if (kind="Parameter") && ((keyword="Default") || (keyword="Expression")) quit ..OfParameter(view,class,member,keyword)
    set default = ..Default(kind,keyword)
    if (keyword="SqlFieldName") && (view="%Core.Class") set default = member
    quit ..Normal(keyword,$classmethod(view,"Keyword",class,kind,member,keyword,default))
}

/// The names of the properties that an index is on.
ClassMethod IndexProperties(view As %String, class As %String, index As %String) As %List
{
    set parts = ..OfMember(view,class,"Index",index,"Properties"), names = ""
    if parts="" quit ""
    for place = 1:1:$length(parts,",") set names = names_$listbuild($piece($piece($piece(parts,",",place),":"),"("))
    quit names
}

/// The only part of a member that can be asked for is a property of an index, by its place.
ClassMethod OfSubMember(view As %String, class As %String, kind As %String, member As %String, part As %String, place As %Integer, keyword As %String) As %String
{
    if (kind'="Index") || (part'="PropertyCount") || (keyword'="Property") do ##class(%Core.System).Refuse("this part of a member")
    quit $listget(..IndexProperties(view,class,member),place)
}

ClassMethod Default(kind As %String, keyword As %String) As %String
{
    quit ##class(%Core.Class).Keyword("%Dictionary."_kind_"Definition","Property",keyword,"InitialExpression")
}

ClassMethod Normal(keyword As %String, value As %String) As %String [ Private ]
{
    if ..#WORDS[(","_keyword_",") quit $zconvert(value,"L")
    if ..#LISTS'[(","_keyword_",") quit value
    for word = " As "," as "," AS " set value = $replace(value,word,":")
    quit $zstrip(value,"*WC")
}

/// A keyword's value with its quotes or braces.
ClassMethod Written(view As %String, class As %String, kind As %String, member As %String, keyword As %String) As %String [ Private ]
{
    set pairs = $classmethod(view,"Keywords",class,kind,member), pointer = 0
    while $listnext(pairs,pointer,pair) {
        if $zconvert($list(pair),"U")=$zconvert(keyword,"U") return $list(pair,2)
    }
    quit ""
}

/// A default that was written in a class, as an expression.
ClassMethod Expression(written As %String) As %String [ Private ]
{
    if $extract(written)="{" quit $zstrip($extract(written,2,*-1),"<>W")
    if (written'="") && ("""+-.$0123456789"[$extract(written)) quit written
    quit """"_written_""""
}

/// Braces make an Expression, whose value is the Default only once the class is compiled.
ClassMethod OfParameter(view As %String, class As %String, name As %String, keyword As %String) As %String [ Private ]
{
    set origin = $classmethod(view,"Origin",class,"Parameter",name)
    set text = ##class(%Core.Definition).Keyword(origin,"Parameter",name,"Default")
    set isExpression = $extract(..Written("%Core.Definition",origin,"Parameter",name,"Default"))="{"
    if keyword="Expression" quit $select(isExpression:text,1:"")
    if 'isExpression quit text
    quit $select(view="%Core.Class":$parameter(class,name),1:"")
}

ClassMethod RuntimeType(class As %String, property As %String) As %String [ Private ]
{
    set cardinality = ..OfMember("%Core.Class",class,"Property",property,"Cardinality")
    if (cardinality="many") || (cardinality="children") quit "%Library.RelationshipObject"
    set collection = ##class(%Compiler.Accessors).CollectionClass(class,property)
    quit $select(collection'="":collection,1:##class(%Core.Class).Type(class,"Property",property))
}

ClassMethod ReturnTypeParameters(view As %String, class As %String, method As %String) As %String [ Private ]
{
    set names = $classmethod(view,"TypeParameters",class,method,"Method"), pointer = 0, text = ""
    while $listnext(names,pointer,name) {
        set text = text_","_name_"="_$$$QUOTE($classmethod(view,"TypeParameter",class,method,name,"Method"))
    }
    quit $extract(text,2,*)
}

/// <code>&amp;name:Type(NAME=value)=default,...</code>
ClassMethod FormalSpec(formals As %List) As %String [ Private ]
{
    set text = "", pointer = 0
    while $listnext(formals,pointer,formal) {
        set $listbuild(name,type,passing,default,pairs) = formal
        set text = text_","_$select(passing="...":name_passing,1:passing_name)
        if type'="" set text = text_":"_type
        for index = 1:1:$listlength(pairs) {
            set text = text_$select(index=1:"(",1:",")_$listtostring($list(pairs,index),"=")
        }
        if pairs'="" set text = text_")"
        if default'="" set text = text_"="_default
    }
    quit $extract(text,2,*)
}

/// <code>$listbuild(name,type,passing,default)</code> for each formal.
ClassMethod ParsedFormals(formals As %List) As %List [ Private ]
{
    set parsed = "", pointer = 0
    while $listnext(formals,pointer,formal) {
        set parsed = parsed_$listbuild($list(formal,1,4))
    }
    quit parsed
}

/// The lines between those of a body's braces, each with a carriage return and a line feed at its end.
ClassMethod Lines(body As %String) As %String
{
    if $zstrip($piece(body,$char(10)),"*W")="" set body = $piece(body,$char(10),2,*)
    if $zstrip($piece(body,$char(10),*),"*W")="" set $piece(body,$char(10),*) = ""
    if (body'="") && ($extract(body,*)'=$char(10)) set body = body_$char(10)
    quit $replace(body,$char(10),$char(13,10))
}

/// The member after this one in the order of names, or with a <var>direction</var> of -1 before it.
ClassMethod NextMember(view As %String, class As %String, kind As %String, member As %String, direction As %Integer = 1) As %String
{
    if '##class(%Core.Class).Exists(class) quit ""
    quit ..Next($classmethod(view,"Members",class,kind),member,direction)
}

/// An element of the only array that a member has, that of its type's parameters.
ClassMethod Element(view As %String, class As %String, kind As %String, member As %String, array As %String, name As %String) As %String
{
    if (array'="Parameters") || '..Has(view,class,kind,member) quit ""
    quit $classmethod(view,"TypeParameter",class,member,name,kind)
}

/// The names in that array.
ClassMethod Elements(view As %String, class As %String, kind As %String, member As %String, array As %String) As %List
{
    if (array'="Parameters") || '..Has(view,class,kind,member) quit ""
    quit $classmethod(view,"TypeParameters",class,member,kind)
}

/// The name that follows one among some, as <code>$ORDER</code> would have it.
ClassMethod Next(names As %List, after As %String, direction As %Integer = 1) As %String
{
    set pointer = 0
    while $listnext(names,pointer,name) {
        set sorted(name) = ""
    }
    quit $order(sorted(after),direction)
}

/// Whether the class or the member gives a keyword. Without a <var>kind</var> it is the class's.
ClassMethod IsGiven(view As %String, class As %String, kind As %String, member As %String, keyword As %String) As %Boolean
{
    if kind="" {
        set value = ..OfClass(view,class,keyword)
    } else {
        set value = ..OfMember(view,class,kind,member,keyword)
    }
    if value="" quit 0
    quit (value'=..Default($select(kind="":"Class",1:kind),keyword)) || (..Written(view,class,kind,member,keyword)'="")
}

}
