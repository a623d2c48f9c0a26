import { sandbox } from '../support/sandbox.ts';
import { COMMANDS } from './cases/commands.ts';
import { DELTA_INPUTS } from './cases/delta-inputs.ts';
import { DUPLICATES } from './cases/duplicates.ts';
import { FOLDERS } from './cases/folders.ts';
import { INTERRUPTIONS } from './cases/interruptions.ts';
import { LOADS } from './cases/loads.ts';
import { MERGES } from './cases/merges.ts';
import { OUTSIDERS } from './cases/outsiders.ts';
import { REPLACEMENTS } from './cases/replacements.ts';
import { SCHEMAS } from './cases/schemas.ts';
import { SMALL_FILES } from './cases/small-files.ts';
import { checkCommitOfManyFiles } from './commits.ts';
import type { Driver } from './driver.ts';
import { checkHistories } from './histories.ts';
import { runInProcess } from './in-process.ts';
import { checkKeyedHistories } from './keyed-histories.ts';

const CASES = {
  ...LOADS,
  ...INTERRUPTIONS,
  ...OUTSIDERS,
  ...SCHEMAS,
  ...COMMANDS,
  ...DUPLICATES,
  ...FOLDERS,
};

export type CaseName = keyof typeof CASES | keyof typeof SMALL_FILES;

function commandCases(driver: Driver): void {
  for (const [name, check] of Object.entries(CASES)) {
    const reason = driver.exempt?.[name];
    if (reason) {
      test.skip(`${name} (${reason})`, () => {});
      continue;
    }
    test(name, async () => {
      // The store says where runs go.
      const box = sandbox({ server: 'managed' });
      const store = await driver.open(box);
      box.env.TRIPLINE_TO = store.to;
      await check({ box, store });
    });
  }
}

/** These cost a small part of what a command does. */
function engineCases(driver: Driver): void {
  /** For a case that runs the destination in this process. It finds its emulator as a command would. */
  async function openHere() {
    const box = sandbox({ server: 'managed' });
    const store = await driver.open(box);
    for (const name of Object.keys(box.env).filter((key) => key.endsWith('_EMULATOR_HOST')))
      process.env[name] = box.env[name];
    return { box, store };
  }

  for (const [name, check] of Object.entries({
    ...MERGES,
    ...REPLACEMENTS,
    ...DELTA_INPUTS,
    ...(driver.lacksGroups ? {} : SMALL_FILES),
  })) {
    const reason = driver.exempt?.[name];
    (reason ? test.skip : test)(reason ? `${name} (${reason})` : name, async () => {
      const world = await openHere();
      world.box.env.TRIPLINE_TO = world.store.to;
      await check(world, (inputs, options, more) =>
        runInProcess(world, driver.type, { inputs, table: 't', options, ...more }),
      );
    });
  }

  test(
    'merges and replacements, with kills, give the table of a plain model',
    async () => checkKeyedHistories(await openHere(), driver.type, driver.histories ?? 12),
    600_000,
  );

  test('one commit takes many files', async () => checkCommitOfManyFiles(await openHere(), driver.type));

  test(
    'no history of a folder, with kills, loses or repeats a row',
    async () => checkHistories(await openHere(), driver.type, driver.histories ?? 12),
    600_000,
  );
}

const PARTS = { commands: commandCases, engine: engineCases };

/** What every destination must do, through the built command line and with the engine in this process. */
export function describeConformance(driver: Driver, only?: keyof typeof PARTS): void {
  const unknown = Object.keys(driver.exempt ?? {}).filter((name) => !(name in CASES || name in SMALL_FILES));
  if (unknown.length > 0) throw new Error(`${driver.name} is exempt from "${unknown[0]}", which is no case.`);

  describe(driver.name, () => {
    beforeAll(async () => driver.start?.());
    afterAll(async () => driver.stop?.());
    for (const [part, define] of Object.entries(PARTS)) if ((only ?? part) === part) define(driver);
  });
}
