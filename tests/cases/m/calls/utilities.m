 write $$FUNC^%DH(255,4),$$FUNC^%HD("ff"),$$FUNC^%UCASE("aé"),$$FUNC^%LCASE("AB"),"|",$$FUNC^%TRIM("  a b "),"|",$$^%MPIECE("a  b"," ","^"),"|",$$CDS^%H(60000),$$CDN^%H("4/10/2005"),$$CTS^%H(3661),!
