/// An amount of money.
Class %Library.Currency Extends %Numeric [ ClientDataType = CURRENCY ]
{

Parameter SCALE = 4;

}
