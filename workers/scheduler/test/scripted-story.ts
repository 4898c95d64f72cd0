// The suite that a commit of an invented story would have, as a script.
import { bugsIn, loads, testIn, TESTS } from '../../../packages/bench/src/histories/story.ts';

/** `at` is the number of the upload that is running, which decides what the search can find. */
export function suiteOf(story, upload, at) {
  return Object.fromEntries(
    TESTS.flatMap((index) => {
      const test = testIn(upload.commit, index);
      if (test === undefined) {
        return [];
      }
      const bugs = bugsIn(story, upload, index).map(({ input, assertion, kind, hiddenUntil }) => ({
        from: input,
        to: input,
        signature: `${test.functionName} ${assertion}`,
        message: `assertion ${assertion} of part ${index} failed`,
        cause: kind === 'branch' ? input : undefined,
        flaky: kind === 'flaky',
        hidden: at < hiddenUntil,
      }));
      // Every commit changes the code, if only by a comment.
      const script = { bugs, fingerprint: test.functionName, comment: upload.commit.sha };
      return [[test.file, loads(upload.commit, index) ? { [test.name]: script } : 'SyntaxError']];
    }),
  );
}

export const inputOf = ({ counterexample }) => JSON.parse(counterexample)[0];
