import { pingDatabase } from '@longcheck/store/database';
import type { FastifyInstance } from 'fastify';

export function addHealthRoutes(app: FastifyInstance): void {
  const options = { schema: { hide: true } };
  app.get('/livez', options, async () => ({ status: 'alive' }));
  app.get('/healthz', options, async () => {
    await pingDatabase(app.services.database);
    return { status: 'ready' };
  });
}
