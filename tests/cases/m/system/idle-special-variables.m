case write $ztcode,$ztdata,$ztdelim,$ztname,$ztoldval,$ztriggerop,$ztslate,$ztupdate,$ztvalue,$ztwormhole,"|",!
 set ($zmaxtptime,$zmalloclim,$zstrpllim)=0 write $zmaxtptime,$zmalloclim,$zstrpllim,$zaudit,$ztl,$zo,$zpa,!
 set $ztwormhole="kept",$zyerror="case" do  write $ztwo,$zy,!
 . new $ztwormhole,$zyerror write $ztwormhole,"[",$zyerror,"]" set ($ztwormhole,$zyerror)="changed"
 set $zstatus="status" write $zst,$zpo,!
 write $zbitc($zbitn($zbitst(9))),$zbitl($zbitse($zbitst(9),1,1)),$zinc(n),!
