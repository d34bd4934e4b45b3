 ; A routine's name leads to its first label, if only comments stand before that.
main() do ^headed(5),^headed,^headed(),+2^headed write $$^headed(6),!
 write $text(^headed),!
 goto ^headed
