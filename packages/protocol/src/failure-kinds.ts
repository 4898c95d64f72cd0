/**
 * Every way in which a run can fail. `label` names it in the dashboard, and `rule` in a SARIF report. The first
 * release's client refuses a kind that it does not know, so a new one must be kept out of its answers.
 */
export const FAILURE_KINDS = {
  falsified: { label: 'Falsified', rule: 'A property does not hold' },
  hang: { label: 'Hang', rule: 'A property does not finish' },
  crash: { label: 'Crash', rule: 'A property ends the process' },
  'out-of-memory': { label: 'Out of memory', rule: 'A property runs out of memory' },
  'unhandled-rejection': {
    label: 'Unhandled rejection',
    rule: 'A property leaves a rejected promise unhandled',
  },
} as const;
