/// A dose by weight, with a ceiling. It is an illustration, and no clinical advice.
Class Clinic.Dose Extends %RegisteredObject
{

Property PerKilogram As %Numeric [ InitialExpression = 15 ];

Property Ceiling As %Numeric [ InitialExpression = 1000 ];

Method For(weight As %Numeric) As %Numeric
{
    if weight '> 0 $$$ThrowStatus($$$ERROR($$$GeneralError,"A weight must be above 0"))
    set milligrams = weight * ..PerKilogram
    quit $select(milligrams > ..Ceiling:..Ceiling,1:milligrams)
}

}
