import { Buffer } from 'node:buffer';
import { type SharedNames, sharedNames } from '../probes/shared-constants.ts';
import { type ModuleTable, REGISTER_KEY } from '../probes/table.ts';

/** The variables that instrumented code uses. They carry a hash, because scripts share one scope. */
export interface Names extends SharedNames {
  readonly load: string;
  readonly realm: string;
  readonly scratch: string;
  held(depth: number): string;
}

export function namesFor(hash: string): Names {
  const suffix = hash.slice(0, 6);
  return {
    ...sharedNames(hash),
    load: `$l${suffix}`,
    realm: `$g${suffix}`,
    scratch: `$t${suffix}`,
    held: (depth) => `$v${suffix}${depth}`,
  };
}

/** The expression that sets the module's variables, for code that may be the first of it to run. */
export function ensureLoaded(names: Names): string {
  return `${names.realm}===void 0&&${names.load}()`;
}

/**
 * The declarations that end an instrumented file. They are hoisted, so they serve a function that a
 * cycle of imports calls before its module has started. Where registering declares no shared
 * names, as when no probes are installed, the code defines them as globals and still runs.
 */
export function declarations(names: Names, hash: string, table: ModuleTable, shadowsGlobal: boolean): string {
  // Built-ins are taken from the global object, because modules do declare a `Symbol` of their own.
  const global = shadowsGlobal ? '(()=>{}).constructor("return this")()' : 'globalThis';
  const encodedTable = Buffer.from(JSON.stringify(table)).toString('base64');
  const unmeasured = [
    `hits:new g.Int32Array(${table.groupOf.length})`,
    `flags:new g.Uint8Array(${table.groupCount})`,
    `on:new g.Uint8Array(${table.sites.length})`,
    'loop(){}',
    'call:g.Function.call.bind(g.Function.call)',
    'uncallable:c=>()=>{throw new g.TypeError(c+" is not a function")}',
  ];
  const isUndeclared = `typeof ${names.hits}=="undefined"`;
  const arrays = (['hits', 'flags', 'on'] as const).map((array) => `${names[array]}:{value:p.${array}}`);
  return [
    `;var ${names.realm},${names.scratch};`,
    `function ${names.load}(){var p,g=${names.realm}=${global};`,
    `if(${isUndeclared})p=g[g.Symbol.for("${REGISTER_KEY}")]?.("${hash}","${encodedTable}",g);`,
    `if(${isUndeclared}){p??={${unmeasured.join(',')}};`,
    `g.Object.defineProperties(g,{${names.probes}:{value:p},${arrays.join(',')}})}}`,
  ].join('');
}
