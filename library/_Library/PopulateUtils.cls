/// Random values for sample data.
Class %Library.PopulateUtils [ Abstract ]
{

/// One of the pieces of a text that starts with its delimiter.
ClassMethod ValueList(vallist As %String) As %String
{
    set delimiter = $extract(vallist)
    quit $piece(vallist,delimiter,..Integer(2,$length(vallist,delimiter)))
}

/// From 0 to one less than <var>n</var>.
ClassMethod Random(n As %Integer) As %Integer
{
    quit $random(n)
}

/// A whole number between two, or one of them.
ClassMethod Integer(min As %Integer = 0, max As %Integer = 1000000000) As %Integer
{
    set span = max-min\1
    if span<1 quit +min
    quit min+$random($select(span<1E17:span+1,1:1E17))
}

/// The same with so many decimal places.
ClassMethod Float(min As %Float = 0, max As %Float = 10000, scale As %Integer = 0) As %Numeric
{
    set unit = 10**scale
    quit ..Integer(min*unit,max*unit)/unit
}

/// The same with four.
ClassMethod Currency(min As %Integer = 0, max As %Integer = 10000) As %Numeric
{
    quit ..Float(min,max,4)
}

/// A day as <code>$HOROLOG</code> counts them; by default one from 1923 to today.
ClassMethod Date(min As %Date = "", max As %Date = "") As %Date
{
    quit ..Integer($select(min="":30000,1:min),$select(max="":+$horolog,1:max))
}

/// A moment between two.
ClassMethod TimeStamp(min As %TimeStamp = "", max As %TimeStamp = "") As %TimeStamp
{
    set first = $select(min="":"30000,0",1:$zdatetimeh(min,3)), last = $select(max="":$horolog,1:$zdatetimeh(max,3))
    set seconds = ..Integer(first*86400+$piece(first,",",2),last*86400+$piece(last,",",2))
    quit $zdatetime(seconds\86400_","_(seconds#86400),3)
}

/// A letter and up to four digits, in no more than <var>len</var> characters.
ClassMethod String(len As %Integer = 1) As %String
{
    quit $extract($char(..Integer(65,90))_$random(10000),1,len)
}

/// Letters, of a count between two.
ClassMethod StringMin(minlen As %Integer = 1, maxlen As %Integer = 1) As %String
{
    set text = ""
    for count = 1:1:..Integer(minlen,maxlen) set text = text_$char(..Integer(97,122))
    quit text
}

/// At least one letter.
ClassMethod VarString(maxlen As %Integer = 1) As %String
{
    quit ..StringMin(1,maxlen)
}

/// A man's for 1 or M, a woman's for 2 or F, and otherwise either.
ClassMethod FirstName(gender As %String = "") As %String
{
    set men = ",Abel,Bruno,Colin,Dev,Emil,Farid,Hugo,Ivan,Jonas,Kenji,Luis,Milo,Nils,Omar,Pavel,Rafael,Simon,Tomas,Victor,Yusuf"
    set women = ",Ada,Bianca,Clara,Dina,Edith,Freya,Greta,Hana,Ines,Julia,Keiko,Leila,Mira,Nora,Olga,Priya,Rosa,Sonia,Vera,Zoe"
    quit ..ValueList($case($zconvert(gender,"U"),1:men,"M":men,2:women,"F":women,:men_women))
}

/// A surname.
ClassMethod LastName() As %String
{
    quit ..ValueList(",Abbott,Baker,Castro,Dalton,Eriksen,Fischer,Garcia,Hughes,Ito,Jensen,Khan,Larsen,Moreau,Novak,Okafor,Patel,Quinn,Rossi,Silva,Turner,Ueda,Vargas,Walsh,Xu,Young,Zimmer")
}

/// A surname, a comma, a first name and an initial.
ClassMethod Name(gender As %String = "") As %String
{
    quit ..LastName()_","_..FirstName(gender)_" "_$char(..Integer(65,90))_"."
}

/// The name of a firm.
ClassMethod Company() As %String
{
    quit ..ValueList(",Aero,Bright,Cedar,Delta,Ever,Flint,Granite,Harbor,Iron,Juniper")_..ValueList(",field,gate,line,mark,point,ware,works")_..ValueList(", Inc., Ltd., Group, Partners")
}

/// What a firm says that it does.
ClassMethod Mission() As %String
{
    quit ..ValueList(",Making,Selling,Mending,Testing")_..ValueList(", sturdy, quiet, small, cheap")_..ValueList(", pumps, lamps, clocks, tools")_" for"_..ValueList(", clinics., farms., schools., ships.")
}

/// The name of a job.
ClassMethod Title() As %String
{
    quit ..ValueList(",Assistant ,Chief ,Junior ,Senior ,")_..ValueList(",Accountant,Analyst,Buyer,Designer,Engineer,Nurse,Planner,Technician")
}

/// A house's number and its street.
ClassMethod Street() As %String
{
    quit ..Integer(1,9999)_..ValueList(", Birch, Canal, Church, Hill, Lake, Market, Mill, Orchard")_..ValueList(", Avenue, Lane, Road, Street")
}

/// A town.
ClassMethod City() As %String
{
    quit ..ValueList(",Akron,Boise,Dayton,Eugene,Fresno,Laredo,Madison,Omaha,Raleigh,Salem,Tampa,Tucson")
}

/// The two letters of one of the United States.
ClassMethod USState() As %String
{
    quit ..ValueList(",AK,AL,AR,AZ,CA,CO,CT,DE,FL,GA,HI,IA,ID,IL,IN,KS,KY,LA,MA,MD,ME,MI,MN,MO,MS,MT,NC,ND,NE,NH,NJ,NM,NV,NY,OH,OK,OR,PA,RI,SC,SD,TN,TX,UT,VA,VT,WA,WI,WV,WY")
}

/// A colour.
ClassMethod Color() As %String
{
    quit ..ValueList(",Blue,Green,Orange,Red,Yellow")
}

/// A thing for sale.
ClassMethod Product() As %String
{
    quit ..ValueList(",Clock,Kettle,Lamp,Pump")
}

/// Five digits.
ClassMethod USZip() As %String
{
    quit ..Integer(10000,99999)
}

/// Digits in groups of three, three and four.
ClassMethod USPhone() As %String
{
    quit ..Integer(200,999)_"-"_..Integer(200,999)_"-"_..Integer(1000,9999)
}

/// Digits in groups of three, two and four.
ClassMethod SSN() As %String
{
    quit ..Integer(100,999)_"-"_..Integer(10,99)_"-"_..Integer(1000,9999)
}

}
