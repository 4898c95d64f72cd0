import { productOf, unionOf, type Domain } from '@longcheck/engine/tree/domain';
import type { Alphabet, BranchNode, BranchShape, Node } from '@longcheck/engine/tree/node';
import type { Choice } from '@longcheck/protocol/tree';
import { joinedAlphabet } from '../alphabets.ts';
import type { Builder } from '../builder.ts';
import { mirror, type Bias, type Known, type Value } from '../insides.ts';
import { unchanged, type Plan, type PlanContext, type Shortcut } from '../plan.ts';

/** `fc.oneof` and `fc.option`. Their own code keeps the depth and draws the alternative. */
export class BranchPlan implements Plan {
  readonly shortcut: Shortcut | undefined;
  readonly #mirror: Known<'FrequencyArbitrary'>;
  readonly #shape: BranchShape;
  /** Undefined for an alternative of weight 0. */
  readonly #plans: readonly (Plan | undefined)[];
  /** What the alternatives that are constants hold. */
  readonly #constants: readonly unknown[];
  /** Handed from `build` to the alternative, which the mirror calls before anything else can run. */
  #draft: Choice | undefined;
  #childDraft: Choice | undefined;

  constructor(context: PlanContext, arbitrary: Known<'FrequencyArbitrary'>) {
    this.#shape = { count: arbitrary.warbs.length };
    this.#plans = arbitrary.warbs.map((entry) =>
      entry.weight > 0 ? context.planFor(entry.arbitrary) : undefined,
    );
    this.#constants = arbitrary.warbs.flatMap((entry) => {
      const alternative = context.recognize(entry.arbitrary);
      return alternative.name === 'ConstantArbitrary' && alternative.arbitrary.values.length === 1
        ? alternative.arbitrary.values
        : [];
    });
    const warbs = arbitrary.warbs.map((entry, index) => {
      // At the greatest depth the first alternative is taken whatever its weight.
      const plan = context.planFor(entry.arbitrary);
      const generate = (builder: unknown, bias: Bias): Value =>
        this.#buildAlternative(builder as Builder, plan, index, bias);
      return { weight: entry.weight, arbitrary: { generate } };
    });
    this.#mirror = mirror(arbitrary, { warbs });
    const shortcuts = this.#plans.map((plan) => plan?.shortcut);
    if (!this.#hasDepthLimit() && shortcuts.every((shortcut) => shortcut !== undefined)) {
      const valueOf = (node: Node): unknown => {
        const { index, children } = node as BranchNode;
        return shortcuts[index]?.valueOf(children[0] as Node);
      };
      this.shortcut = { shape: this.#shape, valueOf };
    }
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    const chosen = builder.take(builder.mode === 'exact' ? this.#relocate(draft) : draft, 'branch');
    const isAllowed =
      chosen !== undefined &&
      (this.#mirror.mustGenerateFirst() ? chosen.index === 0 : this.#plans[chosen.index] !== undefined);
    this.#draft = chosen;
    this.#childDraft = isAllowed ? chosen.children[0] : undefined;
    if (isAllowed) {
      return this.#mirror.safeGenerateForIndex(builder, chosen.index, bias);
    }
    builder.state.misfit ||= chosen !== undefined;
    return this.#mirror.generate(builder, bias);
  }

  resembles(draft: Choice): boolean {
    return draft.kind === 'branch';
  }

  domain(): Domain | undefined {
    if (this.#hasDepthLimit()) {
      return undefined;
    }
    const alternatives = this.#plans.flatMap((plan, index) =>
      plan === undefined
        ? []
        : [productOf([plan.domain?.()], (children) => ({ kind: 'branch', index, children }))],
    );
    return unionOf(alternatives);
  }

  alphabet(): Alphabet | undefined {
    const plans = this.#plans.filter((plan) => plan !== undefined);
    return this.#hasDepthLimit() ? undefined : joinedAlphabet(plans.map((plan) => plan.alphabet?.()));
  }

  #hasDepthLimit(): boolean {
    return Number.isFinite(this.#mirror.constraints.maxDepth);
  }

  #buildAlternative(builder: Builder, plan: Plan, index: number, bias: Bias): Value {
    const shape = this.#shape;
    const draft = this.#draft;
    builder.descend();
    const value = plan.build(builder, this.#childDraft, bias);
    builder.ascend();
    if (builder.state.witness !== undefined && this.#constants.includes(value.value_)) {
      builder.state.witness.picked(value.value_, this.#constants);
    }
    const children = [builder.node];
    const known = unchanged(draft, shape, children);
    builder.node =
      known?.kind === 'branch' && known.index === index ? known : { kind: 'branch', shape, index, children };
    return value;
  }

  /** Follows a stored choice after alternatives were added or reordered, or a value became optional. */
  #relocate(draft: Choice | undefined): Choice | undefined {
    const child = draft?.kind === 'branch' ? draft.children[0] : draft;
    if (child === undefined || child.kind === 'hole') {
      return draft;
    }
    if (draft?.kind === 'branch' && this.#plans[draft.index]?.resembles(child) === true) {
      return draft;
    }
    const index = this.#plans.findIndex((plan) => plan?.resembles(child));
    return index < 0 ? draft : { kind: 'branch', index, children: [child] };
  }
}
