 do $REGEXCAPTURE("ab","(a)(b)",.l),$REGEXCAPTURE("c","(c)",.l) write l,l(1),l(2),l(3),!
