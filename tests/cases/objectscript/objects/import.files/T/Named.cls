Class T.Named
{
ClassMethod Who() { quit $$$CurrentClass_" "_$$$CurrentMethod }
}
