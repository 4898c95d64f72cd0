import { availableParallelism } from 'node:os';

export const DEFAULT_ADDRESS = { host: '127.0.0.1', port: 4870 };
export const DEFAULT_DATA_FOLDER = '.longcheck-data';

/** `start` shares its machine with the database, the API and a person, so it leaves a core free where it can. */
export const DEFAULT_WORKERS = {
  start: Math.min(Math.max(availableParallelism() - 1, 2), availableParallelism(), 8),
  worker: availableParallelism(),
};
