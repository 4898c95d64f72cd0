import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { projectRoutes as routes } from '@longcheck/protocol/api/routes';
import type { Database } from '@longcheck/store/database';
import { getExamplesVersion, loadReplayables } from '@longcheck/store/failures/replayables';
import { reportFindings } from '@longcheck/store/failures/sighting';
import type { ProjectView } from '@longcheck/store/projects/lock';
import type { FastifyInstance } from 'fastify';
import type { Services } from '../frame/services.ts';
import { shareReads } from '../frame/shared-read.ts';
import { addProjectRoute } from './project-route.ts';

const MAX_CACHED_BYTES = 64 * 1024 ** 2;

interface Answer {
  readonly etag: string;
  readonly plain: Buffer;
  readonly zipped: Buffer;
}

export function addExampleRoutes(api: FastifyInstance, { database }: Services): void {
  const answers = new AnswerCache(database);

  addProjectRoute(api, routes.getExamples, async ({ view, request, reply }) => {
    const { etag, plain, zipped } = await answers.get(view);
    reply.headers({ etag, 'cache-control': 'private, no-cache', vary: 'accept-encoding' });
    if (request.headers['if-none-match']?.includes(etag)) {
      return reply.status(304).send();
    }
    reply.type('application/json; charset=utf-8');
    const takesGzip = /\bgzip\b(?!;q=0(,|$))/.test(request.headers['accept-encoding'] ?? '');
    return takesGzip ? reply.header('content-encoding', 'gzip').send(zipped) : reply.send(plain);
  });

  addProjectRoute(api, routes.reportFindings, async ({ view, body }) => ({
    failures: await reportFindings(database, view, body),
  }));
}

/** Every test run asks for the examples and they seldom change, so each answer is built once for all who ask. */
class AnswerCache {
  readonly #database: Database;
  readonly #readVersion: (projectId: string) => Promise<number>;
  readonly #entries = new Map<string, { version: number; answer: Promise<Answer>; bytes: number }>();

  constructor(database: Database) {
    this.#database = database;
    this.#readVersion = shareReads((projectId) => getExamplesVersion(database, projectId));
  }

  async get(view: ProjectView): Promise<Answer> {
    // Read before the examples, so that an answer is never older than its version.
    const version = await this.#readVersion(view.projectId);
    const cached = this.#entries.get(view.projectId);
    if (cached?.version === version) {
      return cached.answer;
    }
    const entry = { version, answer: this.#build(view), bytes: 0 };
    this.#entries.delete(view.projectId);
    this.#entries.set(view.projectId, entry);
    try {
      const answer = await entry.answer;
      entry.bytes = answer.plain.length + answer.zipped.length;
      this.#evict();
      return answer;
    } catch (error) {
      this.#entries.delete(view.projectId);
      throw error;
    }
  }

  async #build(view: ProjectView): Promise<Answer> {
    const plain = Buffer.from(JSON.stringify(await loadReplayables(this.#database, view)));
    const etag = `W/"${createHash('sha256').update(plain).digest('hex').slice(0, 32)}"`;
    return { etag, plain, zipped: await promisify(gzip)(plain) };
  }

  /** Keeps the newest, whatever its size. */
  #evict(): void {
    let bytes = 0;
    for (const [at, [projectId, entry]] of [...this.#entries].toReversed().entries()) {
      bytes += entry.bytes;
      if (at > 0 && bytes > MAX_CACHED_BYTES) {
        this.#entries.delete(projectId);
      }
    }
  }
}
