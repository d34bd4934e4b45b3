/// Runs tests in this process, prints what comes of them, and keeps that in <code>^UnitTest.Result</code>.
Class %UnitTest.Manager Extends %RegisteredObject
{

/// The folder of the test class that is running, with a slash at its end.
Property CurrentDir As %String;

/// Whether the qualifiers had <code>/debug</code>.
Property Debug As %Boolean [ InitialExpression = 0 ];

/// The value of the last argument of <method>RunTest</method>.
Property UserParam As %String;

/// The first level of that argument, if it was an array.
Property UserFields As array Of %String;

/// This run's subscript in <code>^UnitTest.Result</code>.
Property ResultId As %Integer;

/// The same under its older name.
Property LogIndex As %Integer;

/// The instance of the test class that is running.
Property Case As %UnitTest.TestCase [ Private ];

/// The names of the suite, the class and the method that are running, as far as any is.
Property Path As %List [ Private ];

Property HasFailed As %Boolean [ InitialExpression = 0, Private ];

/// <code>^UnitTestRoot</code>.
ClassMethod Root() As %String
{
    quit $get(^UnitTestRoot)
}

/// Runs the tests that <var>testspec</var> names: <code>[-]folder[:class[:method][;…]],…</code>, with each folder under
/// <code>^UnitTestRoot</code>. With <code>/noload</code> a folder stands for a package. The status tells whether they
/// could be run, and not whether they passed.
ClassMethod RunTest(ByRef testspec As %String, qspec As %String = "", ByRef userparam) As %Status
{
    set manager = ..%New(), qualifiers = $zconvert(qspec,"L")_"/"
    set manager.Debug = qualifiers [ "/debug/", manager.UserParam = $get(userparam)
    set key = "" for {
        set key = $order(userparam(key),1,value)
        quit:key=""
        do manager.UserFields.SetAt($get(value),key)
    }
    try {
        set parts = ..Specifications(.testspec)
        for number = 1:1:$listlength(parts) do ..Select($list(parts,number),qualifiers,.tests)
    } catch exception {
        do manager.PrintLine(exception.DisplayString())
        return exception.AsStatus()
    }
    if '$data(tests) {
        do manager.PrintLine("No tests were found")
        quit $$$ERROR($$$GeneralError,"No tests were found")
    }
    if ..IsOff(qualifiers,"run") quit $$$OK
    set (manager.ResultId,manager.LogIndex) = $increment(^UnitTest.Result)
    set ^UnitTest.Result(manager.ResultId) = $listbuild($zdatetime($horolog,3))
    set suite = "" for {
        set suite = $order(tests(suite),1,folder)
        quit:suite=""
        kill classes
        merge classes = tests(suite)
        do manager.RunSuite(suite,folder,.classes)
    }
    do manager.PrintLine($select(manager.HasFailed:"Some tests FAILED",1:"All PASSED"))
    quit $$$OK
}

/// Runs tests that need no loading: those of a package, of a class, or one method.
ClassMethod DebugRunTestCase(testsuite As %String = "", testcase As %String = "", qspec As %String = "", testmethod As %String = "", ByRef userparam) As %Status
{
    set specification = testsuite_":"_testcase_":"_testmethod
    quit ..RunTest(specification,qspec_"/noload",.userparam)
}

/// Records an assertion of the test that is running: 1 if it held, 0 if it failed, and 2 to skip the test.
Method LogAssert(success, action, description, extra, location)
{
    set status = $select(success = 2:2,1:''success), text = $get(description)
    if $get(extra) '= "" set text = text_": "_extra
    do ..PrintLine(action_": "_text_" ("_$piece("failed,passed,skipped",",",status+1)_")",$listlength(..Path))
    if 'status set ..HasFailed = 1
    if ..ResultId = "" quit
    set node = $name(^UnitTest.Result(..ResultId))
    for level = 1:1:$listlength(..Path) {
        set node = $name(@node@($list(..Path,level)))
        if status = 0 set $list(@node,1) = 0
    }
    if $listlength(..Path) < 3 quit
    if (status = 2) && $list(@node,1) set $list(@node,1) = 2
    set @node@($order(@node@(""),-1)+1) = $listbuild(status,action,text)
}

/// Records a remark.
Method LogMessage(message, location)
{
    do ..PrintLine("LogMessage: "_$get(message),$listlength(..Path))
}

/// Prints a line, indented by its level.
Method PrintLine(text, level = 0)
{
    do ##class(%Core.Test).Log($justify("",2*level)_text)
}

/// Records an error that has just been caught.
Method LogException(exception As %Exception.AbstractException, action As %String) [ Internal ]
{
    do ..LogAssert(0,action,exception.DisplayString())
}

/// Makes the instance of a test class, and tells whether its tests can be run.
Method BeginCase(class As %String) As %Boolean [ Internal ]
{
    try {
        set ..Case = "", ..Case = $classmethod(class,"%New",$this)
        if '$isobject(..Case) $$$ThrowStatus(%objlasterror)
        set ..Case.Manager = $this, ..Case.Debug = ..Debug
    } catch exception {
        do ..LogException(exception,"%New")
        return 0
    }
    quit ..CallBack("OnBeforeAllTests")
}

/// Tells whether the test can be run.
Method BeginTest(method As %String) As %Boolean [ Internal ]
{
    set ..Case.SkipTest = 0
    if '..CallBack("OnBeforeOneTest",method) quit 0
    if ..Case.SkipTest do ..LogAssert(2,"SkipTest","OnBeforeOneTest skipped it")
    quit '..Case.SkipTest
}

Method RunMethod(method As %String) [ Internal ]
{
    try {
        do $method(..Case,method)
    } catch exception {
        do ..LogException(exception,method)
    }
}

Method EndTest(method As %String) [ Internal ]
{
    do ..CallBack("OnAfterOneTest",method)
}

Method EndCase() [ Internal ]
{
    if $isobject(..Case) do ..CallBack("OnAfterAllTests")
    set ..Case = ""
}

/// Tells whether it succeeded.
Method CallBack(name As %String, arguments...) As %Boolean [ Private ]
{
    try {
        set status = $method(..Case,name,arguments...)
    } catch exception {
        do ..LogException(exception,name)
        return 0
    }
    if $$$ISERR(status) do ..LogAssert(0,name,name_" returned "_##class(%UnitTest.TestCase).%StatusText(status))
    quit ''status
}

Method RunSuite(suite As %String, folder As %String, ByRef classes) [ Private ]
{
    set ..CurrentDir = folder
    do ..Enter(suite)
    set class = "" for {
        set class = $order(classes(class))
        quit:class=""
        do ..Enter(class)
        set isReady = ..BeginCase(class), method = ""
        while isReady {
            set method = $order(classes(class,method))
            quit:method=""
            do ..Enter(method)
            if ..BeginTest(method) do ..RunMethod(method)
            do ..EndTest(method), ..Leave()
        }
        do ..EndCase(), ..Leave()
    }
    do ..Leave()
}

Method Node() As %String [ Private ]
{
    set node = $name(^UnitTest.Result(..ResultId))
    for level = 1:1:$listlength(..Path) set node = $name(@node@($list(..Path,level)))
    quit node
}

/// Until it is left, a node has its starting time in the place of its duration.
Method Enter(name As %String) [ Private ]
{
    do ..PrintLine(name_" begins ...",$listlength(..Path))
    set ..Path = ..Path_$listbuild(name), node = ..Node()
    set @node = $listbuild(1,$zhorolog)
}

Method Leave() [ Private ]
{
    set node = ..Node(), name = $list(..Path,*), ..Path = $list(..Path,1,*-1)
    set $list(@node,2) = $zhorolog-$list(@node,2)
    do ..PrintLine(name_" "_$piece("failed,passed,skipped",",",$list(@node,1)+1),$listlength(..Path))
}

ClassMethod IsOff(qualifiers As %String, name As %String) As %Boolean [ Private ]
{
    quit (qualifiers [ ("/no"_name_"/")) || (qualifiers [ ("/"_name_"=0/"))
}

/// A list of the parts of a test specification, which may be a string, an array or the name of a global.
ClassMethod Specifications(ByRef testspec) As %List [ Private ]
{
    set text = $get(testspec)
    if $extract(text) = "^" {
        merge parts = @text
        set text = ""
    } else {
        merge parts = testspec
    }
    set key = "" for {
        set key = $order(parts(key))
        quit:key=""
        set text = text_$select(text = "":"",1:",")_$select($get(parts(key)) = "":key,1:parts(key))
    }
    quit $select(text = "":$listbuild(""),1:$listfromstring(text))
}

/// Adds what one part names to <var>tests</var>(suite, class, method), or takes it away. A suite's value is its folder.
ClassMethod Select(part As %String, qualifiers As %String, ByRef tests) [ Private ]
{
    set isExcluded = $extract(part) = "-", cases = $piece(part,":",2,*)
    set top = $zstrip($translate($extract($piece(part,":"),isExcluded+1,*),"\","/"),"<>","/")
    set root = $zstrip(..Root(),">","/")_"/", isLoading = '..IsOff(qualifiers,"load")
    if isLoading && (..Root() = "") $$$ThrowStatus($$$ERROR($$$GeneralError,"^UnitTestRoot does not name a folder"))
    set found = ##class(%Core.Test).Find($select(isLoading:root_top,1:""))
    if found = "" quit
    for number = 1:1:$length(found,$char(10)) {
        set line = $piece(found,$char(10),number)
        set class = $piece(line,$char(9)), method = $piece(line,$char(9),2), below = $translate($piece(line,$char(9),3),"\","/")
        continue:("/"_below)["/_"
        continue:(below'="")&&..IsOff(qualifiers,"recursive")
        continue:'..IsNamed(cases,class,method)
        if 'isLoading && (top '= "") && ($translate(cases,":;") = "") {
            continue:$extract(class,1,$length(top)+1)'=($translate(top,"/",".")_".")
        }
        set suite = $zstrip(top_"/"_below,"<>","/"), folder = root_suite_$select(suite = "":"",1:"/")
        if suite = "" set suite = "(root)"
        if isExcluded {
            kill tests(suite,class,method)
            if $data(tests(suite)) = 1 kill tests(suite)
        } else {
            set tests(suite) = folder, tests(suite,class,method) = ""
        }
    }
}

/// Whether <code>class:method;…</code> has a test. A class that is left out is the one before, or any.
ClassMethod IsNamed(cases As %String, class As %String, method As %String) As %Boolean [ Private ]
{
    set wanted = ""
    for number = 1:1:$length(cases,";") {
        set case = $piece(cases,";",number)
        if $piece(case,":") '= "" set wanted = $piece(case,":")
        if (wanted = "") || (wanted = class), ($piece(case,":",2) = "") || ($piece(case,":",2) = method) return 1
    }
    quit 0
}

}
