 write "[",$ascii($ztranslate($char(12354),$zchar(130),$zchar(140))),"]",!
