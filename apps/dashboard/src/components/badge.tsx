import type { ReactNode } from 'react';
import type { Tone } from './tone.ts';

interface BadgeProps {
  tone?: Tone;
  /** Marks something that is going on now. */
  live?: boolean;
  children: ReactNode;
}

export function Badge({ tone = 'neutral', live = false, children }: BadgeProps): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {live && <span className="dot" data-live />}
      {children}
    </span>
  );
}
