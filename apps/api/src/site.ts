import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { extname, join, relative } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { FastifyInstance, FastifyReply } from 'fastify';

export const CLIENT_PATH = '/longcheck.tgz';

export interface SiteFiles {
  /** The folder of the dashboard's static export. */
  readonly dashboard: string;
  readonly clientTarball: string;
}

interface Asset {
  readonly type: string;
  readonly etag: string;
  readonly content: Buffer;
  readonly compressed: Buffer | undefined;
}

const TEXT_TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.txt': 'text/plain',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};
const BINARY_TYPES: Record<string, string> = {
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.woff2': 'font/woff2',
  '.tgz': 'application/gzip',
};

/** Serves from a list made at the start, so no request ever names a file on disk. */
export async function addSite(app: FastifyInstance, files: SiteFiles): Promise<void> {
  const assets = new Map([[CLIENT_PATH, await load(files.clientTarball)]]);
  for (const entry of await readdir(files.dashboard, { recursive: true, withFileTypes: true })) {
    if (entry.isFile()) {
      const file = join(entry.parentPath, entry.name);
      assets.set(`/${relative(files.dashboard, file)}`.replace(/\/index\.html$/, '/'), await load(file));
    }
  }

  app.setNotFoundHandler((request, reply) => {
    const [, encodedPath = '', query = ''] = /^([^?]*)(.*)$/s.exec(request.url) ?? [];
    const path =
      request.method === 'GET' || request.method === 'HEAD' ? decodeURIComponent(encodedPath) : '?';
    const asset = assets.get(path);
    if (asset === undefined && assets.has(`${path}/`)) {
      return reply.redirect(`${path}/${query}`, 308);
    }
    if (asset === undefined) {
      return send(reply.status(404), assets.get('/404.html'));
    }
    const lasting = path.startsWith('/_next/static/');
    reply.header('cache-control', lasting ? 'public, max-age=31536000, immutable' : 'no-cache');
    reply.header('etag', asset.etag);
    return request.headers['if-none-match'] === asset.etag ? reply.status(304).send() : send(reply, asset);
  });
}

function send(reply: FastifyReply, asset: Asset | undefined): FastifyReply {
  if (asset === undefined) {
    return reply.send('Not found');
  }
  reply.type(asset.type).header('vary', 'accept-encoding');
  return asset.compressed !== undefined && reply.request.headers['accept-encoding']?.includes('gzip')
    ? reply.header('content-encoding', 'gzip').send(asset.compressed)
    : reply.send(asset.content);
}

async function load(file: string): Promise<Asset> {
  const content = await readFile(file);
  const textType = TEXT_TYPES[extname(file)];
  return {
    type: textType
      ? `${textType}; charset=utf-8`
      : (BINARY_TYPES[extname(file)] ?? 'application/octet-stream'),
    etag: `W/"${createHash('sha256').update(content).digest('base64url')}"`,
    content,
    compressed: textType ? await promisify(gzip)(content) : undefined,
  };
}
