import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { Manifest } from '@longcheck/protocol/snapshot';
import { HERE, type Platform } from './platform.ts';

/** The native packages of a snapshot from another platform that cannot run on this one. */
export interface ForeignPackages {
  readonly platform: Platform;
  readonly names: readonly string[];
}

const MAX_PACKAGE_JSON_BYTES = 256 * 1024;
const HEADER_BYTES = 20;
/** Nearly every install on macOS has it, and its users do without it elsewhere. */
const NEVER_NEEDED = 'fsevents';

/** `addons` has the paths of the `.node` files by the package, or the project's own file, that they came in. */
export async function findForeignPackages(
  { platform, entries }: Manifest,
  top: string,
  addons: ReadonlyMap<string, readonly string[]>,
): Promise<ForeignPackages | undefined> {
  if (platform.os === HERE.os && platform.arch === HERE.arch) {
    return undefined;
  }
  const ownFormat = await readFormat(process.execPath);
  const foreign = new Set<string>();
  const usable: string[] = [];
  for (const { type, path } of entries) {
    const formats: string[] = [];
    for (const addon of addons.get(path) ?? []) {
      formats.push(await readFormat(join(top, addon)));
    }
    const lacksAddon = formats.length > 0 && !formats.includes(ownFormat);
    const name = path.split('node_modules/').at(-1) ?? path;
    if (lacksAddon || (type === 'package' && (await isForOtherPlatform(join(top, path))))) {
      foreign.add(name);
    } else if (name.includes(`${HERE.os}-${HERE.arch}`)) {
      usable.push(name);
    }
  }
  // A package manager can be told to install `@esbuild/linux-x64` beside `@esbuild/darwin-arm64`.
  const hasTwin = (name: string): boolean =>
    usable.some((other) => other.split(HERE.os)[0] === name.split(platform.os)[0]);
  const names = [...foreign].filter((name) => name !== NEVER_NEEDED && !hasTwin(name));
  return names.length === 0 ? undefined : { platform, names };
}

async function isForOtherPlatform(folder: string): Promise<boolean> {
  try {
    const text = await readStart(join(folder, 'package.json'), MAX_PACKAGE_JSON_BYTES);
    const { os, cpu } = JSON.parse(text.toString()) as { os?: unknown; cpu?: unknown };
    return excludes(os, HERE.os) || excludes(cpu, HERE.arch);
  } catch {
    return false;
  }
}

/** As npm reads the fields `os` and `cpu`. */
function excludes(field: unknown, value: string): boolean {
  const listed = [field].flat().filter((item) => typeof item === 'string');
  const allowed = listed.filter((item) => !item.startsWith('!') && item !== 'any');
  return listed.includes(`!${value}`) || (allowed.length > 0 && !allowed.includes(value));
}

/** What a binary's header says of its system and processor: ELF has the processor at byte 18, Mach-O at byte 4. */
async function readFormat(path: string): Promise<string> {
  const header = await readStart(path, HEADER_BYTES);
  return header.toString('latin1', 1, 4) === 'ELF'
    ? `ELF ${header.toString('hex', 18, 20)}`
    : header.toString('hex', 0, 8);
}

async function readStart(path: string, bytes: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(bytes), 0, bytes, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}
