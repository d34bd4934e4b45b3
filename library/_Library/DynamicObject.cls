/// A JSON object.
Class %Library.DynamicObject Extends %Library.DynamicAbstractObject [ Final ]
{

/// Removes every member.
Method clear()
{
    set members = ..%GetIterator(), keys = []
    while members.%GetNext(.key,.value,.type) {
        do keys.%Push(key)
    }
    // Removing the last moves no other.
    while keys.%Size() {
        do ..%Remove(keys.%Pop())
    }
}

}
