import { createHash, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { TransientError } from '@tripline/engine';
import { PROBE, deleteIf, probeConditions, putIf, unsafeServer } from './conditions.ts';
import { md5In } from './download.ts';
import { unless } from './errors.ts';
import { WRITE_ID, generationOf, headObject, unlessUnlisted } from './objects.ts';
import type { Requests } from './requests.ts';

/** Ends the write id of a tombstone, which stands for a removed object where a server has no conditional DELETE. */
const TOMBSTONE = '-removed';
const MAX_ATTEMPTS = 6;
const RACE_WAIT_MS = 25;

/**
 * An ETag is a hash of the bytes, so writing the same bytes again would leave a stale writer's condition true. Each
 * overwrite therefore ends in its write id, spelled in spaces and tabs, which a reader of JSON skips.
 */
function paddingOf(writeId: string): Buffer {
  const bits = [...Buffer.from(writeId.slice(0, 16), 'hex')].map((byte) => byte.toString(2).padStart(8, '0'));
  return Buffer.from(bits.join('').replaceAll('0', ' ').replaceAll('1', '\t'));
}

function withoutPadding(bytes: Buffer, writeId: string | undefined): Buffer {
  const padding = paddingOf(writeId ?? '');
  const end = bytes.length - padding.length;
  return end >= 0 && bytes.subarray(end).equals(padding) ? bytes.subarray(0, end) : bytes;
}

/** Reads and replaces the objects that runs race for, such as a ledger and a lease. */
export class SmallObjects {
  readonly #requests: Requests;
  #probed?: Promise<{ deletesIf: boolean }>;

  constructor(requests: Requests) {
    this.#requests = requests;
  }

  read(name: string): Promise<{ bytes: Buffer; generation: string } | undefined> {
    const requests = this.#requests;
    return requests
      .send(async ({ client, sdk }) => {
        const reply = await client
          .send(new sdk.GetObjectCommand({ Bucket: requests.bucket, Key: name }))
          .catch(unless([404], undefined));
        if (!reply?.Body) return undefined;
        const bytes = Buffer.from(await reply.Body.transformToByteArray());
        const [md5, writeId] = [md5In(reply, requests.bucket), reply.Metadata?.[WRITE_ID]];
        if (md5 && md5 !== createHash('md5').update(bytes).digest('hex'))
          throw new TransientError(`${requests.address}/${name} was damaged on its way here.`);
        if (writeId?.endsWith(TOMBSTONE)) return undefined;
        return { bytes: withoutPadding(bytes, writeId), generation: generationOf(reply) };
      })
      .catch(unlessUnlisted(requests, name));
  }

  /** As `LakeStorage.replace`. */
  async replace(name: string, bytes: Uint8Array | null, generation: string | undefined): Promise<boolean> {
    if (!bytes && generation === undefined) return !(await this.read(name));
    const requests = this.#requests;
    const { deletesIf } = await this.#probe(name);
    const writeId = randomBytes(8).toString('hex') + (bytes ? '' : TOMBSTONE);
    const write = (expected: string | undefined): Promise<string> => {
      if (expected !== undefined && !bytes && deletesIf) return deleteIf(requests, name, expected);
      // A new object keeps its exact bytes, since other programs may read it, as they do an entry of a Delta log.
      const padding = expected === undefined ? [] : [paddingOf(writeId)];
      return putIf(requests, name, Buffer.concat([bytes ?? Buffer.alloc(0), ...padding]), expected, writeId);
    };
    for (let attempt = 1, expected = generation, refusals = 0; ; attempt++) {
      const outcome = await write(expected).catch(async (error: unknown) => {
        if (!(error instanceof TransientError)) throw error;
        if ((await headObject(requests, name).catch(() => undefined))?.writeId === writeId) return 'written';
        throw error;
      });
      if (outcome === 'written') return true;
      const now = await headObject(requests, name);
      // A write whose reply was lost is repeated, and then fails its condition because of itself.
      if (now?.writeId === writeId) return true;
      if ((now?.writeId?.endsWith(TOMBSTONE) ? undefined : now?.generation) !== generation) return false;
      // The condition holds, so the write met a tombstone, or raced with another that failed too.
      if (outcome === 'refused' && generation !== undefined && ++refusals === MAX_ATTEMPTS)
        throw unsafeServer(requests, 'refuses If-Match with the right ETag');
      if (attempt === MAX_ATTEMPTS)
        throw new TransientError(`Writes to ${requests.address}/${name} keep colliding.`);
      if (now?.generation === expected) await sleep(RACE_WAIT_MS * attempt * (0.5 + Math.random()));
      expected = now?.generation;
    }
  }

  /** The probe lies beside the first object that is written, where the account is sure to be allowed. */
  #probe(name: string): Promise<{ deletesIf: boolean }> {
    return (this.#probed ??= probeConditions(this.#requests, name.replace(/[^/]*$/, PROBE)).catch(
      (error: unknown) => {
        this.#probed = undefined;
        throw error;
      },
    ));
  }
}
