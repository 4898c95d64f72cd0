import type { Method } from './endpoints.ts';
import type { ApiRequest } from './requests.ts';

export interface ApiResponse {
  readonly status: number;
  /** In lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

interface Injection {
  method: Method;
  url: string;
  headers: Record<string, string>;
  payload?: string;
}

interface Injected {
  readonly statusCode: number;
  readonly headers: Readonly<Record<string, string | number | readonly string[] | undefined>>;
  readonly body: string;
}

/** The code under test. It is all that is ever called: no connection is opened. */
export type Handler =
  | { readonly fetch: (request: Request) => Response | PromiseLike<Response>; readonly inject?: undefined }
  | { readonly inject: (request: Injection) => PromiseLike<Injected>; readonly fetch?: undefined };

export function requireHandler(handler: Handler): void {
  if ((typeof handler?.fetch === 'function') === (typeof handler?.inject === 'function')) {
    throw new TypeError(
      'Pass either fetch: (request) => response, or inject: (request) => app.inject(request).',
    );
  }
}

export async function send(
  handler: Handler,
  request: ApiRequest,
  fixedHeaders: Record<string, string>,
): Promise<ApiResponse> {
  const { method, url, body } = request;
  const headers = { ...request.headers, ...fixedHeaders };
  if (handler.inject !== undefined) {
    const { host, pathname, search } = new URL(url);
    const injected = await handler.inject({
      method,
      url: pathname + search,
      headers: { host, ...headers },
      payload: body,
    });
    const entries = Object.entries(injected.headers).map(([name, value]) => [
      name.toLowerCase(),
      [value].flat().join(', '),
    ]);
    return { status: injected.statusCode, headers: Object.fromEntries(entries), body: injected.body };
  }
  const response = await handler.fetch(new Request(url, { method, headers, body }));
  if (typeof response?.status !== 'number') throw new TypeError('The handler did not return a Response');
  const isEndless = response.headers.get('content-type')?.startsWith('text/event-stream') === true;
  if (isEndless) await response.body?.cancel();
  return {
    status: response.status,
    headers: Object.fromEntries(response.headers),
    body: isEndless ? '' : await response.text(),
  };
}
