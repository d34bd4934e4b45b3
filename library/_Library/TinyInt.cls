/// A whole number of 8 bits.
Class %Library.TinyInt Extends %Integer [ OdbcType = TINYINT ]
{

Parameter MINVAL = -128;

Parameter MAXVAL = 127;

Parameter XSDTYPE = "byte";

}
