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
      let tokens: Highlighted = [];
      for (const batch of highlight(lines, path)) {
        if (!wanted) {
          return;
        }
        tokens = [...tokens, ...batch];
        setResult({ lines, tokens });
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
