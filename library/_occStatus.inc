#; The macros for statuses, and the commonest others. Like those of every %occ file, they need no #include.
#define OK 1
#define YES 1
#define NO 0
#define NULLOREF ""
#define NULLOID ""
#define NL $char(13,10)
#define MaxStringLength 3641144
#define ISOK(%status) (+(%status))
#define ISERR(%status) ('(%status))
#def1arg ERROR(%arguments) $system.Status.Error(%arguments)
#define ADDSC(%first,%second) $system.Status.AppendStatus(%first,%second)
#define EMBEDSC(%first,%second) $system.Status.EmbedStatus(%first,%second)
#define GETERRORCODE(%status) $piece($system.Status.GetErrorCodes(%status),",")
#define ThrowStatus(%status) throw ##class(%Exception.StatusException).CreateFromStatus(%status)
#define ThrowOnError(%status) do ##class(%Exception.StatusException).ThrowIfError(%status)
#define THROWONERROR(%variable,%status) set %variable=%status $$$ThrowOnError(%variable)
#define TOE(%variable,%status) $$$THROWONERROR(%variable,%status)
#define QuitOnError(%status) set %mliteStatus=%status quit:'%mliteStatus %mliteStatus
#define ReturnOnError(%status) set %mliteStatus=%status return:'%mliteStatus %mliteStatus
#def1arg FormatText(%arguments) ##class(%Library.MessageDictionary).FormatText(%arguments)
#define LOWER(%text) $zconvert(%text,"L")
#define UPPER(%text) $zconvert(%text,"U")
#define lcase(%text) $zconvert(%text,"L")
#define ucase(%text) $zconvert(%text,"U")
#define CurrentClass ##expression(""""_%classname_"""")
#define CurrentMethod ##expression(""""_%methodname_"""")
