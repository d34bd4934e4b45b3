Class T.Site Extends Base
{
Parameter DEFAULTGLOBAL = "^Site";
Parameter USEEXTENTSET = 1;
Parameter DSTIME = "AUTO";
Property Number As %Integer [ Identity ];
Property Other As Base;
}
