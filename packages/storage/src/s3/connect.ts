import type { S3Client, S3ClientConfig } from '@aws-sdk/client-s3';
import { RunStoppedError } from '@tripline/engine';
import { credentialsError } from './errors.ts';
import { proxiedHandler } from './proxied.ts';
import type * as Library from './sdk.ts';

export type Sdk = typeof Library;

export interface Connection {
  readonly sdk: Sdk;
  readonly client: S3Client;
  readonly region: string;
  /** The origin of a server other than AWS's. */
  readonly endpoint?: string;
  /** Why requests are not signed, if they are not. */
  readonly unsigned?: 'asked' | 'no credentials';
  inRegion(region: string): Connection;
}

/** AWS answers there for a bucket of any region, and names the right one. MinIO and R2 take it as it is. */
const DEFAULT_REGION = 'us-east-1';
const AWS_SERVER = 'https://s3.amazonaws.com';
const CONNECT_MS = 10_000;
const NO_VERSION_WARNING = 'AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED';

const UNSIGNED: S3ClientConfig = {
  credentials: { accessKeyId: '', secretAccessKey: '' },
  signer: { sign: (request) => Promise.resolve(request) },
};

/** The first client warns that later releases of the library need a newer Node. tripline carries its own copy. */
function createClient(sdk: Sdk, config: S3ClientConfig): S3Client {
  const before = process.env[NO_VERSION_WARNING];
  process.env[NO_VERSION_WARNING] = 'true';
  try {
    return new sdk.S3Client(config);
  } finally {
    if (before === undefined) delete process.env[NO_VERSION_WARNING];
    else process.env[NO_VERSION_WARNING] = before;
  }
}

/** A malformed address may hold a password, so the error does not repeat it. */
function originOf(endpoint: string): string {
  const url = URL.canParse(endpoint) ? new URL(endpoint) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url.origin;
  const setting = ['AWS_ENDPOINT_URL_S3', 'AWS_ENDPOINT_URL'].find((name) => process.env[name]);
  throw new RunStoppedError(
    `${setting ?? "The AWS profile's endpoint_url"} must be an address such as http://localhost:9000, ` +
      'with its scheme and with no user or password.',
  );
}

async function hasCredentials(client: S3Client, address: string): Promise<boolean> {
  try {
    await client.config.credentials();
    return true;
  } catch (error) {
    if (error instanceof Error && error.message.includes('from any providers')) return false;
    throw credentialsError(error, address);
  }
}

/** Finds the region, the endpoint and the credentials where AWS's own tools do. It does not reach the bucket. */
export async function connect(address: string, silenceMs: number): Promise<Connection> {
  const sdk = await import('./sdk.ts');
  const settings = createClient(sdk, {}).config;
  const configured = await settings.region().catch(() => DEFAULT_REGION);
  const url = await settings.serviceConfiguredEndpoint?.();
  const endpoint = url ? originOf(url) : undefined;
  const proxied = await proxiedHandler(new URL(endpoint ?? AWS_SERVER), CONNECT_MS, silenceMs);
  const chain = createClient(sdk, { region: configured });
  const isAsked = /^(1|true|yes|on)$/i.test(process.env.AWS_NO_SIGN_REQUEST ?? '');
  const unsigned = isAsked ? 'asked' : (await hasCredentials(chain, address)) ? undefined : 'no credentials';
  const inRegion = (region: string): Connection => {
    const client = createClient(sdk, {
      ...(unsigned ? UNSIGNED : { credentials: chain.config.credentials }),
      region,
      forcePathStyle: endpoint !== undefined,
      maxAttempts: 1,
      requestHandler: (proxied as S3ClientConfig['requestHandler']) ?? {
        connectionTimeout: CONNECT_MS,
        socketTimeout: silenceMs,
      },
      expectContinueHeader: false,
      // Many servers refuse the library's default checksums. Every server takes the Content-MD5 that uploads send.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
    });
    return { sdk, client, region, endpoint, unsigned, inRegion };
  };
  return inRegion(configured);
}
