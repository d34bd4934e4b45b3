Class T.Mapped Extends %Persistent [ StorageStrategy = Old ]
{
Storage Old
{
<Type>%Storage.SQL</Type>
}
}
