import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import vm from 'node:vm';
import { contextsOfRealms } from '@longcheck/instrument/probes/shared-constants';
import { moduleLoaders } from '@longcheck/runners/in-process/in-process-adapters';
import { mainRealm, type Realm } from '@longcheck/runners/in-process/realm';
import type { Rewriter } from '../rewriter.ts';

/** The functions that runners and Node's `Module.wrap` put round a module. */
const WRAPPERS: readonly (readonly [opening: RegExp, closing: RegExp])[] = [
  ...moduleLoaders.map(({ wrapper }) => wrapper),
  [/^\(function \([^)]*\) \{ /, /\n\}\);$/],
];
const LONGEST_CLOSING = 8;

type Options = string | { filename?: string | undefined; identifier?: string | undefined } | undefined;

type ModuleOptions = vm.SourceTextModuleOptions & { readonly sourceText: string };

function pathIn(options: Options): string | undefined {
  const name = typeof options === 'string' ? options : (options?.filename ?? options?.identifier);
  if (typeof name !== 'string') {
    return undefined;
  }
  const path = name.startsWith('file:///') ? fileURLToPath(name) : name;
  return isAbsolute(path) ? path : undefined;
}

/** Vitest takes `vm.SourceTextModule` before any set-up file runs. What that class extends can still change. */
function interceptModuleClass(change: (options: ModuleOptions) => ModuleOptions): void {
  // It exists only under `--experimental-vm-modules`.
  if (!('SourceTextModule' in vm)) {
    return;
  }
  const Base = Object.getPrototypeOf(vm.SourceTextModule) as new (options: ModuleOptions) => object;
  class Intercepting extends Base {
    constructor(options: ModuleOptions) {
      super(change(options));
    }
  }
  Object.setPrototypeOf(vm.SourceTextModule, Intercepting);
}

/**
 * Jest and Vitest load modules themselves and run them through `node:vm`. `entering` is told of each realm
 * that a module is about to run in.
 */
export function interceptContexts(rewriter: Rewriter, entering: (realm: Realm, path: string) => void): void {
  const { compileFunction, runInContext, runInThisContext, Script } = vm;
  const realms = new WeakMap<vm.Context, Realm>();

  function realmOf(context: vm.Context): Realm {
    let realm = realms.get(context);
    if (realm === undefined) {
      realm = runInContext('globalThis', context) as Realm;
      realms.set(context, realm);
      contextsOfRealms.set(realm, context);
    }
    return realm;
  }

  function enter(context: vm.Context | undefined, options: Options): void {
    const path = pathIn(options);
    if (path !== undefined) {
      entering(context === undefined || !vm.isContext(context) ? mainRealm : realmOf(context), path);
    }
  }

  function rewriteModule(code: string, options: Options): string {
    const path = pathIn(options);
    return typeof code === 'string' && path !== undefined && rewriter.wants(path)
      ? rewriter.transform(code, path, 'runner')
      : code;
  }

  /** A script with no known wrapper is no module: its top level is global, so it is left alone. */
  function rewriteScript(code: string, options: Options): string {
    const path = pathIn(options);
    if (typeof code !== 'string' || path === undefined || !rewriter.wants(path)) {
      return code;
    }
    for (const [opening, closing] of WRAPPERS) {
      const head = opening.exec(code)?.[0];
      const tail = closing.exec(code.slice(-LONGEST_CLOSING))?.[0];
      if (head !== undefined && tail !== undefined) {
        return head + rewriter.transform(code.slice(head.length, -tail.length), path, 'runner') + tail;
      }
    }
    return code;
  }

  vm.compileFunction = (code, parameters, options) => {
    enter(options?.parsingContext, options);
    return compileFunction(rewriteModule(code, options), parameters, options);
  };
  vm.runInThisContext = (code, options): unknown => {
    enter(undefined, options);
    return runInThisContext(rewriteScript(code, options), options);
  };
  vm.runInContext = (code, context, options): unknown => {
    enter(context, options);
    return runInContext(rewriteScript(code, options), context, options);
  };
  vm.Script = class extends Script {
    readonly #options: Options;

    constructor(code: string, options?: vm.ScriptOptions | string) {
      super(rewriteScript(code, options), options);
      this.#options = options;
    }

    override runInContext(context: vm.Context, options?: vm.RunningScriptOptions): unknown {
      enter(context, this.#options);
      return super.runInContext(context, options);
    }
  };
  interceptModuleClass((options) => {
    enter(options.context, options);
    const sourceText = rewriteModule(options.sourceText, options);
    return sourceText === options.sourceText ? options : { ...options, sourceText, cachedData: undefined };
  });
}
