'use client';

import { OIDC_REFUSALS } from '@longcheck/protocol/api/oidc-refusals';
import { useEffect, useState, type ReactNode } from 'react';
import { useQuery } from '../../api/queries.ts';
import { request } from '../../api/request.ts';
import { describeError } from '../../components/form.tsx';
import { Notice } from '../../components/notice.tsx';
import { Loading } from '../../components/states.tsx';
import { Text } from '../../components/text.tsx';
import { localAddress, useChoice, useParameter } from '../../navigation/address.ts';
import { Doorway } from '../../shell/doorway.tsx';
import { useLinkSecret } from './link-secret.ts';
import { SignInForm } from './sign-in-form.tsx';

export function SignInPage(): ReactNode {
  const secret = useLinkSecret();
  const next = localAddress(useParameter('next'));
  // Only a code travels in the address, so that a link cannot put words on this page.
  const refusal = useChoice('error', OIDC_REFUSALS);
  const [linkProblem, setLinkProblem] = useState<string>();
  const user = useQuery('GET /session', {}).data?.user;
  const usingLink = secret !== null && linkProblem === undefined;

  useEffect(() => {
    if (secret) {
      request('POST /session/link', { body: { secret } }).then(
        () => location.replace(next),
        (error: unknown) => setLinkProblem(describeError(error)),
      );
    }
  }, [secret, next]);
  useEffect(() => {
    // Whoever opens a used link a second time is usually still signed in by it.
    if (user && !usingLink && refusal === undefined) {
      location.replace(next);
    }
  }, [user, usingLink, refusal, next]);

  if (usingLink) {
    return (
      <Doorway title="Signing in">
        <Loading />
      </Doorway>
    );
  }
  const problem = linkProblem ?? (refusal && OIDC_REFUSALS[refusal]);
  return (
    <Doorway title="Sign in">
      {problem && (
        <Notice tone="bad" urgent>
          <Text>{problem}</Text>
        </Notice>
      )}
      <SignInForm next={next} onSignedIn={() => location.replace(next)} />
      <p className="small muted">
        No password yet? Ask your team for an invitation. If you run this server,{' '}
        <code className="nowrap">longcheck-server login-link</code> prints a link that signs you in.
      </p>
    </Doorway>
  );
}
