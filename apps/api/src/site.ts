import { readdir } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import send from '@fastify/send';
import type { FastifyInstance, FastifyReply } from 'fastify';

export const CLIENT_PATH = '/longcheck.tgz';

export interface SiteFiles {
  /** The folder of the dashboard's static export. Each file of text has its gzip beside it, as `NAME.gz`. */
  readonly dashboard: string;
  readonly clientTarball: string;
}

const ETAG_ONLY = { cacheControl: false, contentType: false, lastModified: false, acceptRanges: false };

send.mime.define({ 'text/javascript': ['js'], 'application/gzip': ['tgz'] }, true);

/** Serves from a list made at the start, so no request ever names a file on disk. */
export async function addSite(app: FastifyInstance, { dashboard, clientTarball }: SiteFiles): Promise<void> {
  const entries = await readdir(dashboard, { recursive: true, withFileTypes: true });
  const files = new Set(
    entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name)),
  );
  const byPath = new Map([[CLIENT_PATH, clientTarball]]);
  for (const file of [...files].filter((name) => !name.endsWith('.gz'))) {
    byPath.set(`/${relative(dashboard, file)}`.replace(/\/index\.html$/, '/'), file);
  }

  async function sendFile(reply: FastifyReply, file: string): Promise<FastifyReply> {
    const { raw, headers } = reply.request;
    const isCompressed = files.has(`${file}.gz`) && headers['accept-encoding']?.includes('gzip');
    const name = encodeURIComponent(basename(file) + (isCompressed ? '.gz' : ''));
    const answer = await send(raw, name, { ...ETAG_ONLY, root: dirname(file) });
    if (answer.type === 'error') {
      throw answer.metadata.error;
    }
    const type = send.mime.getType(file) ?? 'application/octet-stream';
    return reply
      .status(reply.statusCode === 404 ? 404 : answer.statusCode)
      .headers({
        ...answer.headers,
        vary: 'accept-encoding',
        ...(isCompressed && { 'content-encoding': 'gzip' }),
      })
      .type(files.has(`${file}.gz`) ? `${type}; charset=utf-8` : type)
      .send(answer.stream);
  }

  app.setNotFoundHandler((request, reply) => {
    const [, encodedPath = '', query = ''] = /^([^?]*)(.*)$/s.exec(request.url) ?? [];
    const path =
      request.method === 'GET' || request.method === 'HEAD' ? decodeURIComponent(encodedPath) : '?';
    const file = byPath.get(path);
    if (file === undefined && byPath.has(`${path}/`)) {
      return reply.redirect(`${path}/${query}`, 308);
    }
    if (file === undefined) {
      return sendFile(reply.status(404), join(dashboard, '404.html'));
    }
    const lasting = path.startsWith('/_next/static/');
    return sendFile(
      reply.header('cache-control', lasting ? 'public, max-age=31536000, immutable' : 'no-cache'),
      file,
    );
  });
}
