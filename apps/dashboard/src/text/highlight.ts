import {
  createCssVariablesTheme,
  createHighlighterCoreSync,
  type GrammarState,
  type ThemedToken,
} from '@shikijs/core';
import { createJavaScriptRegexEngine } from '@shikijs/engine-javascript';
import tsx from '@shikijs/langs/tsx';
import typescript from '@shikijs/langs/typescript';

/** Short enough that the page answers between two batches. */
const LINES_PER_BATCH = 100;
/** Longer lines are minified or data, and slow to colour. */
const MAX_LINE_LENGTH = 1000;

const highlighter = createHighlighterCoreSync({
  themes: [createCssVariablesTheme({ name: 'tokens', variablePrefix: '--code-' })],
  langs: [typescript, tsx],
  // The default engine is WebAssembly, which the content security policy refuses.
  engine: createJavaScriptRegexEngine({ forgiving: true }),
});

/** Colours source in batches of lines. The result is tokens, never markup. */
export function* highlight(lines: readonly string[], path: string): Generator<ThemedToken[][]> {
  const lang = /\.[cm]?ts$/.test(path) ? 'typescript' : 'tsx';
  let grammarState: GrammarState | undefined;
  for (let start = 0; start < lines.length; start += LINES_PER_BATCH) {
    const batch = highlighter.codeToTokens(lines.slice(start, start + LINES_PER_BATCH).join('\n'), {
      lang,
      theme: 'tokens',
      grammarState,
      tokenizeMaxLineLength: MAX_LINE_LENGTH,
      // The first lines also compile the grammar, which a slow machine cannot do within the default limit.
      tokenizeTimeLimit: 5000,
    });
    grammarState = batch.grammarState;
    yield batch.tokens;
  }
}
