#; The numbers of errors. The comment just above a number is its text, in which %1 stands for the first argument.

#; (no error description)
#define NoErrorDescription 00
#; Error code = %1
#define ErrorCodeIs 83
#; Access Denied
#define AccessDenied 822
#; %1
#define GeneralError 5001
#; ObjectScript error: %1
#define ObjectScriptError 5002
#define CacheError 5002
#; Not implemented
#define NotImplemented 5003
#; Cannot generate UUID
#define CanNotGenerateUUID 5004
#; Cannot open file '%1'
#define FileCanNotOpen 5005
#; File name '%1' is invalid
#define FileNameInvalid 5006
#; Directory name '%1' is invalid
#define DirectoryNameInvalid 5007
#; File name is required
#define FileNameRequired 5008
#; Directory name is required
#define DirectoryNameRequired 5009
#; File '%1' is already opened
#define FileAlreadyOpen 5010
#; File '%1' is not opened
#define FileNotOpen 5011
#; File '%1' does not exist
#define FileDoesNotExist 5012
#; %1 is not supported in this version
#define FeatureNotSupported 5014
#; Namespace '%1' does not exist
#define NamespaceDoesNotExist 5015
#; Too many errors
#define TooManyErrors 5017
#; Routine '%1' does not exist
#define RoutineDoesNotExist 5018
#; Cannot delete file '%1'
#define FileCanNotDelete 5019
#; Cannot rename file '%1'
#define FileCanNotRename 5020
#; Directory '%1' does not exist.
#define DirectoryNotExist 5021
#; Expected Data is missing
#define DataMissing 5022
#; Unable to copy file '%1' to '%2'
#define FileCanNotCopy 5024
#; File '%1' already exists
#define FileAlreadyExists 5027
#; Invalid routine name
#define InvalidRoutineName 5028
#; Unable to kill process %1
#define UnableToKill 5029
#; An error occurred while compiling class %1
#define ErrorCompilingClass 5030
#; Cannot JOB routine %1
#define RoutineCannotJob 5031
#; Cannot create directory '%1'
#define DirectoryCannotCreate 5032
#; Interrupt
#define Interrupt 5033
#; Invalid status code structure (%1)
#define InvalidStatusCodeStructure 5034
#; General exception Name '%1' Code '%2' Data '%3'
#define GeneralException 5035
#; Class '%1' already exists
#define ClassAlreadyExist 5051
#; Duplicated name: %1
#define DuplicatedName 5052
#; Class name '%1' is invalid
#define ClassNameInvalid 5053
#; Method name '%1' is invalid
#define MethodNameInvalid 5054
#; Parameter name '%1' is invalid
#define ParameterNameInvalid 5055
#; Property name '%1' is invalid
#define PropertyNameInvalid 5056
#; Class '%1' does not exist
#define ClassDoesNotExist 5351
#; Error $ZE='%1' reported while running generator for method '%2'
#define ErrorRunningGenerator 5490
#; SQLError: SQLCODE=%1 %msg=%2
#define SQLError 5521
#; SQLCODE: %1 Message: %2
#define SQLCode 5540
#; Compiled class '%1' does not exist
#define CompiledClassDoesNotExist 5653
#; Method '%1' does not exist
#define MethodDoesNotExist 5654
#; Parameter '%1' does not exist
#define ParameterDoesNotExist 5655
#; Property '%1' does not exist
#define PropertyDoesNotExist 5656
#; Method '%1' has no return value
#define MethodHasNoReturnValue 5657
#; Object instance required
#define ObjectInstanceRequired 5658
#; Property '%1' required
#define PropertyRequired 5659
#; Query '%1' does not exist
#define QueryDoesNotExist 5660
#; Collection property '%1' is required so must have at least one member
#define CollectionPropertyRequired 5661
#; Relationship child/many property '%1' is required so must have at least one member
#define RelationshipChildRequired 5662
#; Cannot access method '%1'
#define MethodNotAccessible 5751
#; Class '%1' is abstract
#define ClassIsAbstract 5752
#; Cannot instantiate abstract class '%1'
#define AbstractClassNotInstantiable 5753
#; Cannot instantiate datatype class '%1'
#define DatatypeClassNotInstantiable 5754
#; Object '%1' is not registered
#define ObjectNotRegistered 5755
#; Method not implemented: %1
#define MethodNotImplemented 5758
#; Property is read only
#define PropertyReadOnly 5759
#; Fail to instantiate object instance: %1
#define FailedToOpenClass 5760
#; Fail to create new object instance: %1
#define FailedToNewClass 5761
#; Class '%1' is read only
#define ClassIsReadOnly 5762
#; Failed to create embedded object for '%1'
#define FailedToCreateEmbeddedObject 5763
#; %DeleteExtent could not delete all instances of '%1'
#define DeleteExtentObjectsRemain 5764
#; Object open failed because '%1' key value of '%2' was not found
#define KeyValueNotFoundOpen 5770
#; Object delete failed because '%1' key value of '%2' was not found
#define KeyValueNotFoundDelete 5771
#; Collection is read only
#define ReadOnlyCollection 5772
#; XData Missing - class: %1 name: %2
#define XDataBlockMissing 5771
#; Cannot set Identity property unless IDENTITY_INSERT option is on: %1
#define IdentityInsertOff 5773
#; Instance of '%1' with '%2' key value = '%3' not found
#define KeyNotFound 5797
#; Failed to lock extent for exclusive access: '%1'
#define LockFailedExtent 5798
#; Failed to lock extent for shared access: '%1'
#define LockFailedExtentShared 5799
#; Concurrency failure on update: object versions not the same for '%1'
#define ConcurrencyVersionMismatch 5800
#; Cannot set serial
#define CanNotSetSerial 5801
#; Datatype validation failed on property '%1', with value equal to "%2"
#define DatatypeValidationFailed 5802
#; Failed to acquire exclusive lock on instance of '%1'
#define LockFailedToAcquireExclusive 5803
#; Failed to acquire read lock on instance of '%1'
#define LockFailedToAcquireRead 5804
#; ID key not unique for extent '%1' : '%2' exists. Id counter location = '%3'
#define IDKeyNotUnique 5805
#; Lock type '%1' is invalid
#define LockTypeInvalid 5806
#; Oref '%1' is invalid
#define OrefInvalid 5807
#; Key not unique: %1
#define KeyNotUnique 5808
#; Object to Load not found, class '%1', ID '%2'
#define LoadObjectNotFound 5809
#; Object to Delete not found, class '%1', ID '%2'
#define DeleteObjectNotFound 5810
#; Nothing to load, class '%1', ID '%2'
#define LoadNoStateData 5811
#; Null id, class '%1'
#define NullId 5812
#; Null oid, class '%1'
#define NullOid 5813
#; Oid previously assigned, class '%1', ID '%2'
#define OidPreviouslyAssigned 5814
#; Transaction roll back failed
#define TransactionRollBackFailed 5816
#; Too many arguments
#define TooManyArguments 5819
#; Collection key '%1' is invalid
#define CollectionKeyInvalid 5820
#; Cannot delete object, referenced by '%1'
#define RelationshipRestrictDelete 5823
#; Object referenced by '%1' does not exist
#define ReferencedObjectDoesNotExist 5824
#; Not an instance of %1
#define NotAnInstanceError 5825
#; Class '%1' does not support '%2' interface
#define InterfaceNotSupported 5826
#; Invalid cyclical dependency in save, class '%1'
#define SaveCyclicDependancy 5827
#; Concurrency must be an integer from 0 to 4
#define ConcurrencyValueInvalid 5828
#; Foreign Key constraint (%1) failed referential integrity check upon %2 in referencing extent
#define FKEYConstraintFailed 5829
#; Foreign Key constraint (%1) failed upon %3 of object in %2 (referential action of %4)
#define FKEYReferentialActionFailed 5830
#; Foreign Key constraint (%1) failed upon %3 of object in %2: At least 1 object exists which references key %4
#define FKEYReferentialActionFailedNoAction 5831
#; At least one component of the ID value for class %1 is Null: '%2'
#define NullIdComponent 5832
#; Value not an instance of property's type class: '%1::%2'
#define PropertyValueInvalidType 5833
#; ID counter value is invalid, check the messages log: '%1'
#define IDKeyCounterNotValid 5834
#; Null GUID: '%1'
#define NullGUID 5837
#; Datatype validation failed for tag, %1, with value: %2
#define XMLImportInvalid 6232
#; Required tag not present: %1
#define XMLImportRequiredTag 6234
#; Unexpected tag in XML input: %1.
#define XMLImportBadTag 6237
#; Collection property requires ELEMENTTYPE parameter in referenced class: %1
#define XMLNeedElementType 6250
#; Invalid ENCODING parameter '%1' for property '%2'.
#define XMLInvalidEncoding 6258
#; SAX XML Parser Error: %1
#define SAXXMLParserError 6301
#; Datatype value '%1' failed IsValidDT validation
#define DTFailure 7200
#; Datatype value '%1' length longer than MAXLEN allowed of %2
#define DTMaxLen 7201
#; Datatype value '%1' length less than MINLEN allowed of %2
#define DTMinLen 7202
#; Datatype value '%1' greater than MAXVAL allowed of %2
#define DTMaxVal 7203
#; Datatype value '%1' less than MINVAL allowed of %2
#define DTMinVal 7204
#; Datatype value '%1' not in VALUELIST '%2'
#define DTValueList 7205
#; Datatype value '%1' is not a valid boolean
#define DTNotBoolean 7206
#; Datatype value '%1' is not a valid number
#define DTNotNum 7207
#; Datatype value '%1' is not a valid timestamp format
#define DTTimeStamp 7208
#; Datatype value '%1' does not match PATTERN '%2'
#define DTPattern 7209
#; Datatype value '%1' contains invalid character/s '%2'
#define DTInvalidChar 7210
#; Datatype value '%1' is not a valid duration
#define DTDuration 7211
#; Datatype value '%1' is not a valid uniqueidentifier/GUID format
#define DTGUID 7212
#; Invalid value for %1 in the %2 mapping
#define JSONInvalidDefaultParameter 9400
#; Invalid value for %1 of property %2 in the %3 mapping
#define JSONInvalidPropertyParameter 9401
#; Property %1 is a collection of streams, which the %2 mapping cannot have
#define JSONNoStreamArray 9402
#; The JSON is too long for a string, using %1 mapping
#define JSONMaxString 9403
#; Unexpected field in input, %1, using %2 mapping.
#define JSONImportBadField 9404
#; Field required in input, %1, using %2 mapping
#define JSONImportRequired 9405
#; Unexpected format for value of field, %1, using %2 mapping
#define JSONImportError 9406
#; Unexpected namespace of element %1 in the %2 mapping
#define JSONUnexpectedNamespace 9407
#; More than one definition of the %1 mapping
#define JSONExtraMapping 9408
#; A Property element has no Name in the %1 mapping
#define JSONNoPropertyName 9409
#; Unexpected property name, %1, in the %2 mapping
#define JSONUnexpectedPropertyName 9410
#; Class %1 must be an enabled subclass of %JSON.Adaptor
#define JSONRefNotEnabled 9411
