import { type Caused, groupByCause } from './causes.ts';

export interface Groupable extends Caused {
  /** The commits showed it to be another bug than one that no code tells it from. */
  readonly isSetApart?: boolean;
}

/** Maps each failure of one property to the first, in the order given, that has its cause. */
export function groupFailures(failures: readonly Groupable[]): Map<string, string> {
  const groups = groupByCause(failures.filter(({ isSetApart }) => isSetApart !== true));
  return new Map(failures.map(({ id }) => [id, groups.get(id) ?? id]));
}
