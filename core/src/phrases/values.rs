//! What the server says when a value is at fault. `{0}` is the type, and `{1}` the text or name concerned.

use super::Message;

macro_rules! faults {
    ($($(#[$doc:meta])* $name:ident = $code:literal $template:literal;)*) => {
        /// Why a value could not be read or computed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Fault {
            $($(#[$doc])* $name,)*
        }

        static MESSAGES: &[Message] = &[$(Message { code: $code, template: $template },)*];
    };
}

impl Fault {
    /// PostgreSQL's wording.
    pub fn message(self) -> &'static Message {
        &MESSAGES[self as usize]
    }
}

faults! {
    /// No error: whycast cannot tell what the system would do.
    Unknown = "" "not evaluated";

    Syntax = "22P02" "invalid input syntax for type {0}: \"{1}\"";
    BareSyntax = "22P02" "invalid input syntax for type {0}";
    InputRange = "22003" "value \"{1}\" is out of range for type {0}";
    FloatInputRange = "22003" "\"{1}\" is out of range for type {0}";
    EnumLabel = "22P02" "invalid input value for enum {0}: \"{1}\"";
    AnonymousRecord = "0A000" "input of anonymous composite types is not implemented";
    NoInput = "0A000" "cannot accept a value of type {0}";

    Range = "22003" "{0} out of range";
    OidRange = "22003" "OID out of range";
    CharRange = "22003" "\"char\" out of range";
    NumericField = "22003" "numeric field overflow";
    NumericFormat = "22003" "value overflows numeric format";
    FloatOverflow = "22003" "value out of range: overflow";
    FloatUnderflow = "22003" "value out of range: underflow";
    NanToInteger = "0A000" "cannot convert NaN to {0}";
    InfinityToInteger = "0A000" "cannot convert infinity to {0}";
    DivisionByZero = "22012" "division by zero";
    NegativeRoot = "2201F" "cannot take square root of a negative number";
    LogarithmOfZero = "2201E" "cannot take logarithm of zero";
    NegativeLogarithm = "2201E" "cannot take logarithm of a negative number";
    ZeroToNegativePower = "2201F" "zero raised to a negative power is undefined";
    ComplexPower = "2201F" "a negative number raised to a non-integer power yields a complex result";
    InputOutOfRange = "22003" "input is out of range";
    BucketCount = "2201G" "count must be greater than zero";
    EqualBounds = "2201G" "lower bound cannot equal upper bound";
    NanBound = "2201G" "lower and upper bounds cannot be NaN";
    NanOperand = "2201G" "operand, lower bound, and upper bound cannot be NaN";
    InfiniteBound = "2201G" "lower and upper bounds must be finite";
    ZeroStep = "22023" "step size cannot equal zero";
    NegativeFactorial = "22003" "factorial of a negative number is undefined";

    /// `{1}` is the type with its length, here and in the next.
    TooLong = "22001" "value too long for type {1}";
    BitsTooLong = "22001" "bit string too long for type {1}";
    BitLength = "22026" "bit string length {1} does not match type {2}";
    BitSizes = "22026" "cannot {1} bit strings of different sizes";
    BinaryDigit = "22P02" "\"{1}\" is not a valid binary digit";
    BitHexDigit = "22P02" "\"{1}\" is not a valid hexadecimal digit";
    HexDigit = "22023" "invalid hexadecimal digit: \"{1}\"";
    OddHexDigits = "22023" "invalid hexadecimal data: odd number of digits";
    NegativeSubstring = "22011" "negative substring length not allowed";
    FieldZero = "22023" "field position must not be zero";
    LikeEscape = "22025" "LIKE pattern must not end with escape character";
    EscapeString = "22025" "invalid escape string";
    NulCharacter = "54000" "null character not permitted";
    ByteIndex = "2202E" "index {0} out of valid range, 0..{1}";
    BitIndex = "2202E" "bit index {0} out of valid range (0..{1})";
    NewBit = "22023" "new bit must be 0 or 1";
    NumberRange = "22003" "number is out of range";
    FormatZero = "22023" "format specifies argument 0, but arguments are numbered from 1";
    FormatEnd = "22023" "unterminated format() type specifier";
    FormatWidth = "22023" "width argument position must be ended by \"$\"";
    FormatType = "22023" "unrecognized format() type specifier \"{1}\"";
    FormatArguments = "22023" "too few arguments for format()";
    NullName = "22004" "null values cannot be formatted as an SQL identifier";
    UnicodeEscape = "42601" "invalid Unicode escape";
    SurrogatePair = "42601" "invalid Unicode surrogate pair";
    CodePoint = "22023" "invalid Unicode code point: {1}";
    RegexParentheses = "2201B" "invalid regular expression: parentheses () not balanced";
    RegexBrackets = "2201B" "invalid regular expression: brackets [] not balanced";
    RegexQuantifier = "2201B" "invalid regular expression: quantifier operand invalid";
    RegexRange = "2201B" "invalid regular expression: invalid character range";
    RegexCount = "2201B" "invalid regular expression: invalid repetition count(s)";
    RegexEscape = "2201B" "invalid regular expression: invalid escape \\ sequence";
    RegexOption = "22023" "invalid regular expression option: \"{1}\"";
    RegexGlobal = "22023" "{1}() does not support the \"global\" option";
    ParameterValue = "22023" "invalid value for parameter \"{0}\": {1}";
    SimilarMarks = "2200C" "SQL regular expression may not contain more than two escape-double-quote separators";

    DateSyntax = "22007" "invalid input syntax for type {0}: \"{1}\"";
    DateField = "22008" "date/time field value out of range: \"{1}\"";
    IntervalField = "22015" "interval field value out of range: \"{1}\"";
    ZoneDisplacement = "22009" "time zone displacement out of range: \"{1}\"";
    UnknownZone = "22023" "time zone \"{1}\" not recognized";
    DateInputRange = "22008" "date out of range: \"{1}\"";
    TimestampInputRange = "22008" "timestamp out of range: \"{1}\"";
    DateRange = "22008" "date out of range";
    DateForTimestamp = "22008" "date out of range for timestamp";
    TimestampRange = "22008" "timestamp out of range";
    IntervalRange = "22008" "interval out of range";
    AddsInfinity = "22008" "cannot add infinite interval to time";
    SubtractsInfinity = "22008" "cannot subtract infinite interval from time";
    InfiniteTime = "22008" "cannot convert infinite interval to time";
    NotANumberTimestamp = "22008" "timestamp cannot be NaN";
    DateFields = "22008" "date field value out of range: {1}";
    TimeFields = "22008" "time field value out of range: {1}";
    MadeDateRange = "22008" "date out of range: {1}";
    MadeTimestampRange = "22008" "timestamp out of range: {1}";
    NumericZoneSyntax = "22023" "invalid input syntax for type numeric time zone: \"{1}\"";
    NumericZoneRange = "22023" "numeric time zone \"{1}\" out of range";
    InfiniteZone = "22023" "interval time zone \"{1}\" must be finite";
    ZoneWithDays = "22023" "interval time zone \"{1}\" must not include months or days";
    UnknownUnit = "22023" "unit \"{1}\" not recognized for type {0}";
    UnsupportedUnit = "0A000" "unit \"{1}\" not supported for type {0}";
    /// PostgreSQL 14's wording, here and in the next two.
    UnknownUnits = "22023" "{0} units \"{1}\" not recognized";
    UnsupportedUnits = "0A000" "{0} units \"{1}\" not supported";
    FractionalWeeks = "0A000" "{0} units \"{1}\" not supported because months usually have fractional weeks";
    OriginRange = "22008" "origin out of range";
    InfiniteStride = "22008" "timestamps cannot be binned into infinite intervals";
    MonthlyStride = "0A000" "timestamps cannot be binned into intervals containing months or years";
    EmptyStride = "22008" "stride must be greater than zero";
    IntervalTemplate = "22007" "invalid format specification for an interval value";
    MixedConventions = "22007" "invalid combination of date conventions";
    TemplateValue = "22007" "invalid value \"{1}\" for \"{2}\"";
    ShortSource = "22007" "source string too short for \"{1}\" formatting field";
    SourceRange = "22008" "value for \"{1}\" in source string is out of range";
    ConflictingFields = "22007" "conflicting values for \"{1}\" field in formatting string";
    OutputOnly = "0A000" "formatting field \"{1}\" is only supported in to_char";
    TwelveHourClock = "22007" "hour \"{1}\" is invalid for the 12-hour clock";
    YearMissing = "22007" "cannot calculate day of year without year information";
    InfiniteDates = "22008" "cannot subtract infinite dates";

    JsonSyntax = "22P02" "invalid input syntax for type json";
    JsonNul = "22P05" "unsupported Unicode escape sequence";
    JsonCast = "22023" "cannot cast jsonb {1} to type {0}";
    PathSyntax = "42601" "syntax error at or near \"{1}\" of jsonpath input";
    PathEnd = "42601" "syntax error at end of jsonpath input";
    PathCurrent = "42601" "@ is not allowed in root expressions";
    PathLast = "42601" "LAST is allowed only in array subscripts";

    ArraySyntax = "22P02" "malformed array literal: \"{1}\"";
    ArrayDepth = "54000" "number of array dimensions exceeds the maximum allowed (6)";
    ArrayBound = "54000" "array bound is out of integer range";
    ArrayUpperBound = "54000" "array upper bound is too large: 2147483647";
    ArrayBoundsOrder = "2202E" "upper bound cannot be less than lower bound";
    RaggedArray = "2202E" "multidimensional arrays must have array expressions with matching dimensions";
    ArrayConcatenation = "2202E" "cannot concatenate incompatible arrays";
    NotOneDimension = "22000" "argument must be empty or one-dimensional array";
    SearchDimensions = "0A000" "searching for elements in multidimensional arrays is not supported";
    RemoveDimensions = "0A000" "removing elements from multidimensional arrays is not supported";
    NullStart = "22004" "initial position must not be null";
    NullShape = "22004" "dimension array or low bound array cannot be null";
    NullDimension = "22004" "dimension values cannot be null";
    SubscriptCount = "2202E" "wrong number of array subscripts";
    ThresholdDimensions = "2202E" "thresholds must be one-dimensional array";
    NullThreshold = "22004" "thresholds array must not contain NULLs";
    TrimCount = "2202E" "number of elements to trim must be between 0 and {0}";
    EmptyEnum = "55000" "enum {0} contains no values";
    DissimilarFields = "42804" "cannot compare dissimilar column types {0} and {1} at record column {2}";
    FieldCounts = "42804" "cannot compare record types with different numbers of columns";
    NoEquality = "42883" "could not identify an equality operator for type {0}";
    NoOrder = "42883" "could not identify a comparison function for type {0}";
    RecordSyntax = "22P02" "malformed record literal: \"{1}\"";
    RangeSyntax = "22P02" "malformed range literal: \"{1}\"";
    MultirangeSyntax = "22P02" "malformed multirange literal: \"{1}\"";
    RangeOrder = "22000" "range lower bound must be less than or equal to range upper bound";
    RangeFlags = "42601" "invalid range bound flags";
    NullRangeFlags = "22000" "range constructor flags argument must not be null";
    NullRange = "22004" "multirange values cannot contain null members";
    RangeUnion = "22000" "result of range union would not be contiguous";
    RangeDifference = "22000" "result of range difference would not be contiguous";
    CidrBits = "22P02" "invalid cidr value: \"{1}\"";
    SearchPosition = "42601" "wrong position info in tsvector: \"{1}\"";
    SearchSyntax = "42601" "syntax error in {0}: \"{1}\"";

    DomainNull = "23502" "domain {0} does not allow null values";
    DomainCheck = "23514" "value for domain {0} violates check constraint \"{1}\"";
    ColumnNull = "23502" "null value in column \"{1}\" of relation \"{2}\" violates not-null constraint";
    SeveralRows = "21000" "more than one row returned by a subquery used as an expression";
}
