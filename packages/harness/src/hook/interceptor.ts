import { runnerPattern } from '@longcheck/runners/in-process/in-process-adapters';
import type { Realm } from '@longcheck/runners/in-process/realm';
import type { TestScope } from '@longcheck/runners/in-process/tracker';
import { watchPrototypesOf, withoutStubs, withStubs } from '../originals/prototypes.ts';
import type {
  AssertCall,
  AssertListener,
  AssertParameters,
  FailedRun,
  Generation,
  RawProperty,
} from './assert-call.ts';
import { callerFiles, errorToolsOf, markCallSite } from './call-sites.ts';
import type { FastCheckCopy, FastCheckHook, Original } from './fast-check-patch.ts';
import { nextIdentity } from './identity.ts';
import { enclose, isInsideFastCheck, overlapsAnother } from './nesting.ts';
import { onlyInRealAssert } from './plugins.ts';
import { isWatchedView, watchedAssert } from './watched-assert.ts';

const OLDEST_MAJOR = 3;
const PLAIN_TEST_WRAPPER = runnerPattern('plainTestWrapper');

export interface TestProcess {
  root(): string;
  scope(realm: Realm): TestScope | undefined;
  loaded(realm: Realm): void;
}

const predicates = new WeakMap<object, unknown>();
/** Bound before a test can replace it. */
const notePredicate = predicates.set.bind(predicates);
const copies = new WeakMap<object, FastCheckCopy[]>();

let hasLoadedCopy = false;

export function hasCaughtFastCheck(): boolean {
  return hasLoadedCopy;
}

/** Runs fast-check's own function. */
function callOriginal(original: Original, args: unknown[]): unknown {
  return withStubs(() => Reflect.apply(original, undefined, args) as unknown);
}

function build(original: Original, args: unknown[]): unknown {
  const property = callOriginal(original, args) as object;
  notePredicate(property, args[args.length - 1]);
  return property;
}

function obstacle(
  scope: TestScope,
  property: Partial<RawProperty> | undefined,
  copy: FastCheckCopy,
): string | undefined {
  // oxlint-disable-next-line no-underscore-dangle
  const version = copy.module.__version as string | undefined;
  if (!(Number.parseInt(version ?? '', 10) >= OLDEST_MAJOR)) {
    return `It uses fast-check ${version ?? '1'}. Longcheck needs fast-check ${OLDEST_MAJOR} or later.`;
  }
  if (typeof property?.arb?.generate !== 'function') {
    return 'Its property was not made by fc.property or fc.asyncProperty.';
  }
  if (scope.test?.expectsFailure === true) {
    return 'The test is marked as expected to fail.';
  }
  if (overlapsAnother(scope)) {
    return 'One fc.assert starts while another of the same test is running, and is not searched by itself.';
  }
  return undefined;
}

/** A runner's connector may wrap every plain test in an assert, in case its body draws values. */
function isPlainTestWrapper(parameters: unknown, callee: (...args: never[]) => unknown): boolean {
  const given = parameters as { errorWithCause?: boolean; seed?: number } | undefined;
  if (given?.errorWithCause !== true || given.seed !== undefined) {
    return false;
  }
  return PLAIN_TEST_WRAPPER.test(callerFiles(callee, 2).at(-1) ?? '');
}

/** The hook's frames would crowd the test's own out of the stack of fast-check's error. */
function withCallersStack(error: unknown, callee: (...args: never[]) => unknown, realm: Realm): unknown {
  const tools = errorToolsOf(realm);
  if (
    error instanceof tools.Error &&
    /^(Property (failed|interrupted) after|Failed to run)/.test(error.message)
  ) {
    tools.captureStackTrace(error, callee);
  }
  return error;
}

function hasDrawn(generation: Generation | undefined): boolean {
  const generator = generation?.value.value_[0] as { values?(): unknown[] } | undefined;
  return (generator?.values?.().length ?? 0) > 0;
}

/** Turns the calls that patched copies of fast-check forward into what a listener takes. */
export function createInterceptor(testProcess: TestProcess, listener: AssertListener): FastCheckHook {
  function assert(original: Original, args: unknown[], copy: FastCheckCopy): unknown {
    const scope = isInsideFastCheck() ? undefined : testProcess.scope(copy.realm);
    if (scope === undefined) {
      return callOriginal(original, args);
    }
    const [property, given] = args as [RawProperty, AssertParameters | undefined];
    const reason = obstacle(scope, property, copy);
    const isWrapper = isPlainTestWrapper(given, entry);
    if (reason !== undefined) {
      if (!isWrapper) {
        listener.passedOver(scope, reason);
      }
      return enclose(scope, () => callOriginal(original, args));
    }

    const parameters = { ...copy.module.readConfigureGlobal(), ...given };
    const watched = watchedAssert(original, args, { copy, scope, parameters });
    const builder = copies.get(copy.realm)?.find(({ module }) => property.arb instanceof module.Arbitrary);
    const describe = (): AssertCall => ({
      ...watched,
      identity: nextIdentity(testProcess.root(), scope),
      scope,
      site: markCallSite(copy.realm),
      copy: { ...copy, module: (builder ?? copy).module },
      property,
      predicate: predicates.get(property),
      parameters,
      isAsync: property.isAsync?.() ?? true,
      hasRun: false,
    });
    if (!isWrapper) {
      try {
        return enclose(scope, () => listener.assert(describe()));
      } catch (error) {
        throw withCallersStack(error, entry, copy.realm);
      }
    }
    const failures: FailedRun[] = [];
    const outcome = watched.proceed({ onFailure: (run) => failures.push(run) }) as Promise<void>;
    const repeat: AssertCall['proceed'] = ({ onFailure } = {}) => {
      failures.splice(0).forEach((run) => onFailure?.(run));
      return outcome;
    };
    const conclude = (): unknown =>
      hasDrawn(watched.lastGeneration())
        ? enclose(scope, () => listener.assert({ ...describe(), hasRun: true, proceed: repeat }))
        : outcome;
    return outcome.then(conclude, conclude);
  }

  function entry(original: Original, args: unknown[], copy: FastCheckCopy): unknown {
    return withoutStubs(() => assert(original, args, copy));
  }

  function check(original: Original, args: unknown[], copy: FastCheckCopy): unknown {
    const scope = isInsideFastCheck() ? undefined : testProcess.scope(copy.realm);
    if (scope === undefined || isWatchedView(args[0])) {
      return callOriginal(original, args);
    }
    listener.passedOver(scope, 'It calls fc.check, whose result the test judges by itself.');
    return enclose(scope, () => callOriginal(original, args));
  }

  // In fast-check 5 these call `assert`, only to collect values.
  const collect = (original: Original, args: unknown[]): unknown =>
    enclose(undefined, () => callOriginal(original, args));
  const shapeRun = (original: Original, args: unknown[]): unknown =>
    onlyInRealAssert(callOriginal(original, args));

  return {
    assert: entry,
    check: (original, args, copy) => withoutStubs(() => check(original, args, copy)),
    sample: collect,
    statistics: collect,
    property: build,
    asyncProperty: build,
    ignoreEqualValues: shapeRun,
    skipEqualValues: shapeRun,
    interruptAfterTimeLimit: shapeRun,
    unbiased: shapeRun,
    loaded(copy) {
      hasLoadedCopy = true;
      errorToolsOf(copy.realm);
      watchPrototypesOf(copy.realm);
      copies.set(copy.realm, [copy, ...(copies.get(copy.realm) ?? [])]);
      testProcess.loaded(copy.realm);
    },
  };
}
