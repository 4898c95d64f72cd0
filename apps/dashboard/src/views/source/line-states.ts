import type { LineCoverage } from '@longcheck/protocol/api/coverage';
import type { Tone } from '../../components/tone.ts';

/** Each has a mark as well as a colour. */
export const LINE_STATES = {
  covered: { label: 'Covered', tone: 'good', mark: '' },
  searchOnly: { label: 'Only by search', tone: 'accent', mark: '◆' },
  partial: { label: 'Partly covered', tone: 'warn', mark: '◐' },
  missed: { label: 'Missed', tone: 'bad', mark: '✕' },
} satisfies Record<string, { label: string; tone: Tone; mark: string }>;

export type LineState = keyof typeof LINE_STATES;

/** A branch that never ran matters more than how the line was reached. */
export function stateOf({ state, searchOnly }: LineCoverage): LineState {
  return state === 'covered' && searchOnly ? 'searchOnly' : state;
}
