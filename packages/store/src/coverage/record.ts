import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import type { CoverableFile, CoveredFile } from '@longcheck/protocol/coverage';
import type { CorpusEntry, SearchReport } from '@longcheck/protocol/search-report';
import type { Columns, Database } from '../database.ts';
import { partLock } from '../projects/lock.ts';
import { type Fragment, json, one, run, value, values } from '../statement.ts';
import { TOTALS_OF_FILES } from './totals.ts';

/** Enough to recognise an input by; the corpus has all of it. */
const LINE_EXAMPLE_CHARACTERS = 2000;

interface FileReach {
  readonly path: string;
  readonly lines: readonly number[];
  readonly branches: readonly number[];
  readonly baselineLines: readonly number[];
  readonly baselineBranches: readonly number[];
}

const REACH_COLUMNS = sql`path, covered_lines, covered_branches, baseline_lines, baseline_branches`;

function reachRows(reaches: readonly FileReach[]): Fragment {
  return sql`
    path, sorted_union(lines, "baselineLines"), sorted_union(branches, "baselineBranches"),
    sorted_union("baselineLines", '{}'), sorted_union("baselineBranches", '{}')
    from jsonb_to_recordset(${json(reaches)}) as reach(
      path text, lines integer[], branches integer[], "baselineLines" integer[], "baselineBranches" integer[])`;
}

const UNITED = sql`(
  sorted_union(known.covered_lines, excluded.covered_lines),
  sorted_union(known.covered_branches, excluded.covered_branches),
  sorted_union(known.baseline_lines, excluded.baseline_lines),
  sorted_union(known.baseline_branches, excluded.baseline_branches))`;

/** Most slices of a long campaign add nothing, and then nothing is written. */
const UNITE = sql`
  do update set (covered_lines, covered_branches, baseline_lines, baseline_branches) = ${UNITED}
  where (known.covered_lines, known.covered_branches, known.baseline_lines, known.baseline_branches) <> ${UNITED}`;

function pairByPath(coverage: readonly CoveredFile[], baseline: readonly CoveredFile[]): FileReach[] {
  const covered = new Map(coverage.map((file) => [file.path, file]));
  const plain = new Map(baseline.map((file) => [file.path, file]));
  return [...new Set([...covered.keys(), ...plain.keys()])].map((path) => ({
    path,
    lines: covered.get(path)?.lines ?? [],
    branches: covered.get(path)?.branches ?? [],
    baselineLines: plain.get(path)?.lines ?? [],
    baselineBranches: plain.get(path)?.branches ?? [],
  }));
}

/** The properties of a commit all write to the same files' rows, each in an order of its own. */
async function lockFiles(transaction: Database, commitKey: number): Promise<void> {
  await run(transaction)`select ${partLock('coverage', String(commitKey))}`;
}

async function addToFiles(
  transaction: Database,
  commitKey: number,
  reaches: readonly FileReach[],
): Promise<void> {
  await run(transaction)`
    insert into file_coverage as known (commit_key, ${REACH_COLUMNS}) select ${commitKey}, ${reachRows(reaches)}
    on conflict (commit_key, md5(path)) ${UNITE}`;
}

function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64');
}

async function hasChanged(
  transaction: Database,
  commitKey: number,
  subject: string,
  digest: string,
): Promise<boolean> {
  const changed = await run(transaction)`
    insert into coverage_digests as known (commit_key, subject, digest) values (${commitKey}, ${subject}, ${digest})
    on conflict (commit_key, subject) do update set digest = excluded.digest where known.digest <> excluded.digest`;
  return changed > 0;
}

/** What runs as modules load counts for the baseline too: plain fast-check would have run it. */
export async function recordSources(
  transaction: Database,
  commitKey: number,
  sources: { files: readonly CoverableFile[]; loaded: readonly CoveredFile[] },
): Promise<void> {
  const digest = digestOf(sources);
  if (!(await hasChanged(transaction, commitKey, digest, digest))) {
    return;
  }
  await lockFiles(transaction, commitKey);
  await run(transaction)`
    insert into file_coverage as known (commit_key, path, lines, branch_lines)
    select distinct on (path) ${commitKey}, path, sorted_union(lines, '{}'), "branchLines"
    from jsonb_to_recordset(${json(sources.files)}) as file(path text, lines integer[], "branchLines" integer[])
    on conflict (commit_key, md5(path)) do update set lines = excluded.lines, branch_lines = excluded.branch_lines
    where known.lines = '{}'`;
  await addToFiles(transaction, commitKey, pairByPath(sources.loaded, sources.loaded));
}

