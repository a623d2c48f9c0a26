import type { Dialect } from '@tripline/engine';
import type { Layout } from './head.ts';

export function describeLayout({ dialect, firstLine }: Layout, encoding: string): Dialect {
  return {
    encoding,
    delimiter: String.fromCharCode(dialect.delimiter),
    quote: dialect.literalQuotes ? 'none' : 'double',
    escape: dialect.backslashes ? 'backslash' : 'double',
    header: dialect.header !== undefined,
    firstDataLine: firstLine,
  };
}
