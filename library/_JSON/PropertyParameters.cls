/// The parameters that <class>%JSON.Adaptor</class> gives each property. An empty one leaves it to the class's own.
Class %JSON.PropertyParameters
{

/// The field's name, if that is not the property's.
Parameter %JSONFIELDNAME As STRING;

/// INOUT, INPUTONLY, OUTPUTONLY or NONE.
Parameter %JSONINCLUDE As STRING;

Parameter %JSONNULL As BOOLEAN;

Parameter %JSONIGNORENULL As BOOLEAN;

Parameter %JSONREFERENCE As STRING;

}
