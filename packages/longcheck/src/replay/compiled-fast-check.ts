import { readFileSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fastCheckRewriter } from '@longcheck/harness/hook/fast-check-patch';
import { splitModule } from '@longcheck/harness/hook/loading/module-as-function';
import { keepCompiled, writeCached } from './code-cache-writer.ts';
import { compileCached, readCached } from './code-cache.ts';
import type { Compiled } from './code-cache.ts';

const BUNDLE = ['', 'node_modules', 'fast-check', 'lib', 'fast-check.js'].join(sep);
/** The lines whose exports are known never to change. */
const KNOWN_VERSION = /^const __version = "[45]\./m;
/** The global through which the shell of a copy finds its function, by the copy's URL. */
const BODIES_KEY = 'longcheck.fast-check';

function checksum(text: string): number {
  let sum = 0;
  for (let at = 0; at < text.length; at++) {
    sum = (Math.imul(sum, 31) + text.charCodeAt(at)) >>> 0;
  }
  return sum;
}

/** The shell, a line feed and the body. Empty for a bundle that has to load as it is. */
function splitBundle(path: string, href: string): string {
  const code = readFileSync(path, 'utf8');
  const runner = `globalThis[Symbol.for('${BODIES_KEY}')].get(${JSON.stringify(href)})`;
  const patch = (script: string): string => fastCheckRewriter.transform(script, path);
  const parts = KNOWN_VERSION.test(code) ? splitModule(code, runner, patch) : undefined;
  return parts === undefined ? '' : `${parts.shell}\n${parts.body}`;
}

/**
 * Loads the ES module build of fast-check from V8's code cache, with the hook's patch already in it.
 * That gives each test process back about half of what replay costs it.
 */
export class CompiledFastCheck {
  readonly #core: Compiled;
  readonly #bodies = new Map<string, unknown>();
  readonly #copies: Compiled[] = [];

  constructor(core: Compiled) {
    this.#core = core;
  }

  /** The module to load in place of the file, if that is fast-check's bundle. */
  readonly standIn = (path: string): string | undefined => {
    try {
      return path.endsWith(BUNDLE) ? this.#load(path) : undefined;
    } catch {
      // The file then loads as it is, and Node says what is wrong with it.
      return undefined;
    }
  };

  readonly keep = (stage: number): void => {
    for (const compiled of [this.#core, ...this.#copies]) {
      keepCompiled(compiled, stage);
    }
  };

  #load(path: string): string | undefined {
    const { href } = pathToFileURL(path);
    const { ino, size, mtimeMs } = statSync(path);
    const cachePath = [this.#core.cachePath, checksum(href), ino, size, mtimeMs].join('-');
    const cached = readCached(`${cachePath}.js`)?.toString('latin1');
    const text = cached ?? splitBundle(path, href);
    if (cached === undefined) {
      writeCached(`${cachePath}.js`, () => Buffer.from(text, 'latin1'));
    }
    const shellEnd = text.indexOf('\n');
    if (shellEnd < 0) {
      return undefined;
    }
    const compiled = compileCached(text.slice(shellEnd + 1), href, cachePath);
    this.#copies.push(compiled);
    this.#bodies.set(href, compiled.script.runInThisContext());
    Object.defineProperty(globalThis, Symbol.for(BODIES_KEY), { value: this.#bodies });
    return text.slice(0, shellEnd);
  }
}
