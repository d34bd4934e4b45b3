/// A decimal number, which is whole unless it is given a SCALE.
Class %Library.Decimal Extends %Numeric [ ClientDataType = DECIMAL ]
{

Parameter SCALE = 0;

}
