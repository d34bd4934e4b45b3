 open "in.ro":newversion use "in.ro" write "label",!,"date",!,"one^INT^1",!,"one write 1",!," do ^%two",!!,"%two",!," write ""é"",!",!!!
 close "in.ro" do ^%RI write ! do ^one
