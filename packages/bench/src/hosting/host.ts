import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { clientCommand, repositoryRoot } from '../repository.ts';
import { Daemon, findFreePort } from './processes.ts';

export const serverCommand = [process.execPath, join(repositoryRoot, 'apps/server/dist/main.js')] as const;

/** The built `longcheck-server start`, with no workers, in a temporary folder and with one project. */
export interface Host {
  readonly folder: string;
  readonly data: string;
  readonly url: string;
  readonly token: string;
  readonly databaseUrl: string;
  readonly server: Daemon;
  close(): Promise<void>;
}

/** What one of the server's short commands prints. */
export async function askServer(data: string, ...command: string[]): Promise<string> {
  const [node, main] = serverCommand;
  const { stdout } = await promisify(execFile)(node, [main, ...command, '--data', data], { env: {} });
  return stdout.trim();
}

export async function startHost(env: NodeJS.ProcessEnv = {}): Promise<Host> {
  const folder = mkdtempSync(join(tmpdir(), 'longcheck-host-'));
  const data = join(folder, 'data');
  const port = await findFreePort();
  const flags = ['--data', data, '--port', String(port), '--workers', '0', '--no-demo'];
  const server = new Daemon([...serverCommand, 'start', ...flags], env, /is ready/);
  await server.start();
  const read = (name: string): string => readFileSync(join(data, name), 'utf8');
  return {
    folder,
    data,
    server,
    url: `http://127.0.0.1:${port}`,
    token: await askServer(data, 'token', '--project', 'bench'),
    databaseUrl: `postgres://longcheck:${read('postgres-password')}@127.0.0.1:${read('postgres-port')}/postgres`,
    async close() {
      await server.kill('SIGTERM');
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** Runs the built client's `upload` on a folder that is no repository. It throws unless the server acknowledged. */
export async function upload(
  { url, token }: Pick<Host, 'url' | 'token'>,
  cwd: string,
  flags: readonly string[],
): Promise<{ campaign: { id: string }; sentBytes: number }> {
  const env = { PATH: process.env.PATH, LONGCHECK_URL: url, LONGCHECK_TOKEN: token };
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [clientCommand, 'upload', '--json', ...flags],
    { cwd, env },
  );
  return JSON.parse(stdout) as { campaign: { id: string }; sentBytes: number };
}

export class StatusError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** A GET, or with a body a POST, below the token's own project. */
export async function call<Answer>(
  { url, token }: Pick<Host, 'url' | 'token'>,
  path: string,
  body?: object,
): Promise<Answer> {
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const sending = body && { method: 'POST', body: JSON.stringify(body) };
  const response = await fetch(`${url}/api/v1/projects/-${path}`, { headers, ...sending });
  if (!response.ok) {
    throw new StatusError(response.status, `${path} gave ${response.status}: ${await response.text()}`);
  }
  return (await response.json()) as Answer;
}