export type PropertyReach = Columns<
  'campaignProperties',
  'coveredLines' | 'baselineLines' | 'coveredBranches' | 'baselineBranches' | 'reachesChange'
>;

/** Adds a report's coverage, and returns all that the property has reached, unless this campaign knows that already. */
export async function recordReach(
  transaction: Database,
  commitKey: number,
  propertyId: string,
  report: Pick<SearchReport, 'coverage' | 'baseline'>,
  campaignId: string | null,
): Promise<PropertyReach | undefined> {
  if (!(await hasChanged(transaction, commitKey, `${campaignId} ${propertyId}`, digestOf(report.coverage)))) {
    return undefined;
  }
  const own = sql`commit_key = ${commitKey} and property_id = ${propertyId}`;
  // The baseline is 100 runs, not 100 for each slice.
  const hasBaseline = await value<boolean>(transaction)`
    select exists (select from property_coverage where ${own} and baseline_lines <> '{}')`;
  const reaches = pairByPath(report.coverage, hasBaseline ? [] : report.baseline);
  const grown = await values<string>(transaction)`
    insert into property_coverage as known (commit_key, property_id, ${REACH_COLUMNS})
    select ${commitKey}, ${propertyId}, ${reachRows(reaches)}
    on conflict (commit_key, property_id, md5(path)) ${UNITE}
    returning path`;
  if (grown.length > 0) {
    const paths = new Set(grown);
    await lockFiles(transaction, commitKey);
    await addToFiles(
      transaction,
      commitKey,
      reaches.filter(({ path }) => paths.has(path)),
    );
  }
  return one<PropertyReach>(transaction)`
    select coalesce(sum(cardinality(covered_lines)), 0) as covered_lines,
      coalesce(sum(cardinality(baseline_lines)), 0) as baseline_lines,
      coalesce(sum(cardinality(covered_branches)), 0) as covered_branches,
      coalesce(sum(cardinality(baseline_branches)), 0) as baseline_branches,
      coalesce(bool_or(covered_lines && changed.lines), false) as reaches_change
    from property_coverage left join changed_lines changed using (commit_key, path) where ${own}`;
}

export async function recordLineExamples(
  transaction: Database,
  commitKey: number,
  propertyId: string,
  entries: readonly CorpusEntry[],
): Promise<void> {
  const rows = entries.flatMap(({ example, newLines }) =>
    newLines.map((file) => ({ ...file, printed: example.printed.slice(0, LINE_EXAMPLE_CHARACTERS) })),
  );
  if (rows.length === 0) {
    return;
  }
  await run(transaction)`
    insert into line_examples (commit_key, property_id, path, first_line, lines, printed)
    select ${commitKey}, ${propertyId}, path, lines[1], lines, printed
    from jsonb_to_recordset(${json(rows)}) as reach(path text, lines integer[], printed text)
    where lines <> '{}'
    on conflict do nothing`;
}

export async function refreshCoverageTotals(transaction: Database, commitKey: number): Promise<void> {
  await run(transaction)`
    update commits set coverage = summed.totals
    from (select ${TOTALS_OF_FILES} as totals from file_coverage where commit_key = ${commitKey} having count(*) > 0) summed
    where key = ${commitKey} and coverage is distinct from summed.totals`;
}

/** Leaves the commits' totals as they are. */
export async function dropCoverage(transaction: Database, commitKeys: readonly number[]): Promise<void> {
  for (const table of ['file_coverage', 'property_coverage', 'coverage_digests', 'line_examples'] as const) {
    await run(transaction)`delete from ${sql.table(table)} where commit_key = any(${commitKeys})`;
  }
}
