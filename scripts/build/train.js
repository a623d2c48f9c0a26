// Run by command.js in an empty folder, with dist/ as its argument. It loads a few rows with the built command, and saves
// the bytecode of the functions which that used. Bytecode for all of them would take longer to read than it saves.
import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';

const launcher = await import(pathToFileURL(join(process.argv[2], 'launcher.js')).href);
const { DRIVERS, compileScript, runScript, saveCache, scriptPath } = launcher;

// There is no server to try a driver on, so all of its functions are compiled.
for (const path of Object.keys(DRIVERS).map(scriptPath)) {
  setFlagsFromString('--no-lazy');
  const script = compileScript(path);
  setFlagsFromString('--lazy');
  saveCache(path, script);
}

const main = compileScript(scriptPath('main'));

async function load(file, table) {
  process.argv.splice(
    2,
    Infinity,
    'load',
    file,
    '--table',
    table,
    '--to',
    'lake',
    '--port',
    '0',
    '--offline',
  );
  await runScript('main', main).finished;
  if (process.exitCode) process.exit();
}

writeFileSync(
  'rows.csv',
  'id,name,price,paid,day,time\n1,"a, b",1.5,true,2024-01-31,2024-01-31 12:00:00\n2,,,,,\n',
);
await load('rows.csv', 'from_csv');
const written = readdirSync('lake', { recursive: true }).find((name) => name.endsWith('.parquet'));
copyFileSync(join('lake', written), 'rows.parquet');
await load('rows.parquet', 'from_parquet');
saveCache(scriptPath('main'), main);
