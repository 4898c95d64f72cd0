import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { OperatorError } from '../errors.ts';
import { findFreePort } from '../free-port.ts';
import { preparePrograms, type Programs } from './programs.ts';

export interface EmbeddedPostgres {
  readonly url: string;
  /** Settles, with the end of its log, if Postgres ends without having been asked to. */
  readonly lost: Promise<string>;
  stop(): Promise<void>;
}

interface Options {
  /** False gives up safety from a power cut, for speed in tests. */
  readonly durable?: boolean;
}

/** The Postgres of a server that was killed needs a moment to write a checkpoint and go. */
const START_ATTEMPTS = 120;
const RETRY_MILLISECONDS = 250;
const PASSING_TROUBLE =
  /lock file .* already exists|shared memory block .* is still in use|Address already in use/;

/** Postgres shuts down when its standard input closes, which also happens if this process is killed. */
const RUN_UNTIL_INPUT_ENDS =
  'exec 3<&0; (read _ <&3; kill -INT $$) >/dev/null 2>&1 & exec postgres "$@" 3<&-';

/** Starts the Postgres kept in `dataFolder`, creating it the first time. */
export async function startPostgres(dataFolder: string, options: Options = {}): Promise<EmbeddedPostgres> {
  const programs = await preparePrograms();
  const folder = join(dataFolder, 'postgres');
  if (!existsSync(folder)) {
    await initialize(programs, dataFolder, options);
  }
  // It keeps its port while it can, so that whatever is connected finds it again after a restart.
  const portFile = join(dataFolder, 'postgres-port');
  let port = Number(await readFile(portFile, 'utf8').catch(() => '')) || (await findFreePort());
  for (let attempt = 1; ; attempt++) {
    const settings = [
      `port=${port}`,
      'listen_addresses=127.0.0.1',
      'unix_socket_directories=',
      'max_connections=300',
      'jit=off',
      ...(options.durable === false ? ['fsync=off', 'full_page_writes=off'] : []),
    ];
    const parameters = ['-D', programs.dataPath(folder), ...settings.flatMap((setting) => ['-c', setting])];
    const child = programs.run(folder, RUN_UNTIL_INPUT_ENDS, parameters);
    const { ready, ended } = watch(child);
    const log = await Promise.race([ready, ended]);
    if (log === undefined) {
      await writeFile(portFile, String(port)).catch(() => {});
      let stopping = false;
      return {
        url: await describeUrl(dataFolder, port),
        lost: ended.then((output) => (stopping ? new Promise<never>(() => {}) : output)),
        async stop() {
          stopping = true;
          child.stdin.destroy();
          await ended;
        },
      };
    }
    if (attempt === START_ATTEMPTS || !PASSING_TROUBLE.test(log)) {
      throw new OperatorError(`Embedded Postgres did not start in ${folder}. It said:\n${log}`);
    }
    port = log.includes('Address already in use') ? await findFreePort() : port;
    await delay(RETRY_MILLISECONDS);
  }
}

async function describeUrl(dataFolder: string, port: number): Promise<string> {
  const password = await readFile(join(dataFolder, 'postgres-password'), 'utf8');
  return `postgres://longcheck:${password.trim()}@127.0.0.1:${port}/postgres`;
}

/** Works in a folder of its own, so that an interrupted first start leaves nothing half made. */
async function initialize(programs: Programs, dataFolder: string, { durable }: Options): Promise<void> {
  const draft = join(dataFolder, 'postgres.new');
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft, { recursive: true, mode: 0o700 });
  const password = randomBytes(24).toString('hex');
  await writeFile(join(dataFolder, 'postgres-password'), password, { mode: 0o600, flush: true });
  const child = programs.run(draft, 'cat | initdb "$@"', [
    `--pgdata=${programs.dataPath(draft)}`,
    '--username=longcheck',
    '--auth=scram-sha-256',
    '--pwfile=/dev/stdin',
    '--encoding=UTF8',
    '--locale=C',
    ...(durable === false ? ['--no-sync'] : []),
  ]);
  child.stdin.end(`${password}\n`);
  const log = await watch(child).ended;
  if (child.exitCode !== 0) {
    throw new OperatorError(`Embedded Postgres could not create its files in ${draft}. It said:\n${log}`);
  }
  await rename(draft, join(dataFolder, 'postgres'));
}

function watch(child: ChildProcessWithoutNullStreams): { ready: Promise<undefined>; ended: Promise<string> } {
  let log = '';
  child.stdout.resume();
  child.stdin.on('error', () => {});
  const ready = new Promise<undefined>((resolve) => {
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      log += text;
      if (log.includes('database system is ready to accept connections')) {
        resolve(undefined);
      }
      log = log.slice(-4096);
    });
  });
  const ended = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('close', () => resolve(log));
  });
  return { ready, ended };
}
