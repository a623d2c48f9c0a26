import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { InputFile } from '../inputs.ts';
import { COLUMNS, ORDERS, orders } from '../merge/orders.ts';
import { outputOf } from '../program.ts';
import type { Bench, Contender } from '../suite.ts';

const MONGOIMPORT_TYPES = {
  integer: 'int64()',
  amount: 'double()',
  text: 'string()',
  time: 'date_go(2006-01-02 15:04:05)',
  flag: 'boolean()',
};

/** Makes contenders of one of MongoDB's tools, or is undefined where the program does not run. */
export async function mongoTool(
  bench: Bench,
  name: 'mongoimport' | 'mongoexport',
  uri: string,
): Promise<((input: InputFile, flags: readonly string[]) => Contender) | undefined> {
  const { [name]: program, scratch, peerRepeats } = bench.options;
  const version = await outputOf([program, '--version'], bench.signal).catch(() => undefined);
  if (version === undefined) {
    bench.say(
      `${program} does not run, so it is left out. scripts/mongo-tools builds it. Give its path with --${name}.`,
    );
    return undefined;
  }
  bench.versions[name] = /version: (\S+)/.exec(version)?.[1] ?? 'unknown';
  const config = join(scratch, `${name}.yaml`);
  return (input, flags) => ({
    id: name,
    label: name,
    role: 'peer',
    inputs: [input],
    repeats: peerRepeats,
    command: { argv: [program, `--config=${config}`, ...flags] },
    async prepare() {
      await mkdir(scratch, { recursive: true });
      await writeFile(config, `uri: ${JSON.stringify(uri)}\n`, { mode: 0o600 });
    },
  });
}

/** mongoimport on one file, or undefined where the program does not run. The file is then never made. */
export async function mongoimportOf(
  bench: Bench,
  uri: string,
  makeInput: () => Promise<InputFile>,
  flags: readonly string[],
): Promise<Contender | undefined> {
  const tool = await mongoTool(bench, 'mongoimport', uri);
  if (!tool) return undefined;
  const input = await makeInput();
  return tool(input, [...flags, `--file=${input.path}`]);
}

/** mongoimport on the CSV file of `rows` orders. */
export function mongoimport(
  bench: Bench,
  uri: string,
  rows: number,
  flags: readonly string[],
): Promise<Contender | undefined> {
  // It takes types only from a header of its own form, or from --fields.
  const fields = COLUMNS.map(({ name, kind }) => `${name}.${MONGOIMPORT_TYPES[kind]}`).join();
  const reading = ['--type=csv', '--columnsHaveTypes', `--fields=${fields}`];
  return mongoimportOf(bench, uri, () => orders(bench, rows, 2, false), [
    `--collection=${ORDERS}`,
    ...flags,
    ...reading,
  ]);
}
