import { existsSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import { isAddress } from '@tripline/api/internal';
import { flagName } from '../flags.ts';
import { SCHEDULE_FLAGS } from './flags.ts';

const FOR_DOWNLOADS = /^(TRIPLINE_\w+|(HTTPS?|NO)_PROXY|(https?|no)_proxy|NODE_EXTRA_CA_CERTS)$/;
const FOR_THE_LOCAL_SERVER =
  /^(MONGOMS_\w+|PIP_(INDEX_URL|EXTRA_INDEX_URL|CONFIG_FILE|CERT)|XDG_CACHE_HOME)$/;
const FOR_POSTGRES =
  /^PG(HOST|PORT|DATABASE|USER|PASSWORD|PASSFILE|OPTIONS|APPNAME|CONNECT_TIMEOUT|CHANNELBINDING|SSL(MODE|ROOTCERT|CERT|KEY))$/;
const FOR_GOOGLE =
  /^(GOOGLE_APPLICATION_CREDENTIALS|GOOGLE_CLOUD_QUOTA_PROJECT|(STORAGE|BIGQUERY)_EMULATOR_HOST)$/;
const FOR_S3 =
  /^AWS_(ACCESS_KEY_ID|SECRET_ACCESS_KEY|SESSION_TOKEN|PROFILE|REGION|ENDPOINT_URL(_S3)?|NO_SIGN_REQUEST|ROLE_(ARN|SESSION_NAME)|EC2_METADATA_DISABLED|\w+_FILE)$/;
const PATHS =
  /^(AWS_\w+_FILE|GOOGLE_APPLICATION_CREDENTIALS|TRIPLINE_CACHE_DIR|NODE_EXTRA_CA_CERTS|PIP_CONFIG_FILE|PIP_CERT|XDG_CACHE_HOME)$/;
const LOCAL_SERVER_PROGRAMS = ['mongod', 'pip', 'pip3', 'python', 'python3'];

export function variableOf(option: string): string {
  return `TRIPLINE_${flagName(option).replaceAll('-', '_').toUpperCase()}`;
}

/** A whole PATH is often longer than a crontab line may be. */
function shortPath(): string {
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  const needed = folders.filter((folder) =>
    LOCAL_SERVER_PROGRAMS.some((name) => existsSync(join(folder, name))),
  );
  return [...new Set([...needed, '/usr/bin', '/bin'])].join(delimiter);
}

function hasAccountsHome(): boolean {
  try {
    return userInfo().homedir === homedir();
  } catch {
    // A container's user may have no account.
    return false;
  }
}

/** What a run needs of this shell's environment, other than its flags. `others` are its inputs and lake. */
export function inheritedVariables(
  destinations: readonly string[],
  others: readonly string[],
): [name: string, value: string][] {
  const usesLocalServer = destinations.some((to) => !isAddress(to));
  const wanted = [FOR_DOWNLOADS];
  if (usesLocalServer) wanted.push(FOR_THE_LOCAL_SERVER);
  if (destinations.some((to) => isAddress(to) && /^postgres/i.test(to))) wanted.push(FOR_POSTGRES);
  if ([...destinations, ...others].some((address) => /^(gs|bigquery):\/\//i.test(address)))
    wanted.push(FOR_GOOGLE);
  if ([...destinations, ...others].some((address) => /^s3[an]?:\/\//i.test(address))) wanted.push(FOR_S3);
  const flags = [...Object.keys(SCHEDULE_FLAGS), 'dryRun', 'report'].map(variableOf);
  const inherited = Object.entries(process.env).flatMap(([name, value = '']): [string, string][] => {
    const matters = wanted.some((names) => names.test(name));
    // An empty NO_PROXY has a meaning.
    if (!matters || flags.includes(name) || (value === '' && !/^no_proxy$/i.test(name))) return [];
    return [[name, PATHS.test(name) ? resolve(value) : value]];
  });
  if (usesLocalServer) inherited.push(['PATH', shortPath()]);
  if (usesLocalServer && !hasAccountsHome()) inherited.push(['HOME', homedir()]);
  return inherited.sort();
}
