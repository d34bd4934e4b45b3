Class T.Room Extends %Persistent
{
Relationship Ward As Ward [ Cardinality = parent, Inverse = Rooms ];
Relationship Beds As Bed [ Cardinality = children, Inverse = Room ];
}
