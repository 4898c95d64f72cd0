import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The built command. `npm test` and `npm run build` build it. */
export const SERVER = join(import.meta.dirname, '../dist/main.js');

/** A developer's own DATABASE_URL must never be the database of a test. */
function environment(env) {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(DATABASE_URL|REDIS_URL|LONGCHECK_)/.test(name),
  );
  return { ...Object.fromEntries(own), ...env };
}

/** Runs a short command of the server to its end. */
export function runServer(parameters, env = {}, program = SERVER) {
  return new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, [program, ...parameters], { env: environment(env) }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** Starts a lasting command. `printed(pattern)` waits for it on either stream, and gives the match. */
export function spawnServer(parameters, env = {}, program = SERVER) {
  const child = spawn(process.execPath, [program, ...parameters], { env: environment(env) });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      output += text;
      child.emit('output');
    });
  }
  return {
    child,
    output: () => output,
    printed: async (pattern: RegExp) => {
      while (!pattern.test(output)) {
        if ((await Promise.race([once(child, 'output'), closed.then(() => 'closed')])) === 'closed') {
          throw new Error(`The server ended before it printed ${pattern}:\n${output}`);
        }
      }
      return pattern.exec(output);
    },
    /** Gives the exit status. */
    async kill(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return (await closed)[0];
    },
  };
}

/** `longcheck-server start` on a free port, in a new data folder unless given one. Call `stop` in `afterAll`. */
export async function startServer({
  data = '',
  port = 0,
  workers = 1,
  demo = false,
  env = {},
  program = SERVER,
} = {}) {
  const folder = data || (await mkdtemp(join(tmpdir(), 'longcheck-test-data-')));
  const options = [
    '--data',
    folder,
    '--port',
    String(port),
    '--workers',
    String(workers),
    ...(demo ? [] : ['--no-demo']),
  ];
  const server = spawnServer(['start', ...options], env, program);
  const [, url] = await server.printed(/ready at (\S+),[^]*#token=/);

  async function print(...parameters) {
    const { status, stdout, stderr } = await runServer([...parameters, '--data', folder], env, program);
    if (status !== 0) {
      throw new Error(stderr);
    }
    return stdout.trim();
  }

  return {
    ...server,
    url,
    data: folder,
    token: (project = 'shop') => print('token', '--project', project),
    loginLink: () => print('login-link'),
    async stop() {
      await server.kill();
      if (!data) {
        await rm(folder, { recursive: true, force: true });
      }
    },
  };
}
