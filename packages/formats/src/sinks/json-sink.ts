import type { NamedType } from '@tripline/core';
import type { ScanThread, Sink } from '@tripline/engine';
import { jsonWriter, objectWriter } from './json-cells.ts';
import { emptyBuffer, partBytes, type TextPart, type TextSinkSpec } from './text-part.ts';

export interface JsonSinkSpec extends TextSinkSpec {
  readonly isExtended: boolean;
  /** The objects are items of an array: there are commas between them, and nothing after the last. */
  readonly isArray: boolean;
}

const LINE_FEED = 0x0a;

export async function jsonSink(
  spec: JsonSinkSpec,
  fields: readonly NamedType[],
  thread: ScanThread,
): Promise<Sink<TextPart>> {
  const { isExtended, isArray } = spec;
  const out = await emptyBuffer(thread);
  const ending = isArray ? ',\n' : '\n';
  return {
    append({ rows, columns }) {
      const writers = fields.map(({ name, type }, i) =>
        jsonWriter(columns[i], type, {
          out,
          isExtended,
          warn: (cause) => thread.warn(`The column "${name}" ${cause}`),
        }),
      );
      const write = objectWriter(fields, writers, out);
      for (let row = 0; row < rows; row++) {
        write(row);
        out.ascii(ending);
      }
    },
    appendLines({ jsonLines }) {
      if (!isArray) return out.append(jsonLines);
      for (let start = 0, end; (end = jsonLines.indexOf(LINE_FEED, start)) >= 0; start = end + 1) {
        out.append(jsonLines, start, end);
        out.ascii(ending);
      }
    },
    finish: () => ({
      bytes: partBytes(out.written().subarray(0, isArray ? -ending.length : undefined), spec.isGzipped),
    }),
  };
}
