import fc from 'fast-check';

/** Values, as JSON text, that a converter is likely to get wrong. mongoimport takes them all. */
export const AWKWARD_VALUES =
  String.raw`0 -0 -0.0 1.0 1e2 1E-2 2147483647 2147483648 -2147483648 -2147483649 999999999999999
  9007199254740993 9223372036854775807 -9223372036854775808 9223372036854775808 123456789012345678901234567890 0.1 5e-324 1e-400
  1.7976931348623157e308 0.30000000000000004 3.141592653589793238462643383279 "" "\u0000" "\ud83d\ude00" "\ud83d" "a\udc00b"
  "\"\\\/\b\f\n\r\t" "é€😀" true false null [] {} [[],[{}]] {"":1} {"a.b":1} {"$x":1} {"a":1,"a":2} {"2":1,"1":2}
  {"a":1,"$oid":"x"} {"$oid":"0123456789ABCDEFabcdef01"} {"\u0024oid":"0123456789abcdef0123456\u0037"}
  {"$date":"2024-02-29T23:59:59Z"} {"$date":"1969-12-31T23:59:59.9999Z"} {"$date":"2024-01-31T09:30:00.5+05:30"}
  {"$date":"2024-01-31T09:30:00-0800"} {"$date":"0001-01-01T00:00:00Z"} {"$date":"0000-01-01T00:00:00Z"}
  {"$date":"9999-12-31T9:59:59,1234567891Z"} {"$date":0} {"$date":-1} {"$date":1700000000000}
  {"$date":{"$numberLong":"-9223372036854775808"}} {"$numberInt":"+7"} {"$numberInt":"-007"} {"$numberLong":"1"}
  {"$numberLong":"9223372036854775807"} {"$numberDouble":"1"} {"$numberDouble":"-0.0"} {"$numberDouble":".5"}
  {"$numberDouble":"NaN"} {"$numberDouble":"-Infinity"} {"$numberDouble":"inf"} {"$numberDecimal":"-0.00"}
  {"$numberDecimal":"1."} {"$numberDecimal":"-.5"} {"$numberDecimal":"+1E+3"} {"$numberDecimal":"-NaN"} {"$numberDecimal":"-Inf"}
  {"$numberDecimal":"0E+9999"} {"$numberDecimal":"1E+6144"} {"$numberDecimal":"10E-6177"}
  {"$numberDecimal":"9999999999999999999999999999999999000"} {"$binary":{"base64":"","subType":"0"}}
  {"$binary":{"subType":"80","base64":"AQI="}} {"$binary":{"base64":"AQID","subType":"02"}} {"$binary":"AQ==","$type":"00"}
  {"$uuid":"73ffd264-44b3-4c69-90e8-e7d1dfc035d4"} {"$timestamp":{"t":4294967295,"i":1}} {"$timestamp":{"i":2,"t":1}}
  {"$regularExpression":{"pattern":"^é\\d","options":"xi"}} {"$regex":"a","$options":"i"} {"$symbol":"s"} {"$code":"f()"}
  {"$code":"f()","$scope":{"x":{"$numberLong":"1"}}} {"$code":"","$scope":{}} {"$minKey":1} {"$maxKey":1} {"$undefined":true}
  {"$dbPointer":{"$ref":"c","$id":{"$oid":"0123456789abcdef01234567"}}} {"$ref":"c","$id":1,"$db":"d"}`.split(
    /\s+/,
  );

/** mongoimport stops at each of these. */
export const REFUSED_VALUES = String.raw`1e999 01 1. NaN ObjectId("0123456789abcdef01234567") {"$oid":"xyz"}
  {"$oid":"0123456789abcdef01234567","a":1} {"$date":"2024-01-31"} {"$date":"2024-01-31T09:30:00"} {"$date":"2023-02-29T00:00:00Z"}
  {"$date":1.5} {"$numberInt":"2147483648"} {"$numberInt":1} {"$numberLong":"9223372036854775808"} {"$numberDouble":"x"}
  {"$numberDecimal":"1.0000000000000000000000000000000001"} {"$numberDecimal":"."} {"$binary":"AQ=="}
  {"$binary":{"base64":"AQ","subType":"00"}} {"$timestamp":{"t":-1,"i":1}} {"$minKey":0} {"$scope":{},"$code":""} {"a\u0000":1}`.split(
  /\s+/,
);

const wrap = (name: string) => (value: unknown) => `{"${name}": ${JSON.stringify(String(value))}}`;
const space = fc.constantFrom('', '', ' ', ' \t ');
const text = fc.string({ unit: 'binary', maxLength: 12 });
const name = fc.oneof(
  fc.constantFrom('a', 'b', 'id', '1'),
  text.filter((key) => !/^\$|\0|^_id$/.test(key)),
);
const decimal = fc
  .tuple(fc.bigInt(-(10n ** 12n), 10n ** 12n), fc.stringMatching(/^\d{1,18}$/))
  .map((parts) => parts.join('.'));
const scalar = fc.oneof(
  fc.constantFrom(...AWKWARD_VALUES),
  fc.oneof(text, fc.string({ maxLength: 40 })).map((value) => JSON.stringify(value)),
  fc
    .oneof(
      fc.integer(),
      fc.bigInt(-(2n ** 65n), 2n ** 65n),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      decimal,
    )
    .map(String),
  decimal.map(wrap('$numberDecimal')),
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(wrap('$numberLong')),
  fc
    .date({ min: new Date('0001'), max: new Date('9999'), noInvalidDate: true })
    .map((date) => wrap('$date')(date.toISOString())),
);
const { members } = fc.letrec<{ value: string; members: string[] }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    { arbitrary: scalar, weight: 4 },
    fc.array(tie('value'), { maxLength: 12 }).map((items) => `[${items.join()}]`),
    tie('members').map((fields) => `{${fields.join()}}`),
  ),
  members: fc.array(
    fc
      .tuple(name, space, tie('value'))
      .map(([key, gap, value]) => `${gap}${JSON.stringify(key)}${gap}:${gap}${value}${gap}`),
    { maxLength: 6 },
  ),
}));

/** Documents of one line each. Their `_id`s differ, are of several types, and stand anywhere among the fields. */
export function generatedDocuments(count: number, seed: number): string[] {
  return fc.sample(members, { numRuns: count, seed }).map((fields, i) => {
    const ids = [
      i,
      `"${i}"`,
      `${i}.5`,
      wrap('$oid')(String(i).padStart(24, '0')),
      `{"2": ${i}, "1": [null]}`,
      `{"$date": ${i}}`,
    ];
    return `{${fields.toSpliced(i % (fields.length + 1), 0, `"_id": ${ids[i % ids.length]}`).join()}}`;
  });
}
