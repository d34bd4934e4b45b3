#; The class dictionary. A "com" macro sees a class with all that it inherits, and a "def" macro sees it as it is written.

#define comClassDefined(%name) ##class(%Core.Class).Exists(%name)
#define comClassNext(%name) ##class(%Compiler.Keywords).Next(##class(%Core.Compiler).Classes(),%name)
#define comClassKeyGet(%name,%keyword) ##class(%Compiler.Keywords).OfClass("%Core.Class",%name,%keyword)
#define comClassKeyDefined(%name,%keyword) ##class(%Compiler.Keywords).IsGiven("%Core.Class",%name,"","",%keyword)
#define comMemberDefined(%name,%kind,%member) ##class(%Compiler.Keywords).Has("%Core.Class",%name,##class(%Compiler.Keywords).Kind(%kind),%member)
#define comMemberNext(%name,%kind,%member) ##class(%Compiler.Keywords).NextMember("%Core.Class",%name,##class(%Compiler.Keywords).Kind(%kind),%member)
#define comMemberPrev(%name,%kind,%member) ##class(%Compiler.Keywords).NextMember("%Core.Class",%name,##class(%Compiler.Keywords).Kind(%kind),%member,-1)
#define comMemberKeyGet(%name,%kind,%member,%keyword) ##class(%Compiler.Keywords).OfMember("%Core.Class",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%keyword)
#define comMemberKeyDefined(%name,%kind,%member,%keyword) ##class(%Compiler.Keywords).IsGiven("%Core.Class",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%keyword)
#define comSubMemberKeyGet(%name,%kind,%member,%part,%place,%keyword) ##class(%Compiler.Keywords).OfSubMember("%Core.Class",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%part,%place,%keyword)
#define comMemberArrayGet(%name,%kind,%member,%array,%element) ##class(%Compiler.Keywords).Element("%Core.Class",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%array,%element)
#define comMemberArrayNext(%name,%kind,%member,%array,%element) ##class(%Compiler.Keywords).Next(##class(%Compiler.Keywords).Elements("%Core.Class",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%array),%element)
#define comMemberArrayDefined(%name,%kind,%member,%array,%element) ($listfind(##class(%Compiler.Keywords).Elements("%Core.Class",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%array),%element)>0)

#define defClassDefined(%name) ##class(%Core.Class).Exists(%name)
#define defClassNext(%name) ##class(%Compiler.Keywords).Next(##class(%Core.Compiler).Classes(),%name)
#define defClassKeyGet(%name,%keyword) ##class(%Compiler.Keywords).OfClass("%Core.Definition",%name,%keyword)
#define defClassKeyDefined(%name,%keyword) ##class(%Compiler.Keywords).IsGiven("%Core.Definition",%name,"","",%keyword)
#define defMemberDefined(%name,%kind,%member) ##class(%Compiler.Keywords).Has("%Core.Definition",%name,##class(%Compiler.Keywords).Kind(%kind),%member)
#define defMemberNext(%name,%kind,%member) ##class(%Compiler.Keywords).NextMember("%Core.Definition",%name,##class(%Compiler.Keywords).Kind(%kind),%member)
#define defMemberPrev(%name,%kind,%member) ##class(%Compiler.Keywords).NextMember("%Core.Definition",%name,##class(%Compiler.Keywords).Kind(%kind),%member,-1)
#define defMemberKeyGet(%name,%kind,%member,%keyword) ##class(%Compiler.Keywords).OfMember("%Core.Definition",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%keyword)
#define defMemberKeyDefined(%name,%kind,%member,%keyword) ##class(%Compiler.Keywords).IsGiven("%Core.Definition",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%keyword)
#define defSubMemberKeyGet(%name,%kind,%member,%part,%place,%keyword) ##class(%Compiler.Keywords).OfSubMember("%Core.Definition",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%part,%place,%keyword)
#define defMemberArrayGet(%name,%kind,%member,%array,%element) ##class(%Compiler.Keywords).Element("%Core.Definition",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%array,%element)
#define defMemberArrayNext(%name,%kind,%member,%array,%element) ##class(%Compiler.Keywords).Next(##class(%Compiler.Keywords).Elements("%Core.Definition",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%array),%element)
#define defMemberArrayDefined(%name,%kind,%member,%array,%element) ($listfind(##class(%Compiler.Keywords).Elements("%Core.Definition",%name,##class(%Compiler.Keywords).Kind(%kind),%member,%array),%element)>0)

#define getClassType(%name) $$$comClassKeyGet(%name,$$$cCLASSclasstype)
#define classIsDataType(%name) ($$$getClassType(%name)="datatype")
#define NormalizeClassname(%name) ##class(%Core.Class).FullName(%name)
#define DenormalizeClassname(%name) $select($piece(%name,".",1,*-1)="%Library":"%"_$piece(%name,".",*),$piece(%name,".",1,*-1)="User":$piece(%name,".",*),1:%name)
#define ClassShortName(%name) $piece(%name,".",*)

#; For a generator: a line of its method, and an array that the generators of one class share.
#def1arg GENERATE(%line) set %code($increment(%code))=%line
#define tEXTcode(%name) ^||%mlite.Generated(%mliteSerial,"shared",%name)
