import type { FailureExample } from '@longcheck/protocol/api/failures';
import { useState, type ReactNode } from 'react';
import { useStable } from '../../api/stable.ts';
import { Button } from '../../components/button.tsx';
import { LineText, useHighlighted } from '../../components/code.tsx';
import { Text } from '../../components/text.tsx';
import { ProjectLink } from '../../shell/project.tsx';

type Frame = FailureExample['frames'][number];

interface ExcerptProps {
  frame: Frame;
  source: NonNullable<Frame['source']>;
  /** With the lines round the frame's own. */
  expanded: boolean;
}

function Excerpt({ frame, source, expanded }: ExcerptProps): ReactNode {
  const highlighted = useHighlighted(useStable(source.lines), frame.path);
  return (
    <div className="code" tabIndex={0} role="group" aria-label={`Source of ${frame.path}`}>
      <div className="code-lines">
        {source.lines.map((text, index) => {
          const line = source.firstLine + index;
          const marked = expanded && line === frame.line;
          return (
            (expanded || line === frame.line) && (
              <div key={line} className="code-line" data-tone={marked ? 'bad' : undefined}>
                <span className="line-number">{line}</span>
                <span className="line-mark">{marked && '›'}</span>
                <LineText text={text} tokens={highlighted[index]} />
              </div>
            )
          );
        })}
      </div>
    </div>
  );
}

interface FrameProps {
  frame: Frame;
  commit: string | null;
  startsExpanded: boolean;
}

function StackFrame({ frame, commit, startsExpanded }: FrameProps): ReactNode {
  const [expanded, setExpanded] = useState(startsExpanded);
  const place = <Text code>{`${frame.path}:${frame.line}:${frame.column}`}</Text>;
  return (
    <li className="frame">
      <div className="frame-name">
        <span className="mono grow spaced">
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
        </span>
        {frame.source && (
          <Button variant="quiet" aria-expanded={expanded} onClick={() => setExpanded(!expanded)}>
            {expanded ? 'Less' : 'More'}
          </Button>
        )}
      </div>
      {frame.source && <Excerpt frame={frame} source={frame.source} expanded={expanded} />}
    </li>
  );
}

/** Innermost first. */
export function Frames({ frames, commit }: Pick<FailureExample, 'frames' | 'commit'>): ReactNode {
  const firstWithSource = frames.find((frame) => frame.source !== null);
  return (
    <ol>
      {frames.map((frame, index) => (
        <StackFrame key={index} frame={frame} commit={commit} startsExpanded={frame === firstWithSource} />
      ))}
    </ol>
  );
}
