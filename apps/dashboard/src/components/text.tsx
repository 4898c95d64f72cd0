import { useState, type ReactNode } from 'react';
import { formatCount } from '../text/format.ts';
import { revealHidden } from '../text/hidden-characters.ts';
import { Button } from './button.tsx';

/** A page with more text than this in one place stops answering. */
const CHARACTERS_PER_STEP = 20_000;

/** Users' text, with the characters that cannot be seen shown by their code points. */
export function Text({ children, code = false }: { children: string; code?: boolean }): ReactNode {
  return revealHidden(children, code ? 'code' : 'prose').map((piece, index) =>
    piece.hidden ? (
      <span key={index} className="hidden-character">
        {piece.text}
      </span>
    ) : (
      piece.text
    ),
  );
}

interface ScrollingProps {
  label: string;
  wrap?: boolean;
  children: ReactNode;
}

/** Takes the focus, so that the keyboard can scroll it. */
export function Scrolling({ label, wrap = false, children }: ScrollingProps): ReactNode {
  return (
    <pre className="preformatted" data-wrap={wrap || undefined} tabIndex={0} role="group" aria-label={label}>
      {children}
    </pre>
  );
}

/** Shows a long text a step at a time. */
export function Clipped({
  text,
  children,
}: {
  text: string;
  children: (shown: string) => ReactNode;
}): ReactNode {
  const [limit, setLimit] = useState(CHARACTERS_PER_STEP);
  return (
    <>
      {children(text.slice(0, limit))}
      {text.length > limit && (
        <div className="card-footer row spread">
          The first {formatCount(limit)} of {formatCount(text.length)} characters
          <Button onClick={() => setLimit(limit + CHARACTERS_PER_STEP)}>Show more</Button>
        </div>
      )}
    </>
  );
}

/** A message or an output. One line wraps; several keep their layout. */
export function Preformatted({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <Clipped text={text}>
      {(shown) => (
        <Scrolling label={label} wrap={!text.includes('\n')}>
          <Text code>{shown.replaceAll('\r\n', '\n')}</Text>
        </Scrolling>
      )}
    </Clipped>
  );
}
