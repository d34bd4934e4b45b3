 write "a" halt  write "b"
