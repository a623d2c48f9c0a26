import type { Declarations } from '../declarations.ts';
import { UsageError, messageOf } from '../errors.ts';
import { parseDeclaredTypes, typePairs } from '../passthrough/declared-types.ts';
import { parseNames, parseRenames, quoteName } from '../selection/name-lists.ts';
import type { StepFlags } from '../step-flags.ts';

/** The builder's steps that stand for the flags of the same names. A flag, or an option of `run()`, overrides its step. */
export abstract class FlagSteps<Next> {
  abstract readonly name: string;

  /** @internal */
  abstract readonly declarations: Declarations;

  /** @internal */
  abstract declare(more: Declarations): Next;

  /** Gives a type to a column that `allColumns()` passes through, as `--type` does. `*` is every column. */
  type(column: string, type: string): Next;
  type(types: Readonly<Record<string, string>>): Next;
  type(column: string | Readonly<Record<string, string>>, type?: string): Next {
    return this.#set('type', (earlier) => {
      const added = typePairs(typeof column === 'string' && type !== undefined ? { [column]: type } : column);
      if (added.length === 0) throw new UsageError("give a column and its type, such as 'zip', 'string'.");
      const pairs = [...typePairs(earlier), ...added].map((pair) => pair.join('='));
      parseDeclaredTypes(pairs);
      return pairs;
    });
  }

  /** Adds words that are null in CSV where they have no quotes, as `--null` does. */
  null(...words: string[]): Next {
    return this.#set('null', (earlier = []) => [earlier, texts(words, "words, such as 'NA'")].flat());
  }

  /** `none` if quotes in CSV are plain text, as with `--quote`. */
  quote(style: 'double' | 'none'): Next {
    return this.#set('quote', () => oneOf(style, ['double', 'none'] as const));
  }

  /** Whether a quote within quotes is `""` or `\"`, as with `--escape`. */
  escape(style: 'double' | 'backslash'): Next {
    return this.#set('escape', () => oneOf(style, ['double', 'backslash'] as const));
  }

  /** Keeps only these columns and fields, in this order, as `--select` does. It takes the names that `rename()` gives. */
  select(...names: string[]): Next {
    return this.#set('select', () => parseNames('it', texts(names, 'names')));
  }

  /** Leaves out these columns and fields, as `--exclude` does. It takes the names that `rename()` gives. */
  exclude(...names: string[]): Next {
    return this.#set('exclude', (earlier = []) => parseNames('it', [earlier, texts(names, 'names')].flat()));
  }

  /** Gives a column or a field another name in the table, as `--rename` does. Expressions keep the old name. */
  rename(from: string, to: string): Next;
  rename(names: Readonly<Record<string, string>>): Next;
  rename(from: string | Readonly<Record<string, string>>, to?: string): Next {
    return this.#set('rename', (earlier = []) => {
      const added = parseRenames(typeof from === 'string' && to !== undefined ? { [from]: to } : from);
      return Object.fromEntries([...parseRenames(earlier), ...added]);
    });
  }

  /** What a run does with the rows that the table has, as `--mode` says. */
  mode(mode: 'append' | 'replace' | 'merge'): Next {
    return this.#set('mode', () => oneOf(mode, ['append', 'replace', 'merge'] as const));
  }

  /** Merges by these columns or fields, as `--key` does: a row replaces the row with its key, or is added. */
  key(...names: string[]): Next {
    return this.#set('key', () => parseNames('it', texts(names, 'names')));
  }

  /** In a merge, the row with the greatest value here wins, as with `--order-by`. */
  orderBy(name: string): Next {
    return this.#set('orderBy', () => quoteName(parseNames('it', texts([name], 'names'))[0]));
  }

  /** Adds an index on these columns or fields, as `--index` does. */
  index(names: string | readonly string[], { unique = false }: { readonly unique?: boolean } = {}): Next {
    return this.#set('index', (earlier = []) => {
      const quoted = parseNames('it', texts([names], 'names')).map(
        (name) => `"${name.replaceAll('"', '""')}"`,
      );
      return [earlier, (unique ? 'unique:' : '') + quoted.join()].flat();
    });
  }

  /** Loads a file although another has the same bytes, as `--keep-copies` does. */
  keepCopies(): Next {
    return this.#set('keepCopies', () => true);
  }

  /** How a lake keeps the table, as `--format` says. */
  format(format: 'delta' | 'parquet'): Next {
    return this.#set('format', () => oneOf(format, ['delta', 'parquet'] as const));
  }

  /** @internal The name of a step that another pipeline has, and this one has not in the same way. */
  protected stepNotShared({ stepFlags = {} }: Declarations = {}): string | undefined {
    const own = this.declarations.stepFlags ?? {};
    return (Object.keys(stepFlags) as (keyof StepFlags)[]).find(
      (name) => JSON.stringify(stepFlags[name]) !== JSON.stringify(own[name]),
    );
  }

  /** `value` gets what earlier calls of the step have set. What it throws is reported as the step's error. */
  #set<Name extends keyof StepFlags>(name: Name, value: (earlier: StepFlags[Name]) => StepFlags[Name]): Next {
    const { stepFlags = {} } = this.declarations;
    try {
      return this.declare({ stepFlags: { ...stepFlags, [name]: value(stepFlags[name]) } });
    } catch (error) {
      throw new UsageError(`Pipeline ${this.name}, ${name}(): ${messageOf(error)}`);
    }
  }
}

/** A list in place of the arguments is taken too. */
function texts(given: readonly unknown[], what: string): string[] {
  const all = given.flat();
  if (all.length > 0 && all.every((text) => typeof text === 'string')) return all;
  throw new UsageError(`give one or more ${what}.`);
}

function oneOf<Word extends string>(given: Word, words: readonly Word[]): Word {
  if (words.includes(given)) return given;
  throw new UsageError(
    `give ${words.map((word) => `'${word}'`).join(' or ')}, not ${JSON.stringify(given)}.`,
  );
}
