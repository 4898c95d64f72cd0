import { sql } from 'kysely';
import { worstOutcome } from '@longcheck/judge/outcomes';
import type { Episode, FailureDetail, FailureExample, HistoryEntry } from '@longcheck/protocol/api/failures';
import type { StackFrame } from '@longcheck/protocol/finding';
import { COMMIT_LABEL } from '../commits/label.ts';
import type { Columns, Database, Rows } from '../database.ts';
import type { ProjectView } from '../projects/lock.ts';
import { found } from '../refusal.ts';
import { readSnapshotFiles } from '../snapshots/read.ts';
import { all, first, type Fragment, one } from '../statement.ts';
import { loadFailures, PROPERTY_IDENTITY } from './read.ts';
import { FAILING } from './verdicts.ts';

const MAX_VERDICTS_SHOWN = 100;
const MAX_HISTORY_SHOWN = 500;
const FRAMES_WITH_SOURCE = 5;
const CONTEXT_LINES = 4;
/** A minified file is one line. */
const MAX_LINE_CHARACTERS = 500;

export async function findRootId(database: Database, projectId: string, id: string): Promise<string> {
  const failure = await first<Columns<'failures', 'rootId'>>(database)`
    select root_id from failures where project_id = ${projectId} and id = ${id}`;
  return found(failure, 'failure').rootId;
}

export async function getFailure(
  database: Database,
  view: ProjectView,
  anyId: string,
  { withSource }: { withSource: boolean },
): Promise<FailureDetail> {
  const { projectId } = view;
  const id = await findRootId(database, projectId, anyId);
  const [failure] = await loadFailures(database, view, [id], { whole: true });
  const { episodes, merged } = await one<Columns<'failures', 'episodes'> & { merged: string[] }>(database)`
    select episodes, array(
      select id from failures where project_id = ${projectId} and root_id = ${id} and id <> ${id} order by id) as merged
    from failures where project_id = ${projectId} and id = ${id}`;
  const members = sql`project_id = ${projectId} and failure_id = any(${[id, ...merged]})`;
  const reproduction = await one<FailureDetail['reproduction']>(database)`
    select coalesce(sum(attempts), 0) as attempts, coalesce(sum(failed_attempts), 0) as failed_attempts
    from verdicts where ${members} and ${FAILING}`;
  const history = await all<HistoryEntry>(database)`
    select id::text, to_json(at) as at, kind, actor, text, commit_id as commit, other_failure
    from failure_history h where ${members} order by h.id desc limit ${MAX_HISTORY_SHOWN}`;
  return {
    ...found(failure, 'failure'),
    episodes,
    merged,
    reproduction,
    history: history.toReversed(),
    verdicts: await loadStrip(database, projectId, members, episodes),
    examples: await loadExamples(database, projectId, id, withSource),
  };
}

async function loadStrip(
  database: Database,
  projectId: string,
  members: Fragment,
  episodes: readonly Episode[],
): Promise<FailureDetail['verdicts']> {
  const named = episodes.flatMap((episode) => [
    episode.lastGoodCommit,
    episode.firstBadCommit,
    episode.fixedInCommit,
  ]);
  type Row = Omit<FailureDetail['verdicts'][number], 'verdict'>;
  const rows = await all<Row & { outcomes: Rows['verdicts']['outcome'][] }>(database)`
    select ${COMMIT_LABEL} as commit, outcomes, attempts, failed_attempts from (
      select commit_key, array_agg(outcome) as outcomes, sum(attempts) as attempts,
        sum(failed_attempts) as failed_attempts, row_number() over (order by commit_key desc) as age
      from verdicts where ${members} group by commit_key) tried
    join commits c on c.key = commit_key
    where age <= ${MAX_VERDICTS_SHOWN}
      or commit_key in (select key from commits where project_id = ${projectId} and id = any(${named}))
    order by c.committed_at, c.key`;
  return rows.map(({ outcomes, ...row }) => ({ ...row, verdict: worstOutcome(outcomes) }));
}

type ExampleRow = Columns<
  'failureExamples',
  'id' | 'example' | 'symptom' | 'explanation' | 'reproducible' | 'seed'
> &
  Columns<'commits', 'snapshotId'> &
  Pick<FailureExample, 'property' | 'commit' | 'mergedFrom'>;

async function loadExamples(
  database: Database,
  projectId: string,
  id: string,
  withSource: boolean,
): Promise<FailureExample[]> {
  const rows = await all<ExampleRow>(database)`
    select e.id, ${PROPERTY_IDENTITY} as property, e.example, e.symptom, e.explanation, e.reproducible, e.seed,
      c.id as commit, c.snapshot_id, nullif(f.id, f.root_id) as merged_from
    from failures f join failure_examples e on (e.project_id, e.failure_id) = (f.project_id, f.id)
    join properties p on (p.project_id, p.id) = (f.project_id, f.property_id)
    left join commits c on c.key = e.commit_key
    where f.project_id = ${projectId} and f.root_id = ${id} order by e.rank`;
  // Reading a manifest is the costly part, so only the best example's snapshot is opened.
  const shown = withSource ? (rows[0]?.snapshotId ?? null) : null;
  const framesShown = rows.flatMap(({ snapshotId, symptom }) =>
    snapshotId === shown ? symptom.frames.slice(0, FRAMES_WITH_SOURCE) : [],
  );
  const paths = [...new Set(framesShown.map(({ path }) => path))];
  const files =
    shown === null || paths.length === 0
      ? undefined
      : await readSnapshotFiles(database, projectId, shown, paths);
  return rows.map(({ symptom, explanation, snapshotId, ...row }) => ({
    ...explanation,
    ...symptom,
    ...row,
    frames: symptom.frames.map((frame, at) => ({
      ...frame,
      source: snapshotId === shown && at < FRAMES_WITH_SOURCE ? excerpt(files?.get(frame.path), frame) : null,
    })),
  }));
}

function excerpt(file: Buffer | undefined, { line }: StackFrame): FailureExample['frames'][number]['source'] {
  const firstLine = Math.max(1, line - CONTEXT_LINES);
  const lines = (file?.toString().split(/\r?\n/) ?? []).slice(firstLine - 1, line + CONTEXT_LINES);
  return lines.length === 0
    ? null
    : { firstLine, lines: lines.map((text) => text.slice(0, MAX_LINE_CHARACTERS)) };
}
