import { randomUUID } from 'node:crypto';
import cookie from '@fastify/cookie';
import swagger from '@fastify/swagger';
import Fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import { jsonSchemaTransform } from 'fastify-type-provider-zod';
import * as z from 'zod';
import { addSerializer } from './frame/answers.ts';
import { addBodyParsers } from './frame/bodies.ts';
import { ApiError, handleError } from './frame/errors.ts';
import { addGate } from './frame/gate.ts';
import { addSecurityHeaders } from './frame/headers.ts';
import { addHealthRoutes } from './frame/health.ts';
import { addObservation, type RequestObserver } from './frame/observe.ts';
import { addRoute } from './frame/route.ts';
import type { Services } from './frame/services.ts';
import { ROUTE_GROUPS } from './routes/list.ts';
import { addSite, type SiteFiles } from './site.ts';

export interface AppOptions {
  readonly log?: FastifyBaseLogger;
  /** The addresses of the proxies whose X-Forwarded-For is believed. */
  readonly trustProxy?: string;
  readonly observe?: RequestObserver;
  readonly site?: SiteFiles;
}

/** A connection that says nothing for this long is closed. An upload may take any time, while it moves. */
const IDLE_MILLISECONDS = 120_000;

export async function createApp(services: Services, options: AppOptions = {}): Promise<FastifyInstance> {
  const app = Fastify({
    loggerInstance: options.log,
    logController: new LogController({ disableRequestLogging: true }),
    connectionTimeout: IDLE_MILLISECONDS,
    routerOptions: { maxParamLength: 512 },
    trustProxy: options.trustProxy ?? false,
    genReqId: () => randomUUID(),
    frameworkErrors: (error, request, reply) => void handleError(error, request, reply),
  });
  app.decorate('services', services);
  addBodyParsers(app);
  addSecurityHeaders(app);
  addObservation(app, options.observe);
  addSerializer(app);
  app.setErrorHandler(handleError);
  await app.register(cookie);
  await app.register(swagger, {
    transform: jsonSchemaTransform,
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Longcheck', version: services.version },
      components: {
        securitySchemes: {
          token: { type: 'http', scheme: 'bearer' },
          session: { type: 'apiKey', in: 'cookie', name: 'longcheck-session' },
        },
      },
    },
  });
  await app.register(addApi, { prefix: '/api/v1' });
  addHealthRoutes(app);
  if (options.site !== undefined) {
    await addSite(app, options.site);
  }
  return app;
}

async function addApi(api: FastifyInstance): Promise<void> {
  await addGate(api);
  api.setNotFoundHandler(() => {
    throw new ApiError(404, 'no-route', 'There is no such route. /api/v1/openapi.json lists them all.');
  });
  const document = {
    method: 'GET',
    path: '/openapi.json',
    access: 'anyone',
    summary: 'This document',
    response: z.looseObject({}),
  } as const;
  addRoute(api, document, async () => ({ ...api.swagger() }));
  for (const addRoutes of ROUTE_GROUPS) {
    await api.register(async (group) => addRoutes(group, api.services));
  }
}
