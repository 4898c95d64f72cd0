import type { ThemedToken } from '@shikijs/core';
import { memo, type ReactNode } from 'react';
import { LineText } from '../../components/code.tsx';
import { changeQuery } from '../../navigation/address.ts';
import { LINE_STATES, type LineState } from './line-states.ts';

interface SourceLineProps {
  number: number;
  text: string;
  tokens: readonly ThemedToken[] | undefined;
  state: LineState | undefined;
  changed: boolean;
  chosen: boolean;
}

/** In a memo, as a file has thousands and choosing one changes two. */
export const SourceLine = memo(function SourceLine({
  number,
  text,
  tokens,
  state,
  changed,
  chosen,
}: SourceLineProps): ReactNode {
  const look = state && LINE_STATES[state];

  function choose(): void {
    // Dragging over text to copy it also ends in a click.
    if (getSelection()?.type !== 'Range') {
      changeQuery({ line: chosen ? undefined : number }, 'replace');
    }
  }

  return (
    <div
      className="code-line"
      data-tone={look?.tone}
      data-choosable={look && ''}
      aria-current={chosen || undefined}
      onClick={look && choose}
    >
      {look ? (
        <button
          type="button"
          className="line-number"
          aria-expanded={chosen}
          aria-label={`Line ${number}: ${look.label}`}
        >
          {number}
        </button>
      ) : (
        <span className="line-number">{number}</span>
      )}
      <span className="line-mark" aria-hidden="true">
        {look?.mark}
      </span>
      <span className="line-changed">{changed && '+'}</span>
      <LineText text={text} tokens={tokens} />
    </div>
  );
});
