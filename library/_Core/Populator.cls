/// Gives the properties of an object random values, for <class>%Library.Populate</class>.
Class %Core.Populator Extends %RegisteredObject
{

/// For each class that is referred to, a count of its IDs and each under its number.
Property Samples [ MultiDimensional, Private ];

/// Properties with a POPORDER come after the others, in that order.
Method Fill(object As %Populate) As %Status
{
    set class = $classname(object), properties = ##class(%Core.Class).Members(class,"Property")
    if $parameter(class,"POPSPEC")'="" do ##class(%Core.System).Refuse("the POPSPEC of a class")
    for place = 1:1:$listlength(properties) {
        set property = $list(properties,place)
        if ..IsWanted(class,property) set order(+##class(%Core.Class).TypeParameter(class,property,"POPORDER"),place) = property
    }
    set (rank,place) = ""
    for {
        set rank = $order(order(rank))
        quit:rank=""
        for {
            set place = $order(order(rank,place),1,property)
            quit:place=""
            do ..FillProperty(object,property)
        }
    }
    quit $select(##class(%Core.Object).Implements(object,"OnPopulate"):object.OnPopulate(),1:$$$OK)
}

ClassMethod IsWanted(class As %String, property As %String) As %Boolean [ Private ]
{
    if $extract(property)="%" quit 0
    for keyword = "Private","MultiDimensional","Calculated","ReadOnly","SqlComputed","Identity" {
        if ##class(%Core.Class).Keyword(class,"Property",property,keyword) return 0
    }
    if ",many,children,"[(","_##class(%Core.Class).Keyword(class,"Property",property,"Cardinality")_",") quit 0
    quit ##class(%Core.Class).Keyword(class,"Property",property,"InitialExpression")=""
}

/// The POPSPEC of a collection is "value:most:key".
Method FillProperty(object As %Populate, property As %String) [ Private ]
{
    set class = $classname(object), specification = ##class(%Core.Class).TypeParameter(class,property,"POPSPEC")
    set collection = $zconvert(##class(%Core.Class).Keyword(class,"Property",property,"Collection"),"L")
    if collection="" {
        set value = ..Value(object,property,specification)
        if value'="" set $property(object,property) = value
        quit
    }
    set most = $piece(specification,":",2), keys = $piece(specification,":",3), items = $property(object,property)
    for count = 1:1:##class(%PopulateUtils).Integer(1,$select(most="":10,1:most)) {
        set value = ..Value(object,property,$piece(specification,":"))
        continue:value=""
        if collection="list" do items.Insert(value) continue
        do items.SetAt(value,..Evaluate(object,$select(keys="":"String(5)",1:keys)))
    }
}

/// A POPSPEC starts with a method: of a class that it names, of the object, or of <class>%PopulateUtils</class>.
ClassMethod Evaluate(object As %Populate, specification As %String) [ Private ]
{
    set receiver = $case($extract(specification),"#":"","$":"",".":"object",:"##class(%PopulateUtils).")
    quit $xecute("(object) quit "_receiver_specification,object)
}

Method Value(object As %Populate, property As %String, specification As %String) [ Private ]
{
    set class = $classname(object), type = ##class(%Core.Class).Type(class,"Property",property)
    set kind = ##class(%Compiler.Accessors).KindOf(type)
    if specification'="" {
        set value = ..Evaluate(object,specification)
        quit $select((kind="persistent")&&'$isobject(value):$classmethod(type,"%OpenId",value),1:value)
    }
    if kind="datatype" quit ..Literal(class,property,type)
    if (kind="missing") || '$classmethod(type,"%Extends","%Library.Populate") quit ""
    if kind="serial" quit $classmethod(type,"PopulateSerial")
    quit $select(kind="persistent":..Stored(type),1:"")
}

/// One of the first stored objects of a class.
Method Stored(class As %String) As %Persistent [ Private ]
{
    if '$data(i%Samples(class)) {
        set i%Samples(class) = 0, rows = $classmethod(class,"ExtentFunc")
        while (i%Samples(class)<500) && rows.%Next() {
            set i%Samples(class,$increment(i%Samples(class))) = rows.%GetData(1)
        }
    }
    if 'i%Samples(class) quit ""
    quit $classmethod(class,"%OpenId",i%Samples(class,1+$random(i%Samples(class))))
}

ClassMethod Literal(class As %String, property As %String, type As %String) As %String [ Private ]
{
    for name = "VALUELIST","MINVAL","MAXVAL","MINLEN","MAXLEN","SCALE" {
        set given(name) = ##class(%Core.Class).TypeParameter(class,property,name)
    }
    if given("VALUELIST")'="" quit ##class(%PopulateUtils).ValueList(given("VALUELIST"))
    set least = given("MINVAL"), most = given("MAXVAL"), kind = $zconvert(##class(%Core.Class).ClassKeyword(type,"ClientDataType"),"U")
    if kind="BOOLEAN" quit $random(2)
    if kind="DATE" quit ##class(%PopulateUtils).Date(least,most)
    if kind="TIME" quit ##class(%PopulateUtils).Integer(+least,$select(most="":86399,1:most))
    if $classmethod(type,"%Extends","%Library.TimeStamp") quit ##class(%PopulateUtils).TimeStamp(least,most)
    if ",INTEGER,BIGINT,NUMERIC,DECIMAL,DOUBLE,CURRENCY,"[(","_kind_",") {
        if (least="") || (least<-10000&&(most>0)) set least = $select(most<0:most-10000,1:0)
        if (most="") || (most>1E12) set most = least+10000
        quit ##class(%PopulateUtils).Float(least,most,+given("SCALE"))
    }
    if '$classmethod(type,"%Extends","%Library.String") quit ""
    quit ..Text(property,+given("MINLEN"),$select(given("MAXLEN")="":50,1:given("MAXLEN")))
}

/// Some names of properties say what they hold.
ClassMethod Text(property As %String, shortest As %Integer, longest As %Integer) As %String [ Private ]
{
    set name = $zconvert(property,"W")
    if ",Name,Company,Title,City,Street,Mission,Color,Product,"[(","_name_",") {
        set method = name
    } else {
        set method = $case(name,"Ssn":"SSN","Phone":"USPhone","Zip":"USZip","State":"USState",:"")
    }
    if method'="" quit $extract($classmethod("%PopulateUtils",method),1,longest)
    if shortest>1 quit ##class(%PopulateUtils).StringMin(shortest,longest)
    quit ##class(%PopulateUtils).String(longest)
}

}
