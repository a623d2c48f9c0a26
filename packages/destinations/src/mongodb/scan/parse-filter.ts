import { UsageError, messageOf } from '@tripline/core';
import { DocumentFault } from '@tripline/formats/json/bson/bson-buffer';
import { Transcoder } from '@tripline/formats/json/bson/transcoder';

const EXAMPLE = `'{"total": {"$gt": 10}, "at": {"$gte": {"$date": "2024-01-31T00:00:00Z"}}}'`;

function wrongFilter(cause: string): UsageError {
  return new UsageError(
    `--where is no MongoDB filter: ${cause}. Give an object in Extended JSON, with names in double quotes, such as ${EXAMPLE}.`,
  );
}

/** `--where` as BSON. It is read as a file's documents are, so a long integer keeps every digit. */
export function parseFilter(where: string): Uint8Array {
  const text = where.trim();
  try {
    JSON.parse(text);
  } catch (error) {
    throw wrongFilter(messageOf(error));
  }
  if (!text.startsWith('{')) throw wrongFilter('it is not an object');
  const transcoder = new Transcoder();
  try {
    transcoder.append(Buffer.from(`${text}    `), 0, Buffer.byteLength(text));
  } catch (error) {
    throw error instanceof DocumentFault ? wrongFilter(error.message) : error;
  }
  return new Uint8Array(transcoder.out.bytes.subarray(0, transcoder.out.end));
}
