import { TaskBuffer } from '../src/task-buffer.ts';

/** Appends chunks of 100 rows, each filled with its number. Returns how often a chunk ran out of room. */
function fill(buffer, chunkBytes) {
  let [written, tries] = [0, 0];
  chunkBytes.forEach((size, i) => {
    const from = written;
    written = buffer.append({ start: i * 100, firstRow: i * 100 + 1 }, from, ({ view }) => {
      tries++;
      for (let at = from; at < from + size; at++) view.setUint8(at, i);
      return from + size;
    });
  });
  const expected = Buffer.concat(chunkBytes.map((size, i) => Buffer.alloc(size, i)));
  expect(expected.equals(buffer.output.bytes.subarray(0, written))).toBe(true);
  return tries - chunkBytes.length;
}

test('rows that are longer than the guess never run out of room', () => {
  expect(fill(new TaskBuffer(1000, 10), Array(10).fill(4000))).toBe(0);
});

test('a chunk that runs out of room is written again, after the earlier ones', () => {
  expect(fill(new TaskBuffer(300, 10), [1000, 1000, 50_000])).toBeGreaterThan(0);
});
