import type { BranchCounters } from './branch-counters.ts';
import {
  difference,
  nearestMember,
  textOrder,
  unmatchedTail,
  wrongAt,
  wrongInContains,
  wrongInEqual,
} from './distance.ts';
import type { HitOrder } from './hit-order.ts';
import { bytesAsText, isOperand, membersOf, operandOrTime, peek } from './inspect.ts';
import type { SiteMeters } from './site-meters.ts';
import type { MethodKind, ModuleTable } from './table.ts';
import type { Tracer } from './tracer.ts';

/** A larger collection would make each look-up slow. */
const MAX_MEASURED_MEMBERS = 16;

/** A shorter text is soon matched by the count of wrong characters alone. */
const SHORTEST_MATCHED_FROM_START = 8;

/** A traced run looks at a site only this often, and the dearer the look, the less often. */
const MAX_TRACED_VISITS = { operator: 1024, method: 128, bindings: 16 };

// oxlint-disable-next-line typescript/unbound-method -- binding `call` to itself is the point
const callWithReceiver = Function.prototype.call.bind(Function.prototype.call);

export interface Instruments {
  readonly counters: BranchCounters;
  readonly meters: SiteMeters;
  readonly tracer: Tracer;
  readonly order: HitOrder;
}

/** What one module's instrumented code calls, with its own numbers for branches and sites. */
export class ModuleProbes {
  readonly hits: Int32Array;
  readonly flags: Uint8Array;
  readonly on: Uint8Array;
  /** `call(method, receiver, ...args)`, which adds no stack frame and reads nothing from the method. */
  readonly call = callWithReceiver;
  readonly table: ModuleTable;
  readonly firstBranch: number;

  readonly #firstSite: number;
  readonly #counters: BranchCounters;
  readonly #meters: SiteMeters;
  readonly #tracer: Tracer;
  readonly #order: HitOrder;

  constructor(
    table: ModuleTable,
    first: { branch: number; group: number },
    { counters, meters, tracer, order }: Instruments,
  ) {
    this.table = table;
    this.firstBranch = first.branch;
    this.#firstSite = meters.add(table.sites);
    this.hits = counters.live.subarray(first.branch, first.branch + table.groupOf.length);
    this.flags = counters.flags.subarray(first.group, first.group + table.groupCount);
    this.on = meters.on.subarray(this.#firstSite, meters.definitions.length);
    this.#counters = counters;
    this.#meters = meters;
    this.#tracer = tracer;
    this.#order = order;
  }

  loop(branch: number): void {
    this.#counters.loop(this.firstBranch + branch);
  }

  equal(index: number, left: unknown, right: unknown): void {
    this.#compare(this.#firstSite + index, 'equal', left, right);
  }

  order(index: number, left: unknown, right: unknown): void {
    this.#compare(this.#firstSite + index, 'order', left, right);
  }

  switch(index: number, value: unknown): void {
    const site = this.#firstSite + index;
    const definition = this.#meters.definitions[site];
    if (definition?.kind !== 'switch') return;
    if (!isOperand(value)) return this.#meters.recordNothing(site);
    if (this.#isTraced(site, MAX_TRACED_VISITS.operator))
      this.#tracer.member(site, value, () => definition.members);
    if (this.#meters.mayMeasureCostly(site))
      this.#meters.record(site, -nearestMember(value, definition.members));
  }

  method(index: number, root: unknown, given: unknown): void {
    const site = this.#firstSite + index;
    const definition = this.#meters.definitions[site];
    if (definition?.kind !== 'method') return;
    const isTraced = this.#isTraced(site, MAX_TRACED_VISITS.method);
    const isMeasured = this.#meters.mayMeasureCostly(site);
    if (!isTraced && !isMeasured) return;
    let holder = root;
    for (const key of definition.path) holder = peek(holder, key);
    const receiver = bytesAsText(holder);
    const argument = bytesAsText(given);
    if (isTraced) this.#tracer.method(site, definition.method, receiver, argument);
    if (!isMeasured) return;
    const gap = methodDifference(definition.method, receiver, argument);
    if (gap === undefined) this.#meters.recordNothing(site);
    else this.#meters.record(site, gap);
    if (definition.method === 'prefix') this.#recordTail(site, receiver, argument);
  }

  bound(index: number, ...values: unknown[]): void {
    const site = this.#firstSite + index;
    const definition = this.#meters.definitions[site];
    if (definition?.kind === 'bindings' && this.#isTraced(site, MAX_TRACED_VISITS.bindings)) {
      this.#tracer.bindings(site, definition.bindings, values);
    }
  }

  /** Stands in for a method that is not there, and throws what the plain call would have. */
  uncallable(callee: string, realm: typeof globalThis): () => never {
    return function fail() {
      const error = new realm.TypeError(`${callee} is not a function`);
      realm.Error.captureStackTrace(error, fail);
      throw error;
    };
  }

  #compare(site: number, kind: 'equal' | 'order', left: unknown, right: unknown): void {
    const meters = this.#meters;
    const first = kind === 'order' ? operandOrTime(left) : left;
    const second = kind === 'order' ? operandOrTime(right) : right;
    if (!isOperand(first) || !isOperand(second)) return meters.recordNothing(site);
    if (this.#isTraced(site, MAX_TRACED_VISITS.operator)) this.#tracer.operator(site, kind, first, second);
    if (meters.wanted[site] === 0) return;
    meters.record(site, difference(first, second, kind === 'order'));
    if (kind === 'equal') this.#recordTail(site, first, second);
  }

  /**
   * A text that is made step by step, such as a log, is best matched from its start. Unequal texts count
   * as below, which leaves the other side free for this second measure.
   */
  #recordTail(site: number, text: unknown, wanted: unknown): void {
    if (
      typeof text === 'string' &&
      typeof wanted === 'string' &&
      wanted.length >= SHORTEST_MATCHED_FROM_START
    ) {
      const tail = unmatchedTail(text, wanted);
      if (tail > 0) this.#meters.record(site, tail);
    }
  }

  #isTraced(site: number, maxVisits: number): boolean {
    if (!this.#meters.tracing) return false;
    this.#order.poll();
    if (this.#tracer.log.visit(site) <= maxVisits) return true;
    this.#meters.stopTracing(site);
    return false;
  }
}

function methodDifference(method: MethodKind, receiver: unknown, argument: unknown): number | undefined {
  if (typeof receiver === 'string') {
    if (typeof argument !== 'string') return undefined;
    if (method === 'prefix') return -wrongAt(receiver, 0, argument);
    if (method === 'same') return -wrongInEqual(receiver, argument);
    if (method === 'suffix') return -wrongAt(receiver, receiver.length - argument.length, argument);
    return method === 'order' ? textOrder(receiver, argument) : -wrongInContains(receiver, argument);
  }
  if (!isOperand(argument)) return undefined;
  const members = membersOf(receiver, MAX_MEASURED_MEMBERS + 1);
  // The nearest of only some members could be far when the look-up in fact succeeds.
  if (members === undefined || members.length > MAX_MEASURED_MEMBERS) return undefined;
  return -nearestMember(argument, members);
}
