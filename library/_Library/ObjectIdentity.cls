/// An OID: a <code>$LIST</code> of an ID and the name of a class.
Class %Library.ObjectIdentity Extends %Binary
{

}
