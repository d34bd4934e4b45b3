 set ^a(1)=1,^a(2)=2,root=$name(^|$zgbldir|a),name=root
 for  set name=$query(@name) quit:name=""  write $extract(name,1,$length(root))=root,$qsubscript(name,1),@name,!
 write $extract($query(^[$zgbldir]a),1,2),$query(^a),!
 merge ^a(1,"")=nothing write "merged",!
