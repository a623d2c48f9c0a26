import type { ReadyFile } from './fetch-file.ts';
import type { FileOpener, OpenContext, OpenFile, PreparedFile } from './format.ts';

interface KeptFile {
  readonly opened: OpenFile;
  /** Passes on the warnings that it has given so far, and sends later ones to this context. */
  handOver(context: OpenContext): void;
}

/** Opening a larger file costs little beside reading it. */
const MAX_FILE_BYTES = 1 << 20;
const MAX_KEPT_BYTES = 160 << 20;
/** Roughly what an open file takes in memory, beside its bytes. */
const OVERHEAD_BYTES = 4 << 10;

function preparedOnce(opened: OpenFile): OpenFile {
  let last: { readonly needs: string; readonly prepared: Promise<PreparedFile> } | undefined;
  return {
    ...opened,
    prepare(needs) {
      const wanted = JSON.stringify(needs);
      if (last?.needs !== wanted) last = { needs: wanted, prepared: opened.prepare(needs) };
      return last.prepared;
    },
  };
}

/** Keeps small files open between the pass that infers the run's schema and their turn to load. */
export class KeptFiles {
  readonly #open: FileOpener;
  readonly #kept = new Map<ReadyFile, KeptFile>();
  #room = MAX_KEPT_BYTES;

  constructor(open: FileOpener) {
    this.#open = open;
  }

  /** Lends a file to `look`, and says nothing of it meanwhile. */
  async peek<T>(
    fetched: ReadyFile,
    file: Parameters<FileOpener>[1],
    signal: AbortSignal,
    look: (opened: OpenFile) => Promise<T>,
  ): Promise<T> {
    const said: [level: 'info' | 'warn', message: string][] = [];
    let listener: OpenContext | undefined;
    const say = (level: 'info' | 'warn') => (message: string) =>
      listener ? listener[level](message) : void said.push([level, message]);
    const progress: OpenContext['progress'] = (...done) => listener?.progress(...done);
    const opened = preparedOnce(
      await this.#open(fetched.path, file, { signal, info: say('info'), warn: say('warn'), progress }),
    );
    try {
      const found = await look(opened);
      const { bytes } = fetched.plain ?? fetched.fingerprint;
      if (bytes > MAX_FILE_BYTES || bytes + OVERHEAD_BYTES > this.#room) return found;
      this.#room -= bytes + OVERHEAD_BYTES;
      this.#kept.set(fetched, {
        opened,
        handOver(context) {
          listener = context;
          for (const [level, message] of said) context[level](message);
        },
      });
      return found;
    } finally {
      if (!this.#kept.has(fetched)) await opened.close();
    }
  }

  /** The file as `peek` left it, if it was kept. The caller closes it. */
  take(fetched: ReadyFile, context: OpenContext): OpenFile | undefined {
    const kept = this.#kept.get(fetched);
    this.#kept.delete(fetched);
    kept?.handOver(context);
    return kept?.opened;
  }

  async close(): Promise<void> {
    for (const { opened } of this.#kept.values()) await opened.close();
    this.#kept.clear();
  }
}
