 use "t.txt"
