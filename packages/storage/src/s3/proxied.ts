// AWS's library ignores the proxy variables, so its requests take the route of tripline's own downloads.
import { TriplineError, messageOf } from '@tripline/core';
import { RunStoppedError } from '@tripline/engine';
import { openRoute, proxyVariable } from '../http/proxy.ts';

/** As the library hands it over: signed, and with its path escaped. */
interface SignedRequest {
  readonly protocol: string;
  readonly hostname: string;
  readonly port?: number;
  readonly method: string;
  readonly path: string;
  readonly query?: Readonly<Record<string, string | null>>;
  readonly headers: Record<string, string>;
  readonly body?: string | Uint8Array;
}

export interface RequestHandler {
  handle(request: SignedRequest, options?: { abortSignal?: AbortSignal }): Promise<{ response: unknown }>;
}

function pathOf({ path, query = {} }: SignedRequest): string {
  const pairs = Object.entries(query).map((pair) =>
    pair.map((text) => encodeURIComponent(text ?? '')).join('='),
  );
  return pairs.length > 0 ? `${path}?${pairs.join('&')}` : path;
}

/** undici reports a refused tunnel as an abort. It is an outage only where the proxy says that it is one. */
function explain(error: unknown, variable: string): unknown {
  const status = /^Proxy response \((\d+)\)/.exec(messageOf(error))?.[1];
  if (status === undefined) return error;
  const message = `the proxy in ${variable} answered ${status}`;
  if (Number(status) >= 500) return Object.assign(new Error(message), { code: 'ECONNREFUSED' });
  return new RunStoppedError(
    `S3 cannot be reached: ${message}. Check its address and password, or set NO_PROXY.`,
  );
}

/** Undefined where no proxy is set for that server. */
export async function proxiedHandler(
  server: URL,
  connectMs: number,
  silenceMs: number,
): Promise<RequestHandler | undefined> {
  const variable = proxyVariable(server);
  if (!variable) return undefined;
  const route = await openRoute(server, connectMs, new AbortController().signal).catch((error: unknown) => {
    throw error instanceof TriplineError ? new RunStoppedError(error.message) : error;
  });
  return {
    async handle(request, { abortSignal: signal } = {}) {
      const { protocol, hostname, port, headers, body } = request;
      const { statusCode, ...reply } = await route
        .request({
          origin: `${protocol}//${hostname}${port ? `:${port}` : ''}`,
          path: pathOf(request),
          method: request.method,
          ...{ headers, body, signal, headersTimeout: silenceMs, bodyTimeout: silenceMs },
        })
        .catch((error: unknown) => {
          throw explain(error, variable);
        });
      // A body that is dropped unread reports that as an error.
      return { response: { statusCode, headers: reply.headers, body: reply.body.on('error', () => {}) } };
    },
  };
}
