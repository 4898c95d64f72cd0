import { Rng } from '@longcheck/engine/random';
import { anyBias } from '@longcheck/engine/stages/stage';
import { hashOf } from '@longcheck/engine/tree/hash';
import { withChildren, type Node } from '@longcheck/engine/tree/node';
import type { CoveredFile, FileLines } from '@longcheck/protocol/coverage';
import { HOLE, type Choice } from '@longcheck/protocol/tree';
import { RandomEntropy } from '../../arbitraries/entropy.ts';
import type { Executor } from '../executor.ts';
import type { FailingRun } from '../failing-run.ts';
import type { ShrinkRules } from '../shrink-failure.ts';
import type { Task } from '../task.ts';

/** An argument that matters for one value in ten is wrongly called free once in 200 times. */
const DRAWS_OF_ARGUMENT = 50;

/** The positions of the arguments for which every other value tried failed in the same way. */
export function* freeArguments(
  executor: Executor,
  { input }: FailingRun,
  rules: ShrinkRules,
): Task<number[]> {
  const { root } = input;
  if (root.kind !== 'group') {
    return [];
  }
  const rng = new Rng(hashOf(root));
  const entropy = new RandomEntropy(rng);
  const free: number[] = [];
  for (const [position, argument] of root.children.entries()) {
    const values = new Set([hashOf(argument)]);
    let isFree = true;
    for (let draw = 0; isFree && draw < DRAWS_OF_ARGUMENT; draw++) {
      const draft = withChildren(root, (root.children as readonly Choice[]).with(position, HOLE));
      const built = executor.build(draft, input.seed || rng.uint32(), 'search', entropy, anyBias(rng));
      const failing: Node | undefined =
        'args' in built && !rules.isOutOfTime() ? yield* rules.test(built) : undefined;
      isFree = failing !== undefined;
      values.add(hashOf(failing?.kind === 'group' ? (failing.children[position] ?? argument) : argument));
    }
    if (isFree && values.size > 1) {
      free.push(position);
    }
  }
  return free;
}

/** The lines of the first coverage that the second lacks. */
export function linesOnlyIn(covered: readonly CoveredFile[], others: readonly CoveredFile[]): FileLines {
  const otherLines = new Map(others.map((file) => [file.path, new Set(file.lines)]));
  return covered
    .map(({ path, lines }) => ({
      path,
      lines: lines.filter((line) => otherLines.get(path)?.has(line) !== true),
    }))
    .filter((file) => file.lines.length > 0);
}
