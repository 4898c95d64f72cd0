import { compileFunction } from 'node:vm';
import { instrument } from '../src/rewrite/instrument.ts';
import { installProbes } from '../src/probes/install.ts';

export const probes = installProbes();
export const { sensors } = probes;

let files = 0;

export const freshPath = () => `/project/file-${files++}.js`;

/** Runs `code` as the body of a function, as Node does a CommonJS module. */
export const evaluate = (code, path, scope = {}) =>
  compileFunction(code, Object.keys(scope), { filename: path })(...Object.values(scope));

/** Instruments and runs `code`, and returns what it returns. */
export function load(code, { scope = {}, path = freshPath(), ...options } = {}) {
  return evaluate(instrument(code, { path, root: '/project', ...options }).code, path, scope);
}

/** One run, with its observation copied out. */
export function observe(run, { trace = false } = {}) {
  sensors.begin(trace ? 'comparisons' : 'distances');
  run();
  const seen = sensors.end();
  const branches = [...seen.branches.subarray(0, seen.branchCount)].sort((a, b) => a - b);
  return {
    branches,
    hits: branches.map((branch) => seen.hits[seen.branches.indexOf(branch)]),
    sites: [...seen.sites.subarray(0, seen.siteCount)].map((site) => ({
      site,
      below: seen.below[site],
      above: seen.above[site],
      matches: seen.matches[site],
    })),
    comparisons: seen.comparisons.map(({ site: _site, ...rest }) => rest),
    targets: Object.fromEntries(seen.targets),
    events: [...seen.events],
    notes: [...seen.notes],
  };
}
