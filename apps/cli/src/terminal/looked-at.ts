import { tables, type TableOptions } from '@tripline/api/internal';
import { log } from './output.ts';

const MAX_NAMED = 8;

/** For a command that was given no name: which table it took, and which others there are. It leaves stdout as it is. */
export async function sayWhichTable(
  command: string,
  { table, pipeline }: { readonly table: string; readonly pipeline: string },
  { dataDir }: Pick<TableOptions, 'dataDir'>,
): Promise<void> {
  log(`No name was given, so this is the table ${table} of the pipeline ${pipeline}.`);
  const known = await tables({ dataDir });
  const isOther = known.filter((other) => other.name !== table || other.pipeline !== pipeline);
  const others = [
    ...new Set(isOther.map(({ name, pipeline: own }) => (name === table ? `${name} of ${own}` : name))),
  ];
  if (others.length === 0) return;
  const more = others.length > MAX_NAMED ? `, and ${others.length - MAX_NAMED} more` : '';
  log(
    `This data folder also knows ${others.slice(0, MAX_NAMED).join(', ')}${more}. Write: tripline ${command} NAME`,
  );
}
