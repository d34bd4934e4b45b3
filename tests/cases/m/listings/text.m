top write $t(+0),"|",$t(+2),"|",$t(data+1),"|",$t(none),"|",$t(data+9),"|",$t(^nosuch),! quit
data ;;one
 ;;two
