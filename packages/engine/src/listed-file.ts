import type { FileContent } from './ledger/entry.ts';
import { isSameContent, plainBytes } from './ledger/versions.ts';
import type { InputFile } from './source.ts';

/** What a path holds now. */
export interface FoundBytes {
  /** Absent when the source's version token shows that the bytes are those of the file's newest load. */
  readonly content?: FileContent;
  /** The digests of its first bytes, decompressed, at the lengths of the files that the table holds. */
  readonly prefixes?: readonly string[];
}

/** What the comparison knows of a file in the listing. */
export interface ListedFile
  extends
    FoundBytes,
    Pick<
      InputFile,
      'part' | 'name' | 'identity' | 'location' | 'origin' | 'month' | 'onChange' | 'isPiped'
    > {}

/** What became of loaded files that the run does not list, by identity. One that could not be checked is absent. */
export type OldPaths = ReadonlyMap<string, FoundBytes | 'gone'>;

/** How many of a file's first bytes are those of a load: Infinity if all are, and -1 if it does not begin with them. */
export function sharedBytes({ content, prefixes = [] }: FoundBytes, loaded: FileContent): number {
  if (!content || content.folders !== loaded.folders) return -1;
  if (isSameContent(content, loaded)) return Infinity;
  const { sha256, bytes } = plainBytes(loaded);
  return prefixes.includes(sha256) ? bytes : -1;
}
