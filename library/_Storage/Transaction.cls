/// A save or a deletion, which is done whole or not at all.
Class %Storage.Transaction Extends %RegisteredObject [ Abstract ]
{

/// The <code>$TLEVEL</code> of its work, once it has begun.
Property Level As %Integer [ InitialExpression = 0 ];

/// As in IRIS, its commit does not wait for the disk; that of a program's own transaction around it does.
Method Begin()
{
    tstart
    do ##class(%Core.Storage).CommitWithoutWaiting()
    set i%Level = $tlevel
}

/// Throws a callback's error, or one if the callback has ended the transaction.
Method Check(status As %Status)
{
    $$$ThrowOnError(status)
    if $tlevel<i%Level $$$ThrowStatus($$$ERROR($$$GeneralError,"The transaction was ended inside a callback or a trigger"))
}

/// Rolls back any transaction around this one too, as IRIS does.
Method Abandon()
{
    if $tlevel trollback
}

}
