 set lf=$char(10),end=$char(12)_lf
 open "in.ro":newversion use "in.ro" write "label"_lf_"date"_lf_"one"_lf_" write 1"_lf_lf_" do ^two"_lf_end_"two"_lf_" write 2,!"_lf_end_"../three"_lf_" quit"
 close "in.ro" do ^%RI write ! do ^one
