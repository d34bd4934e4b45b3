/// A <class>%TimeStamp</class> that ODBC has as text.
Class %Library.StringTimeStamp Extends %TimeStamp [ OdbcType = VARCHAR ]
{

}
