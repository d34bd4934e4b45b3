/// What a class asks of its saves and deletions: computed properties, triggers, relationships and foreign keys.
Class %Storage.Rules Extends %RegisteredObject
{

Property Extent As %Storage.Extent;

/// Whether it has any trigger, or any link to another class.
Property ApplyToSaves As %Boolean [ InitialExpression = 0 ];

/// The properties that are computed anew, under INSERT and UPDATE.
Property Computed [ MultiDimensional, Private ];

/// A node for each trigger, under its time, event, order and name.
Property Triggers [ MultiDimensional, Private ];

/// Each <class>%Storage.Link</class> from this class, by number from 1.
Property Links [ MultiDimensional, Private ];

/// The same for the relationships to it.
Property Relationships [ MultiDimensional, Private ];

/// The foreign keys of all classes when they were last looked through, and under that the links of those that are to this one.
Property ForeignKeys [ MultiDimensional, Private ];

Method %OnNew(extent As %Storage.Extent) As %Status [ Private ]
{
    set ..Extent = extent, class = extent.Class, (i%Links,i%Relationships) = 0, name = ""
    for {
        set name = $order(extent.Fields(name),1,field)
        quit:name=""
        set cardinality = field.Cardinality(class,name), causes = $zconvert(field.Keyword("SqlComputeOnChange"),"U")
        if (cardinality="one") || (cardinality="parent") {
            set i%Links($increment(i%Links)) = ##class(%Storage.Link).OfRelationship(class,name)
        } elseif cardinality'="" {
            set i%Relationships($increment(i%Relationships)) = ##class(%Storage.Link).OfRelationship(field.Type,field.Keyword("Inverse"))
        }
        for event = "INSERT","UPDATE" {
            if field.IsStored && (causes[("%%"_event)) set i%Computed(event) = $get(i%Computed(event))_$listbuild(name)
        }
    }
    set names = ##class(%Core.Class).Members(class,"ForeignKey"), pointer = 0
    while $listnext(names,pointer,name) {
        continue:##class(%Core.Class).Keyword(class,"ForeignKey",name,"NoCheck")
        set i%Links($increment(i%Links)) = ##class(%Storage.Link).OfForeignKey(class,name)
    }
    set names = ##class(%Core.Class).Members(class,"Trigger"), pointer = 0
    while $listnext(names,pointer,name) { do ..AddTrigger(class,name) }
    set ..ApplyToSaves = i%Links || $data(i%Triggers)
    quit $$$OK
}

/// Other triggers than row/object ones are SQL's alone.
Method AddTrigger(class As %String, name As %String) [ Private ]
{
    quit:$zconvert($translate(##class(%Core.Class).Keyword(class,"Trigger",name,"Foreach")," "),"L")'="row/object"
    set time = $zconvert(##class(%Core.Class).Keyword(class,"Trigger",name,"Time","BEFORE"),"U")
    set events = $zconvert(##class(%Core.Class).Keyword(class,"Trigger",name,"Event"),"U")
    set order = +##class(%Core.Class).Keyword(class,"Trigger",name,"Order")
    for event = "INSERT","UPDATE","DELETE" {
        if events[event set i%Triggers(time,event,order,name) = ""
    }
}

Method Compute(object As %Persistent, isNew As %Boolean)
{
    set names = $get(i%Computed($select(isNew:"INSERT",1:"UPDATE"))), pointer = 0
    while $listnext(names,pointer,name) {
        do ##class(%Core.Object).WriteStorage(object,name,$method(object,name_"Compute"))
    }
}

/// Runs the triggers of a time and an event.
Method Pull(transaction As %Storage.Transaction, time As %String, event As %String, id As %String, ByRef old, ByRef new)
{
    quit:'$data(i%Triggers(time,event))
    new %ok, %msg, %oper
    set (order,name) = "", %oper = event
    for {
        set order = $order(i%Triggers(time,event,order))
        quit:order=""
        for {
            set name = $order(i%Triggers(time,event,order,name))
            quit:name=""
            set %ok = 1, %msg = ""
            do $classmethod(..Extent.Class,name_"Pull",id,.old,.new)
            set code = $case(event,"INSERT":-130,"UPDATE":-132,:-134)-(time="AFTER")
            do transaction.Check($select(%ok:$$$OK,1:$$$ERROR($$$SQLError,code,%msg)))
        }
    }
}

/// What a field in braces is in a trigger.
Method FieldValue(id As %String, ByRef row, path As %String) As %String
{
    if '$data(row) quit ""
    set name = $piece(path,".")
    merge whole = row
    if '..Extent.Fields(name).IsStored do ..Extent.Calculate(id,.whole,$listbuild(name))
    quit ##class(%Storage.Index).ValueAt(..Extent,.whole,path)
}

Method CheckReferences(saveSet As %Storage.SaveSet, ByRef old, ByRef new)
{
    for index = 1:1:i%Links do i%Links(index).Check(saveSet,.old,.new)
}

/// Lists the foreign keys to this class. Any class may have one, so the list is made anew when classes have changed.
Method FindForeignKeys() As %Integer [ Private ]
{
    set all = ##class(%Core.Storage).ForeignKeys()
    if $data(i%ForeignKeys) && (all=i%ForeignKeys) quit +$order(i%ForeignKeys(""),-1)
    kill i%ForeignKeys
    set (pointer,count) = 0
    while $listnext(all,pointer,entry) {
        set $listbuild(class,name,target) = entry
        continue:'$listfind(..Extent.Chain,target)||##class(%Core.Class).Keyword(class,"ForeignKey",name,"NoCheck")
        set i%ForeignKeys($increment(count)) = ##class(%Storage.Link).OfForeignKey(class,name)
    }
    set i%ForeignKeys = all
    quit count
}

/// Before a row is deleted.
Method ReleaseReferrers(deletion As %Storage.Deletion, id As %String, ByRef row)
{
    set count = ..FindForeignKeys()
    quit:'count&&'i%Relationships
    do ..Extent.Hold(##class(%Storage.Link).LockName(..Extent,id))
    for index = 1:1:i%Relationships do i%Relationships(index).Release(deletion,"DELETE",$listbuild(id))
    for index = 1:1:count do i%ForeignKeys(index).Release(deletion,"DELETE",i%ForeignKeys(index).KeyOf(id,.row))
}

/// After a row is updated. Only the key of a unique index can have changed.
Method CheckKeyChanges(saveSet As %Storage.SaveSet, id As %String, ByRef old, ByRef new)
{
    quit:'..Extent.HasUniqueIndex
    for index = 1:1:..FindForeignKeys() {
        set link = i%ForeignKeys(index), before = link.KeyOf(id,.old), after = link.KeyOf(id,.new)
        continue:before=after
        do ..Extent.Hold(link.LockName(..Extent,id)), link.Release(saveSet,"UPDATE",before,after)
    }
}

Method KillChildren(killsStreams As %Boolean)
{
    for index = 1:1:i%Relationships {
        if i%Relationships(index).IsParent do $parameter(i%Relationships(index).Class,"%LAYOUT").Kill(killsStreams)
    }
}

Method KillChildrenOf(id As %String)
{
    for index = 1:1:i%Relationships {
        continue:'i%Relationships(index).IsParent
        set children = $parameter(i%Relationships(index).Class,"%LAYOUT")
        do children.ListIds(.ids,id)
        for child = 1:1:ids do $parameter(children.ClassOf(ids(child)),"%LAYOUT").KillRow(ids(child))
    }
}

}
