import { existsSync, lstatSync, readlinkSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Unpacked } from '../snapshots/layout.ts';
import { type Caps, estimateCopy, maxThreads, MEGABYTE } from './caps.ts';

/** Programs and libraries. Not all of /usr, where people also keep applications with their settings. */
const SYSTEM_PATHS = [
  ['/bin', '/lib', '/lib64', '/usr/bin', '/usr/lib', '/usr/lib64', '/usr/libexec', '/usr/share'],
  ['/etc/alternatives', '/etc/ld.so.cache'],
].flat();

/** Owns no file on the machine. It is not `nobody`, who owns an embedded database that root started. */
const SUITE_USER = 65533;

const PROJECT = '/project';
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

/** What a sandbox is shown of the worker's own. */
type Sources = Record<'node' | 'runtime' | 'etc' | 'snapshot', string> & { npm?: string };

export const SYSTEM_FILES = {
  hosts: '127.0.0.1 localhost sandbox\n::1 localhost\n',
  passwd: `suite:x:${SUITE_USER}:${SUITE_USER}::/tmp:/bin/sh\n`,
  group: `suite:x:${SUITE_USER}:\n`,
};

/** Tests often write beside themselves, and a read-only project would make them fail falsely. */
const COPY_OWN_FILES = `cd /snapshot; xargs -0r cp -P --parents --preserve=timestamps -t ${PROJECT} <${OWN_FILES};`;

/** The command line that runs `program` in a sandbox, and the places in it that can be written to. */
export function planSandbox(
  plan: SandboxPlan,
  program: readonly string[],
): { command: string[]; writable: string[] } {
  const { snapshot, caps } = plan;
  const { prefix, places } = leaveRoot(findSources(plan));
  const scratch = ['/tmp', '/dev/shm', ...findCaches(plan).map((path) => `${PROJECT}/${path}`)];
  const script = `${snapshot.copied ? COPY_OWN_FILES : ''} cd "$0"; exec "$@" ${INFO_DESCRIPTOR}>&-`;
  const command = [
    prefix,
    ['bwrap', '--unshare-all', '--unshare-user', '--disable-userns', '--die-with-parent', '--new-session'],
    ['--uid', String(SUITE_USER), '--gid', String(SUITE_USER), '--hostname', 'sandbox'],
    ['--info-fd', String(INFO_DESCRIPTOR), '--proc', '/proc', '--dev', '/dev'],
    SYSTEM_PATHS.flatMap(showSystemPath),
    Object.keys(SYSTEM_FILES).flatMap((name) => show(`${places.etc}/${name}`, `/etc/${name}`)),
    show(places.node, '/opt/node/bin/node'),
    places.npm === undefined ? [] : showNpm(places.npm),
    show(places.runtime, RUNTIME),
    showProject(plan, places.snapshot),
    scratch.flatMap((path) => makeScratch(path, caps.diskMegabytes * MEGABYTE)),
    ['--remount-ro', '/dev', '--remount-ro', '/', '--'],
    // The kernel's limits stop what grows faster than the watch looks.
    [
      'prlimit',
      `--data=${2 * caps.memoryMegabytes * MEGABYTE}`,
      `--nproc=${2 * maxThreads(caps)}`,
      '--core=0',
    ],
    ['/bin/sh', '-ec', script, posix.join(PROJECT, snapshot.root)],
    program,
  ].flat();
  return { command, writable: snapshot.copied ? [PROJECT, ...scratch] : scratch };
}

function findSources({ runtime, etc, snapshot }: SandboxPlan): Sources {
  const npm = join(process.execPath, '../../lib/node_modules/npm');
  return { node: process.execPath, runtime, etc, snapshot: snapshot.folder, ...(existsSync(npm) && { npm }) };
}

function showProject({ snapshot, caps }: SandboxPlan, source: string): string[] {
  const files = `${source}/files`;
  const list = show(`${source}/own-files`, OWN_FILES);
  if (snapshot.copied === undefined) {
    return [...list, ...show(files, PROJECT)];
  }
  return [
    list,
    show(files, '/snapshot'),
    makeScratch(PROJECT, caps.diskMegabytes * MEGABYTE + estimateCopy(snapshot)),
    snapshot.packageFolders.flatMap((path) => show(`${files}/${path}`, `${PROJECT}/${path}`)),
  ].flat();
}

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
function leaveRoot(sources: Sources): { prefix: string[]; places: Sources } {
  if (process.getuid?.() !== 0) {
    return { prefix: [], places: sources };
  }
  const places = Object.fromEntries(Object.keys(sources).map((name) => [name, `/tmp/${name}`])) as Sources;
  const prefix = [
    ['bwrap', '--die-with-parent', '--dev-bind', '/', '/', '--tmpfs', '/tmp', '--chdir', '/'],
    Object.entries(sources).flatMap(([name, source]) => show(source, `/tmp/${name}`)),
    ['--', 'setpriv', `--reuid=${SUITE_USER}`, `--regid=${SUITE_USER}`, '--clear-groups', '--inh-caps=-all'],
  ].flat();
  return { prefix, places };
}

function show(source: string, place: string): string[] {
  return ['--ro-bind', source, place];
}

function makeScratch(place: string, bytes: number): string[] {
  return ['--size', String(bytes), '--tmpfs', place];
}

function showSystemPath(path: string): string[] {
  const entry = lstatSync(path, { throwIfNoEntry: false });
  if (entry === undefined) {
    return [];
  }
  return entry.isSymbolicLink() ? ['--symlink', readlinkSync(path), path] : show(path, path);
}

/** For a project whose test command starts with npm or npx. */
function showNpm(source: string): string[] {
  const place = '/opt/node/lib/node_modules/npm';
  const links = ['npm', 'npx'].flatMap((name) => [
    '--symlink',
    `${place}/bin/${name}-cli.js`,
    `/opt/node/bin/${name}`,
  ]);
  return [...show(source, place), ...links];
}
