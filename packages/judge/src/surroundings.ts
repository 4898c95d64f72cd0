import type { Symptom } from '@longcheck/protocol/finding';
import { describeLack, isLocalAddress, lackOf, type Lack } from './surroundings/lacks.ts';
import { describeVariable, type UnsetVariable } from './surroundings/variables.ts';

/** What one run asked of its surroundings. */
export interface Needs {
  /** What its error says was missing. */
  readonly lack?: Lack | undefined;
  readonly variable?: UnsetVariable | undefined;
  /** The addresses where nothing answered it, whether or not the code let that error out. */
  readonly unreached: readonly string[];
  /** The addresses that have answered its property in this process, or that the process listens on. */
  readonly reached: readonly string[];
}

export interface WatchedRun {
  readonly verdict: 'passes' | 'fails' | 'stale';
  readonly printed: string;
  readonly needs: Needs;
}

export interface SurroundingsEvidence {
  /** The failing run, alone in its process. */
  readonly alone: WatchedRun;
  /** Other inputs of the property, run in a second process. */
  readonly controls: readonly WatchedRun[];
  /** The failing input again, after those. */
  readonly again: WatchedRun | undefined;
  /** Whether a search saw a run pass. It stands in for the controls where the property discards them all. */
  readonly hasPassedInSearch: boolean;
}

/** More missing names than this are made from the inputs. */
const MAX_FIXED_NAMES = 3;

/** Empty lists, texts and records give the code nothing to do, so their passing shows nothing. */
const EMPTY_INPUT = /^(?:[[\]{}",]|__proto__:null|new (?:Set|Map)\(|\))*$/;

/**
 * Says what a run lacked, and what to do, where its symptom alone shows that the surroundings are at fault.
 * It is for runs with no other evidence: a failure that a search has confirmed was judged on more.
 */
export function describeSurroundings({ message }: Symptom): string | undefined {
  const lack = lackOf([{ message }]);
  return lack?.kind === 'network' || lack?.kind === 'native' ? describeLack(lack) : undefined;
}

/** What the output of a file that did not load says that it lacked. A missing file may be a wrong import. */
export function describeLoadTrouble(output: string): string | undefined {
  const lack = lackOf([{ message: output }]);
  return lack === undefined || lack.kind === 'file' ? undefined : describeLack(lack);
}

/** Whether `judgeSurroundings` has anything to weigh, and so whether controls are worth a process. */
export function mayBeSurroundings({ lack, variable, unreached }: Needs): boolean {
  return lack !== undefined || variable !== undefined || unreached.length > 0;
}

/** Says what the run lacked and what to do. Undefined where its input is to blame. */
export function judgeSurroundings(evidence: SurroundingsEvidence): string | undefined {
  const { lack, variable, unreached } = evidence.alone.needs;
  if (variable !== undefined && (!doOthersPass(evidence) || (variable.isInError && !variable.mayBeStaged))) {
    if (variable.isInError || lack === undefined) {
      return describeVariable(variable);
    }
  }
  if (lack !== undefined && isMissing(lack, evidence)) {
    return describeLack(lack);
  }
  const address = unreached.find((each) => isSwallowedOutage(each, evidence));
  return address === undefined
    ? undefined
    : describeLack({ kind: 'network', name: address, quote: address, mayBeStaged: false });
}

function doOthersPass({ controls, hasPassedInSearch }: SurroundingsEvidence): boolean {
  return controls.length === 0
    ? hasPassedInSearch
    : controls.some(({ verdict, printed }) => verdict === 'passes' && !EMPTY_INPUT.test(printed));
}

function isMissing(lack: Lack, evidence: SurroundingsEvidence): boolean {
  const { alone, controls } = evidence;
  const othersPass = doOthersPass(evidence);
  const otherNames = new Set(
    controls.flatMap(({ needs }) => (needs.lack?.kind === lack.kind ? [needs.lack.name] : [])),
  );
  otherNames.delete(lack.name);
  if (othersPass && alone.printed.includes(lack.quote)) {
    return false;
  }
  switch (lack.kind) {
    case 'native':
      return true;
    case 'network': {
      const isStaged = lack.mayBeStaged && alone.needs.unreached.length === 0;
      const address = lack.name || (alone.needs.unreached[0] ?? '');
      return !(isStaged && othersPass) && !isInputsOutage(address, evidence);
    }
    case 'package':
    case 'program':
      return otherNames.size <= MAX_FIXED_NAMES && !(othersPass && alone.printed.includes(`"${lack.name}`));
    case 'file':
      return !othersPass && otherNames.size <= MAX_FIXED_NAMES;
  }
}

/** Whether the service is there, and the input brought it down or sent the code to the wrong place. */
function isInputsOutage(address: string, { alone, controls, again }: SurroundingsEvidence): boolean {
  if (alone.needs.reached.includes(address)) {
    return true;
  }
  const reached = controls.flatMap(({ verdict, needs }) => (verdict === 'passes' ? needs.reached : []));
  if (reached.length === 0) {
    return false;
  }
  // An outside service has one address. One that the test starts usually gets a new port in each process.
  const addressesAgain = [again?.needs.lack?.name ?? [], again?.needs.unreached ?? []].flat();
  const hasMoved = isLocalAddress(address) && addressesAgain.length > 0 && !addressesAgain.includes(address);
  const chosenPart = isLocalAddress(address)
    ? address.replace(/^localhost:/, '')
    : address.replace(/:\d+$/, '');
  const isChosen = chosenPart !== '' && alone.printed.split(/[^\w.-]+/).includes(chosenPart);
  return reached.includes(address) || hasMoved || isChosen;
}

/** The code caught the network's error, and then failed in its own words. */
function isSwallowedOutage(address: string, evidence: SurroundingsEvidence): boolean {
  const isHarmless = evidence.controls.some(
    ({ verdict, needs }) => verdict === 'passes' && needs.unreached.length > 0,
  );
  // A test may aim at a closed port of its own, to see how the code copes.
  const mayBeIntended = isLocalAddress(address) && doOthersPass(evidence);
  return !isHarmless && !mayBeIntended && !isInputsOutage(address, evidence);
}
