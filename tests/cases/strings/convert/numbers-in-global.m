 set ^g(1)="10.75" CONVERT +007.50 TO "abc" IN ^g(1) write ^g(1),!
