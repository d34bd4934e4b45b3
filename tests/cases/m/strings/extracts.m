 set s="héllo" write $e(s),$e(s,2),$e(s,0),$e(s,4,99),$e(s,-1,2),$l(s),$zl(s),$ze(s,4,5),!
 set $e(s,2,3)="-",$e(s,8)="!",$e(t,3)="x" write s,"|",t,!
