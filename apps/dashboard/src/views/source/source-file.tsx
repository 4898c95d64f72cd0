import type { LineCoverage, Source } from '@longcheck/protocol/api/coverage';
import type { ThemedToken } from '@shikijs/core';
import { Fragment, memo, useEffect, useMemo, useRef, type ReactNode } from 'react';
import { LineText, useHighlighted } from '../../components/code.tsx';
import { Empty } from '../../components/states.tsx';
import { changeQuery, usePositiveParameter } from '../../navigation/address.ts';
import { LineReach } from './line-reach.tsx';
import { LINE_STATES, stateOf, type LineState } from './line-states.ts';

interface LineProps {
  number: number;
  text: string;
  tokens: readonly ThemedToken[] | undefined;
  state: LineState | undefined;
  changed: boolean;
  chosen: boolean;
}

/** In a memo, as a file has thousands and choosing one changes two. */
const Line = memo(function Line({ number, text, tokens, state, changed, chosen }: LineProps): ReactNode {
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

function Legend({ lines, anyChanged }: { lines: readonly LineCoverage[]; anyChanged: boolean }): ReactNode {
  return (
    <div className="legend source-legend">
      {Object.entries(LINE_STATES).map(([state, { label, tone, mark }]) => (
        <span key={state}>
          <span className="line-key" data-tone={tone} aria-hidden="true">
            {mark}
          </span>
          {label} <strong>{lines.filter((line) => stateOf(line) === state).length}</strong>
        </span>
      ))}
      {anyChanged && <span>+ Changed</span>}
    </div>
  );
}

export function SourceFile({ commit, source }: { commit: string; source: Source }): ReactNode {
  const { path, text } = source;
  const lines = useMemo(() => text?.replace(/\r?\n$/, '').split(/\r?\n/) ?? [], [text]);
  const highlighted = useHighlighted(lines, path);
  const chosen = usePositiveParameter('line');
  const code = useRef<HTMLDivElement>(null);
  useEffect(() => {
    code.current?.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'start' });
  }, []);

  if (text === null) {
    return (
      <Empty title="The source cannot be shown">
        Its snapshot is no longer kept, or the file is too large.
      </Empty>
    );
  }
  const coverageByLine = new Map(source.lines.map((coverage) => [coverage.line, coverage]));
  const changed = new Set(source.changedLines);
  return (
    <>
      <Legend lines={source.lines} anyChanged={changed.size > 0} />
      <div ref={code} className="code source-code" tabIndex={0} role="group" aria-label={`Source of ${path}`}>
        <div className="code-lines">
          {lines.map((line, index) => {
            const number = index + 1;
            const coverage = coverageByLine.get(number);
            return (
              <Fragment key={number}>
                <Line
                  number={number}
                  text={line}
                  tokens={highlighted[index]}
                  state={coverage && stateOf(coverage)}
                  changed={changed.has(number)}
                  chosen={number === chosen}
                />
                {number === chosen && coverage && (
                  <LineReach commit={commit} path={path} coverage={coverage} />
                )}
              </Fragment>
            );
          })}
        </div>
      </div>
    </>
  );
}
