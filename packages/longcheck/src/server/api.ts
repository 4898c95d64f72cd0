import { setTimeout as sleep } from 'node:timers/promises';
import type { ProjectRoute, RouteInput, RouteResponse } from '@longcheck/protocol/api/route';
import type { z } from 'zod';
import type { Connection } from './connection.ts';
import { send, type ServerRequest } from './http.ts';
import { notLongcheck, ServerError } from './refusal.ts';

/** A server that has never answered is probably at another address, so say so soon. */
const FIRST_CONTACT_PATIENCE_SECONDS = 1;
/** Outlasts a restart of the API or its database. */
const PATIENCE_SECONDS = 60;
const FIRST_PAUSE_SECONDS = 0.25;
const LONGEST_PAUSE_SECONDS = 8;

interface Call<Route> {
  readonly params?: RouteInput<Route, 'params'>;
  readonly query?: RouteInput<Route, 'query'>;
  readonly body?: RouteInput<Route, 'body'>;
  readonly signal?: AbortSignal;
}

/** The server, for a command. Every request that it makes is safe to repeat. */
export class Api {
  readonly connection: Connection;
  #answered = false;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  call<Route extends ProjectRoute>(
    route: Route,
    { params, query, body, signal }: Call<Route> = {},
  ): Promise<RouteResponse<Route>> {
    const values = new Map(Object.entries(params ?? {}));
    const path = route.path.replace(/:(\w+)/g, (_, name: string) =>
      encodeURIComponent(String(values.get(name))),
    );
    const pairs = Object.entries(query ?? {}).filter(([, value]) => value !== undefined);
    const search = new URLSearchParams(pairs.map(([name, value]): [string, string] => [name, String(value)]));
    const request = {
      method: route.method,
      path: search.size === 0 ? path : `${path}?${search.toString()}`,
      json: body,
      signal,
    };
    return this.request<Route['response']>(request, route.response);
  }

  async request<Schema extends z.ZodType>(request: ServerRequest, schema: Schema): Promise<z.output<Schema>> {
    const started = Date.now();
    for (let pause = FIRST_PAUSE_SECONDS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_SECONDS)) {
      try {
        const reply = await send(this.connection, request);
        const parsed = schema.safeParse(reply.body);
        if (!parsed.success) {
          throw notLongcheck(this.connection, reply);
        }
        this.#answered = true;
        return parsed.data;
      } catch (error) {
        if (!(error instanceof ServerError && error.passing)) {
          throw error;
        }
        this.#answered ||= error.status !== undefined;
        const delay = Math.max(pause, error.retryAfterSeconds);
        const patience = this.#answered ? PATIENCE_SECONDS : FIRST_CONTACT_PATIENCE_SECONDS;
        if ((Date.now() - started) / 1000 + delay > patience + error.retryAfterSeconds) {
          throw error;
        }
        await sleep(delay * 1000, undefined, { signal: request.signal });
      }
    }
  }
}
