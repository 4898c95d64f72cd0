import { sql } from 'kysely';
import type { CoverageTotals } from '@longcheck/protocol/api/common';
import type {
  CommitCoverage,
  FileCoverage,
  LineCoverage,
  LineReach,
  Source,
} from '@longcheck/protocol/api/coverage';
import { findCommit } from '../commits/label.ts';
import type { Columns, Database } from '../database.ts';
import { found } from '../refusal.ts';
import { readSnapshotFile } from '../snapshots/read.ts';
import { all, first, type Fragment, value } from '../statement.ts';
import { NO_COVERAGE, TOTALS_OF_FILE, TOTALS_OF_FILES } from './totals.ts';

type FileLines = Columns<
  'fileCoverage',
  'lines' | 'branchLines' | 'coveredLines' | 'coveredBranches' | 'baselineLines'
>;

const FILE_LINES = sql`json_build_object('lines', lines, 'branchLines', branch_lines, 'coveredLines', covered_lines,
  'coveredBranches', covered_branches, 'baselineLines', baseline_lines)`;

/** The files of a commit with what all properties reached, or those that one property reached. */
function filesOf(commitKey: number, propertyId: string | undefined): Fragment {
  return propertyId === undefined
    ? sql`(select * from file_coverage where commit_key = ${commitKey}) file`
    : sql`(
        select own.*, every.lines, every.branch_lines from property_coverage own
        join file_coverage every using (commit_key, path)
        where commit_key = ${commitKey} and property_id = ${propertyId}) file`;
}

function describeLines(file: FileLines): LineCoverage[] {
  const covered = new Set(file.coveredLines);
  const baseline = new Set(file.baselineLines);
  const offered = countByLine(file.branchLines);
  const taken = countByLine(file.coveredBranches.map((index) => file.branchLines[index] ?? 0));
  return file.lines.map((line) => {
    const branches = offered.get(line) ?? 0;
    const coveredBranches = taken.get(line) ?? 0;
    const ran = coveredBranches < branches ? 'partial' : 'covered';
    const state = covered.has(line) ? ran : 'missed';
    return { line, state, searchOnly: covered.has(line) && !baseline.has(line), branches, coveredBranches };
  });
}

function countByLine(lines: readonly number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const line of lines) {
    counts.set(line, (counts.get(line) ?? 0) + 1);
  }
  return counts;
}

export async function getCoverage(
  database: Database,
  projectId: string,
  commitId: string,
  { property, withLines }: { property: string | undefined; withLines: boolean },
): Promise<CommitCoverage> {
  const { key } = await findCommit(database, projectId, commitId);
  const changedIn = (lines: Fragment): Fragment => sql`case when changed is null then 0
    else (select count(*) from (select unnest(changed) intersect select unnest(${lines})) shared) end`;
  type Row = Pick<FileCoverage, 'path' | 'changedLines' | 'coveredChangedLines'> & {
    totals: CoverageTotals;
    detail: FileLines | null;
  };
  const rows = await all<Row>(database)`
    select path, ${TOTALS_OF_FILE} as totals, ${withLines ? FILE_LINES : sql`null::json`} as detail,
      ${changedIn(sql`lines`)} as changed_lines, ${changedIn(sql`covered_lines`)} as covered_changed_lines
    from ${filesOf(key, property)}
    left join (select path, lines as changed from changed_lines where commit_key = ${key}) changes using (path)
    where lines <> '{}' order by path collate "C"`;
  const totals = await value<CoverageTotals | null>(database)`
    select case when count(*) > 0 or ${property !== undefined} then ${TOTALS_OF_FILES}
      else (select coverage from commits where key = ${key}) end
    from ${filesOf(key, property)}`;
  return {
    totals: totals ?? NO_COVERAGE,
    files: rows.map(({ totals: own, detail, ...row }) => ({
      ...row,
      ...own,
      ...(detail !== null && { lineCoverage: describeLines(detail) }),
    })),
  };
}

export async function getSource(
  database: Database,
  projectId: string,
  commitId: string,
  { path, property }: { path: string; property?: string | undefined },
): Promise<Source> {
  const { key, snapshotId } = await findCommit(database, projectId, commitId);
  const load = async (propertyId: string | undefined): Promise<FileLines | undefined> => {
    const row = await first<{ detail: FileLines }>(database)`
      select ${FILE_LINES} as detail from ${filesOf(key, propertyId)} where md5(path) = md5(${path})`;
    return row?.detail;
  };
  const every = await load(undefined);
  const unreached = every && { ...every, coveredLines: [], coveredBranches: [], baselineLines: [] };
  const file = property === undefined ? every : ((await load(property)) ?? unreached);
  const content =
    snapshotId === null ? undefined : await readSnapshotFile(database, projectId, snapshotId, path);
  found(file ?? content, 'file in that commit');
  const changed = await first<Columns<'changedLines', 'lines'>>(database)`
    select lines from changed_lines where commit_key = ${key} and md5(path) = md5(${path})`;
  return {
    path,
    text: content?.toString() ?? null,
    lines: file === undefined ? [] : describeLines(file),
    changedLines: changed?.lines ?? [],
  };
}

export async function getLineReach(
  database: Database,
  projectId: string,
  commitId: string,
  { path, line }: { path: string; line: number },
): Promise<LineReach> {
  const { key } = await findCommit(database, projectId, commitId);
  const properties = await all<LineReach['properties'][number]>(database)`
    select p.id, p.file, p.name, p.position, ${line} = any(baseline_lines) as in_baseline, (
      select printed from line_examples e
      where e.commit_key = ${key} and md5(e.path) = md5(${path}) and e.property_id = p.id and ${line} = any(e.lines)
      order by length(printed) limit 1) as example
    from property_coverage own join properties p on p.project_id = ${projectId} and p.id = own.property_id
    where own.commit_key = ${key} and md5(own.path) = md5(${path}) and ${line} = any(covered_lines)
    order by p.file collate "C", p.name collate "C", p.position`;
  return { properties };
}
