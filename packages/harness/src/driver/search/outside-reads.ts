import crypto from 'node:crypto';
import type { Debugger, Session } from 'node:inspector';
import { runnerPattern } from '@longcheck/runners/in-process/in-process-adapters';

// All taken before the suite loads, so that a test's fakes are neither watched nor called.
const inspector = process.features.inspector ? process.getBuiltinModule('node:inspector') : undefined;
const InspectorSession = inspector?.Session;
/** With a stub in the place of `emit`, nothing would end a pause. */
const SESSION_METHODS = Object.fromEntries(
  ['connect', 'disconnect', 'post', 'on', 'emit'].map((name) => [
    name,
    Reflect.get(InspectorSession?.prototype ?? {}, name) as unknown,
  ]),
);
const { defineProperty, deleteProperty } = Reflect;
const NativeDate = Date;

/* oxlint-disable typescript/unbound-method -- these are only named to the debugger, never called */
/** V8 keeps one breakpoint for a built-in of all realms, so these cover Jest's too. */
const SOURCES: readonly unknown[] = [
  Math.random,
  Date.now,
  performance.now,
  process.hrtime,
  process.hrtime.bigint,
  crypto.randomBytes,
  crypto.randomFill,
  // Web Crypto's `getRandomValues` and `randomUUID` end in these two.
  crypto.randomFillSync,
  crypto.randomUUID,
  crypto.randomInt,
  crypto.generateKey,
  crypto.generateKeySync,
  crypto.generateKeyPair,
  crypto.generateKeyPairSync,
  crypto.generatePrime,
  crypto.generatePrimeSync,
  crypto.webcrypto.subtle.generateKey,
];
/* oxlint-enable typescript/unbound-method */

/** The inspector finds a function only by an expression, so it is a global for that moment. */
const HANDOVER_KEY = 'longcheck.watched';

/** While an asynchronous run waits, its runner may read the clock for a report of its own. */
const RUNNER_SCRIPT = runnerPattern('backgroundCode', /^node:/);

/**
 * Notices a run that reads randomness or a clock. It sets breakpoints on Node's own functions and replaces none,
 * so the code sees no difference, a reference taken earlier is noticed too, and nothing is paid until a call.
 */
class OutsideReads {
  /** Whether a run is under way. */
  isListening = false;
  #session: Session | undefined;
  #hasRead = false;
  #dateBreakpoint: string | undefined;
  readonly #runnerScripts = new Set<string>();

  /** Since `start`. False after a read, and wherever reads cannot be watched. */
  get isRuledOut(): boolean {
    return this.#session !== undefined && !this.#hasRead;
  }

  /** This takes a tenth of a second or so, which searches in a row pay once. */
  connect(): void {
    if (this.#session !== undefined || InspectorSession === undefined) {
      return;
    }
    const session = Object.assign(new InspectorSession(), SESSION_METHODS);
    try {
      session.connect();
    } catch {
      // Node's permission model allows no inspector.
      return;
    }
    this.#session = session;
    session.on('Debugger.scriptParsed', ({ params }) => {
      if (RUNNER_SCRIPT.test(params.url)) {
        this.#runnerScripts.add(params.scriptId);
      }
    });
    session.on('Debugger.paused', ({ params }) => this.#onPause(params.callFrames));
    session.post('Debugger.enable');
    this.#setActive(false);
    for (const source of SOURCES) {
      this.#watch(source);
    }
  }

  /** Even a breakpoint that is not active slows its function a little. */
  disconnect(): void {
    this.#session?.disconnect();
    this.#session = this.#dateBreakpoint = undefined;
  }

  start(): void {
    this.#hasRead = false;
    this.#setActive(true);
  }

  /** Apart from the rest, because each `new Date(value)` then takes some tens of microseconds. */
  watchDateConstructor(): void {
    this.#dateBreakpoint ??= this.#watch(NativeDate, 'arguments.length === 0');
  }

  stop(): void {
    this.#setActive(false);
    if (this.#dateBreakpoint !== undefined) {
      this.#session?.post('Debugger.removeBreakpoint', { breakpointId: this.#dateBreakpoint });
      this.#dateBreakpoint = undefined;
    }
  }

  #setActive(active: boolean): void {
    this.#session?.post('Debugger.setBreakpointsActive', { active });
  }

  #onPause(frames: readonly Debugger.CallFrame[]): void {
    const isRunners = frames.every(({ location }) => this.#runnerScripts.has(location.scriptId));
    this.#hasRead ||= this.isListening && !isRunners;
    this.#session?.post('Debugger.resume');
    if (this.#hasRead) {
      this.#setActive(false);
    }
  }

  /** Returns the breakpoint's id. A session in the thread that it inspects is answered before `post` returns. */
  #watch(source: unknown, condition?: string): string | undefined {
    const session = this.#session;
    let id: string | undefined;
    defineProperty(globalThis, HANDOVER_KEY, { value: source, configurable: true });
    session?.post('Runtime.evaluate', { expression: `this['${HANDOVER_KEY}']` }, (_error, answer) => {
      const breakpoint = { objectId: answer?.result.objectId, condition };
      session.post('Debugger.setBreakpointOnFunctionCall', breakpoint, (_refusal, set) => {
        id = (set as { breakpointId: string } | undefined)?.breakpointId;
      });
    });
    deleteProperty(globalThis, HANDOVER_KEY);
    if (id === undefined) {
      this.disconnect();
    }
    return id;
  }
}

export const outsideReads = new OutsideReads();
