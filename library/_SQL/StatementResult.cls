/// How a statement has fared.
Class %SQL.StatementResult Extends %RegisteredObject
{

/// 0 while all is well, 100 after the last row, and negative after an error.
Property %SQLCODE As %Integer [ InitialExpression = 0 ];

/// The error's text.
Property %Message As %String;

/// How many rows have been fetched.
Property %ROWCOUNT As %Integer;

Property %ResultColumnCount As %Integer [ InitialExpression = 0 ];

}
