// The programs that Longcheck needs and npm does not have. This file runs before any install.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** By Debian package. */
export const TOOLS = {
  bubblewrap: { programs: ['bwrap'], tests: 'the sandbox' },
  'redis-server': { programs: ['redis-server'], tests: 'the queue on Redis, and faults of Redis' },
  chromium: {
    programs: ['chromium', 'chromium-browser', 'google-chrome'],
    tests: 'the dashboard in a browser',
  },
};

/** The path of a tool's program, if it is installed. */
export function findTool(name) {
  return TOOLS[name].programs.map(findProgram).find(Boolean);
}

/** Whether to run the tests that need a tool. In CI they run regardless, and so fail without it. */
export function canTest(name) {
  return process.env.CI === 'true' || isUsable(name);
}

export function isUsable(name) {
  const program = findTool(name);
  if (program === undefined || name !== 'bubblewrap') {
    return program !== undefined;
  }
  // Many containers, and Ubuntu 24.04 by default, forbid the namespaces.
  const trial = [
    '--unshare-all',
    '--unshare-user',
    '--disable-userns',
    '--ro-bind',
    '/',
    '/',
    '--proc',
    '/proc',
    'true',
  ];
  return spawnSync(program, trial).status === 0;
}

/** Installs those that are missing, as root or where sudo needs no password. */
export function installTools(names) {
  const missing = names.filter((name) => findTool(name) === undefined);
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  const run = (command, stdio) => {
    const [program, ...parameters] = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', ...command];
    return spawnSync(program, parameters, { stdio }).status === 0;
  };
  if (missing.length === 0 || findProgram('apt-get') === undefined || !run(['true'], 'ignore')) {
    return;
  }
  console.error(`Installing Debian's ${missing.join(', ')}.`);
  const quietly = ['ignore', 'ignore', 'inherit'];
  run(['apt-get', 'update', '-qq'], quietly);
  // One at a time, so that a package that this system lacks does not hold back the others.
  for (const name of missing) {
    run(['apt-get', 'install', '-y', '-qq', '--no-install-recommends', name], quietly);
  }
}

function findProgram(program) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find(existsSync);
}
