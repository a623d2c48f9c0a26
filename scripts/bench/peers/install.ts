import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { TriplineError, messageOf } from '../../../packages/core/src/errors.ts';
import { outputOf } from '../program.ts';
import type { Bench } from '../suite.ts';

export interface Needs {
  /** pip's requirements. */
  readonly packages: readonly string[];
  readonly java?: boolean;
  /** As `group:artifact:version`. */
  readonly jars?: readonly string[];
}

const REPORTED = [
  'pyspark',
  'pandas',
  'numpy',
  'pyarrow',
  'pymongo',
  'pymongoarrow',
  'shapely',
  'adbc-driver-postgresql',
  'duckdb',
];
const SPARK_JAVA = 'Spark 3.5 needs Java 8, 11 or 17';
const WITHOUT_SPARK = 'or leave Spark out with --peers pymongoarrow';

export function pythonOf(workDir: string): string {
  return join(workDir, 'peers', 'venv', 'bin', 'python');
}

export function jarFolder(workDir: string): string {
  return join(workDir, 'peers', 'jars');
}

/** Installs what is not there yet, and notes the versions. */
export async function installPeers(bench: Bench, peers: readonly Needs[]): Promise<void> {
  if (peers.length === 0) return;
  if (peers.some(({ java }) => java)) await findJava(bench);
  await installPackages(bench, [...new Set(peers.flatMap(({ packages }) => packages))]);
  for (const jar of new Set(peers.flatMap(({ jars = [] }) => jars))) await installJar(bench, jar);
}

async function findJava({ signal, versions, say }: Bench): Promise<void> {
  const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', 'java') : 'java';
  const output = await outputOf([java, '-version'], signal).catch(() => {
    throw new TriplineError(
      `Java is missing: ${java} does not run. ${SPARK_JAVA}. Install one and put it on PATH or in JAVA_HOME, ${WITHOUT_SPARK}.`,
    );
  });
  versions.java = /version "([^"]+)"/.exec(output)?.[1] ?? 'unknown';
  if (parseInt(versions.java) > 17)
    say(`${SPARK_JAVA}, and this is ${versions.java}. If it fails, set JAVA_HOME.`);
}

async function installPackages(bench: Bench, packages: readonly string[]): Promise<void> {
  const { options, signal, versions, say } = bench;
  const venv = join(options.workDir, 'peers', 'venv');
  const python = pythonOf(options.workDir);
  const pip = [python, '-m', 'pip', '--disable-pip-version-check'];
  const record = join(venv, 'installed.txt');
  const installed = existsSync(record) ? (await readFile(record, 'utf8')).split('\n') : [];

  if (packages.some((requirement) => !installed.includes(requirement))) {
    say(`Installing ${packages.join(' ')} into ${venv}`);
    try {
      if (installed.length === 0) await outputOf([options.python, '-m', 'venv', '--clear', venv], signal);
      await outputOf([...pip, 'install', '--quiet', ...packages], signal);
    } catch (error) {
      throw new TriplineError(
        `Cannot install the peers. They need Python 3.9 to 3.12 with venv; --python names one.\n${messageOf(error)}`,
      );
    }
    await writeFile(record, [...new Set([...installed, ...packages])].join('\n'));
  }

  versions.python = (await outputOf([python, '--version'], signal)).replace('Python ', '');
  for (const line of (await outputOf([...pip, 'list', '--format=freeze'], signal)).split('\n')) {
    const [name, version] = line.split('==');
    if (REPORTED.includes(name)) versions[name] = version;
  }
}

async function installJar({ options, signal, versions, say }: Bench, coordinates: string): Promise<void> {
  const [, artifact, version] = coordinates.split(':');
  const name = `${artifact}-${version}.jar`;
  const folder = jarFolder(options.workDir);
  if (artifact.startsWith('mongo-spark')) versions[artifact] = version;
  if (existsSync(join(folder, name))) return;

  say(`Fetching ${coordinates}`);
  // A jar appears whole or not at all.
  const partial = join(folder, 'partial');
  await rm(partial, { recursive: true, force: true });
  await mkdir(partial, { recursive: true });
  const repository = `-Dmaven.repo.local=${join(options.workDir, 'peers', 'maven')}`;
  const copy = ['dependency:copy', `-Dartifact=${coordinates}`, `-DoutputDirectory=${partial}`];
  await outputOf(['mvn', '--batch-mode', '--quiet', repository, ...copy], signal).catch((error: unknown) => {
    throw new TriplineError(
      `Cannot fetch ${coordinates}. Install Maven, or put ${name} from Maven Central into ${folder}, ` +
        `or leave spark-connector out of --peers.\n${messageOf(error)}`,
    );
  });
  await rename(join(partial, name), join(folder, name));
  await rm(partial, { recursive: true });
}
