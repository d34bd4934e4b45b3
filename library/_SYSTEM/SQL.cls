/// The old home of the methods of <class>%SYSTEM.SQL.Functions</class>.
Class %SYSTEM.SQL Extends %SYSTEM.SQL.Functions [ Abstract ]
{

}
