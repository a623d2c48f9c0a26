import fc from 'fast-check';

const digits = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...'0012359'), minLength, maxLength });
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (Array.isArray(part) ? fc.constantFrom(...part) : part)))
    .map((all) => all.join(''));
const padded = (min, max) => fc.integer({ min, max }).map((value) => String(value).padStart(2, '0'));

const whole = joined(['', '', '', '-'], fc.oneof(fc.nat(12), fc.nat(300_000), fc.nat(), fc.maxSafeNat()));
const fraction = (mark, places) => joined(['', '', '-'], fc.oneof(fc.nat(3), fc.nat(3000)), [mark], places);
const isoDate = joined(['2024', '1969', '0001', '9999'], ['-'], padded(1, 12), ['-'], padded(1, 29));
const clock = joined(padded(0, 23), [':'], padded(0, 59), [':'], padded(0, 59));
const isoTime = joined(isoDate, [' ', 'T'], clock);
const subsecond = joined(isoTime, ['.'], digits(1, 9));
const numericDate = joined(['1', '01', '12', '25'], ['/2/', '/02/', '-11-', '.11.'], ['24', '2024']);

/** What a column mostly holds. */
const KINDS = [
  whole,
  fc.nat(12).map(String),
  fraction('.', digits(2, 2)),
  fraction('.', digits(3, 3)),
  fc.oneof(fc.nat(3).map(String), fraction('.', digits(1, 5))),
  fraction('.', digits(9, 17)),
  fc.oneof(fc.nat(3).map(String), fraction(',', digits(1, 4))),
  fc.constantFrom('true', 'false', 'TRUE', 'False'),
  isoDate,
  isoTime,
  subsecond,
  joined(fc.oneof(isoTime, subsecond), ['Z', 'Z', '+00', '-00:00', '+0130', '-05:00']),
  numericDate,
  joined(numericDate, [' '], clock),
  // Prose, among which some cells that begin with a letter are dates, numbers or nulls.
  fc.oneof(
    {
      weight: 3,
      arbitrary: joined(['note ', 'product-', 'May ', 'item'], digits(0, 5), [
        '',
        'a',
        ' 2024',
        ', 2024',
        ' ',
      ]),
    },
    fc.constantFrom('Infinity', 'NULL', 'None ', 'NaN', 'Jan 5 2024', 'Monday, 1 May 2023'),
  ),
];

const STRAYS = fc.oneof(
  ...KINDS,
  {
    weight: 4,
    arbitrary: fc.constantFrom(
      '',
      'NA',
      'n/a',
      '007',
      '-0',
      '5.',
      '.5',
      '-',
      '1.2.3',
      '1e3',
      '$5',
      'truee',
      'fals',
    ),
  },
  fc.constantFrom('2023-02-29', '2024-13-01', '2024-01-01 24:00:00', '2024-01-01_00:00:00', '0000-01-01'),
  joined(isoTime, ['.', '.Z', 'z', '+1', '+01:3', '+01-30', '+0a', 'Z ', ' UTC', '.1234567891']),
);

/** The cells of a column: mostly of one kind, with nulls and a few of other kinds. */
export const textCells = fc
  .tuple(fc.constantFrom(...KINDS), fc.constantFrom(0, 1, 1))
  .chain(([kind, strays]) =>
    fc.array(
      fc.oneof({ weight: 20, arbitrary: kind }, fc.constant(null), { weight: strays, arbitrary: STRAYS }),
      { minLength: 1, maxLength: 40, size: 'max' },
    ),
  );
