import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { callerFiles } from '../call-sites.ts';
import type { Rewriter } from '../rewriter.ts';

const { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } = fs;
const { readFile } = fs.promises;

/** The loader is the caller, or the caller of `readFileSync`. */
const LOADER_DEPTH = 3;

function openText(text: string): number {
  const folder = mkdtempSync(join(tmpdir(), 'longcheck-'));
  try {
    writeFileSync(join(folder, 'module'), text);
    return openSync(join(folder, 'module'), 'r');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Before Node had hooks that run in the same thread, the only other way to ES modules was a loader thread,
 * which adds tens of milliseconds to each test process. The loader of those versions reads through `node:fs`.
 */
export function interceptLoaderReads({ wants, transform }: Rewriter): void {
  function pathToRewrite(file: unknown, callee: (...args: never[]) => unknown): string | undefined {
    if (!(file instanceof URL) || file.protocol !== 'file:' || !wants(fileURLToPath(file))) {
      return undefined;
    }
    const byLoader = callerFiles(callee, LOADER_DEPTH).includes('node:internal/modules/esm/load');
    return byLoader ? fileURLToPath(file) : undefined;
  }

  function readFileForImport(...args: Parameters<typeof readFile>): Promise<string | Buffer> {
    const path = pathToRewrite(args[0], readFileForImport);
    return path === undefined
      ? readFile(...args)
      : Promise.resolve().then(() => transform(readFileSync(path, 'utf8'), path));
  }

  // For `require` of an ES module the loader holds on to the original `readFileSync`, which calls this.
  function openSyncForRequire(...args: Parameters<typeof openSync>): number {
    const path = pathToRewrite(args[0], openSyncForRequire);
    if (path === undefined) {
      return openSync(...args);
    }
    const code = readFileSync(path, 'utf8');
    const transformed = transform(code, path);
    return transformed === code ? openSync(...args) : openText(transformed);
  }

  fs.promises.readFile = readFileForImport as typeof readFile;
  fs.openSync = openSyncForRequire;
}
