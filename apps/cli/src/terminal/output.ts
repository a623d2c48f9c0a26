import { once } from 'node:events';
import { UsageError, codeOf, messageOf, type Emit } from '@tripline/api/internal';
import { EXIT } from '../command.ts';

// Results go to stdout, and progress to stderr. A reader that leaves early, as `head` does, must not stop a load.
let readerLeft = false;
process.stdout.on('error', (error) => {
  readerLeft = true;
  if (codeOf(error) !== 'EPIPE') process.exitCode = reportFailure(error);
});
process.stderr.on('error', () => {});

/** Names and cells come from users' files, and must not steer the terminal or forge a line. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** An address that was typed in the wrong place may be quoted by a message. */
function withoutPasswords(text: string): string {
  return text.replace(/(:\/\/[^\s:/@]*:)(?!password@)\S*@/g, '$1***@');
}

/** Takes lines, and lists of lines. A list must not be spread: that of 10,000 files is more than a call can take. */
export function print(...lines: readonly (string | readonly string[])[]): void {
  if (!readerLeft)
    process.stdout.write(
      lines
        .flat()
        .map((line) => `${printable(line)}\n`)
        .join(''),
    );
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2).split('\n'));
}

/** For long output. Returns false once nobody is reading. */
export function printPaced(lines: readonly string[]): Promise<boolean> {
  return writePaced(lines.map(printable));
}

/** The same for data that must arrive unchanged. */
export async function writePaced(lines: readonly string[]): Promise<boolean> {
  if (!readerLeft && lines.length > 0) process.stdout.write(`${lines.join('\n')}\n`);
  if (!readerLeft && process.stdout.writableNeedDrain) await once(process.stdout, 'drain').catch(() => {});
  return !readerLeft;
}

export function log(message: string): void {
  process.stderr.write(`${printable(withoutPasswords(message))}\n`);
}

export const logNotices: Emit = (event) => {
  if (event.type === 'notice') log(event.level === 'warning' ? `warning: ${event.message}` : event.message);
};

/** Prints one message, and returns the exit code. */
export function reportFailure(error: unknown): number {
  for (const line of `error: ${messageOf(error)}`.split('\n')) log(line);
  if (process.env.TRIPLINE_DEBUG && error instanceof Error) error.stack?.split('\n').forEach(log);
  return error instanceof UsageError ? EXIT.usage : EXIT.failed;
}
