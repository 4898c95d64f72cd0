import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';

/** Below the ports that systems give to outgoing connections, so that none takes it while its owner restarts. */
const PORTS = [20_000, 32_768] as const;

/** Another process may take the port before the caller does, so be ready to try again. */
export async function findFreePort(): Promise<number> {
  const port = randomInt(...PORTS);
  const server = createServer().listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') {
      return findFreePort();
    }
    throw error;
  }
  await once(server.close(), 'close');
  return port;
}
