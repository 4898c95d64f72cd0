import vm from 'node:vm';
import type { Realm } from '@longcheck/runners/in-process/realm';

type Callee = (...args: never[]) => unknown;

const STACK_DEPTH = 32;

// Taken before the hook wraps it.
const { runInNewContext } = vm;

/** What a realm had when fast-check loaded in it, which is before its tests replace anything. */
interface ErrorTools {
  readonly Error: ErrorConstructor;
  readonly captureStackTrace: ErrorConstructor['captureStackTrace'];
  /** The runner's, which applies its source maps. */
  readonly format: unknown;
}

const toolsByRealm = new WeakMap<Realm, ErrorTools>();
const toolsBySite = new WeakMap<Error, ErrorTools>();
let unfrozenError: ErrorConstructor | undefined;

export function errorToolsOf(realm: Realm): ErrorTools {
  let tools = toolsByRealm.get(realm);
  if (tools === undefined) {
    const format: unknown = Reflect.get(realm.Error, 'prepareStackTrace');
    tools = { Error: realm.Error, captureStackTrace: Reflect.get(realm.Error, 'captureStackTrace'), format };
    toolsByRealm.set(realm, tools);
  }
  return tools;
}

/** Where `Error` is frozen, the setting stays as it is. */
function withSetting<Result>(
  owner: ErrorConstructor,
  key: string,
  value: unknown,
  action: () => Result,
): Result {
  const earlier: unknown = Reflect.get(owner, key);
  Reflect.set(owner, key, value);
  try {
    return action();
  } finally {
    Reflect.set(owner, key, earlier);
  }
}

function fileNames(_error: Error, sites: NodeJS.CallSite[]): string[] {
  return sites.map((site) => site.getFileName() ?? '');
}

/** The files of the calls that led to `callee`, innermost first, as V8 names them: no source map applies. */
export function callerFiles(callee: Callee, depth: number): string[] {
  // Node looks for the formatter on the realm's `Error` of the moment, which a test may have frozen or replaced.
  const isUsable = globalThis.Error === Error && !Object.isFrozen(Error);
  const Own = isUsable ? Error : (unfrozenError ??= runInNewContext('Error') as ErrorConstructor);
  const stack = withSetting(Own, 'prepareStackTrace', fileNames, () => {
    const holder = withSetting(Own, 'stackTraceLimit', 0, () => new Own());
    // The depth is that of the realm which the function belongs to.
    withSetting(Own, 'stackTraceLimit', depth, () =>
      isUsable ? Error.captureStackTrace(holder, callee) : Own.captureStackTrace(holder, callee),
    );
    return holder.stack as unknown;
  });
  return Array.isArray(stack) ? (stack as string[]) : [];
}

/** An error that marks the running call. Its stack is put into words only if somebody reads it. */
export function markCallSite(realm: Realm): Error {
  // The realm's own errors go through its runner's source maps.
  const tools = errorToolsOf(realm);
  const site = withSetting(tools.Error, 'stackTraceLimit', STACK_DEPTH, () => new tools.Error());
  toolsBySite.set(site, tools);
  return site;
}

/** In the words of the runner's formatter, whichever a test has put in its place. */
export function stackOf(site: Error): string {
  const tools = toolsBySite.get(site);
  const read = (): string => String(site.stack);
  return tools === undefined ? read() : withSetting(tools.Error, 'prepareStackTrace', tools.format, read);
}
