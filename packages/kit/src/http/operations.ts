import { asyncProperty } from 'fast-check';
import { failure, summarize } from '../failure.ts';
import { event } from '../feedback.ts';
import { printedAs, type AsyncProperty } from '../property.ts';
import { asCurl } from './curl.ts';
import { OpenApiDocument } from './document.ts';
import { endpointsOf, isShadowed, type Endpoint, type Method } from './endpoints.ts';
import { requireHandler, send, type ApiResponse, type Handler } from './handlers.ts';
import { Requests, type ApiRequest, type RequestOptions } from './requests.ts';
import { Responses } from './responses.ts';

/** A failure shows this much of the response's body. */
const MAX_BODY_SHOWN = 2000;

export type OperationsOptions = Handler &
  RequestOptions & {
    /** Sent with each request. A function is called each time. The values are never printed. */
    readonly headers?: Readonly<Record<string, string | (() => string)>>;
    /** Fails any status that the operation does not document. Without it, only a 2xx has to be documented. */
    readonly strict?: boolean;
    /** A check of your own, after the others. It fails by returning false or by throwing. */
    readonly check?: (
      response: ApiResponse,
      request: ApiRequest,
    ) => boolean | void | PromiseLike<boolean | void>;
  };

export interface ApiOperation {
  /** Such as `GET /pets/{id}`. */
  readonly name: string;
  readonly method: Method;
  readonly path: string;
  readonly operationId: string | undefined;
  readonly property: AsyncProperty<ApiRequest>;
}

function describeResponse({ status, body }: ApiResponse): string {
  return `Response: ${status} ${body.length > MAX_BODY_SHOWN ? `${body.slice(0, MAX_BODY_SHOWN)}...` : body}`.trimEnd();
}

function requireKnownParameters(endpoints: readonly Endpoint[], options: RequestOptions): void {
  const known = new Set(endpoints.flatMap(({ parameters }) => parameters.map(({ name }) => name)));
  const stranger = Object.keys(options.parameters ?? {}).find((name) => !known.has(name));
  if (stranger !== undefined) throw new TypeError(`parameters names ${stranger}, which no operation takes.`);
  if (options.baseUrl !== undefined && !/^https?:\/\/[^/]/.test(options.baseUrl)) {
    throw new TypeError(
      `baseUrl must be a whole address such as http://localhost/api, not ${options.baseUrl}.`,
    );
  }
}

/**
 * A property for each operation of an OpenAPI 3.0 or 3.1 document: valid and nearly valid requests
 * never get a 5xx, and responses match their schemas.
 */
export function operations(openApi: object, options: OperationsOptions): ApiOperation[] {
  const document = new OpenApiDocument(openApi);
  requireHandler(options);
  const endpoints = endpointsOf(document);
  if (endpoints.length === 0) throw new TypeError('The document has no operations under "paths".');
  requireKnownParameters(endpoints, options);
  const requests = new Requests(document, options);
  const responses = new Responses(document, options.strict === true);
  const fixed = Object.entries(options.headers ?? {}).map(
    ([name, value]) => [name.toLowerCase(), value] as const,
  );
  const secrets = fixed.map(([name]) => name);
  const templates = endpoints.map(({ path }) => path);

  const attempt = async (endpoint: Endpoint, request: ApiRequest): Promise<void> => {
    const refuse = (headline: string, details: readonly string[], cause?: unknown): Error =>
      failure('ApiError', headline, [asCurl(request, secrets), ...details], cause);
    const headers = Object.fromEntries(
      fixed.map(([key, value]) => [key, typeof value === 'string' ? value : value()]),
    );
    const response = await send(options, request, headers).catch((error: unknown) => {
      throw refuse(`The handler threw ${summarize(error)}`, [], error);
    });
    event(`status of a ${request.kind} request`, String(response.status));
    if (response.status >= 500) throw refuse('The response is a server error', [describeResponse(response)]);
    const path = request.url.slice(requests.baseOf(endpoint).length).replace(/\?.*/, '');
    if (isShadowed(endpoint.path, path, templates)) return;
    const complaint = responses.complaint(endpoint, response);
    if (complaint !== undefined) {
      throw refuse(`The response has ${complaint.kind}`, [
        describeResponse(response),
        ...(complaint.details ?? []),
      ]);
    }
    if ((await options.check?.(response, request)) === false)
      throw refuse('The response fails the check', [describeResponse(response)]);
  };

  return endpoints.map((endpoint) => {
    const { method, path, operationId } = endpoint;
    const name = `${method} ${path}`;
    // A header that is given, such as an API key, is not also generated.
    const parameters = endpoint.parameters.filter(
      (each) => each.place !== 'header' || !secrets.includes(each.name.toLowerCase()),
    );
    const printed = requests
      .of({ ...endpoint, parameters })
      .map((request) => printedAs(request, () => asCurl(request, secrets)));
    responses.prepare(endpoint);
    return {
      name,
      method,
      path,
      operationId,
      property: asyncProperty(printed, (request) => attempt(endpoint, request)),
    };
  });
}
