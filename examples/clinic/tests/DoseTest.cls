Class Clinic.DoseTest Extends %UnitTest.TestCase
{

Property Dose As Clinic.Dose;

Method OnBeforeOneTest(testname As %String) As %Status
{
    set ..Dose = ##class(Clinic.Dose).%New()
    quit $$$OK
}

Method TestByWeight()
{
    do $$$AssertEquals(..Dose.For(42.5),637.5)
}

Method TestCeiling()
{
    do $$$AssertEquals(..Dose.For(90),1000,"an adult's dose is capped")
}

Method TestNoWeight()
{
    set status = $$$OK
    try {
        do ..Dose.For("")
    } catch exception {
        set status = exception.AsStatus()
    }
    do $$$AssertStatusNotOK(status)
}

}
