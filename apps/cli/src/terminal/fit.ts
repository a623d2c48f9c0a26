import { printable } from './output.ts';

/** A terminal's width, or else the narrowest that is usual. */
export function lineWidth(): number {
  return Math.max(process.stdout.columns ?? 80, 40);
}

/** Shortens text to `width`, and keeps its start or its end. */
export function fit(text: string, width: number, keeps: 'start' | 'end' = 'start'): string {
  const shown = printable(text);
  if (shown.length <= width) return shown;
  const part =
    keeps === 'start' ? `${shown.slice(0, width - 1)}…` : `…${shown.slice(shown.length - width + 1)}`;
  return part.replace(/\p{Cs}/gu, '');
}

/** Breaks text at spaces into lines of at most `width`. A longer word stays whole. */
export function wrap(text: string, width: number): string[] {
  const [first, ...words] = printable(text).split(' ');
  const lines = [first];
  for (const word of words) {
    const last = lines.length - 1;
    if (lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
