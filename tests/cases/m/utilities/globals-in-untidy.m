 set header="label UTF-8"_$char(13,10)_"ZWR"_$char(13,10)
 do load($zchar(239,187,191)_header_"^a(1.0)=1.50 "_$char(13,10),"M")
 do load(header_"^a(2)=""é"""_$char(13,10),"UTF-16")
 do load("^a(3)=3"_$char(10),"M")
 do load(header_"^a(4)=$increment(^ran)"_$char(10),"M")
 do load(header_"^a($increment(^ran))=5"_$char(10),"M")
 zwrite ^?.E
 quit
load(text,encoding) open "in":(newversion:chset=encoding) use "in" write text set $x=0 close "in"
 do ^%GI write !
 quit
