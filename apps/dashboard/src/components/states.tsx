import type { ReactNode } from 'react';
import { refresh, type Query } from '../api/queries.ts';
import { Button } from './button.tsx';
import { Text } from './text.tsx';

interface EmptyProps {
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function Empty({ title, action, children }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <p className="strong">{title}</p>
      {children && <p className="small muted">{children}</p>}
      {action}
    </div>
  );
}

export function Loading(): ReactNode {
  return (
    <div className="skeleton" role="status" aria-busy="true">
      <div className="skeleton-line" />
      <div className="skeleton-line" />
      <div className="skeleton-line" />
      <span className="offscreen">Loading</span>
    </div>
  );
}

export interface LoadedProps<Data> {
  query: Query<Data>;
  children: (data: Data) => ReactNode;
}

/** The loading and error states of one request. */
export function Loaded<Data>({ query: { data, error }, children }: LoadedProps<Data>): ReactNode {
  if (data !== undefined) {
    return children(data);
  }
  if (error === undefined) {
    return <Loading />;
  }
  return (
    <div role="alert">
      <Empty
        title={error.status === 404 ? 'Not found' : 'This could not be loaded'}
        action={<Button onClick={() => void refresh()}>Try again</Button>}
      >
        <Text>{error.message}</Text>
      </Empty>
    </div>
  );
}
