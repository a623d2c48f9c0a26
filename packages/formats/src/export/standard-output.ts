import { TriplineError, UsageError, codeOf, messageOf } from '@tripline/core';
import { untilAborted } from '@tripline/engine';
import type { OutputFile } from '@tripline/storage/output-file';

/** The reader of standard output has left, as `head` does. That is no failure. */
export class ReaderLeft extends Error {}

/** Text from a table must not steer a terminal. Tabs and line breaks stay. */
function printable(bytes: Uint8Array): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return new TextDecoder().decode(bytes).replace(/(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, escape);
}

export function openStandardOutput(isBinary: boolean, signal: AbortSignal): OutputFile {
  const { stdout } = process;
  if (isBinary && stdout.isTTY)
    throw new UsageError(
      'Parquet is not for a terminal. Send it to a file or a pipe, or give a name in place of -.',
    );
  // Each write hears of its own failure. With no listener, the stream's event would end the process.
  const ignore = (): void => {};
  stdout.on('error', ignore);
  const send = (bytes: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => {
      stdout.write(stdout.isTTY ? printable(bytes) : bytes, (error) => {
        if (!error) resolve();
        else if (codeOf(error) === 'EPIPE') reject(new ReaderLeft());
        else
          reject(
            new TriplineError(
              `Cannot write to standard output (${messageOf(error)}), so what it has is incomplete.`,
            ),
          );
      });
    });
  return {
    location: '-',
    write: (bytes) => untilAborted(send(bytes), signal),
    commit: () => Promise.resolve(),
    close: () => new Promise((resolve) => setImmediate(() => resolve(void stdout.off('error', ignore)))),
  };
}
