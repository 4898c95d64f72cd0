import { TITLE_SEPARATOR } from '../hook/identity.ts';
import { mask } from './source-mask.ts';

export const UNREACHED_REASON =
  'The test did not reach its fc.assert: it is skipped, or left out by `only` or a condition.';

const TOKEN = /\bfc\.assert\b|\.prop\b|[()]/g;
/** What stands before the parenthesis of a call that takes a title. After `each(…)` that is another call. */
const TAKES_TITLE = /(?:\b[xf]?(?:it|test|testProp|describe|suite|context|specify)(?:\.\w+)*|\))\s*$/;
const IS_PROPERTY_TEST = /\btestProp(?:\.\w+)*\s*$/;
const LONGEST_CALLEE = 64;
const TITLE = /\s*(['"`])((?:\\.|(?!\1)[^\\])*)\1\s*,/y;
/** The parts of a title that differ at run time from what is written. */
const VARIABLE = /\$\{[^}]*\}|%.|\$[\w.#]+|\\(?:u\{?\w+\}?|x\w\w|.)|[([,]?\s*(?:with )?seed\b.*/i;

function delimited(text: string): string {
  return TITLE_SEPARATOR + text + TITLE_SEPARATOR;
}

/** The titles round each assert that is written inside a test. */
function writtenTests(source: string): string[][] {
  const masked = mask(source);
  const open: (string | undefined)[] = [];
  const tests: string[][] = [];
  const noteTest = (): number => tests.push(open.filter((title) => title !== undefined));
  // `it.prop(arbitraries)(title, …)` names its test in the call that follows.
  let propDepth: number | undefined;

  for (const { 0: token, index } of masked.matchAll(TOKEN)) {
    const callee = masked.slice(Math.max(0, index - LONGEST_CALLEE), index);
    if (token === '(') {
      TITLE.lastIndex = index + 1;
      const title = TAKES_TITLE.test(callee) ? TITLE.exec(source)?.[2] : undefined;
      const followsProp = propDepth === open.length && title !== undefined;
      open.push(title);
      if (followsProp || (title !== undefined && IS_PROPERTY_TEST.test(callee))) {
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
