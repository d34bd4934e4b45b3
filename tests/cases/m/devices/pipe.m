 open "p":(command="tr a-z A-Z")::"PIPE" use "p" write "shout",!,/eof read x close "p" write x,!
