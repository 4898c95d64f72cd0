import type { FastifyInstance } from 'fastify';

export type RequestObserver = (answer: {
  method: string;
  route: string;
  status: number;
  seconds: number;
}) => void;

/** Logs the route's pattern, and never the URL, the headers or the body, any of which can hold a secret. */
export function addObservation(app: FastifyInstance, observe: RequestObserver | undefined): void {
  app.addHook('onResponse', async (request, reply) => {
    const answer = {
      method: request.method,
      route: request.routeOptions.url ?? 'other',
      status: reply.statusCode,
      seconds: Math.round(reply.elapsedTime * 1000) / 1e6,
    };
    observe?.(answer);
    request.log[answer.route.startsWith('/api/') ? 'info' : 'debug'](
      { ...answer, address: request.ip },
      'request',
    );
  });
}
