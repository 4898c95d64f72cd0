import type { ReactNode } from 'react';
import type { Tone } from './tone.ts';

interface CardProps {
  title?: ReactNode;
  actions?: ReactNode;
  /** For content that reaches the card's edges, such as a table. */
  flush?: boolean;
  footer?: ReactNode;
  children: ReactNode;
}

export function Card({ title, actions, flush = false, footer, children }: CardProps): ReactNode {
  return (
    <section className="card">
      {title !== undefined && (
        <header className="card-header">
          <h2>{title}</h2>
          {actions && <div className="row small">{actions}</div>}
        </header>
      )}
      {flush ? children : <div className="card-body stack">{children}</div>}
      {footer && <div className="card-footer">{footer}</div>}
    </section>
  );
}

export function Stats({ children }: { children: ReactNode }): ReactNode {
  return <dl className="card stats">{children}</dl>;
}

interface StatProps {
  label: string;
  tone?: Tone;
  note?: ReactNode;
  children: ReactNode;
}

export function Stat({ label, tone, note, children }: StatProps): ReactNode {
  return (
    <div className="stat">
      <dt>{label}</dt>
      <dd className="stat-value" data-tone={tone}>
        {children}
      </dd>
      {note && <dd className="stat-note">{note}</dd>}
    </div>
  );
}

export function Facts({ children }: { children: ReactNode }): ReactNode {
  return <dl className="facts">{children}</dl>;
}

export function Fact({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </>
  );
}
