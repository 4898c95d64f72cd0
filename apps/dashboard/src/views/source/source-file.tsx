import type { LineCoverage, Source } from '@longcheck/protocol/api/coverage';
import { useEffect, useMemo, useRef, type CSSProperties, type ReactNode } from 'react';
import { Empty } from '../../components/states.tsx';
import { usePositiveParameter } from '../../navigation/address.ts';
import { formatCount } from '../../text/format.ts';
import { divideSource } from '../../text/source-blocks.ts';
import { LINE_STATES, stateOf } from './line-states.ts';
import { LazySourceBlock, SourceBlock } from './source-block.tsx';

function Legend({ lines, anyChanged }: { lines: readonly LineCoverage[]; anyChanged: boolean }): ReactNode {
  return (
    <div className="legend source-legend">
      {Object.entries(LINE_STATES).map(([state, { label, tone, mark }]) => (
        <span key={state}>
          <span className="line-key" data-tone={tone} aria-hidden="true">
            {mark}
          </span>
          {label} <strong>{formatCount(lines.filter((line) => stateOf(line) === state).length)}</strong>
        </span>
      ))}
      {anyChanged && <span>+ Changed</span>}
    </div>
  );
}

export function SourceFile({ commit, source }: { commit: string; source: Source }): ReactNode {
  const { path, text } = source;
  const { blocks, lineCount } = useMemo(() => divideSource(text ?? ''), [text]);
  const coverageByLine = useMemo(
    () => new Map(source.lines.map((known) => [known.line, known])),
    [source.lines],
  );
  const chosen = usePositiveParameter('line');
  const code = useRef<HTMLDivElement>(null);
  useEffect(() => {
    code.current?.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'start' });
  }, []);

  if (text === null) {
    return (
      <Empty title="The source cannot be shown">
        Its snapshot is no longer kept, or the file is larger than 8 MB.
      </Empty>
    );
  }
  const Block = blocks.length > 1 ? LazySourceBlock : SourceBlock;
  const gutter = { '--line-digits': String(lineCount).length } as CSSProperties;
  const changed = new Set(source.changedLines);
  return (
    <>
      <Legend lines={source.lines} anyChanged={changed.size > 0} />
      <div ref={code} className="code source-code" tabIndex={0} role="group" aria-label={`Source of ${path}`}>
        <div className="code-lines" style={gutter}>
          {blocks.map((block) => (
            <Block key={block.firstLine} {...block} {...{ commit, path, coverageByLine, changed, chosen }} />
          ))}
        </div>
      </div>
    </>
  );
}
