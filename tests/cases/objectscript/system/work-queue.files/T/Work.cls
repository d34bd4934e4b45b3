Class T.Work
{
ClassMethod Run()
{
    set queue = $system.WorkMgr.%New()
    do queue.Queue("..Step",1), queue.Queue("##class(T.Work).Step",2), queue.QueueCallback("..Step","..After",3)
    quit queue.Sync()
}
ClassMethod Step(number) { set ^done(number) = "" quit $select(number=2:$$$ERROR($$$GeneralError,"two"),1:$$$OK) }
ClassMethod After(number) { set ^done(number) = "called back "_%status quit $$$OK }
}
