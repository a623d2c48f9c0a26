import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openLocalOutput } from '../src/local/output-file.ts';

test('a file that appears during an export is not replaced', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'tripline-output-'));
  try {
    const path = join(folder, 'out.csv');
    const output = await openLocalOutput(path, false);
    await output.write(Buffer.from('ours'));
    writeFileSync(path, 'theirs');
    await expect(output.commit()).rejects.toThrow('exists already');
    await output.close();
    expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['out.csv'], 'theirs']);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
