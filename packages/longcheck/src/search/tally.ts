import type { PropertyInfo } from '@longcheck/protocol/property';
import type { Sample, SearchProgress, SearchReport } from '@longcheck/protocol/search-report';
import { bestOfEach, type LocalFailure } from '../local/failures.ts';
import { groupsOf } from '../local/filing.ts';
import { explain, type FailureReport, type PropertyReport } from '../report/types.ts';

/** Enough for a viewer to show a distribution, and flat memory in a search without end. */
const MAX_SAMPLES = 1024;

export function reportFailure({ id, property, finding }: LocalFailure, group: string = id): FailureReport {
  const { kind, example, message, reproducible } = finding;
  const { file, name, position } = property;
  return {
    id,
    group,
    kind,
    counterexample: example.printed,
    message,
    reproducible,
    property: { id: property.id, file, name, position },
    ...explain(finding),
  };
}

/** All that the slices of one command have learnt about one property. */
export class Tally {
  readonly property: PropertyInfo;
  runs = 0;
  seconds = 0;
  failures: LocalFailure[] = [];
  samples: Sample[] = [];
  #exhausted = false;
  readonly #targets = new Map<string, SearchReport['targets'][number]>();
  readonly #warnings = new Map<string, SearchReport['warnings'][number]>();

  constructor(property: PropertyInfo) {
    this.property = property;
  }

  /** Counts what a slice did between two of its cumulative figures. */
  advance(from: SearchProgress | undefined, to: SearchProgress): void {
    this.runs += to.runs - (from?.runs ?? 0);
    this.seconds += to.seconds - (from?.seconds ?? 0);
  }

  addFailure(failure: LocalFailure): void {
    // The later of two equal examples has the fuller explanation.
    this.failures = bestOfEach([failure, ...this.failures]);
  }

  addReport(report: SearchReport): void {
    this.#exhausted ||= report.stoppedBy === 'exhausted';
    this.samples = [...this.samples, ...report.samples].slice(-MAX_SAMPLES);
    report.warnings.forEach((warning) => this.#warnings.set(warning.kind, warning));
    for (const target of report.targets) {
      if (target.score > (this.#targets.get(target.label)?.score ?? -Infinity)) {
        this.#targets.set(target.label, target);
      }
    }
  }

  toReport(): PropertyReport {
    const { id, file, name, position } = this.property;
    const groups = groupsOf(this.failures);
    return {
      id,
      file,
      name,
      position,
      runs: this.runs,
      seconds: Number(this.seconds.toFixed(3)),
      failures: this.failures
        .map((failure) => reportFailure(failure, groups.get(failure.id)))
        .sort((first, second) => first.id.localeCompare(second.id)),
      exhausted: this.#exhausted,
      targets: [...this.#targets.values()],
      warnings: [...this.#warnings.values()],
    };
  }
}
