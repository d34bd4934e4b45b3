/// A whole number of 16 bits.
Class %Library.SmallInt Extends %Integer [ OdbcType = SMALLINT ]
{

Parameter MINVAL = -32768;

Parameter MAXVAL = 32767;

Parameter XSDTYPE = "short";

}
