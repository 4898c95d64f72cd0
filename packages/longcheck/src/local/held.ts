import { randomBytes } from 'node:crypto';
import { rmSync, statSync } from 'node:fs';
import { codeOf } from '../errors.ts';
import { isRecord, listJson, localPath, readJson, writeLocalJson } from './files.ts';

const FOLDER = 'held';
/** No test lasts this long, so the process by that id is another one by now. */
const LONGEST_HOLD_MILLISECONDS = 60 * 60 * 1000;

/** A file to write below `.longcheck/`. */
export interface HeldFile {
  readonly parts: readonly string[];
  readonly value: unknown;
}

/** Has the file written if this process ends before it calls the returned function. */
export function holdFile(root: string, file: HeldFile): () => void {
  const name = `${process.pid}-${randomBytes(6).toString('hex')}.json`;
  writeLocalJson(root, [FOLDER, name], file);
  return () => rmSync(localPath(root, FOLDER, name), { force: true });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function isHeldFile(value: unknown): value is HeldFile {
  const isName = (part: unknown): boolean => typeof part === 'string' && /^\w[\w.-]*$/.test(part);
  return isRecord(value) && Array.isArray(value.parts) && value.parts.every(isName);
}

/** Writes the files of the processes that ended while they held them. */
export function releaseHeldFiles(root: string): void {
  for (const name of listJson(localPath(root, FOLDER))) {
    const path = localPath(root, FOLDER, name);
    try {
      const isOld = Date.now() - statSync(path).mtimeMs > LONGEST_HOLD_MILLISECONDS;
      if (isOld || !isRunning(Number.parseInt(name))) {
        const file = readJson(path);
        if (isHeldFile(file)) {
          writeLocalJson(root, file.parts, file.value);
        }
        rmSync(path, { force: true });
      }
    } catch {
      // Another process was first, or the folder cannot be written to. Nothing is lost in either case.
    }
  }
}
