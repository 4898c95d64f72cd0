import vm from 'node:vm';

/** The name of the global symbol that holds each module's probes, by its hash. */
export const MODULES_KEY = 'longcheck.modules';

/** Enough that no two modules of a process share their names. */
const HASH_CHARACTERS = 12;

// Taken before the hook wraps them.
const { runInContext, runInThisContext } = vm;

/** A module's probes, and the three arrays of those that its code uses directly. */
export interface SharedNames {
  readonly probes: string;
  readonly hits: string;
  readonly flags: string;
  readonly on: string;
}

export function sharedNames(hash: string): SharedNames {
  const suffix = hash.slice(0, HASH_CHARACTERS);
  return { probes: `$p${suffix}`, hits: `$h${suffix}`, flags: `$f${suffix}`, on: `$s${suffix}` };
}

/** The contexts that runners have made, by their global objects. Node has no way from one to the other. */
export const contextsOfRealms = new WeakMap<object, vm.Context>();

/**
 * Declares those names as constants of the realm's scripts, where it is one that we can run a script in.
 * V8 then compiles a counter's address into the code, and no property of the global object shows.
 */
export function declareShared(realm: object, hash: string): void {
  const { probes, hits, flags, on } = sharedNames(hash);
  const found = `this[Symbol.for('${MODULES_KEY}')].get('${hash}')`;
  const script = `const ${probes} = ${found}, { hits: ${hits}, flags: ${flags}, on: ${on} } = ${probes};`;
  const context = contextsOfRealms.get(realm);
  if (context !== undefined) {
    runInContext(script, context);
  } else if (realm === globalThis) {
    runInThisContext(script);
  }
}
