Class T.Loud Extends %Persistent
{
Parameter VERSIONPROPERTY = "Version";
Property Name As %String;
Property Version As %Integer [ InitialExpression = 0 ];
Method %OnAddToSaveSet(depth, insert, callcount) As %Status [ Private ] { write "add",insert," " quit 1 }
Method %OnValidateObject() As %Status [ Private ] { write "validate " quit 1 }
Method %OnBeforeSave(insert) As %Status [ Private ] { write "before",insert," " quit 1 }
Method %OnAfterSave(insert) As %Status [ Private ] { write "after",insert,"#",..%Id()," " quit $select(..Name="bad":$$$ERROR($$$GeneralError,"no"),..Name="crash":1/0,1:..%Save()) }
Method %OnRollBack() As %Status [ Private ] { write "rollback " quit 1 }
ClassMethod %OnSaveFinally(oref, status) { write "finally",+status,$tlevel," " write 1/0 }
Method %OnOpen() As %Status [ Private ] { write "open " quit 1 }
Method %OnReload() As %Status [ Private ] { write "reload " quit 1 }
ClassMethod %OnDelete(oid) As %Status [ Private ] { write "delete",$list(oid)," " quit $select($get(^keep):$$$ERROR($$$GeneralError,"no"),1:1) }
ClassMethod %OnAfterDelete(oid) As %Status [ Private ] { write "deleted",..%Exists(oid)," " quit 1 }
ClassMethod %OnDeleteFinally(oid, status) { write "finally",+status," " }
Trigger Audit [ Event = INSERT/UPDATE/DELETE, Foreach = row/object, Time = AFTER ]
{
    set ^audit($increment(^audit)) = %oper_" "_{ID}_" "_{Name*O}_">"_{Name}_" "_{Name*C}_" {Name}"
    if {Name}="vetoed" { set %ok = 0, %msg = "not that" }
}
Trigger ForSql [ Event = INSERT ]
{
    write "never"
}
}
