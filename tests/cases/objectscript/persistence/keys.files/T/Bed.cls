Class T.Bed Extends %Persistent
{
Property Ward As %String;
Property Number As %Integer;
Property Place As Clinic.Address;
Index Key On (Ward, Number) [ IdKey ];
Index CityIndex On Place.City;
}
