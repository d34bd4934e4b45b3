/// A decimal number with any count of digits.
Class %Library.Float Extends %Numeric [ ClientDataType = DOUBLE, OdbcType = DOUBLE, SqlCategory = DOUBLE ]
{

Parameter SCALE;

Parameter XSDTYPE = "double";

}
