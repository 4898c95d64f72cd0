import { useMemo, type ReactNode } from 'react';
import { layOutArguments } from '../text/printed-layout.ts';
import { tokenizePrinted, type PrintedToken } from '../text/printed-tokens.ts';
import { Badge } from './badge.tsx';
import { Clipped, Scrolling, Text } from './text.tsx';

/** More than fits on a line of the widest page. */
const INLINE_CHARACTERS = 300;

function Tokens({ tokens }: { tokens: readonly PrintedToken[] }): ReactNode {
  return tokens.map((token, index) => (
    <span key={index} data-token={token.kind}>
      <Text code>{token.text}</Text>
    </span>
  ));
}

/** A printed example on one line, for lists. */
export function InlinePrinted({ printed }: { printed: string }): ReactNode {
  return (
    <code className="truncate">
      <Tokens tokens={tokenizePrinted(printed.slice(0, INLINE_CHARACTERS))} />
    </code>
  );
}

interface PrintedProps {
  printed: string;
  /** Positions of the arguments whose value does not matter. */
  free?: readonly number[];
}

function Arguments({ printed, free = [] }: PrintedProps): ReactNode {
  const laidOut = useMemo(() => layOutArguments(printed), [printed]);
  if (laidOut === undefined) {
    return (
      <Scrolling label="Arguments" wrap={!printed.includes('\n')}>
        <Text code>{printed}</Text>
      </Scrolling>
    );
  }
  return (
    <ol>
      {laidOut.map((tokens, position) => (
        <li key={position} className="argument">
          <span className="argument-position mono" aria-hidden="true">
            {position + 1}
          </span>
          <Scrolling label={`Argument ${position + 1}`} wrap>
            <Tokens tokens={tokens} />
          </Scrolling>
          {free.includes(position) && <Badge>does not matter</Badge>}
        </li>
      ))}
    </ol>
  );
}

/** A printed example, laid out argument by argument. */
export function Printed({ printed, free }: PrintedProps): ReactNode {
  return <Clipped text={printed}>{(shown) => <Arguments printed={shown} free={free} />}</Clipped>;
}
