import { PREVIEW_CHARACTERS } from '@longcheck/protocol/api/failures';
import { compareExamples } from '@longcheck/protocol/simpler';
import type { Columns, Database } from '../database.ts';
import { all, one, run } from '../statement.ts';
import type { FailureKey } from './history.ts';

/** More than one, so that a fix which only handles the smallest is caught; few, as every test run replays them. */
const MAX_CURRENT_EXAMPLES = 3;
/** Examples that have stopped failing stay, for the branches and the regressions on which they fail again. */
const MAX_FORMER_EXAMPLES = 10;

type RankedExample = Columns<
  'failureExamples',
  'id' | 'failureId' | 'example' | 'symptom' | 'shrunk' | 'reproducible' | 'current'
>;

function compareRanks(left: RankedExample, right: RankedExample): number {
  return (
    Number(right.current) - Number(left.current) ||
    Number(right.reproducible) - Number(left.reproducible) ||
    compareExamples(left.example, right.example) ||
    left.id.localeCompare(right.id)
  );
}

/** `ranked` has the best first. */
function dropSuperseded(ranked: readonly RankedExample[]): RankedExample[] {
  const kept: RankedExample[] = [];
  for (const example of ranked) {
    const better = kept.filter(
      ({ failureId, current }) => failureId === example.failureId && current === example.current,
    );
    const isRawCopy = !example.shrunk && better.some(({ shrunk }) => shrunk);
    if (!isRawCopy && better.length < (example.current ? MAX_CURRENT_EXAMPLES : MAX_FORMER_EXAMPLES)) {
      kept.push(example);
    }
  }
  return kept;
}

/** Ranks the examples of a failure and of those merged into it, and shows the best. Needs the project's lock. */
export async function refreshExamples(transaction: Database, root: FailureKey): Promise<void> {
  const { projectId } = root;
  const examples = await all<RankedExample>(transaction)`
    select e.id, failure_id, example, symptom, shrunk, e.reproducible, current
    from failures f join failure_examples e on (e.project_id, e.failure_id) = (f.project_id, f.id)
    where f.project_id = ${projectId} and f.root_id = ${root.id}`;
  const kept = dropSuperseded(examples.toSorted(compareRanks));
  const [best] = kept;
  if (best === undefined) {
    throw new Error(`The failure ${root.id} has no example.`);
  }
  const dropped = examples.filter((example) => !kept.includes(example)).map(({ id }) => id);
  await run(transaction)`
    delete from failure_examples where project_id = ${projectId} and id = any(${dropped})`;
  await run(transaction)`
    update failure_examples e set rank = place
    from unnest(${kept.map(({ id }) => id)}::text[]) with ordinality as ranked(id, place)
    where e.project_id = ${projectId} and e.id = ranked.id and rank <> place`;

  const counterexample = preview(best.example.printed);
  const message = preview(best.symptom.message);
  const { file, name } = await one<Columns<'properties', 'file' | 'name'>>(transaction)`
    select file, name from failures f join properties p on (p.project_id, p.id) = (f.project_id, f.property_id)
    where f.project_id = ${projectId} and f.id = ${root.id}`;
  await run(transaction)`
    update failures set best_example_id = ${best.id}, kind = ${best.symptom.kind},
      reproducible = ${best.reproducible}, counterexample = ${counterexample}, message = ${message},
      truncated = ${counterexample !== best.example.printed || message !== best.symptom.message},
      property_label = ${`${file} ${name}`.slice(0, PREVIEW_CHARACTERS)},
      search_text = ${[root.id, preview(file), preview(name), message, counterexample].join('\n').toLowerCase()}
    where project_id = ${projectId} and id = ${root.id}`;
  await noteExamplesChanged(transaction, projectId);
}

function preview(text: string): string {
  // Never half of a character.
  return text.length <= PREVIEW_CHARACTERS
    ? text
    : text.slice(0, PREVIEW_CHARACTERS).replace(/[\uD800-\uDBFF]$/, '');
}

/** Tells clients that their cached examples are out of date. */
export async function noteExamplesChanged(transaction: Database, projectId: string): Promise<void> {
  await run(transaction)`
    update project_states set examples_version = examples_version + 1 where project_id = ${projectId}`;
}
