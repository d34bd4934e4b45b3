words ; Word counts over lines of text.
 new i,j,line,word,count,sum
 for i=1:1:100000 do
 . set line="The patient "_(i#977)_" was given dose"_(i*31#4999)_" of Drug"_(i#53)_" at ward "_(i#12)
 . set line=$translate(line,"ABCDEFGHIJKLMNOPQRSTUVWXYZ","abcdefghijklmnopqrstuvwxyz")
 . for j=1:1:$length(line," ") set word=$piece(line," ",j),count(word)=$get(count(word))+1
 set sum=0,word="" for  set word=$order(count(word)) quit:word=""  set sum=sum+(count(word)*$length(word))
 write sum,!
 quit
