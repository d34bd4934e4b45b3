/// What persistence needs of the evaluator.
Class %Core.Storage [ Abstract ]
{

/// An instance to load a row into. Of its initial expressions in braces, only those of transient properties are run.
ClassMethod Blank(class As %String) As %RegisteredObject [ CodeMode = native ]
{
}

/// The object that was remembered under an ID, if anything still refers to it.
ClassMethod Find(extent As %String, id As %String) As %Persistent [ CodeMode = native ]
{
}

/// Has <method>Find</method> give this object, which is not kept alive by that. The empty string forgets one.
ClassMethod Remember(extent As %String, id As %String, object As %Persistent) [ CodeMode = native ]
{
}

/// Has an object freed promptly even if it is in a cycle, because it holds a lock.
ClassMethod Pin(object As %Persistent) [ CodeMode = native ]
{
}

/// Reads a Storage block. An element adds its tag to the subscripts, and then any <code>name</code>; its text is the value.
ClassMethod Read(xml As %String, Output tree) [ CodeMode = native ]
{
}

/// <code>$listbuild(class,name,referenced class)</code> for each foreign key of every class that can be found.
ClassMethod ForeignKeys() As %List [ CodeMode = native ]
{
}

/// The process's default concurrency, before it is changed to any <var>new</var> one.
ClassMethod Concurrency(new As %Integer) As %Integer [ CodeMode = native ]
{
}

/// Has the open transaction not wait for the disk when it commits, unless it is inside another.
ClassMethod CommitWithoutWaiting() [ CodeMode = native ]
{
}

/// Raises <code>&lt;UNIMPLEMENTED&gt;</code>.
ClassMethod Refuse(message As %String) [ CodeMode = native ]
{
}

}
