import type { LineCoverage } from '@longcheck/protocol/api/coverage';
import { Fragment, useEffect, useRef, useState, type ReactNode } from 'react';
import { useHighlighted } from '../../components/code.tsx';
import { LineReach } from './line-reach.tsx';
import { stateOf } from './line-states.ts';
import { SourceLine } from './source-line.tsx';

/** Far enough ahead that a block is ready before it scrolls into view. */
const NEAR_MARGIN = '1500px 0px';

export interface SourceBlockProps {
  commit: string;
  path: string;
  firstLine: number;
  lines: readonly string[];
  coverageByLine: ReadonlyMap<number, LineCoverage>;
  changed: ReadonlySet<number>;
  chosen: number | undefined;
}

/** A run of lines, coloured and marked. */
export function SourceBlock(block: SourceBlockProps): ReactNode {
  const { commit, path, firstLine, lines, coverageByLine, changed, chosen } = block;
  const highlighted = useHighlighted(lines, path);
  return lines.map((text, index) => {
    const number = firstLine + index;
    const coverage = coverageByLine.get(number);
    return (
      <Fragment key={number}>
        <SourceLine
          number={number}
          text={text}
          tokens={highlighted[index]}
          state={coverage && stateOf(coverage)}
          changed={changed.has(number)}
          chosen={number === chosen}
        />
        {number === chosen && coverage && <LineReach commit={commit} path={path} coverage={coverage} />}
      </Fragment>
    );
  });
}

/** Far from the view it is plain text of the same height, which costs little and which the browser can still find. */
export function LazySourceBlock(block: SourceBlockProps): ReactNode {
  const { firstLine, lines, chosen } = block;
  const element = useRef<HTMLDivElement>(null);
  const [near, setNear] = useState(false);
  useEffect(() => {
    const options = { rootMargin: NEAR_MARGIN };
    const observer = new IntersectionObserver(
      (seen) => setNear(seen.at(-1)?.isIntersecting ?? false),
      options,
    );
    if (element.current !== null) {
      observer.observe(element.current);
    }
    return () => observer.disconnect();
  }, []);
  const holdsChosen = chosen !== undefined && chosen >= firstLine && chosen < firstLine + lines.length;
  return (
    <div ref={element}>
      {near || holdsChosen ? (
        <SourceBlock {...block} />
      ) : (
        <div className="far-lines" style={{ height: `calc(${lines.length} * var(--code-line))` }}>
          {lines.join('\n')}
        </div>
      )}
    </div>
  );
}
