Class G.Child Extends G.Base
{

Parameter WORD = "child";

}
