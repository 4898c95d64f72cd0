import { TITLE_SEPARATOR } from '@longcheck/protocol/property-names';
import { mask } from './source-mask.ts';

export const UNREACHED_REASON =
  'The test did not reach its fc.assert: it is skipped, or left out by `only` or a condition.';

const TOKEN = /\bfc\.assert\b|\.prop\b|[()]/g;
/** What stands before the parenthesis of a call that takes a title. After `each(…)` that is another call. */
const TAKES_TITLE = /(?:\b[xf]?(?:it|test|testProp|describe|suite|context|specify)(?:\.\w+)*|\))\s*$/;
const IS_PROPERTY_TEST = /\btestProp(?:\.\w+)*\s*$/;
const LONGEST_CALLEE = 64;
const TITLE = /\s*(['"`])((?:\\.|(?!\1)[^\\])*)\1\s*,/y;
const IS_SUBTEST = /\w\.test\s*$/;
const TAKES_NO_CONTEXT = /\s*(?:async\s*)?(?:function\s*)?\(\s*\)/y;
/** The parts of a title that differ at run time from what is written. */
const VARIABLE = /\$\{[^}]*\}|%.|\$[\w.#]+|\\(?:u\{?\w+\}?|x\w\w|.)|[([,]?\s*(?:with )?seed\b.*/i;

interface TitledCall {
  readonly title: string;
  readonly isSubtest: boolean;
  readonly takesContext: boolean;
}

/** The call whose parenthesis ends at `start`, if a title comes next. */
function titledCall(source: string, callee: string, start: number): TitledCall | undefined {
  TITLE.lastIndex = start;
  const title = TAKES_TITLE.test(callee) ? TITLE.exec(source)?.[2] : undefined;
  TAKES_NO_CONTEXT.lastIndex = TITLE.lastIndex;
  return title === undefined
    ? undefined
    : { title, isSubtest: IS_SUBTEST.test(callee), takesContext: !TAKES_NO_CONTEXT.test(source) };
}

/** Under node:test, `t.test` is a child of the test that gave `t`, whichever other it is written in. */
function titlesOf(calls: readonly TitledCall[]): string[] {
  return calls
    .filter(({ takesContext }, at) => takesContext || calls[at + 1]?.isSubtest !== true)
    .map(({ title }) => title);
}

function delimited(text: string): string {
  return TITLE_SEPARATOR + text + TITLE_SEPARATOR;
}

/** The titles round each assert that is written inside a test. */
function writtenTests(source: string): string[][] {
  const masked = mask(source);
  const open: (TitledCall | undefined)[] = [];
  const tests: string[][] = [];
  const noteTest = (): number => tests.push(titlesOf(open.filter((call) => call !== undefined)));
  // `it.prop(arbitraries)(title, …)` names its test in the call that follows.
  let propDepth: number | undefined;

  for (const { 0: token, index } of masked.matchAll(TOKEN)) {
    const callee = masked.slice(Math.max(0, index - LONGEST_CALLEE), index);
    if (token === '(') {
      const call = titledCall(source, callee, index + 1);
      const followsProp = propDepth === open.length && call !== undefined;
      open.push(call);
      if (followsProp || (call !== undefined && IS_PROPERTY_TEST.test(callee))) {
        propDepth = undefined;
        noteTest();
      }
    } else if (token === ')') {
      open.pop();
    } else if (token === '.prop') {
      propDepth = TAKES_TITLE.test(callee) && !callee.endsWith(')') ? open.length : propDepth;
    } else {
      noteTest();
    }
  }
  return tests.filter((titles) => titles.length > 0);
}

/**
 * The tests of a file that hold an assert and are not among the names that a run of it gave. A test that
 * does not run tells the hook nothing, so this reads the file.
 */
export function unreachedTests(source: string, reached: readonly string[]): string[] {
  const isReached = (titles: readonly string[]): boolean => {
    const pieces = titles.flatMap((title) =>
      VARIABLE.test(title) ? title.split(VARIABLE) : [delimited(title)],
    );
    return reached.some((name) => pieces.every((piece) => delimited(name).includes(piece)));
  };
  const unreached = writtenTests(source).filter((titles) => !isReached(titles));
  return [...new Set(unreached.map((titles) => titles.join(TITLE_SEPARATOR)))];
}
