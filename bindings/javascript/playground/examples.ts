import type { Source } from "./messages.js";

export const EXAMPLES: (Source & { title: string })[] = [
  {
    title: "$ZSTRIP",
    dialect: "objectscript",
    text: `main ; $ZSTRIP removes characters by their kind.
  set name = "  Doe,   Jane "
  // Whitespace at the start (<), at the end (>) and repeated (=).
  set ^patient(1, "name") = $zstrip(name, "<=>W")
  write ^patient(1, "name"), !

  // Everywhere (*): everything (E) but digits ('N) and the dot.
  set ^patient(1, "bill") = +$zstrip("$1,250.75", "*E'N", , ".")
  write ^patient(1, "bill"), !
`,
  },
  {
    title: "$ZTRANSLATE",
    dialect: "gtm",
    text: `main ; $ZTRANSLATE replaces or removes bytes.
  write $ztranslate("2025-03-14","-","/"),!
  write $ztranslate("(555) 010-0199","()- "),!
  ; A side keeps it to the run at the left, the right or both.
  write $ztranslate("000120300","0","*","L"),!
`,
  },
  {
    title: "$STRIP",
    dialect: "gtm",
    text: `main ; $STRIP takes the operands of NetView's PIPE STRIP.
  write "[",$strip("   padded   "),"]",!
  write $strip("TAME","LEADING /TA/"),!
  write $strip("ward=ICU","LEADING TO /=/"),!
`,
  },
  {
    title: "CONVERT",
    dialect: "gtm",
    text: `main ; CONVERT is MultiValue's, and changes a variable in place.
  set route="ER-XRAY-ICU"
  convert "-" to ">" in route
  write route,!
  write $convert("+#","&","salt+pepper#"),!
`,
  },
  {
    title: "$REGEXCAPTURE",
    dialect: "gtm",
    text: `main ; $REGEXCAPTURE lists what each group has matched.
  set order="aspirin 75mg daily"
  do $regexcapture(order,"(\\w+) (\\d+)(mg|ml)",.found)
  zwrite found
  merge ^order=found
`,
  },
  {
    title: "Globals",
    dialect: "gtm",
    text: `main ; A global is a tree that keeps itself in order.
  set ^bed("ICU",10)="Doe",^bed("ICU",9)="Roe",^bed("ER",1)="Poe"
  set ward=""
  for  set ward=$order(^bed(ward)) quit:ward=""  do
  . set bed=""
  . for  set bed=$order(^bed(ward,bed)) quit:bed=""  do
  . . write ward,?6,bed,?10,^bed(ward,bed),!
`,
  },
  {
    title: "Decimals",
    dialect: "gtm",
    text: `main ; Numbers are decimal, and operators go from left to right.
  write .1+.2,!
  write 1/3,!
  write 2+3*4,!
  write $fnumber(1234567.891,",",2),!
`,
  },
  {
    title: "Objects and JSON",
    dialect: "objectscript",
    text: `main ; Dynamic objects, and TRY.
  set order = {"drug": "aspirin", "doses": [75, 37.5]}
  do order.doses.%Push(order.doses.%Get(1) / 2)
  write order.%ToJSON(), !
  try {
    write 1 / 0
  } catch problem {
    write "caught ", problem.Name, !
  }
`,
  },
  {
    title: "An error",
    dialect: "gtm",
    text: `main ; An error says where it is, and what may help.
  set name="Jane"
  write "Hello, ",nmae,!
`,
  },
  {
    title: "Without end",
    dialect: "gtm",
    text: `main ; Press Stop.
  for second=1:1 write second,! hang 1
`,
  },
];
