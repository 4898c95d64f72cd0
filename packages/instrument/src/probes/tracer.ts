import type { Operand } from '@longcheck/engine/observation';
import {
  firstItems,
  isNoObjectFor,
  isOperand,
  isPlainObject,
  lacksKey,
  membersOf,
  patternOf,
  peek,
} from './inspect.ts';
import { collect } from './methods.ts';
import type { ProbeBinding, KeyPath, MethodKind } from './table.ts';
import { TraceLog } from './trace-log.ts';

/** Enough for a table of keywords, countries or currencies. */
const MAX_MEMBERS = 256;
/** How many items stand for a computed key, as in `rows[index].name`. */
const MAX_ITEMS_FOLLOWED = 4;

/** Turns what probes are given in a traced run into comparisons. */
export class Tracer {
  readonly log = new TraceLog();

  operator(site: number, kind: 'equal' | 'order', left: Operand, right: Operand): void {
    if (this.log.isNew(site, left, right)) this.log.add({ site, kind, left, right }, left, right);
  }

  member(site: number, value: Operand, readMembers: () => readonly Operand[] | undefined): void {
    if (!this.log.isNew(site, value, 'member')) return;
    const members = readMembers();
    if (members !== undefined && members.length > 0)
      this.log.add({ site, kind: 'member', value, members }, value, 'member');
  }

  method(site: number, method: MethodKind, receiver: unknown, argument: unknown): void {
    if (typeof receiver === 'string') this.#textMethod(site, method, receiver, argument);
    else if (!isOperand(argument)) return;
    else if (method === 'test') this.#pattern(site, String(argument), patternOf(receiver));
    else if (method === 'own') this.#key(site, receiver, argument);
    else if (method === 'search' || method === 'entry') {
      this.member(site, argument, () => membersOf(receiver, MAX_MEMBERS));
    }
  }

  bindings(site: number, bindings: readonly ProbeBinding[], values: readonly unknown[]): void {
    for (let index = 0; index < bindings.length; index++) {
      const { key, reads } = bindings[index]!;
      if (key !== undefined && values[index] === undefined) this.#missingKey(site, key);
      for (const path of reads) this.#follow(site, values[index], path, 0);
    }
  }

  #textMethod(site: number, method: MethodKind, text: string, part: unknown): void {
    if (typeof part !== 'string') {
      this.#pattern(site, text, patternOf(part));
    } else if (method === 'match') {
      this.#pattern(site, text, { source: part, flags: '' });
    } else if (method === 'order' || method === 'same') {
      this.operator(site, method === 'same' ? 'equal' : 'order', text, part);
    } else if (method !== 'own' && part !== '' && this.log.isNew(site, text, part)) {
      const kind = method === 'prefix' || method === 'suffix' ? method : 'contains';
      this.log.add({ site, kind, text, part }, text, part);
    }
  }

  #pattern(site: number, text: string, pattern: { source: string; flags: string } | undefined): void {
    if (pattern !== undefined && this.log.isNew(site, text, pattern.source)) {
      const { source, flags } = pattern;
      this.log.add({ site, kind: 'pattern', text, source, flags }, text, source);
    }
  }

  #key(site: number, table: unknown, key: Operand): void {
    if (!isPlainObject(table)) return;
    // Either side may be the input: a generated key for a fixed table, or a fixed key for a generated object.
    if (lacksKey(table, String(key))) this.#missingKey(site, String(key));
    this.member(site, key, () => {
      const asKey = (name: string): Operand | undefined =>
        typeof key !== 'number' ? name : Number.isFinite(Number(name)) ? Number(name) : undefined;
      return collect(Object.keys(table), asKey, MAX_MEMBERS);
    });
  }

  #missingKey(site: number, key: string): void {
    if (this.log.isNew(site, key, 'missing-key'))
      this.log.add({ site, kind: 'missing-key', key }, key, 'missing-key');
  }

  #follow(site: number, value: unknown, path: KeyPath, depth: number): void {
    const key = path[depth];
    if (key === undefined) return;
    if (key === null) {
      for (const item of firstItems(value, MAX_ITEMS_FOLLOWED)) this.#follow(site, item, path, depth + 1);
    } else if (lacksKey(value, key) || (depth > 0 && isNoObjectFor(value, key))) {
      this.#missingKey(site, key);
    } else {
      this.#follow(site, peek(value, key), path, depth + 1);
    }
  }
}
