import { UsageError } from '@tripline/api/internal';

const IN_ADDRESS = 'put it in the address: --to mongodb://user:password@host:27017/database';
const inOptions = (option: string): string => `add ${option} to the address in --to`;
const DETECTED = 'leave it out: the format is told by the content';

/** mongoimport's flags that tripline does not have, and what to write instead. */
export const MONGOIMPORT_FLAGS: readonly (readonly [names: readonly string[], answer: string])[] = [
  [['file'], 'give the file with no flag: tripline load FILE, or - for standard input'],
  [['uri'], 'use --to mongodb://host/database'],
  [['db', 'd'], 'name the database in the address: --to mongodb://host/database'],
  [['collection', 'c'], 'use --table'],
  [['username', 'u', 'password', 'p'], IN_ADDRESS],
  [['config'], 'set TRIPLINE_TO to the address, which keeps its password off the command line'],
  [['authenticationDatabase'], inOptions('?authSource=admin')],
  [['authenticationMechanism'], inOptions('?authMechanism=...')],
  [['awsSessionToken', 'gssapiServiceName', 'gssapiHostName'], inOptions('?authMechanismProperties=...')],
  [['ssl', 'tls'], inOptions('?tls=true')],
  [['sslCAFile'], inOptions('?tlsCAFile=...')],
  [['sslPEMKeyFile'], inOptions('?tlsCertificateKeyFile=...')],
  [['sslPEMKeyPassword'], inOptions('?tlsCertificateKeyFilePassword=...')],
  [['tlsInsecure'], inOptions('?tlsInsecure=true')],
  [['writeConcern'], inOptions('?w=majority')],
  [['drop'], 'use --mode replace, which keeps the old documents until the new ones are all in'],
  [['upsertFields'], 'use --key, as in --key shop,sku'],
  [['upsert'], "use --key. A file's _id is the key without it"],
  [['jsonArray'], DETECTED],
  [['headerline'], 'leave it out: a header is detected. --header insists on one'],
  [['fields', 'f', 'fieldFile'], 'use --no-header, and name the columns with --rename column1=name'],
  [['columnsHaveTypes'], 'use --type, as in --type zip=string'],
  [['parseGrace', 'stopOnError'], 'leave it out: a bad row is set aside, and `tripline rejects` lists it'],
  [['ignoreBlanks'], 'there is none: an empty cell is stored as null'],
  [['numInsertionWorkers', 'j'], 'use --workers'],
  [['maintainInsertionOrder'], "leave it out: tripline's own _id ascends with the file's rows"],
  [['useArrayIndexFields'], 'there is none: a CSV column is always one field. Load JSON for nested values'],
  [['legacy'], 'there is none: export the data again as Extended JSON v2'],
  [['bypassDocumentValidation'], "there is none: the collection's validator always applies"],
  [['quiet', 'verbose', 'v'], 'leave it out. --json prints the result for a script'],
];

/** Flags that both have, with the values that only mongoimport takes. */
export const MONGOIMPORT_VALUES: readonly (readonly [
  flag: string,
  values: readonly string[],
  answer: string,
])[] = [
  ['type', ['json', 'csv', 'tsv'], DETECTED],
  ['mode', ['insert'], 'leave it out: rows are added by default'],
  ['mode', ['upsert'], "use --key, as in --key sku. A file's _id is the key without it"],
  ['mode', ['delete'], "there is none. `tripline unload` removes a file's rows"],
];

/** These are the dashboard's in tripline, so they are mongoimport's only beside another of its flags. */
const SHARED_FLAGS = ['host', 'h', 'port'];

const written = (name: string): string => (name.length === 1 ? `-${name}` : `--${name}`);

/** Answers each flag of mongoimport's with tripline's. It repeats no value that the user gave, since one may be a password. */
export function refuseMongoimportFlags(parsed: Readonly<Record<string, unknown>>): void {
  const answers = [
    ...MONGOIMPORT_FLAGS.flatMap(([names, answer]) =>
      names.filter((name) => name in parsed).map((name) => `${written(name)}: ${answer}`),
    ),
    ...MONGOIMPORT_VALUES.flatMap(([flag, values, answer]) =>
      values
        .filter((value) => [parsed[flag]].flat().includes(value))
        .map((value) => `--${flag} ${value}: ${answer}`),
    ),
  ];
  if (answers.length === 0) return;
  answers.push(
    ...SHARED_FLAGS.filter((name) => name in parsed).map((name) => `${written(name)}: ${IN_ADDRESS}`),
  );
  const heading = answers.length === 1 ? 'This is a flag' : 'These are flags';
  throw new UsageError(
    [`${heading} of mongoimport. In tripline:`, ...answers.map((line) => `  ${line}`)].join('\n'),
  );
}
