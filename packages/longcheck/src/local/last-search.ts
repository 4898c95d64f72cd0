import type { Sample } from '@longcheck/protocol/search-report';
import type { Report } from '../report/types.ts';
import type { SourceCoverage } from '../search/coverage.ts';
import { isRecord, localPath, readJson, writeLocalJson } from './files.ts';

const FILE = 'last-search.json';

/** All that `export` can write about a search, here or on a server. */
export interface SearchRecord {
  /** ISO 8601. */
  readonly startedAt: string;
  readonly report: Report;
  readonly coverage: readonly SourceCoverage[];
  /** By property id. */
  readonly samples: Readonly<Record<string, readonly Sample[]>>;
}

/** An upload leaves only the id of its campaign. */
export type LastSearch = SearchRecord | { readonly campaignId: string };

export function storeLastSearch(root: string, record: LastSearch): void {
  writeLocalJson(root, [FILE], record);
}

export function readLastSearch(root: string): LastSearch | undefined {
  const record = readJson(localPath(root, FILE));
  return isRecord(record) && ('report' in record || 'campaignId' in record)
    ? (record as LastSearch)
    : undefined;
}
