import { Buffer } from 'node:buffer';
import { type ModuleTable, REGISTER_KEY } from '../probes/table.ts';

/** The variables that instrumented code uses. They carry a hash, because scripts share one scope. */
export interface Names {
  readonly probes: string;
  readonly hits: string;
  readonly flags: string;
  readonly on: string;
  readonly load: string;
  readonly realm: string;
  readonly scratch: string;
  held(depth: number): string;
}

export function namesFor(hash: string): Names {
  const suffix = hash.slice(0, 6);
  return {
    probes: `$p${suffix}`,
    hits: `$h${suffix}`,
    flags: `$f${suffix}`,
    on: `$s${suffix}`,
    load: `$l${suffix}`,
    realm: `$g${suffix}`,
    scratch: `$t${suffix}`,
    held: (depth) => `$v${suffix}${depth}`,
  };
}

/** The expression that sets the module's variables, for code that may be the first of it to run. */
export function ensureLoaded(names: Names): string {
  return `${names.hits}===void 0&&${names.load}()`;
}

/**
 * The declarations that end an instrumented file. They are hoisted, so they serve a function that a
 * cycle of imports calls before its module has started. Where no probes are installed, the code still runs.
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
  return [
    `;var ${names.probes},${names.hits},${names.flags},${names.on},${names.realm},${names.scratch};`,
    `function ${names.load}(){var g=${names.realm}=${global};`,
    `${names.probes}=g[g.Symbol.for("${REGISTER_KEY}")]?.("${hash}","${encodedTable}",g)??{${unmeasured.join(',')}};`,
    `${names.hits}=${names.probes}.hits;${names.flags}=${names.probes}.flags;${names.on}=${names.probes}.on}`,
  ].join('');
}
