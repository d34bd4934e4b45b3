 set a=1,a(1)=2,^a=1,^a(1)=2 zkill a zwithdraw ^a write $d(a),$d(^a),!
