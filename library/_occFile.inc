#; A new empty directory for temporary files.
#define FileTempDir ##class(%File).TempDirectory()
#define FileTempName ##class(%File).TempFilename()
#; Byte-order marks.
#define BOM8 $char(239,187,191)
#define BOM16LE $char(255,254)
#define BOM16BE $char(254,255)
