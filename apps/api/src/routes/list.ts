import type { FastifyInstance } from 'fastify';
import type { Services } from '../frame/services.ts';
import { addProjectRoutes } from './projects.ts';
import { addTokenRoutes } from './tokens.ts';

export const ROUTE_GROUPS: readonly ((api: FastifyInstance, services: Services) => void)[] = [
  addProjectRoutes,
  addTokenRoutes,
];
