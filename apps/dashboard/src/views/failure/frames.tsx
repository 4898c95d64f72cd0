import type { FailureExample } from '@longcheck/protocol/api/failures';
import type { ReactNode } from 'react';
import { useStable } from '../../api/stable.ts';
import { LineText, useHighlighted } from '../../components/code.tsx';
import { Text } from '../../components/text.tsx';
import { ProjectLink } from '../../shell/project.tsx';

type Frame = FailureExample['frames'][number];

function Excerpt({ frame, source }: { frame: Frame; source: NonNullable<Frame['source']> }): ReactNode {
  const highlighted = useHighlighted(useStable(source.lines), frame.path);
  return (
    <div className="code" tabIndex={0} role="group" aria-label={`Source of ${frame.path}`}>
      <div className="code-lines">
        {source.lines.map((text, index) => {
          const line = source.firstLine + index;
          return (
            <div key={line} className="code-line" data-tone={line === frame.line ? 'bad' : undefined}>
              <span className="line-number">{line}</span>
              <span className="line-mark">{line === frame.line && '›'}</span>
              <LineText text={text} tokens={highlighted[index]} />
            </div>
          );
        })}
      </div>
    </div>
  );
}

/** Innermost first. */
export function Frames({ frames, commit }: Pick<FailureExample, 'frames' | 'commit'>): ReactNode {
  return (
    <ol>
      {frames.map((frame, index) => {
        const place = <Text code>{`${frame.path}:${frame.line}:${frame.column}`}</Text>;
        return (
          <li key={index} className="frame">
            <div className="frame-name mono">
              {frame.functionName !== '' && (
                <strong>
                  <Text code>{frame.functionName}</Text>
                </strong>
              )}
              {commit === null ? (
                <span className="muted">{place}</span>
              ) : (
                <ProjectLink
                  className="muted"
                  page="source"
                  query={{ commit, path: frame.path, line: frame.line }}
                >
                  {place}
                </ProjectLink>
              )}
            </div>
            {frame.source && <Excerpt frame={frame} source={frame.source} />}
          </li>
        );
      })}
    </ol>
  );
}
