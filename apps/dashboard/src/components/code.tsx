import type { ThemedToken } from '@shikijs/core';
import { useEffect, useState, type ReactNode } from 'react';
import { Text } from './text.tsx';

type Highlighted = readonly (readonly ThemedToken[])[];

/** The tokens of each line, as far as they are ready. The highlighter is large, so it loads when first needed. */
export function useHighlighted(lines: readonly string[], path: string): Highlighted {
  const [result, setResult] = useState<{ lines: readonly string[]; tokens: Highlighted }>();
  useEffect(() => {
    let wanted = true;
    async function colour(): Promise<void> {
      const { highlight } = await import('../text/highlight.ts');
      const tokens: ThemedToken[][] = [];
      let shown = 0;
      for (const batch of highlight(lines, path)) {
        if (!wanted) {
          return;
        }
        tokens.push(...batch);
        // Each showing goes through every line, so in a long file they get rarer.
        if (tokens.length >= Math.min(2 * shown, lines.length)) {
          shown = tokens.length;
          setResult({ lines, tokens: [...tokens] });
        }
        await new Promise((resolve) => setTimeout(resolve));
      }
    }
    // Without its colours the source can still be read.
    colour().catch(() => {});
    return () => {
      wanted = false;
    };
  }, [lines, path]);
  return result?.lines === lines ? result.tokens : [];
}

export function LineText({
  text,
  tokens,
}: {
  text: string;
  tokens: readonly ThemedToken[] | undefined;
}): ReactNode {
  return (
    <span className="line-text">
      {(tokens ?? [{ content: text, color: undefined }]).map((token, index) => (
        <span key={index} style={{ color: token.color }}>
          <Text code>{token.content}</Text>
        </span>
      ))}
    </span>
  );
}
