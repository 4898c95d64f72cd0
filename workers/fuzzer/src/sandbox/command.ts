import { existsSync, lstatSync, readlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Unpacked } from '../snapshots/layout.ts';
import { type Caps, estimateCopy, maxThreads, MEGABYTE } from './caps.ts';

/** Programs and libraries. Not all of /usr, where people also keep applications with their settings. */
const SYSTEM_PATHS = [
  ...['/bin', '/lib', '/lib64', '/usr/bin', '/usr/lib', '/usr/lib64', '/usr/libexec', '/usr/share'],
  ...['/etc/alternatives', '/etc/ld.so.cache'],
];

/** Owns no file on the machine. It is not `nobody`, who owns an embedded database that root started. */
const SUITE_USER = 65533;

export const PROJECT = '/project';
export const RUNTIME = '/opt/longcheck';
/** Exists only inside a sandbox that is fully set up. */
export const OWN_FILES = '/.longcheck-own-files';
/** The descriptor on which bubblewrap says which process is the sandbox's first. */
export const INFO_DESCRIPTOR = 3;

export interface SandboxPlan {
  readonly snapshot: Unpacked;
  /** The test file, from the project's root. */
  readonly file: string;
  readonly runtime: string;
  /** A folder with the `SYSTEM_FILES`. */
  readonly etc: string;
  readonly caps: Caps;
}

export const SYSTEM_FILES = {
  hosts: '127.0.0.1 localhost sandbox\n::1 localhost\n',
  passwd: `suite:x:${SUITE_USER}:${SUITE_USER}::/tmp:/bin/sh\n`,
  group: `suite:x:${SUITE_USER}:\n`,
};

/** The command line that runs `program` in a sandbox, and the places in it that can be written to. */
export function planSandbox(
  plan: SandboxPlan,
  program: readonly string[],
): { command: string[]; writable: string[] } {
  const { snapshot, caps } = plan;
  const npm = join(process.execPath, '../../lib/node_modules/npm');
  const sources = { node: process.execPath, runtime: plan.runtime, etc: plan.etc, snapshot: snapshot.folder };
  const { prefix, places } = leaveRoot(existsSync(npm) ? { ...sources, npm } : sources);
  const diskBytes = caps.diskMegabytes * MEGABYTE;
  const scratch = (path: string, bytes = diskBytes): string[] => ['--size', String(bytes), '--tmpfs', path];
  const caches = findCaches(plan).map((path) => `${PROJECT}/${path}`);
  const files = `${places.snapshot}/files`;

  const command = [
    ...prefix,
    ...['bwrap', '--unshare-all', '--unshare-user', '--disable-userns', '--die-with-parent', '--new-session'],
    ...['--uid', String(SUITE_USER), '--gid', String(SUITE_USER), '--hostname', 'sandbox'],
    ...['--info-fd', String(INFO_DESCRIPTOR)],
    ...SYSTEM_PATHS.flatMap(showSystemPath),
    ...Object.keys(SYSTEM_FILES).flatMap((name) => ['--ro-bind', `${places.etc}/${name}`, `/etc/${name}`]),
    ...['--proc', '/proc', '--dev', '/dev', ...scratch('/dev/shm'), ...scratch('/tmp')],
    ...['--ro-bind', `${places.node}`, '/opt/node/bin/node', '--ro-bind', `${places.runtime}`, RUNTIME],
    ...(places.npm === undefined ? [] : showNpm(places.npm)),
    ...['--ro-bind', `${places.snapshot}/own-files`, OWN_FILES],
    ...(snapshot.copied
      ? [
          ...['--ro-bind', files, '/snapshot', ...scratch(PROJECT, diskBytes + estimateCopy(snapshot))],
          ...snapshot.packageFolders.flatMap((path) => [
            '--ro-bind',
            `${files}/${path}`,
            `${PROJECT}/${path}`,
          ]),
        ]
      : ['--ro-bind', files, PROJECT]),
    ...caches.flatMap((path) => scratch(path)),
    ...['--remount-ro', '/dev', '--remount-ro', '/', '--'],
    // The kernel's limits stop what grows faster than the watch looks.
    ...[
      'prlimit',
      `--data=${2 * caps.memoryMegabytes * MEGABYTE}`,
      `--nproc=${2 * maxThreads(caps)}`,
      '--core=0',
    ],
    ...[
      '/bin/sh',
      '-ec',
      `${snapshot.copied ? COPY_OWN_FILES : ''} cd "$0"; exec "$@" ${INFO_DESCRIPTOR}>&-`,
    ],
    posix.join(PROJECT, snapshot.root),
    ...program,
  ];
  return { command, writable: ['/tmp', '/dev/shm', ...(snapshot.copied ? [PROJECT] : []), ...caches] };
}

/** Tests often write beside themselves, and a read-only project would make them fail falsely. */
const COPY_OWN_FILES = `cd /snapshot; xargs -0r cp -PRn --parents --preserve=timestamps -t ${PROJECT} <${OWN_FILES};`;

/** Only the caches of the packages that the test file can import from. */
function findCaches({ snapshot, file }: SandboxPlan): string[] {
  const path = posix.join(snapshot.root, file);
  return snapshot.cacheFolders.filter((cache) =>
    path.startsWith(cache.slice(0, cache.lastIndexOf('node_modules/'))),
  );
}

/**
 * Root would keep its powers in a sandbox, so it becomes another user first. That user may not be able to
 * reach the sources where they are, so an outer bubblewrap shows them under /tmp.
 */
function leaveRoot(sources: Record<string, string>): { prefix: string[]; places: Record<string, string> } {
  if (process.getuid?.() !== 0) {
    return { prefix: [], places: sources };
  }
  const places = Object.fromEntries(Object.keys(sources).map((name) => [name, `/tmp/${name}`]));
  const prefix = [
    ...['bwrap', '--die-with-parent', '--dev-bind', '/', '/', '--tmpfs', '/tmp', '--chdir', '/'],
    ...Object.entries(sources).flatMap(([name, source]) => ['--ro-bind', source, `/tmp/${name}`]),
    ...[
      '--',
      'setpriv',
      `--reuid=${SUITE_USER}`,
      `--regid=${SUITE_USER}`,
      '--clear-groups',
      '--inh-caps=-all',
    ],
  ];
  return { prefix, places };
}

function showSystemPath(path: string): string[] {
  const entry = lstatSync(path, { throwIfNoEntry: false });
  if (entry === undefined) {
    return [];
  }
  return entry.isSymbolicLink() ? ['--symlink', readlinkSync(path), path] : ['--ro-bind', path, path];
}

/** For a project whose test command starts with npm or npx. */
function showNpm(source: string): string[] {
  const place = '/opt/node/lib/node_modules/npm';
  const links = ['npm', 'npx'].flatMap((name) => [
    '--symlink',
    `${place}/bin/${name}-cli.js`,
    `/opt/node/bin/${name}`,
  ]);
  return ['--ro-bind', source, place, ...links];
}
