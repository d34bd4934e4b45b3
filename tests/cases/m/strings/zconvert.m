 write $zconvert("éa ß","U"),$zconvert("ÉA","l"),$zconvert("the cat","T"),$zl($zconvert("é","UTF-8","UTF-16BE")),!
