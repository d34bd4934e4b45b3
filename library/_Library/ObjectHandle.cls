/// A reference to any object.
Class %Library.ObjectHandle [ ClassType = datatype, ClientDataType = HANDLE, OdbcType = INTEGER, SqlCategory = INTEGER ]
{

}
