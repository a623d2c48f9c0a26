import { TriplineError, codeOf, messageOf } from '@tripline/core';
import { RunStoppedError, TransientError } from '@tripline/engine';

/** What the library puts on an error. */
interface ClientError {
  readonly name?: string;
  readonly Region?: string;
  readonly $metadata?: { readonly httpStatusCode?: number; readonly clockSkewCorrected?: boolean };
  readonly $response?: { readonly statusCode?: number; readonly headers?: Record<string, string> };
}

export interface ErrorContext {
  readonly address: string;
  readonly access: 'read' | 'write';
  readonly endpoint?: string;
  readonly unsigned?: 'asked' | 'no credentials';
}

/** The account may not do this. S3 also answers so for a missing key, to an account that may not list. */
export class AccessDeniedError extends RunStoppedError {}

const HOW_TO_SIGN_IN =
  'Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE, or run `aws sso login`.';
const PERMISSIONS = {
  read: 's3:GetObject, and s3:ListBucket for a folder or a glob',
  write: 's3:GetObject, s3:PutObject, s3:DeleteObject and s3:ListBucket',
};
const NETWORK_CODES =
  /^(ECONN\w+|ETIMEDOUT|EPIPE|EAI_AGAIN|ENOTFOUND|E(HOST|NET)(UNREACH|DOWN)|ERR_STREAM_PREMATURE_CLOSE|UND_ERR_(SOCKET|\w+_TIMEOUT))$/;
const TLS_CODES = /CERT|^UNABLE_TO_|^EPROTO$|^ERR_(SSL|TLS)_/;
const TRANSIENT_NAMES =
  /^(SlowDown|InternalError|RequestTimeout|OperationAborted|ConditionalRequestConflict|BadDigest|IncompleteBody|NoSuchUpload)$/;
const REFUSED_CREDENTIALS =
  /^(InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken|InvalidToken|TokenRefreshRequired|AuthorizationHeaderMalformed)$/;
const SECRETS = ['AWS_SECRET_ACCESS_KEY', 'AWS_SESSION_TOKEN', 'AWS_CONTAINER_AUTHORIZATION_TOKEN'];
const MAX_DETAIL_LENGTH = 400;

/** The HTTP status of the library's error, if a server answered. */
export function statusOf(error: unknown): number | undefined {
  const { $metadata, $response } = Object(error) as ClientError;
  return $metadata?.httpStatusCode ?? $response?.statusCode;
}

export const nameOf = (error: unknown): string => (Object(error) as ClientError).name ?? '';

/** The bucket's region, where a server refused a request for being sent to another, or signed for another. */
export function regionIn(error: unknown): string | undefined {
  const { $response, Region } = Object(error) as ClientError;
  const region = $response?.headers?.['x-amz-bucket-region'] ?? Region;
  return [301, 307, 400].includes(statusOf(error) ?? 0) && /^[\w-]+$/.test(region ?? '') ? region : undefined;
}

/** Makes a handler that answers for the given statuses. A missing bucket is never taken for a missing object. */
export function unless<T>(statuses: readonly number[], answer: T): (error: unknown) => T {
  return (error) => {
    if (statuses.includes(statusOf(error) ?? 0) && nameOf(error) !== 'NoSuchBucket') return answer;
    throw error;
  };
}

/** The first line of the server's or the library's own words. */
function detailOf(error: unknown): string {
  let text = messageOf(error) || String(codeOf(error));
  for (const secret of SECRETS.map((name) => process.env[name] ?? ''))
    if (secret.length >= 8) text = text.replaceAll(secret, '***');
  return text.split('\n')[0].trim().slice(0, MAX_DETAIL_LENGTH).replace(/\.$/, '');
}

const isNetworkError = (error: unknown): boolean =>
  nameOf(error) === 'TimeoutError' || NETWORK_CODES.test(String(codeOf(error)));

export function credentialsError(error: unknown, address: string): Error {
  // A parser's message quotes what it read, which may be a secret.
  const cause = /JSON/.test(messageOf(error)) ? 'their source gave malformed JSON' : detailOf(error);
  const message = `The AWS credentials for ${address} cannot be had: ${cause}.`;
  return isNetworkError(error) || (statusOf(error) ?? 0) >= 500
    ? new TransientError(message)
    : new RunStoppedError(`${message} ${HOW_TO_SIGN_IN}`);
}

function denial(detail: string, { address, access, unsigned }: ErrorContext): Error {
  const profile = process.env.AWS_PROFILE ? ` in the profile "${process.env.AWS_PROFILE}"` : '';
  const advice = {
    asked: 'AWS_NO_SIGN_REQUEST is set, so the request was not signed. Unset it.',
    'no credentials': `No AWS credentials were found${profile}, so the request was not signed. ${HOW_TO_SIGN_IN}`,
    signed: `Check the name, and grant the account ${PERMISSIONS[access]}.`,
  }[unsigned ?? 'signed'];
  return new AccessDeniedError(`Permission is denied on ${address}: ${detail}. ${advice}`);
}

/**
 * Classifies the library's error as transient, as stopping the run, or as failing one file. An error that came from
 * neither a server nor the network is returned as it is.
 */
export function translateS3Error(error: unknown, context: ErrorContext): unknown {
  if (error instanceof TriplineError) return error;
  const { address, endpoint } = context;
  const [status, name, detail] = [statusOf(error), nameOf(error), detailOf(error)];
  const place = endpoint ? `${address} at ${endpoint}` : address;
  if (/^(Credentials|Token)ProviderError$/.test(name)) return credentialsError(error, address);
  if (isNetworkError(error)) {
    const cause = detail.includes('of inactivity') ? 'the server fell silent' : detail;
    return new TransientError(`Cannot reach ${place}: ${cause.replace(/^@smithy\S+ - /, '')}.`);
  }
  if (TLS_CODES.test(String(codeOf(error)))) {
    return new RunStoppedError(
      `There is no secure connection to ${place}: ${detail}. Check the endpoint's scheme, or name the server's ` +
        'certificate authority in NODE_EXTRA_CA_CERTS.',
    );
  }
  if (status === undefined) return error;
  if (name === 'NoSuchBucket')
    return new RunStoppedError(
      `There is no bucket ${place}. Check its name, or make it with \`aws s3 mb ${address}\`.`,
    );
  if (REFUSED_CREDENTIALS.test(name) || status === 401)
    return new RunStoppedError(`${place} refused the credentials: ${detail}. ${HOW_TO_SIGN_IN}`);
  const answer = `${place} answered ${status}${/^(Unknown.*|Error|\d+)$/.test(name) ? '' : ` ${name}: ${detail}`}.`;
  const isBusy = status === 408 || status === 429 || (status >= 500 && status !== 501 && status !== 507);
  // The library signs the next request by the server's clock.
  if (isBusy || TRANSIENT_NAMES.test(name) || (error as ClientError).$metadata?.clockSkewCorrected)
    return new TransientError(answer);
  if (name === 'InvalidObjectState')
    return new TriplineError(`${address} keeps that object in an archive. Restore it first.`);
  if (status === 403) return denial(detail, context);
  // A region that has to be enabled may answer so, and not name the bucket's region in a header.
  const isElsewhere = status < 400 || name === 'IllegalLocationConstraintException';
  return new TriplineError(isElsewhere ? `${answer} Check AWS_REGION and AWS_ENDPOINT_URL.` : answer);
}
