import { geometricMean, median, whole } from '../figures.ts';
import { type Case, RIGHT_REPORTS, type Tool, TOOLS } from './cases.ts';
import type { PropertyResult, Trial, Trials } from './trials.ts';

/** Whether an argument list is one of the smallest counterexamples of the named shrinking challenge. */
export type MinimumTest = (challenge: string, args: unknown) => boolean;

type Row = string[];

const NOT_RUN = '-';
/** A bug counts as found if this share of the seeds finds it: 4 of 5. */
const RELIABLE_SHARE = 0.8;

const resultsOf = (trials: readonly Trial[]): PropertyResult[] => trials.flatMap(({ results }) => results);

/** The runs that it took to find every bug of the case, or Infinity. A failure too many is a miss. */
function runsToFind(item: Case, { failures }: PropertyResult): number {
  const isRight = failures.length === item.bugs && failures.every(({ reproducible }) => reproducible);
  return isRight ? Math.max(1, ...failures.map((failure) => failure.runsToFind)) : Infinity;
}

function row(label: string, cell: (tool: Tool) => string | undefined): Row {
  return [label, ...TOOLS.map((tool) => cell(tool) ?? NOT_RUN)];
}

class Table {
  readonly #trials: Trials;

  constructor(trials: Trials) {
    this.#trials = trials;
  }

  finding(group: string, cases: readonly Case[]): Row[] {
    const rows = cases.map((item) =>
      row(item.name, (tool) => {
        const runs = this.#runs(item, tool);
        const found = `${runs.filter(Number.isFinite).length}/${runs.length}`;
        if (runs.length === 0) return undefined;
        return Number.isFinite(median(runs)) ? `${found} in ${whole(median(runs))} runs` : found;
      }),
    );
    const total = row(`**${group}: found on 4 seeds of 5, in ${cases[0]?.seconds} s**`, (tool) => {
      const tried = cases.map((item) => this.#runs(item, tool)).filter((runs) => runs.length > 0);
      const found = tried.filter(
        (runs) => runs.filter(Number.isFinite).length >= RELIABLE_SHARE * runs.length,
      );
      return tried.length === 0 ? undefined : `**${found.length} of ${tried.length}**`;
    });
    return [total, ...rows];
  }

  /** Over the bugs that fast-check finds with most seeds. */
  againstFastCheck(cases: readonly Case[]): Row[] {
    const baseline = (item: Case): number => median(this.#runs(item, 'fast-check'));
    const shared = cases.filter((item) => Number.isFinite(baseline(item)));
    const ratios = (tool: Tool): number[] =>
      shared
        .map((item) => median(this.#runs(item, tool)) / baseline(item))
        .filter((ratio) => !Number.isNaN(ratio));
    if (shared.length === 0) return [];
    return [
      row("**Bugs that fast-check finds: runs against fast-check's, median**", (tool) =>
        ratios(tool).length === 0 ? undefined : `**${median(ratios(tool)).toFixed(2)}**`,
      ),
      row('found in at most twice its runs', (tool) => {
        const all = ratios(tool);
        return all.length === 0 ? undefined : `${all.filter((ratio) => ratio <= 2).length} of ${all.length}`;
      }),
    ];
  }

  reports(cases: readonly Case[]): Row[] {
    const describe = ({ failures }: PropertyResult): string =>
      failures
        .map(({ kind, counterexample, reproducible }) =>
          reproducible ? `${kind} ${counterexample}` : 'not reproducible',
        )
        .join(', ');
    const rows = cases.map((item) =>
      row(item.name, (tool) => {
        const reports = resultsOf(this.#trials.of(item, tool)).map(describe);
        const wrong = reports.find((report) => report !== RIGHT_REPORTS[item.name]);
        if (reports.length === 0) return undefined;
        return wrong === undefined ? 'right' : `wrong: ${wrong || 'no failure'}`;
      }),
    );
    return [['**reports: hangs, crashes, flaky tests**'], ...rows];
  }

  shrinking(item: Case, isMinimal: MinimumTest): Row[] {
    const results = (tool: Tool): PropertyResult[] => resultsOf(this.#trials.of(item, tool));
    const minimal = (tried: readonly PropertyResult[]): number =>
      tried.filter(
        ({ property, failures: [failure] }) => failure && isMinimal(property, parse(failure.counterexample)),
      ).length;
    const total = row('**shrinking: smallest counterexample reached**', (tool) => {
      const tried = results(tool);
      const share = ((100 * minimal(tried)) / tried.length).toFixed(1);
      return tried.length === 0 ? undefined : `**${minimal(tried)} of ${tried.length} (${share}%)**`;
    });
    const names = new Set(TOOLS.flatMap(results).map(({ property }) => property));
    const rows = [...names].sort().map((name) =>
      row(name, (tool) => {
        const tried = results(tool).filter(({ property }) => property === name);
        return tried.length === 0 ? undefined : `${minimal(tried)}/${tried.length}`;
      }),
    );
    return [total, ...rows];
  }

  speed(group: string, cases: readonly Case[]): Row[] {
    const rate = (item: Case, tool: Tool): number =>
      median(resultsOf(this.#trials.of(item, tool)).map(({ runs, seconds }) => runs / seconds));
    const total = row(
      `**${group}: runs a second in ${cases[0]?.seconds} s against fast-check's, geometric mean**`,
      (tool) => {
        const ratios = cases
          .map((item) => rate(item, tool) / rate(item, 'fast-check'))
          .filter(Number.isFinite);
        return ratios.length === 0 ? undefined : `**${geometricMean(ratios).toFixed(2)}**`;
      },
    );
    const rows = cases.map((item) =>
      row(item.name, (tool) => (Number.isNaN(rate(item, tool)) ? undefined : whole(rate(item, tool)))),
    );
    return [total, ...rows];
  }

  #runs(item: Case, tool: Tool): number[] {
    return resultsOf(this.#trials.of(item, tool)).map((result) => runsToFind(item, result));
  }
}

/** A counterexample that was cut short is no JSON, and no minimum either. */
function parse(counterexample: string): unknown {
  try {
    return JSON.parse(counterexample);
  } catch {
    return undefined;
  }
}

export function tableRows(cases: readonly Case[], trials: Trials, isMinimal: MinimumTest): Row[] {
  const table = new Table(trials);
  const withMeasure = (measure: Case['measure']): Case[] => cases.filter((item) => item.measure === measure);
  const groupsOf = (measure: Case['measure']): [string, Case[]][] =>
    [...new Set(withMeasure(measure).map(({ group }) => group))].map((name) => [
      name,
      cases.filter(({ group }) => group === name),
    ]);
  return [
    ['Measure', 'fast-check', 'Jazzer.js', 'Longcheck'],
    ...groupsOf('find').flatMap((group) => table.finding(...group)),
    ...table.againstFastCheck(withMeasure('find')),
    ...(withMeasure('report').length > 0 ? table.reports(withMeasure('report')) : []),
    ...withMeasure('shrink').flatMap((item) => table.shrinking(item, isMinimal)),
    ...groupsOf('speed').flatMap((group) => table.speed(...group)),
  ];
}
