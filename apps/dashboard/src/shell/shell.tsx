'use client';

import { useRouter } from 'next/navigation';
import { useEffect, type ReactNode } from 'react';
import { useQuery } from '../api/queries.ts';
import { withQuery } from '../api/request.ts';
import { Notice } from '../components/notice.tsx';
import { Loaded } from '../components/states.tsx';
import { Text } from '../components/text.tsx';
import { Toasts } from '../components/toasts.tsx';
import { Doorway } from './doorway.tsx';
import { SessionContext } from './session.ts';
import { Sidebar } from './sidebar.tsx';

function ServerWarnings(): ReactNode {
  const server = useQuery('GET /server', {});
  return server.data?.warnings.map((warning) => (
    <Notice key={warning} tone="warn">
      <Text>{warning}</Text>
    </Notice>
  ));
}

/** The frame of every page that needs a sign-in. */
export function Shell({ children }: { children: ReactNode }): ReactNode {
  const router = useRouter();
  const session = useQuery('GET /session', {});
  const user = session.data?.user;
  useEffect(() => {
    if (user === null) {
      const here = location.pathname + location.search;
      router.replace(withQuery('/sign-in/', { next: here === '/' ? undefined : here }));
    }
  }, [user, router]);

  if (session.data === undefined && session.error !== undefined) {
    return (
      <Doorway title="No connection">
        <Loaded query={session}>{() => null}</Loaded>
      </Doorway>
    );
  }
  if (session.data === undefined || !user) {
    return <title>Longcheck</title>;
  }
  return (
    <SessionContext value={{ ...session.data, user }}>
      <Toasts>
        <div className="shell">
          <Sidebar />
          <main id="main" className="main stack" tabIndex={-1}>
            <ServerWarnings />
            {children}
          </main>
        </div>
      </Toasts>
    </SessionContext>
  );
}
