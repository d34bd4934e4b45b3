Include %outUnitTest

/// A class of tests: its methods whose names start with Test. One instance runs them all, in the order of their names.
Class %UnitTest.TestCase Extends %RegisteredObject
{

/// What runs the tests, and is told of each assertion.
Property Manager As %UnitTest.Manager [ Private ];

/// Whether the tests were run with <code>/debug</code>.
Property Debug As %Boolean [ InitialExpression = 0 ];

/// If this is true after <method>OnBeforeOneTest</method>, the test is not run.
Property SkipTest As %Boolean [ InitialExpression = 0 ];

Method %OnNew(initvalue) As %Status
{
    set ..Manager = $get(initvalue)
    quit $$$OK
}

/// Runs before the first test. If it fails, none is run.
Method OnBeforeAllTests() As %Status
{
    quit $$$OK
}

/// Runs after the last test.
Method OnAfterAllTests() As %Status
{
    quit $$$OK
}

/// Runs before each test. If it fails, that test is not run.
Method OnBeforeOneTest(testname As %String) As %Status
{
    quit $$$OK
}

/// Runs after each test, whatever came of it.
Method OnAfterOneTest(testname As %String) As %Status
{
    quit $$$OK
}

/// <code>$$$AssertEquals(actual, expected, description)</code>. Each assertion returns whether it held.
Method AssertEqualsViaMacro(autoquoted, value1, value2, description) As %Boolean
{
    set values = $select(value1 = value2:"",1:##class(%Core.Test).Difference(value2,value1))
    quit ..%Judge("AssertEquals",autoquoted,.description,values)
}

/// <code>$$$AssertNotEquals(value1, value2, description)</code>.
Method AssertNotEqualsViaMacro(autoquoted, value1, value2, description) As %Boolean
{
    set values = $select(value1 = value2:"both are "_##class(%Core.Test).Show(value1),1:"")
    quit ..%Judge("AssertNotEquals",autoquoted,.description,values)
}

/// <code>$$$AssertTrue(value, description)</code>.
Method AssertTrueViaMacro(autoquoted, value, description) As %Boolean
{
    set values = $select(value:"",1:"expected a true value, got "_##class(%Core.Test).Show(value))
    quit ..%Judge("AssertTrue",autoquoted,.description,values)
}

/// <code>$$$AssertNotTrue(value, description)</code>.
Method AssertNotTrueViaMacro(autoquoted, value, description) As %Boolean
{
    set values = $select(value:"expected a false value, got "_##class(%Core.Test).Show(value),1:"")
    quit ..%Judge("AssertNotTrue",autoquoted,.description,values)
}

/// <code>$$$AssertStatusOK(status, description)</code>.
Method AssertStatusOKViaMacro(autoquoted, status, description) As %Boolean
{
    set values = $select($$$ISOK(status):"",1:"expected OK, got "_..%StatusText(status))
    quit ..%Judge("AssertStatusOK",autoquoted,.description,values)
}

/// <code>$$$AssertStatusNotOK(status, description)</code>.
Method AssertStatusNotOKViaMacro(autoquoted, status, description) As %Boolean
{
    quit ..%Judge("AssertStatusNotOK",autoquoted,.description,$select($$$ISOK(status):"expected an error, got OK",1:""))
}

/// <code>$$$AssertStatusEquals(actual, expected, description)</code>. Where each error was made does not count.
Method AssertStatusEqualsViaMacro(autoquoted, value1, value2, description) As %Boolean
{
    set actual = ..%StatusText(value1), expected = ..%StatusText(value2)
    set values = $select(actual = expected:"",1:"expected "_expected_", got "_actual)
    quit ..%Judge("AssertStatusEquals",autoquoted,.description,values)
}

/// <code>$$$AssertFilesSame(actual, expected, description)</code>. A name without a folder is in the test's own.
Method AssertFilesSameViaMacro(autoquoted, file1, file2, description) As %Boolean
{
    if file1 '[ "/" set file1 = ..Manager.CurrentDir_file1
    if file2 '[ "/" set file2 = ..Manager.CurrentDir_file2
    do ..IsFileSame(file1,file2,.values)
    quit ..%Judge("AssertFilesSame",autoquoted,.description,values)
}

/// <code>$$$AssertSuccess(message)</code>.
Method AssertSuccessViaMacro(message) As %Boolean
{
    do ..Manager.LogAssert(1,"AssertSuccess",$get(message))
    quit 1
}

/// <code>$$$AssertFailure(message)</code>.
Method AssertFailureViaMacro(message) As %Boolean
{
    do ..Manager.LogAssert(0,"AssertFailure",$get(message))
    quit 0
}

/// <code>$$$AssertSkipped(reason)</code>. It does not end the method.
Method AssertSkippedViaMacro(message) As %Boolean
{
    set ..SkipTest = 1
    do ..Manager.LogAssert(2,"AssertSkipped",$get(message))
    quit 1
}

/// <code>$$$LogMessage(message)</code>.
Method LogMessage(message)
{
    do ..Manager.LogMessage($get(message))
}

/// Whether two files have the same lines. If not, <var>diff</var> says where they part.
ClassMethod IsFileSame(file1, file2, Output diff) As %Boolean [ Internal ]
{
    set diff = ""
    for name = file1,file2 {
        if '##class(%File).Exists(name) set diff = "there is no file "_name return 0
    }
    set actual = ##class(%Stream.FileCharacter).%New(), expected = ##class(%Stream.FileCharacter).%New()
    $$$ThrowOnError(actual.LinkToFile(file1))
    $$$ThrowOnError(expected.LinkToFile(file2))
    for number = 1:1 {
        if actual.AtEnd && expected.AtEnd return 1
        if actual.AtEnd || expected.AtEnd {
            set diff = $select(actual.AtEnd:file1,1:file2)_" ends before line "_number
            return 0
        }
        set got = actual.ReadLine(), wanted = expected.ReadLine()
        if got '= wanted {
            set diff = "in line "_number_" "_##class(%Core.Test).Difference(wanted,got)
            return 0
        }
    }
}

/// Logs an assertion, which held if there is nothing to say of its <var>values</var>.
Method %Judge(action, autoquoted, description, values) As %Boolean [ Internal, Private ]
{
    set text = $select($get(description) = "":action_"("_autoquoted_")",1:description)
    do ..Manager.LogAssert(values = "",action,text,values)
    quit values = ""
}

ClassMethod %StatusText(status) As %String [ Internal, Private ]
{
    if $$$ISOK(status) quit "OK"
    if $extract(status,1,2) '= "0 " quit ##class(%Core.Test).Show(status)
    quit $replace($system.Status.GetErrorText(status),$char(13,10),"; ")
}

}
