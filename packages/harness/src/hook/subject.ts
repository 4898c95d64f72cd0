import type * as FastCheck from 'fast-check';
import { propertyId } from '@longcheck/protocol/ids';
import { mainRealm, type Realm } from '@longcheck/runners/in-process/realm';
import type { SoftFailures } from '@longcheck/runners/in-process/tracker';
import type { Eventually, RunResult, Subject } from '../driver/subject.ts';
import { withoutStubsThroughout, withStubsThroughout } from '../originals/prototypes.ts';
import type { AssertCall, RawResult } from './assert-call.ts';
import { after, ensuring, inTurn, isThenable } from './eventually.ts';
import { runsAlone } from './nesting.ts';
import {
  type GenerateFunction,
  instantiatePlugins,
  type PluginInstance,
  type RunFunction,
} from './plugins.ts';
import { falsified, timeoutError, toRunResult, withRecordedError } from './run-result.ts';

// Taken before a test can fake them.
const { setTimeout, clearTimeout } = globalThis;

const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

async function withinTimeout(run: Eventually<RawResult>, milliseconds: number): Promise<RawResult> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<RawResult>((resolve) => {
    timer = setTimeout(
      () => resolve({ error: timeoutError(milliseconds) }),
      Math.min(milliseconds, LONGEST_TIMER_MILLISECONDS),
    );
  });
  try {
    return await Promise.race([run, expiry]);
  } finally {
    clearTimeout(timer);
  }
}

/** One run between the property's own hooks, as the runner of its fast-check line makes it. */
function undecoratedRun({ property, parameters: { timeout }, isAsync }: AssertCall): RunFunction {
  if (property.isAsync === undefined) {
    return (args, context) => property.run(args, context);
  }
  // In fast-check 3, `run` calls the hooks itself unless its second argument says that they are run apart.
  const hooksApart = property.runBeforeEach !== undefined;
  if (!isAsync) {
    return (args) => {
      void property.runBeforeEach?.();
      const result = property.run(args, hooksApart);
      void property.runAfterEach?.();
      return result;
    };
  }
  // Where the hook before it allows, the predicate starts in this call: only then can V8 end a loop in it.
  const before = hooksApart ? (property.beforeEachHook ?? property.runBeforeEach) : undefined;
  const finish = async (running: Eventually<RawResult>): Promise<RawResult> => {
    const result = await (timeout === undefined ? running : withinTimeout(running, timeout));
    await property.runAfterEach?.();
    return result;
  };
  return (args) => after(before?.call(property), () => finish(property.run(args, hooksApart)));
}

/** A plugin may filter or replace inputs, so the search has to draw through it, unable to see inside. */
function arbitraryOf(call: AssertCall, plugins: readonly PluginInstance[]): FastCheck.Arbitrary<unknown[]> {
  const { property, copy } = call;
  if (plugins.every((plugin) => plugin.decorateGenerate === undefined)) {
    return property.arb;
  }
  const generate = plugins.reduceRight<GenerateFunction>(
    (inner, plugin) => plugin.decorateGenerate?.(inner) ?? inner,
    (random, runId) => property.generate(random, runId),
  );
  class DecoratedArbitrary extends copy.module.Arbitrary<unknown[]> {
    generate(random: FastCheck.Random, bias: number | undefined): FastCheck.Value<unknown[]> {
      // fast-check derives the bias from the number of digits of the run's id.
      return generate(random, bias === undefined ? undefined : 10 ** Math.max(bias - 2, 0));
    }

    canShrinkWithoutContext(_value: unknown): _value is unknown[] {
      return false;
    }

    shrink(value: unknown[], context: unknown): FastCheck.Stream<FastCheck.Value<unknown[]>> {
      return property.arb.shrink(value, context);
    }
  }
  return new DecoratedArbitrary();
}

/** The driver seeds the main realm's `Math.random`. A stub that the test has put in place is kept. */
function shareRandom(realm: Realm): void {
  if (realm !== mainRealm && Function.prototype.toString.call(realm.Math.random).includes('[native code]')) {
    Reflect.set(realm.Math, 'random', () => Math.random());
  }
}

function subjectOf(call: AssertCall, root: string, plugins: readonly PluginInstance[]): Subject {
  const run = plugins.reduceRight(
    (inner, plugin) => plugin.decorateRun?.(inner) ?? inner,
    undecoratedRun(call),
  );
  const { test } = call.scope;
  const settle = (raw: RawResult, softFailures: SoftFailures | undefined): RunResult => {
    const result = toRunResult(call, raw);
    const recorded = softFailures?.firstError();
    if (recorded === undefined || !runsAlone(call.scope)) {
      return result;
    }
    softFailures?.erase?.();
    return withRecordedError(call.scope, result, recorded);
  };
  return {
    id: propertyId(call.identity),
    fastCheck: call.copy.module,
    root,
    arbitrary: arbitraryOf(call, plugins),
    run(args) {
      try {
        test?.takeAttemptError?.();
        const softFailures = test?.watchSoftFailures?.();
        const result = withStubsThroughout(() => run(args, {}));
        return isThenable(result)
          ? Promise.resolve(result).then((raw) => settle(raw, softFailures), falsified)
          : settle(result, softFailures);
      } catch (error) {
        return falsified(error);
      }
    },
  };
}

/** For building the property's inputs only: its plugins are not set up. */
export function idleSubject(call: AssertCall, root: string): Subject {
  return subjectOf(call, root, instantiatePlugins(call));
}

/** Lends the caught property to `use`, between the set-up and the tear-down of its plugins. */
export function withSubject<Result>(
  call: AssertCall,
  root: string,
  use: (subject: Subject) => Eventually<Result>,
): Eventually<Result> {
  return withoutStubsThroughout(() => {
    shareRandom(call.copy.realm);
    const plugins = instantiatePlugins(call);
    // Only fast-check 5 knows `beforeAll`.
    const starting = call.property.isAsync === undefined ? plugins : [];
    return ensuring(
      () =>
        after(
          inTurn(starting, (plugin) => plugin.beforeAll?.()),
          () => use(subjectOf(call, root, plugins)),
        ),
      () => inTurn(plugins.toReversed(), (plugin) => plugin.afterAll?.()),
    );
  });
}
