import { TriplineError } from '@tripline/core';
import type { Slice } from '@tripline/engine';
import type { SliceData } from '@tripline/engine/task/index';
import type { FileSlice, Format, SliceReader } from './format.ts';

export function formatOf(formats: readonly Format[], slice: Slice): Format {
  const format = formats.find(({ name }) => name === slice.format);
  if (format) return format;
  throw new TriplineError(`this tripline cannot read the format "${slice.format}". Upgrade it.`);
}

/** Reads slices of any format in a thread, one at a time. A format's reader is made when its first slice comes. */
export function threadReader(formats: readonly Format[]): (slice: Slice) => Promise<SliceData> {
  const readers = new Map<Format, SliceReader>();
  return async (slice) => {
    const format = formatOf(formats, slice);
    const reader = readers.get(format) ?? (await format.createReader());
    readers.set(format, reader);
    return reader.read(slice as FileSlice);
  };
}

async function withCoordinatorReader(
  format: Format,
  use: (reader: SliceReader) => Promise<void>,
): Promise<void> {
  if (format.borrowReader) return format.borrowReader(use);
  return use(await format.createReader());
}

/** Like `threadReader`, for tasks that the coordinator serves itself. Its reader stays borrowed until `release`. */
export function inlineReader(formats: readonly Format[]): (slice: Slice) => Promise<SliceData> {
  return (slice) =>
    new Promise((resolve, reject) => {
      withCoordinatorReader(formatOf(formats, slice), async (reader) => {
        const data = await reader.read(slice as FileSlice);
        await new Promise<void>((giveBack) => {
          const release = (): void => {
            giveBack();
            data.release();
          };
          resolve({ ...data, release });
        });
      }).catch(reject);
    });
}

/** For the few rows that the coordinator reads itself. The columns are valid only while `use` runs. */
export function readInCoordinator(
  format: Format,
  slice: Slice,
  use: (data: SliceData) => void,
): Promise<void> {
  return withCoordinatorReader(format, async (reader) => {
    const data = await reader.read(slice as FileSlice);
    try {
      use(data);
    } finally {
      data.release();
    }
  });
}
