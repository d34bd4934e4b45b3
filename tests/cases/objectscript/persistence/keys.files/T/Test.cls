Class T.Test Extends %Persistent
{
Property Result As %Integer;
Index ResultIndex On Result [ Type = bitmap ];
}
