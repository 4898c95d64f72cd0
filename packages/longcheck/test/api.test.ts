import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { Api } from '../src/server/api.ts';
import { findConnection } from '../src/server/connection.ts';
import { buildSnapshot } from '../src/snapshot/build.ts';
import { sendSnapshot } from '../src/snapshot/send.ts';
import { answer, mockServer } from './support/mock-server.ts';
import { temporaryFolder } from './support/project.ts';

const request = { method: 'GET', path: '/settings' };
const schema = z.object({ fine: z.boolean() });

test('the address may have a path, a final slash or a line break', () => {
  const env = { LONGCHECK_URL: 'https://example.com/tools/api/v1/\n', LONGCHECK_TOKEN: ' t\n' };
  expect(findConnection(env)).toEqual({ url: 'https://example.com/tools', token: 't' });
  expect(() => findConnection({ ...env, LONGCHECK_URL: 'localhost:7000' })).toThrow('not an http');
  expect(() => findConnection({ ...env, LONGCHECK_TOKEN: '' })).toThrow('LONGCHECK_TOKEN is not');
});

test('a dropped connection and a busy server are tried again', async () => {
  const server = await mockServer((_, response) => {
    if (server.requests.length === 2) {
      response.destroy();
    } else {
      answer(response, server.requests.length === 1 ? 503 : 200, { fine: true });
    }
  });
  expect(await new Api(server.connection).request(request, schema)).toEqual({ fine: true });
  expect(server.requests).toHaveLength(3);
});

test.each([
  [401, { error: { code: 'x', message: 'It has expired.' } }, 'refused the token: It has expired.'],
  [404, 'a page', 'did not answer as a Longcheck server'],
  [200, 'a page', 'did not answer as a Longcheck server'],
  [308, {}, 'redirects to /elsewhere'],
  [413, 'a proxy', 'too large'],
])('HTTP %d with %o is explained, and not tried again', async (status, body, message) => {
  const server = await mockServer((_, response) =>
    answer(response, status, body, { location: '/elsewhere' }),
  );
  await expect(new Api(server.connection).request(request, schema)).rejects.toThrow(message);
  expect(server.requests).toHaveLength(1);
});

test.each([100, 2_000_000])('a file of %d bytes that changes during the upload is named', async (size) => {
  const project = temporaryFolder().write({ 'a.bin': randomBytes(size) });
  const snapshot = await buildSnapshot(project.path, {});
  project.write({ 'a.bin': randomBytes(size) });
  const server = await mockServer((_, response) =>
    answer(response, 200, { id: '', missing: [...snapshot.blobs.keys()], stored: 1 }),
  );
  const sending = sendSnapshot(new Api(server.connection), snapshot, { needed: 0, done: 0, sentBytes: 0 });
  await expect(sending).rejects.toThrow('a.bin changed during the upload');
});
