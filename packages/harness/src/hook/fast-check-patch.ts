import { dirname, join } from 'node:path';
import type { Realm } from '@longcheck/runners/in-process/realm';
import type { FastCheckModule } from '../driver/subject.ts';
import type { Rewriter } from './rewriter.ts';

/** The global through which patched copies of fast-check reach the hook. Without it they behave as before. */
export const HOOK_KEY = 'longcheck.hook';

const HOOKED_FUNCTIONS = [
  'assert',
  'check',
  'sample',
  'statistics',
  'property',
  'asyncProperty',
  'ignoreEqualValues',
  'skipEqualValues',
  'interruptAfterTimeLimit',
  'unbiased',
] as const;
export type HookedFunction = (typeof HOOKED_FUNCTIONS)[number];

/** One loaded copy of fast-check. A project can hold several: other versions, or both builds of one. */
export interface FastCheckCopy {
  readonly module: FastCheckModule;
  readonly realm: Realm;
  /** From 4.10 on. fast-check exports no way to read them. */
  readonly globalPlugins: ((position: 'pre' | 'post') => readonly unknown[]) | undefined;
}

export type Original = (...args: unknown[]) => unknown;

/** What patched code calls. `copy` is given only by the file that holds `assert`. */
export type FastCheckHook = {
  readonly [name in HookedFunction]: (original: Original, args: unknown[], copy: FastCheckCopy) => unknown;
} & { readonly loaded: (copy: FastCheckCopy) => void };

/** Recent releases are one bundle. Earlier ones have a file for each function. */
const FILES = /[\\/](fast-check|check[\\/]runner[\\/]Runner|check[\\/]property[\\/](Async)?Property)\.js$/;
/** With no anchor and no optional start, V8 skips through a bundle several times as fast. */
const FUNCTION_HEAD = new RegExp(String.raw`function (${HOOKED_FUNCTIONS.join('|')})\(([^)]*)\) \{`, 'g');
const MODIFIERS = /^(export )?(async )?$/;
/** Looked up once, as fast-check loads: later a test may have replaced `Symbol`. */
const FIND_HOOK = `var longcheckHook = globalThis[Symbol.for('${HOOK_KEY}')]; `;

/** Declares `longcheckModule`, the public exports of the copy that a file belongs to. */
function declareModule(code: string, path: string): string {
  const isBundle = path.endsWith('fast-check.js');
  const entry = isBundle ? './fast-check.js' : '../../fast-check.js';
  if (code.includes('__vite_ssr_')) {
    const url = JSON.stringify(join(dirname(path), entry));
    return `const longcheckModule = ${isBundle ? '__vite_ssr_exports__' : `await __vite_ssr_import__(${url})`};`;
  }
  if (/\nexport /.test(code) || code.startsWith('export ')) {
    return `import * as longcheckModule from '${entry}';`;
  }
  return `const longcheckModule = ${isBundle ? 'exports' : `require('${entry}')`};`;
}

function declareCopy(code: string, path: string): string {
  const plugins = "typeof readInstalledGlobalPlugins === 'function' ? readInstalledGlobalPlugins : undefined";
  const copy = `{ module: longcheckModule, realm: globalThis, globalPlugins: ${plugins} }`;
  return `${declareModule(code, path)} const longcheckCopy = ${copy}; longcheckHook?.loaded(longcheckCopy); `;
}

/** The line that opens a hooked function, at the top level of its file. */
interface Head {
  readonly start: number;
  readonly end: number;
  readonly exported: string;
  readonly modifier: string;
  readonly name: string;
  readonly parameters: string;
}

function findHeads(code: string): Head[] {
  return [...code.matchAll(FUNCTION_HEAD)].flatMap(({ 0: text, 1: name = '', 2: parameters = '', index }) => {
    const start = code.lastIndexOf('\n', index) + 1;
    const [whole, exported = '', modifier = ''] = MODIFIERS.exec(code.slice(start, index)) ?? [];
    return whole === undefined
      ? []
      : { start, end: index + text.length, exported, modifier, name, parameters };
  });
}

function forwardingHead({ exported, modifier, name, parameters }: Head, hasAssert: boolean): string {
  const original = `${name}Unhooked`;
  const hooked = `longcheckHook.${name}(${original}, [...arguments]${hasAssert ? ', longcheckCopy' : ''})`;
  const body = `return longcheckHook ? ${hooked} : ${original}(...arguments);`;
  return `${exported}function ${name}(${parameters}) { ${body} } ${modifier}function ${original}(${parameters}) {`;
}

/**
 * Renames each hooked function and puts a forwarding one in its place, on the same line. This reaches every
 * way of importing fast-check, which replacing its exports cannot: those of an ES module are read-only.
 */
function patchFastCheck(code: string, path: string): string {
  const heads = FILES.test(path) && !code.includes(HOOK_KEY) ? findHeads(code) : [];
  const hasAssert = heads.some(
    ({ name, modifier, parameters }) =>
      name === 'assert' && modifier === '' && parameters === 'property, params',
  );
  if (heads.length === 0 || !(hasAssert || code.includes('AlwaysShrinkableArbitrary'))) {
    return code;
  }
  let patched = '';
  let copied = 0;
  for (const head of heads) {
    const declarations =
      (copied === 0 ? FIND_HOOK : '') + (head.name === 'assert' ? declareCopy(code, path) : '');
    patched += code.slice(copied, head.start) + declarations + forwardingHead(head, hasAssert);
    copied = head.end;
  }
  return patched + code.slice(copied);
}

export const fastCheckRewriter: Rewriter = { wants: (path) => FILES.test(path), transform: patchFastCheck };
