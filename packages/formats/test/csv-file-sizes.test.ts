import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fingerprintFile } from '../../engine/src/fingerprint.ts';
import { csv } from '../src/csv/index.ts';
import { fileOpener } from '../src/open-file.ts';

const folder = mkdtempSync(join(tmpdir(), 'tripline-csv-sizes-'));
afterAll(() => rmSync(folder, { recursive: true }));

const context = { signal: new AbortController().signal, info() {}, warn() {}, progress() {} };

// A file of up to 64 KiB is held in memory. A larger one goes through two buffers of 1 MiB, whose ends cut characters.
test.each([600, 65_536, 65_537, 3_500_000])('a file of %i bytes is hashed and read whole', async (size) => {
  const header = 'id,text\n';
  const cells = Array(Math.floor((size - header.length) / 151) - 1).fill('€😀é'.repeat(16) + '😀');
  cells.push('x'.repeat(size - header.length - cells.length * 151 - 3));
  const bytes = Buffer.from(header + cells.map((cell) => `1,${cell}\n`).join(''));
  expect(bytes).toHaveLength(size);
  const path = join(folder, `${size}.csv`);
  writeFileSync(path, bytes);

  const { sha256 } = await fingerprintFile(path, context.signal);
  expect(sha256).toBe(createHash('sha256').update(bytes).digest('hex'));
  const opened = await fileOpener([csv], { stagingDir: folder })(path, { name: 'a.csv' }, context);
  const prepared = await opened.prepare([{ index: 1 }]);
  expect(prepared.groups).toEqual([cells.length]);
  const slice = prepared.slice({ group: 0, offset: 0, rows: cells.length, firstRow: 1 });
  const [column] = (await csv.createReader()).read(slice).columns;
  expect(Buffer.from(cells.join('')).equals(column.bytes)).toBe(true);
  await opened.close();
});
