 write "[",$STRIP("/a/b//","trailing #/#"),"]",!
