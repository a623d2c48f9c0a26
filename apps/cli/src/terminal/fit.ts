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
