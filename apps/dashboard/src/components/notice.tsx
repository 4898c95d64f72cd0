import type { ReactNode } from 'react';
import { Icon, type IconName } from './icon.tsx';
import type { Tone } from './tone.ts';

const ICONS: Record<Tone, IconName> = {
  neutral: 'info',
  accent: 'info',
  good: 'check',
  warn: 'alert',
  bad: 'failure',
};

interface NoticeProps {
  tone: Tone;
  /** Read out as soon as it appears. */
  urgent?: boolean;
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone, urgent = false, action, children }: NoticeProps): ReactNode {
  return (
    <div className="notice" data-tone={tone} role={urgent ? 'alert' : undefined}>
      <Icon name={ICONS[tone]} />
      <div className="grow">{children}</div>
      {action}
    </div>
  );
}
