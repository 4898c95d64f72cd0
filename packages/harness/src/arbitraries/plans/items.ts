import type { Node } from '@longcheck/engine/tree/node';
import type { Value } from '../insides.ts';
import type { PlanContext } from '../plan.ts';

/** The parts of a list or a group as they are built. fast-check's wrappers are kept only for values with state. */
export class Items {
  readonly nodes: Node[] = [];
  readonly values: unknown[];
  readonly #context: PlanContext;
  #withState: Map<number, Value> | undefined;

  constructor(context: PlanContext) {
    this.values = context.array();
    this.#context = context;
  }

  get hasState(): boolean {
    return this.#withState !== undefined;
  }

  addPlain(node: Node, value: unknown): void {
    this.nodes.push(node);
    this.values.push(value);
  }

  add(node: Node, value: Value): void {
    if (value.hasToBeCloned) {
      this.#withState ??= new Map();
      this.#withState.set(this.values.length, value);
    }
    // Not `value.value`: a second reading of that would clone it.
    this.addPlain(node, value.value_);
  }

  wrapped(): Value[] {
    return this.values.map((value, at) => this.#withState?.get(at) ?? this.#context.value(value));
  }
}
