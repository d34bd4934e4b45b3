Class T.Shape Extends %RegisteredObject [ Abstract ]
{
}
