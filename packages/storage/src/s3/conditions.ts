import { RunStoppedError } from '@tripline/engine';
import { statusOf, unless } from './errors.ts';
import { WRITE_ID, deleteObject } from './objects.ts';
import type { Requests } from './requests.ts';
import { checkedBody } from './upload.ts';

/** One name for every run, so that the next run removes what a killed one left. */
export const PROBE = '_tripline_probe';
const NO_SUCH_GENERATION = '0'.repeat(32);
/** Another run's probe may remove the object between two of these writes, but not between every two. */
const MAX_PROBE_WRITES = 10;

export function unsafeServer({ address }: Requests, fault: string): Error {
  return new RunStoppedError(
    `The server of ${address} ${fault}. A lake needs conditional writes, or two runs could overwrite each other's ` +
      'ledger. Upgrade the server, check any proxy in front of it, or load somewhere else.',
  );
}

/**
 * Writes only if the object has that generation, or with none, only if it is absent. Returns whether the server took
 * it. S3 answers 404 to If-Match on a missing object, and 409 when another write or a removal raced with this one.
 */
export function putIf(
  requests: Requests,
  name: string,
  bytes: Uint8Array,
  generation: string | undefined,
  writeId: string,
): Promise<'written' | 'refused' | 'raced'> {
  const input = {
    Bucket: requests.bucket,
    Key: name,
    ...checkedBody(bytes),
    ...(generation === undefined ? { IfNoneMatch: '*' } : { IfMatch: `"${generation}"` }),
    ContentType: 'application/json',
    CacheControl: 'no-store',
    Metadata: { [WRITE_ID]: writeId },
  };
  return requests.send(({ client, sdk }) =>
    client.send(new sdk.PutObjectCommand(input)).then(
      () => 'written' as const,
      (error: unknown) => {
        if (statusOf(error) === 501) throw unsafeServer(requests, 'does not implement conditional writes');
        return statusOf(error) === 409 ? 'raced' : unless([404, 412], 'refused' as const)(error);
      },
    ),
  );
}

/** As `putIf`. It is `unsupported` where the server says so, but many servers just ignore the condition. */
export function deleteIf(
  requests: Requests,
  name: string,
  generation: string,
): Promise<'written' | 'refused' | 'raced' | 'absent' | 'unsupported'> {
  const answers = {
    400: 'unsupported',
    404: 'absent',
    409: 'raced',
    412: 'refused',
    501: 'unsupported',
  } as const;
  return requests.send(({ client, sdk }) =>
    client
      .send(new sdk.DeleteObjectCommand({ Bucket: requests.bucket, Key: name, IfMatch: `"${generation}"` }))
      .then(
        () => 'written' as const,
        (error: unknown) => {
          const status = statusOf(error) ?? 0;
          if (status in answers) return answers[status as keyof typeof answers];
          throw error;
        },
      ),
  );
}

/** Tries conditions that must fail, on an object of its own. Throws unless the server honours those of a write. */
export async function probeConditions(requests: Requests, name: string): Promise<{ deletesIf: boolean }> {
  const put = (generation?: string): Promise<string> =>
    putIf(requests, name, Buffer.from('{}'), generation, 'probe');
  const refuse = async (header: string): Promise<never> => {
    await deleteObject(requests, name);
    throw unsafeServer(requests, `ignores ${header} on a write`);
  };
  for (let writes = 1; (await put()) === 'written'; writes++)
    if (writes === MAX_PROBE_WRITES) await refuse('If-None-Match');
  if ((await put(NO_SUCH_GENERATION)) === 'written') await refuse('If-Match');
  const deletesIf = (await deleteIf(requests, name, NO_SUCH_GENERATION)) === 'refused';
  await deleteObject(requests, name);
  return { deletesIf };
}
