import { pathOf } from '@longcheck/engine/feedback/feedback';
import type { Comparison } from '@longcheck/engine/observation';
import { hashOf } from '@longcheck/engine/tree/hash';
import type { Node } from '@longcheck/engine/tree/node';
import { sizeOf } from '@longcheck/protocol/tree';
import type { FailingRun } from '../failing-run.ts';
import type { ObservedRun } from './observed-runs.ts';

/** How many variants of each kind a failure gets. */
const QUOTAS = { match: 6, choice: 3, path: 3 };
const RANDOM_VARIANTS = 3;
const MAX_VARIANTS = 12;

/** The features kept of each kind, and at one comparison. One that matches more values than that takes any. */
const MAX_FEATURES = 256;
const MAX_MATCHES_OF_SITE = 64;

/** In choices. Each variant is stored, and replayed on another commit. */
const MAX_SIZE = 500;
const MAX_TEXT_LENGTH = 200;

type Kind = keyof typeof QUOTAS;

interface Holder {
  failingRun: FailingRun;
  size: number;
  runs: number;
}

/** What the comparison found, if it found anything: an equal value, a member, the edge of a range. */
function matchOf(comparison: Comparison): unknown {
  switch (comparison.kind) {
    case 'equal':
      return comparison.left === comparison.right ? comparison.left : undefined;
    case 'order':
      return Math.abs(Number(comparison.left) - Number(comparison.right)) <= 1 ? comparison.right : undefined;
    case 'member':
      return comparison.members.includes(comparison.value) ? comparison.value : undefined;
    case 'prefix':
    case 'suffix':
    case 'contains':
      return comparison.text.includes(comparison.part) ? comparison.part : undefined;
    case 'pattern':
      return comparison.text.length > MAX_TEXT_LENGTH
        ? undefined
        : new RegExp(comparison.source, comparison.flags).exec(comparison.text)?.[0];
    case 'missing-key':
      return undefined;
  }
}

/** The choices among few values, which a table may tell apart with no comparison that probes see. */
function choicesIn(node: Node, where = '', found: string[] = []): string[] {
  if ('index' in node) {
    found.push(`${where}=${node.index}`);
  } else if (node.kind === 'integer' && node.shape.max - node.shape.min < MAX_MATCHES_OF_SITE) {
    found.push(`${where}=${node.value}`);
  }
  if ('children' in node) {
    node.children.forEach((child, at) =>
      choicesIn(child, node.kind === 'group' ? `${where}.${at}` : where, found),
    );
  }
  return found;
}

/** Failing inputs of one signature that are unlike each other, in case a second bug hides among them. */
export class Variants {
  #first: FailingRun | undefined;
  /** The inputs with the lowest salted hashes: a fair sample of the distinct ones, however often each comes up. */
  #random: { readonly rank: number; readonly failingRun: FailingRun }[] = [];
  readonly #salt: number;
  readonly #holders: Record<Kind, Map<unknown, Holder>> = {
    match: new Map(),
    choice: new Map(),
    path: new Map(),
  };
  readonly #matchesOfSite = new Map<number, number>();

  constructor(salt: number) {
    this.#salt = salt;
  }

  offer({ observation }: ObservedRun, failingRun: FailingRun): void {
    const { root } = failingRun.input;
    const size = sizeOf(root);
    if (size > MAX_SIZE) {
      return;
    }
    this.#first ??= failingRun;
    this.#hold('path', pathOf(observation), failingRun, size);
    for (const choice of new Set(choicesIn(root))) {
      this.#hold('choice', choice, failingRun, size);
    }
    for (const comparison of observation.comparisons) {
      const { site } = comparison;
      const matches = this.#matchesOfSite.get(site) ?? 0;
      const match = matches < MAX_MATCHES_OF_SITE ? matchOf(comparison) : undefined;
      if (
        match !== undefined &&
        this.#hold('match', `${site} ${String(match as string)}`, failingRun, size)
      ) {
        this.#matchesOfSite.set(site, matches + 1);
      }
    }
    const rank = Math.imul(hashOf(root) ^ this.#salt, 0x9e3779b1);
    const highest = this.#random[RANDOM_VARIANTS - 1]?.rank ?? Infinity;
    if (rank < highest && this.#random.every((other) => other.rank !== rank)) {
      this.#random = [...this.#random, { rank, failingRun }]
        .sort((left, right) => left.rank - right.rank)
        .slice(0, RANDOM_VARIANTS);
    }
  }

  /** The rarest come first, since the old bug may be far easier to hit than a new one. */
  choose(example: Node, isOfFailure: (failingRun: FailingRun) => boolean): FailingRun[] {
    const hashes = new Set([hashOf(example)]);
    const chosen: FailingRun[] = [];
    const take = (failingRuns: readonly FailingRun[], count: number): void => {
      const limit = Math.min(MAX_VARIANTS, chosen.length + count);
      for (const failingRun of failingRuns) {
        const hash = hashOf(failingRun.input.root);
        if (chosen.length < limit && !hashes.has(hash) && isOfFailure(failingRun)) {
          hashes.add(hash);
          chosen.push(failingRun);
        }
      }
    };
    take(this.#first === undefined ? [] : [this.#first], 1);
    take(
      this.#random.map(({ failingRun }) => failingRun),
      RANDOM_VARIANTS,
    );
    const kinds = ['path', 'match', 'choice'] as const;
    for (const kind of kinds) {
      take(this.#rarestFirst(kind), QUOTAS[kind]);
    }
    take([...this.#rarestFirst('match'), ...this.#rarestFirst('choice')], MAX_VARIANTS);
    return chosen;
  }

  #rarestFirst(kind: Kind): FailingRun[] {
    const takesAnyValue = (feature: unknown): boolean =>
      kind === 'match' && this.#matchesOfSite.get(parseInt(feature as string)) === MAX_MATCHES_OF_SITE;
    return [...this.#holders[kind]]
      .flatMap(([feature, holder]) => (takesAnyValue(feature) ? [] : holder))
      .sort((left, right) => left.runs - right.runs || left.size - right.size)
      .map(({ failingRun }) => failingRun);
  }

  /** Returns whether the feature is new. */
  #hold(kind: Kind, feature: unknown, failingRun: FailingRun, size: number): boolean {
    const holders = this.#holders[kind];
    const holder = holders.get(feature);
    if (holder === undefined) {
      return holders.size < MAX_FEATURES && holders.set(feature, { failingRun, size, runs: 1 }).size > 0;
    }
    holder.runs++;
    if (size < holder.size) {
      holder.failingRun = failingRun;
      holder.size = size;
    }
    return false;
  }
}
