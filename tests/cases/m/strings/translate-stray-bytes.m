 set text="Ａé",strays=$zchar(161,239,188)
 write $zwrite($translate(text,strays,$zchar(130,227,129))),!
 write $zwrite($translate(text,strays,"xyz")),!
 write $zwrite($translate(text,$zchar(161))),!
 write $zwrite($translate(text,strays,"éèz")),!
 write $zwrite($translate(text,strays_"é","xyzw")),!
