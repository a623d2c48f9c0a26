import { writersNameIn } from './clutter.ts';
import { SINK_LOG, committedFiles } from './spark-sink.ts';
import type { DeltaFolder, FileAddress, FolderReader, ListOptions, StoredFile } from './storage.ts';
import { DELTA_LOG, TABLE_FORMATS, tableRefusal } from './table-formats.ts';

/** What a folder, or one above it, says of the files in it. */
interface FolderFacts {
  readonly refusal?: Error;
  readonly delta?: DeltaFolder;
  /** Under a streaming sink, the names of the files that count. */
  readonly committed?: ReadonlySet<string>;
}

/** No table format keeps its rows as text, so such a file only happens to lie in a table's folder. */
const TEXT_FILE = /\.(csv|tsv|txt)(\.(gz|zst|zip))?$/i;

/** A shell expands `out/*` into many inputs, so a writer's marker or staging folder is left out even when it is named. */
export function writersOwn(address: string, file: FileAddress, options: ListOptions): StoredFile | undefined {
  const name = options.isOneOfMany ? writersNameIn(address) : undefined;
  if (name === undefined) return undefined;
  const leftOut = `${name} is kept by the program that wrote the folder, and is not data`;
  return { ...file, leftOut, fetch: () => Promise.resolve({ kind: 'skipped', reason: leftOut }) };
}

/** Reads the logs that writers keep in a file's folder or above it. It asks about each folder once, so it serves one run. */
export class WriterRules {
  readonly #reader: FolderReader;
  readonly #facts = new Map<string, FolderFacts>();

  constructor(reader: FolderReader) {
    this.#reader = reader;
  }

  /** Throws for a file of Hudi or Iceberg. Marks those of a Delta table, and those that a streaming sink has not committed. */
  async apply(files: readonly StoredFile[]): Promise<StoredFile[]> {
    const judged: StoredFile[] = [];
    for (const file of files) {
      const { refusal, delta, committed } = await this.#factsOf(this.#reader.parent(file.location));
      if (refusal && !TEXT_FILE.test(file.name)) throw refusal;
      if (delta && !TEXT_FILE.test(file.name)) {
        judged.push({ ...file, delta });
        continue;
      }
      const leftOut = `Spark's streaming log, ${SINK_LOG}, does not list it as committed`;
      judged.push(
        !committed || committed.has(file.name)
          ? file
          : { ...file, leftOut, fetch: () => Promise.resolve({ kind: 'skipped', reason: leftOut }) },
      );
    }
    return judged;
  }

  async #factsOf(folder: string | undefined): Promise<FolderFacts> {
    if (folder === undefined) return {};
    const facts = this.#facts.get(folder) ?? {
      ...(await this.#factsOf(this.#reader.parent(folder))),
      ...(await this.#readLogs(folder)),
    };
    this.#facts.set(folder, facts);
    return facts;
  }

  async #readLogs(folder: string): Promise<FolderFacts> {
    const reader = this.#reader;
    const [batches, deltaLog, ...logs] = await Promise.all(
      [SINK_LOG, DELTA_LOG, ...TABLE_FORMATS.map(({ log }) => log)].map((log) => reader.namesIn(folder, log)),
    );
    // A Delta table may keep Iceberg's or Hudi's metadata too.
    if (deltaLog?.length) return { refusal: undefined, delta: { location: folder, reader } };
    const format = TABLE_FORMATS.find(({ logFile }, i) => logs[i]?.some((name) => logFile.test(name)));
    if (format) return { refusal: tableRefusal(format, folder) };
    if (!batches) return {};
    const log = `${folder}/${SINK_LOG}`;
    return { committed: await committedFiles(log, batches, (name) => reader.readText(`${log}/${name}`)) };
  }
}
