import type { CoverableFile, CoveredFile } from '@longcheck/protocol/coverage';
import { createBranchCounters } from './branch-counters.ts';
import { CoverageMap } from './coverage.ts';
import { FEEDBACK_KEY, UserFeedback } from './feedback.ts';
import { hideProbesFromToString } from './function-text.ts';
import { HitOrder } from './hit-order.ts';
import { type StackPosition, undoShifts } from './positions.ts';
import { Registry } from './registry.ts';
import { type CodeSensors, ProbeSensors } from './sensors.ts';
import { declareShared, MODULES_KEY } from './shared-constants.ts';
import { SiteMeters } from './site-meters.ts';
import { type ModuleTable, REGISTER_KEY } from './table.ts';
import { Tracer } from './tracer.ts';

export interface Probes {
  readonly sensors: CodeSensors;
  /** Maps the sensors' branches to the original source. Test files are left out. */
  locate(this: void, branches: Iterable<number>): CoveredFile[];
  /** What the modules loaded so far can cover, and what has run outside any run. Not for use during a run. */
  sources(this: void): { files: CoverableFile[]; loaded: CoveredFile[] };
  /** Every instrumented loop calls the guard now and then. Once it has thrown, that loop calls it each time. */
  setLoopGuard(this: void, guard: (() => void) | undefined): void;
  /** Undoes the instrumentation in a frame that no source map was applied to. */
  originalPosition(this: void, position: StackPosition): StackPosition;
}

const PROBES_KEY = Symbol.for('longcheck.probes');

/**
 * Sets up the probes, once, whichever bundle asks. Code that loaded earlier is not measured.
 * Code in a `vm` context is measured if the context has copies of these globals.
 */
export function installProbes(): Probes {
  const installed = Reflect.get(globalThis, PROBES_KEY) as Probes | undefined;
  if (installed !== undefined) return installed;

  const counters = createBranchCounters();
  const instruments = {
    counters,
    meters: new SiteMeters(),
    tracer: new Tracer(),
    order: new HitOrder(counters.live),
  };
  const registry = new Registry(instruments);
  const feedback = new UserFeedback();
  const coverage = new CoverageMap();
  const tables = (): ModuleTable[] => registry.modules.map((module) => module.table);
  const locate: Probes['locate'] = (branches) => coverage.covered(registry.byModule(branches));
  const probes: Probes = {
    sensors: new ProbeSensors(instruments, feedback, registry),
    locate,
    sources: () => ({ files: coverage.coverable(tables()), loaded: locate(counters.collectOutside()) }),
    setLoopGuard(guard) {
      counters.guard = guard;
    },
    originalPosition: (position) => undoShifts(tables(), position),
  };

  const register = (hash: string, table: string, realm: typeof globalThis): unknown => {
    hideProbesFromToString(realm.Function.prototype);
    const module = registry.register(hash, table);
    if (module !== undefined) declareShared(realm, hash);
    return module;
  };

  // Not enumerable, so that checks for leaked globals stay quiet.
  Object.defineProperties(globalThis, {
    [PROBES_KEY]: { value: probes, configurable: true },
    [FEEDBACK_KEY]: { value: feedback, configurable: true, writable: true },
    [Symbol.for(MODULES_KEY)]: { value: registry.byHash, configurable: true },
    [Symbol.for(REGISTER_KEY)]: { value: register, configurable: true },
  });
  return probes;
}
