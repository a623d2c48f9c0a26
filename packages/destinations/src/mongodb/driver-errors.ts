import { TriplineError, UsageError, codeOf, messageOf } from '@tripline/core';
import { RunStoppedError, TransientError } from '@tripline/engine';
import {
  MongoAPIError,
  MongoBulkWriteError,
  MongoError,
  MongoNetworkError,
  MongoParseError,
  MongoServerClosedError,
  MongoServerError,
  MongoServerSelectionError,
} from 'mongodb';

export const CODES = {
  unauthorized: 13,
  authenticationFailed: 18,
  namespaceNotFound: 26,
  namespaceExists: 48,
  writesBlocked: 371,
  atlas: 8000,
  duplicateKey: 11000,
  outOfDiskSpace: 14031,
  unknownField: 40415,
} as const;

/** After these a retry may work. They are named in MongoDB's error_codes.yml. */
const TRANSIENT_CODES = new Set([
  // A shutdown, an election, a time-out or a killed operation.
  ...[6, 7, 43, 50, 64, 89, 91, 112, 133, 134, 175, 189, 202, 237, 262, 317, 384, 9001],
  ...[10058, 10107, 11600, 11601, 11602, 13435, 13436, 46841],
  // Overload: a full cache, pool or queue, or a rate limit.
  ...[365, 402, 407, 433, 449, 450, 462],
  // Data that is being moved between shards.
  ...[406, 412, 453],
]);
/** A newer server marks with these the codes that the list above does not know. */
const TRANSIENT_LABELS = ['SystemOverloadedError', 'RetryableError', 'RetryableWriteError'];

export function isTransientCode(code: unknown): boolean {
  return typeof code === 'number' && TRANSIENT_CODES.has(code);
}

/** Whether a write error in a reply is about the server's state, and not about the row that met it. */
export function isServerAtFault(code: number): boolean {
  return isTransientCode(code) || code === CODES.atlas || isOutOfSpace(code);
}

function isOutOfSpace(code: unknown): boolean {
  return code === CODES.outOfDiskSpace || code === CODES.writesBlocked;
}

/** Atlas's shared tiers give code 8000 to every refusal, so only its words tell them apart. */
function isAtlasError(error: unknown, words: RegExp): boolean {
  return codeOf(error) === CODES.atlas && words.test(messageOf(error));
}

export function isUnauthorized(error: unknown): boolean {
  return (
    codeOf(error) === CODES.unauthorized || isAtlasError(error, /not allowed to do action|not authorized/i)
  );
}

/** The server has answered, and would answer the same again. */
export function isRefusal(error: unknown): error is MongoServerError {
  return error instanceof MongoServerError && transientCause(error) === undefined;
}

/** A bulk write has the code of its first refusal, which may hide an outage behind a duplicate key. */
function transientCause(error: unknown): unknown {
  const parts =
    error instanceof MongoBulkWriteError
      ? [error.writeErrors, error.result.getWriteConcernError()].flat()
      : [];
  const part = parts.find((one) => isTransientCode(one?.code));
  if (part) return part.errmsg ?? error;
  const isAway = [MongoNetworkError, MongoServerSelectionError, MongoServerClosedError].some(
    (type) => error instanceof type,
  );
  const isLabelled =
    error instanceof MongoError && TRANSIENT_LABELS.some((label) => error.hasErrorLabel(label));
  return isAway || isLabelled || isTransientCode(codeOf(error)) ? error : undefined;
}

function sentence(error: unknown): string {
  return messageOf(error).replace(/\.$/, '');
}

/** Sorts a driver's error into transient and final, in words for the user. */
export function translate(error: unknown, server: string): Error {
  if (error instanceof TriplineError) return error;
  const code = codeOf(error);
  const cause = transientCause(error);
  if (cause !== undefined)
    return new TransientError(`MongoDB at ${server} is unavailable: ${sentence(cause)}.`);
  if (code === CODES.authenticationFailed || isAtlasError(error, /bad auth|authentication failed/i)) {
    return new RunStoppedError(
      `MongoDB at ${server} refused the user name or password. Check them, and add ?authSource=admin to the ` +
        'address if the user was created in the admin database.',
    );
  }
  if (isUnauthorized(error)) {
    // The server appends the whole command.
    const refusal = sentence(error).replace(/ \{.*/s, '');
    return new RunStoppedError(
      `MongoDB at ${server} says: ${refusal}. Put a user with the readWrite role on this database in --to.`,
      { cause: { code: CODES.unauthorized } },
    );
  }
  const said = `MongoDB at ${server} says: ${sentence(error)}.`;
  if (isOutOfSpace(code)) {
    return new RunStoppedError(
      `${said} Its disk is full, or writes to it are blocked. Mend that, and run again.`,
    );
  }
  if (isAtlasError(error, /space quota|already using \d+/i)) {
    return new RunStoppedError(
      `${said} The Atlas cluster has reached a limit of its tier. Drop what you do not need, or move to a larger ` +
        'tier, and run the same command again.',
    );
  }
  if (code === CODES.atlas) {
    return new RunStoppedError(
      `${said} Code 8000 is Atlas's own: a free or shared cluster refuses some commands, and limits storage and ` +
        "collections. Check the cluster's limits and the user's role in Atlas, or use a dedicated cluster.",
    );
  }
  return new TriplineError(said);
}

/** A server that is away from the start is more likely a wrong address than an outage, so it is not waited for. */
export function translateFirstContact(error: unknown, server: string): Error {
  if (error instanceof MongoParseError || error instanceof MongoAPIError || error instanceof TypeError) {
    return new UsageError(`The MongoDB address is not valid: ${sentence(error)}.`);
  }
  const translated = translate(error, server);
  // One that answers that it is busy has the right address.
  const isBusy = error instanceof MongoServerError && translated instanceof TransientError;
  if (isBusy || translated instanceof RunStoppedError) return translated;
  return new RunStoppedError(
    `Cannot connect to MongoDB at ${server}: ${sentence(error)}. Check that it is running, and the host, port and ` +
      'TLS options in --to. Without --to, tripline starts a server of its own.',
  );
}
