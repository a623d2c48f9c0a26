import { paddedView } from './arena.ts';

// github.com/google/snappy/blob/main/format_description.txt

/** From this length on, a call to the runtime's own copy is worth its cost. */
const LONG = 64;

/** Both arrays are an arena's, since short runs are copied as whole words. Returns how many bytes it wrote. */
export function unsnappy(bytes: Uint8Array, into: Uint8Array): number {
  let at = 0;
  let stated = 0;
  do stated += (bytes[at] & 127) * 128 ** at;
  while (bytes[at++] > 127 && at < 5);
  if (copyRuns(bytes.subarray(at), into) !== stated) throw invalid();
  return stated;
}

function copyRuns(bytes: Uint8Array, into: Uint8Array): number {
  const source = paddedView(bytes);
  const target = paddedView(into);
  const end = bytes.length;
  const capacity = into.length;
  let at = 0;
  let size = 0;
  while (at < end) {
    const tag = bytes[at++];
    const next = source.getInt32(at, true);
    const kind = tag & 3;
    let length = (tag >>> 2) + 1;
    if (kind === 0) {
      if (length > 60) {
        at += length - 60;
        length = ((next & (-1 >>> (512 - length * 8))) + 1) | 0;
      }
      if (length <= 0 || length > end - at || length > capacity - size) throw invalid();
      if (length >= LONG) into.set(bytes.subarray(at, at + length), size);
      else for (let i = 0; i < length; i += 4) target.setInt32(size + i, source.getInt32(at + i, true), true);
      at += length;
    } else {
      let distance = next;
      if (kind === 1) {
        length = ((tag >>> 2) & 7) + 4;
        distance = ((tag >>> 5) << 8) | (next & 255);
      } else if (kind === 2) distance = next & 0xffff;
      at += kind === 3 ? 4 : kind;
      if (at > end || distance <= 0 || distance > size || length > capacity - size) throw invalid();
      const from = size - distance;
      if (distance < 4) for (let i = 0; i < length; i++) into[size + i] = into[from + i];
      else
        for (let i = 0; i < length; i += 4) target.setInt32(size + i, target.getInt32(from + i, true), true);
    }
    size += length;
  }

  return size;
}

function invalid(): Error {
  return new Error('a page is not valid Snappy');
}
