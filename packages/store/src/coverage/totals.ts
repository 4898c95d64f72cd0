import type { CoverageTotals } from '@longcheck/protocol/api/common';
import { sql } from 'kysely';
import type { Fragment } from '../statement.ts';

export const NO_COVERAGE: CoverageTotals = {
  lines: 0,
  coveredLines: 0,
  baselineLines: 0,
  branches: 0,
  coveredBranches: 0,
  baselineBranches: 0,
};

/** A suite is not trusted to report only lines that exist, so no file counts for more than it has. */
function totals(gather: (count: Fragment) => Fragment): Fragment {
  return sql`jsonb_build_object(
    'lines', ${gather(sql`cardinality(lines)`)},
    'coveredLines', ${gather(sql`least(cardinality(covered_lines), cardinality(lines))`)},
    'baselineLines', ${gather(sql`least(cardinality(baseline_lines), cardinality(lines))`)},
    'branches', ${gather(sql`cardinality(branch_lines)`)},
    'coveredBranches', ${gather(sql`least(cardinality(covered_branches), cardinality(branch_lines))`)},
    'baselineBranches', ${gather(sql`least(cardinality(baseline_branches), cardinality(branch_lines))`)})`;
}

export const TOTALS_OF_FILE = totals((count) => count);
export const TOTALS_OF_FILES = totals((count) => sql`coalesce(sum(${count}), 0)`);
