import { UsageError } from '@tripline/api/internal';

export interface Flag<T> {
  readonly describe: string;
  /** For the help. The default itself is applied where the option is used. */
  readonly shownDefault?: string;
  readonly isSwitch?: boolean;
  readonly ignoresVariable?: boolean;
  parse(text: string, source: string): T;
  /** For a flag that repeats: takes all of its values, also empty ones. `parse` takes its environment variable. */
  parseAll?(texts: readonly string[]): T;
}

/** By the option's name in the API, such as `dataDir` for `--data-dir` and `TRIPLINE_DATA_DIR`. */
export type Flags<Values> = { readonly [Name in keyof Values]-?: Flag<NonNullable<Values[Name]>> };

export function text<T extends string = string>(describe: string, shownDefault?: string): Flag<T> {
  return { describe, shownDefault, parse: (value) => value as T };
}

export function repeated(describe: string, shownDefault?: string): Flag<readonly string[]> {
  return { describe, shownDefault, parse: (value) => [value], parseAll: (values) => values };
}

/** Names with commas between them. Where it is repeated, the lists are joined. */
export function names(describe: string): Flag<string> {
  return { describe, parse: (value) => value, parseAll: (values) => values.join(',') };
}

export function number(describe: string, shownDefault?: string): Flag<number> {
  return {
    describe,
    shownDefault,
    parse(value, source) {
      if (/^-?\d+(_\d+)*(\.\d+)?(e\d+)?$/.test(value)) return Number(value.replaceAll('_', ''));
      throw new UsageError(`${source} must be a number, not "${value}".`);
    },
  };
}

export function toggle(describe: string, shownDefault?: string): Flag<boolean> {
  return {
    describe,
    shownDefault,
    isSwitch: true,
    parse(value, source) {
      if (/^(1|true|yes|on)$/i.test(value)) return true;
      if (/^(0|false|no|off)$/i.test(value)) return false;
      throw new UsageError(`${source} must be 1 or 0, not "${value}".`);
    },
  };
}

/** For a flag whose environment variable is meant for another command's flag of the same name. */
export function withoutVariable<T>(flag: Flag<T>): Flag<T> {
  return { ...flag, ignoresVariable: true };
}

export function flagName(option: string): string {
  return option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/** A flag wins over its environment variable. Where a flag that takes one value is repeated, the last counts. */
export function readFlags<Values>(flags: Flags<Values>, parsed: Record<string, unknown>): Values {
  const entries = Object.entries<Flag<unknown>>(flags).map(([option, flag]) => {
    const name = flagName(option);
    const variable = `TRIPLINE_${name.replaceAll('-', '_').toUpperCase()}`;
    const all = [parsed[name]].flat();
    if (flag.parseAll && all.every((value) => typeof value === 'string')) return [option, flag.parseAll(all)];
    const given = all.at(-1) as string | boolean | undefined;
    if (given === '' || (given === false && !flag.isSwitch)) throw new UsageError(`--${name} needs a value.`);
    if (given !== undefined) return [option, flag.parse(String(given), `--${name}`)];
    const inherited = flag.ignoresVariable ? undefined : process.env[variable];
    return [option, inherited ? flag.parse(inherited, variable) : undefined];
  });
  return Object.fromEntries(entries) as Values;
}
