import type { ReactNode } from 'react';
import { useQuery } from '../../api/queries.ts';
import { addressOf } from '../../api/request.ts';
import { Text } from '../../components/text.tsx';

/** Leads to the OpenID Connect provider and then to `next`. Shows nothing on a server that has none. */
export function ProviderLink({ verb, next }: { verb: string; next: string }): ReactNode {
  const provider = useQuery('GET /server', {}).data?.oidc;
  return (
    provider && (
      <a className="button" href={addressOf('GET /session/oidc', { query: { next } })}>
        <Text>{`${verb} ${provider}`}</Text>
      </a>
    )
  );
}
