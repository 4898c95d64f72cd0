import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { OperatorError } from './errors.ts';

/** What the server that holds a data folder tells other commands. Only its own user can ask. */
export interface Holder {
  readonly pid: number;
  readonly publicUrl: string;
  readonly databaseUrl: string;
}

export interface Hold {
  /** Until this is called, other commands wait for their turn. */
  announce(holder: Holder): void;
  release(): void;
}

const LOCK_NAME = 'lock.sock';
/** The shortest limit on a socket's path among the systems that Node runs on. */
const MAX_SOCKET_PATH_BYTES = 103;

/** Takes the folder, or finds the server that has it. The lock is a socket, so it ends with its process. */
export async function claimDataFolder(folder: string): Promise<{ hold: Hold } | { holder: Holder }> {
  if ((await mkdir(folder, { recursive: true, mode: 0o700 })) !== undefined) {
    // It is often made inside a project, whose commits and snapshots must not take it along.
    await writeFile(join(folder, '.gitignore'), '*\n');
  }
  const descriptor = openSync(folder, 'r');
  const path = join(process.platform === 'linux' ? `/proc/self/fd/${descriptor}` : folder, LOCK_NAME);
  if (Buffer.byteLength(path) > MAX_SOCKET_PATH_BYTES) {
    throw new OperatorError(
      `The path ${folder} is too long for the lock in it. Give a shorter one with --data.`,
    );
  }
  for (;;) {
    const hold = await listen(path);
    if (hold !== undefined) {
      return { hold };
    }
    const answer = await text(connect(path)).catch(async (error: NodeJS.ErrnoException) => {
      if (error.code === 'ECONNREFUSED') {
        await rm(path, { force: true });
      } else if (error.code !== 'ENOENT' && error.code !== 'ECONNRESET') {
        throw error;
      }
    });
    if (answer) {
      closeSync(descriptor);
      return { holder: JSON.parse(answer) as Holder };
    }
  }
}

async function listen(path: string): Promise<Hold | undefined> {
  const waiting = new Set<Socket>();
  let answer: string | undefined;
  const server = createServer((socket) => {
    socket.on('error', () => {});
    if (answer === undefined) {
      waiting.add(socket);
    } else {
      socket.end(answer);
    }
  });
  try {
    await once(server.listen(path), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') {
      return undefined;
    }
    throw error;
  }
  return {
    announce(holder) {
      answer = JSON.stringify(holder);
      waiting.forEach((socket) => socket.end(JSON.stringify(holder)));
    },
    release() {
      server.close();
      waiting.forEach((socket) => socket.destroy());
    },
  };
}
