 do ^pair,say^pair($piece($key,"|")_" "_$piece($key,"|",3))
 write /wait(.01) do say^pair($test_"["_$key_"]")
 do send^pair("abc") write /wait(5) do say^pair($test_" "_($key=("READ|"_h_"|pair.socket")))
 read x#1 do say^pair($zkey=("READ|"_h_"|pair.socket"))
 for item="NUMBER","CURRENTINDEX","HOWCREATED","PARENT","PROTOCOL","STATE","LOCALADDRESS","IOERROR","ZBFSIZE" do
 . do say^pair(item_" "_$zsocket("s",item,0)_" "_$zsocket("s",item,1))
 use "s":detach=h do say^pair($zsocket("s","NUMBER")_$zsocket(,"NUMBER"))
 open "other":::"SOCKET" use "other":attach=h read x:5 do say^pair(x)
 open "c":(connect="pair.socket:LOCAL":attach="second"):5:"SOCKET"
 use "s":socket="listener" do say^pair($piece($key,"|")_" "_$zsocket("c","INDEX","second"))
 close "s":socket="listener" do say^pair(($io=$principal)_" "_$zsocket("s","NUMBER")_"["_$zsearch("pair.socket")_"]")
 open "none":(connect="pair.socket:LOCAL"):0:"SOCKET" do say^pair($test)
